package io.github.pyconvert.client;

import io.github.pyconvert.runtime.wire.Spinning;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Takes what a lane produces to a receiver on another thread, in order. While entries follow each other closely, both threads
 * stay awake, since waking one would cost more than a quick item does.
 */
final class Outbox {

    private final Queue<Object> entries = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean delivering = new AtomicBoolean();
    private final AtomicInteger unreceived = new AtomicInteger();
    private final Predicate<Object> receiver;

    /** @param receiver returns whether more is likely to follow at once. It must not throw */
    Outbox(Predicate<Object> receiver) {
        this.receiver = receiver;
    }

    void add(Object entry) {
        unreceived.incrementAndGet();
        entries.add(entry);
    }

    /** Has the executor deliver what was added, unless some thread is doing that already. */
    void deliverOn(Executor executor) {
        if (!delivering.get() && delivering.compareAndSet(false, true)) {
            executor.execute(this::deliver);
        }
    }

    /** Waits for a moment, and returns whether the receiver is done with all that was added. */
    boolean awaitReceipt() {
        long deadline = System.nanoTime() + Spinning.LONGEST_NANOS;
        while (unreceived.get() > 0) {
            if (!Spinning.once(deadline)) {
                return false;
            }
        }
        return true;
    }

    private void deliver() {
        do {
            for (Object entry = entries.poll(); entry != null; ) {
                boolean more = receiver.test(entry);
                unreceived.decrementAndGet();
                entry = more ? awaitNext() : entries.poll();
            }
            delivering.set(false);
        } while (!entries.isEmpty() && delivering.compareAndSet(false, true));
    }

    private @Nullable Object awaitNext() {
        long deadline = System.nanoTime() + Spinning.LONGEST_NANOS;
        Object entry = entries.poll();
        while (entry == null && Spinning.once(deadline)) {
            entry = entries.poll();
        }
        return entry;
    }
}
