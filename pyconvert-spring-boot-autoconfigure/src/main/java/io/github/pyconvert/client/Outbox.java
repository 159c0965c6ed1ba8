package io.github.pyconvert.client;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Takes what a lane produces to a receiver on another thread, in order, so that neither waits for the other. */
final class Outbox {

    /** The receiver's thread looks once more after this long. To wake it for each entry would cost more than a quick item does. */
    private static final long NAP_NANOS = 50_000;

    private final Queue<Object> entries = new ConcurrentLinkedQueue<>();
    private final AtomicBoolean delivering = new AtomicBoolean();
    private final Predicate<Object> receiver;

    /** @param receiver returns whether more is likely to follow at once. It must not throw */
    Outbox(Predicate<Object> receiver) {
        this.receiver = receiver;
    }

    void add(Object entry) {
        entries.add(entry);
    }

    /** Has the executor deliver what was added, unless some thread is doing that already. */
    void deliverOn(Executor executor) {
        if (!delivering.get() && delivering.compareAndSet(false, true)) {
            executor.execute(this::deliver);
        }
    }

    private void deliver() {
        do {
            for (Object entry = entries.poll(); entry != null; ) {
                entry = receiver.test(entry) ? awaitNext() : entries.poll();
            }
            delivering.set(false);
        } while (!entries.isEmpty() && delivering.compareAndSet(false, true));
    }

    private @Nullable Object awaitNext() {
        Object entry = entries.poll();
        if (entry == null) {
            LockSupport.parkNanos(NAP_NANOS);
            entry = entries.poll();
        }
        return entry;
    }
}
