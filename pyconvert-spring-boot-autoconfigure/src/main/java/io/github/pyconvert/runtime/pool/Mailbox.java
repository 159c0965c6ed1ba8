package io.github.pyconvert.runtime.pool;

import io.github.pyconvert.runtime.wire.Relay;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** The work that other threads have for one thread, which does it while it waits. */
final class Mailbox {

    private final Thread owner;
    private final Queue<Runnable> work = new ConcurrentLinkedQueue<>();

    Mailbox(Thread owner) {
        this.owner = owner;
    }

    void post(Runnable each) {
        work.add(each);
        wake();
    }

    void wake() {
        if (owner != Thread.currentThread()) {
            LockSupport.unpark(owner);
        }
    }

    /** As {@link #wake}, but leaves it to a thread that has nothing better to do, if there is one. */
    void wakeSoon() {
        Relay.wake(owner);
    }

    boolean hasWork() {
        return !work.isEmpty();
    }

    /** Returns false if there was nothing to do. */
    boolean runOne() {
        Runnable next = work.poll();
        if (next != null) {
            next.run();
        }
        return next != null;
    }

    /** Does all the work that has come, and returns whether there was any. */
    boolean drain() {
        boolean any = false;
        while (runOne()) {
            any = true;
        }
        return any;
    }

    /**
     * Waits for work, for {@code done} or for an interrupt, and may return sooner.
     *
     * @param spin whether to stay awake at first
     */
    void pause(BooleanSupplier done, boolean spin, long nanos) {
        if (spin) {
            Relay.attendWhile(() -> work.isEmpty() && !done.getAsBoolean());
        }
        if (work.isEmpty() && !done.getAsBoolean()) {
            LockSupport.parkNanos(this, nanos);
        }
    }
}
