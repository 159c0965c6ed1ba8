package io.github.pyconvert.runtime.pool;

import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Stopper;
import io.github.pyconvert.runtime.wire.Timers;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Stops cancelled tasks, and event loops that are in a task's way. It has a thread of its own, since every lane may be busy. */
final class Canceller {

    private static final Log LOG = LogFactory.getLog(Canceller.class);

    /** Python waits for a safe point, and decides when to raise the cancellation again, so it is asked often. */
    private static final long FIRST_REPEAT_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private static final long LAST_REPEAT_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private static final long LINGER_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final Supplier<Stopper> stoppers;
    private final Queue<Predicate<Stopper>> incoming = new ConcurrentLinkedQueue<>();
    private @Nullable Thread thread;

    Canceller(Supplier<Stopper> stoppers) {
        this.stoppers = stoppers;
    }

    void stop(Task task) {
        add(stopper -> {
            Lane lane = task.lane;
            return lane != null && lane.stop(task, stopper);
        });
    }

    void wake(Channel idle) {
        add(stopper -> {
            stopper.wake(idle);
            return false;
        });
    }

    /** The attempt is repeated for as long as it returns true. */
    private synchronized void add(Predicate<Stopper> attempt) {
        incoming.add(attempt);
        if (thread == null) {
            thread = Timers.daemon("pyconvert-canceller", this::run);
            thread.start();
        }
        LockSupport.unpark(thread);
    }

    private void run() {
        try (Stopper stopper = stoppers.get()) {
            List<Predicate<Stopper>> stopping = new ArrayList<>();
            long lastNew = System.nanoTime();
            while (!stopping.isEmpty() || System.nanoTime() - lastNew < LINGER_NANOS || !retire()) {
                for (var next = incoming.poll(); next != null; next = incoming.poll()) {
                    lastNew = System.nanoTime();
                    stopping.add(next);
                }
                stopping.removeIf(attempt -> !attempt.test(stopper));
                long pause = Math.min(FIRST_REPEAT_NANOS + (System.nanoTime() - lastNew) / 20, LAST_REPEAT_NANOS);
                if (incoming.isEmpty()) {
                    LockSupport.parkNanos(stopping.isEmpty() ? LINGER_NANOS : pause);
                }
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
