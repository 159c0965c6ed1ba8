package io.github.pyconvert.runtime.pool;

import io.github.pyconvert.runtime.wire.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Whoever made a call, or all the calls of one stream: where the callbacks run, and with which thread-local state. */
public final class Caller implements Origin {

    /** Stands in for the time limit of a cancelled call that has none. */
    private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(1);

    final String operation;

    /** The callback that the call descends from, if any. */
    final @Nullable CallbackToken from;

    /** Present if a thread waits for the call, and runs its callbacks meanwhile. */
    final @Nullable Mailbox mailbox;

    /** The {@code nanoTime} at which the time of its latest call is up, if that has a limit. */
    volatile @Nullable Long deadline;

    private final Captured logging;
    private final @Nullable Captured state;
    private final List<CallbackRun> callbacks = new ArrayList<>(0);
    private boolean ended;
    private boolean cancelled;
    private long cancelledAt;

    Caller(
            String operation,
            @Nullable CallbackToken from,
            @Nullable Mailbox mailbox,
            Captured logging,
            @Nullable Captured state) {
        this.operation = operation;
        this.from = from;
        this.mailbox = mailbox;
        this.logging = logging;
        this.state = state;
    }

    @Override
    public Object value() {
        return this;
    }

    @Override
    public void log(Runnable work) {
        logging.around(work);
    }

    @Override
    public synchronized long overdueAt() {
        Long limit = deadline;
        long from = cancelled ? cancelledAt : System.nanoTime();
        return limit == null ? from + PATIENCE_NANOS : limit - from > 0 ? limit : from;
    }

    /** Starts a callback, or returns false if the call has ended. */
    synchronized boolean start(CallbackRun callback, Executor others) {
        boolean holdsLane = callback.token.lane != null;
        if (cancelled && holdsLane) {
            callback.abort();
            return true;
        } else if (ended) {
            return false;
        }
        callbacks.removeIf(CallbackRun::isOver);
        callbacks.add(callback);
        callback.limitedBy = holdsLane ? this : null;
        if (mailbox != null) {
            callback.mailbox = mailbox;
            mailbox.post(callback);
        } else {
            others.execute(() -> callback.runIn(work -> log(state != null ? () -> state.around(work) : work)));
        }
        return true;
    }

    /** Interrupts the callbacks that are running, and keeps the others from starting. */
    synchronized void cancel() {
        cancelledAt = cancelled ? cancelledAt : System.nanoTime();
        cancelled = true;
        callbacks.forEach(CallbackRun::abort);
    }

    synchronized void end() {
        ended = true;
    }
}
