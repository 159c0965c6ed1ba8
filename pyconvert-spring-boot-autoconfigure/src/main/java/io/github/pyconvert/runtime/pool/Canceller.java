package io.github.pyconvert.runtime.pool;

import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Transport;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Stops cancelled tasks. It has an interpreter of its own, since every worker may be busy. */
final class Canceller {

    private static final Log LOG = LogFactory.getLog(Canceller.class);

    /** Python code may catch the cancellation, so it is raised again, though not so often as to spoil a clean-up. */
    private static final long REPEAT_MILLIS = 250;

    private final Transport python;
    private final Queue<Task<?>> incoming = new ConcurrentLinkedQueue<>();
    private @Nullable Thread thread;

    Canceller(Transport python) {
        this.python = python;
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
        try (Channel channel = python.open(false)) {
            Map<Task<?>, Long> due = new HashMap<>();
            long lastBusy = System.nanoTime();
            while (!due.isEmpty() || System.nanoTime() - lastBusy < TimeUnit.SECONDS.toNanos(10) || !retire()) {
                long now = System.nanoTime();
                for (Task<?> task = incoming.poll(); task != null; task = incoming.poll()) {
                    due.put(task, now);
                }
                lastBusy = due.isEmpty() ? lastBusy : now;
                for (Task<?> task : List.copyOf(due.keySet())) {
                    if (due.getOrDefault(task, now) - now <= 0) {
                        boolean running = task.ifRunning(worker -> interrupt(worker, channel));
                        due.compute(
                                task, (t, old) -> running ? now + TimeUnit.MILLISECONDS.toNanos(REPEAT_MILLIS) : null);
                    }
                }
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(REPEAT_MILLIS));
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

    private static void interrupt(Worker worker, Channel channel) {
        channel.stop(worker.channel());
        worker.interrupt();
    }
}
