package io.github.pyconvert.runtime.pool;

import io.github.pyconvert.runtime.wire.Stopper;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Stops cancelled tasks. It has a thread of its own, since every worker may be busy. */
final class Canceller {

    private static final Log LOG = LogFactory.getLog(Canceller.class);

    /** Python waits for a safe point, and decides when to raise the cancellation again, so it is asked often. */
    private static final long FIRST_REPEAT_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private static final long LAST_REPEAT_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private final Supplier<Stopper> stoppers;
    private final Queue<Task<?>> incoming = new ConcurrentLinkedQueue<>();
    private @Nullable Thread thread;

    Canceller(Supplier<Stopper> stoppers) {
        this.stoppers = stoppers;
    }

    synchronized void stop(Task<?> task) {
        incoming.add(task);
        if (thread == null) {
            thread = new Thread(this::run, "pyconvert-canceller");
            thread.setDaemon(true);
            thread.setContextClassLoader(Canceller.class.getClassLoader());
            thread.start();
        }
        LockSupport.unpark(thread);
    }

    private void run() {
        try (Stopper stopper = stoppers.get()) {
            List<Task<?>> stopping = new ArrayList<>();
            long lastNew = System.nanoTime();
            while (!stopping.isEmpty() || System.nanoTime() - lastNew < TimeUnit.SECONDS.toNanos(10) || !retire()) {
                for (Task<?> task = incoming.poll(); task != null; task = incoming.poll()) {
                    lastNew = System.nanoTime();
                    stopping.add(task);
                }
                stopping.removeIf(task -> {
                    Lane worker = task.worker;
                    return worker == null || !worker.stop(task, stopper);
                });
                LockSupport.parkNanos(
                        Math.min(FIRST_REPEAT_NANOS + (System.nanoTime() - lastNew) / 20, LAST_REPEAT_NANOS));
            }
        } catch (Throwable failure) {
            LOG.error("Python calls could not be cancelled", failure);
            synchronized (this) {
                thread = thread == Thread.currentThread() ? null : thread;
            }
        }
    }

    private synchronized boolean retire() {
        if (incoming.isEmpty()) {
            thread = null;
        }
        return thread == null;
    }
}
