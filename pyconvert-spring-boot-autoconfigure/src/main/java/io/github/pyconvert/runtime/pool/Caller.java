package io.github.pyconvert.runtime.pool;

import io.github.pyconvert.runtime.wire.Origin;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** The Java side of one call: where its callbacks run, and with which thread-local state. */
public final class Caller implements Origin {

    final String operation;
    final long threadId = Thread.currentThread().getId();

    /** The callback that the call was made from, if any. */
    final @Nullable CallbackRun from = CallbackRun.current();

    /** Present if a thread waits for the call. */
    final @Nullable Mailbox mailbox;

    private final Captured logging;
    private final @Nullable Captured state;
    private final List<CallbackRun> upcalls = new ArrayList<>(0);
    private volatile boolean ended;
    private boolean cancelled;

    Caller(String operation, PoolSettings settings, boolean waits) {
        this.operation = operation;
        this.logging = new Captured(settings.logContext());
        this.state = waits ? null : new Captured(settings.callContext());
        this.mailbox = !waits
                ? null
                : from != null && from.mailbox != null ? from.mailbox : new Mailbox(Thread.currentThread());
    }

    @Override
    public Object value() {
        return this;
    }

    @Override
    public void log(Runnable work) {
        logging.around(work);
    }

    /** Runs work away from the caller's thread, with what was captured there. */
    void inState(Runnable work) {
        log(state != null ? () -> state.around(work) : work);
    }

    /** Starts a callback, or returns false if the call has ended. */
    synchronized boolean start(CallbackRun upcall, Executor others) {
        if (ended && !cancelled) {
            return false;
        }
        upcalls.removeIf(CallbackRun::isOver);
        upcalls.add(upcall);
        upcall.limited = !ended && upcall.blocked != null;
        if (cancelled && upcall.blocked != null) {
            upcall.abort();
        } else if (ended) {
            return false;
        } else if (mailbox != null) {
            upcall.mailbox = mailbox;
            mailbox.post(upcall);
        } else {
            others.execute(() -> upcall.runIn(this::inState));
        }
        return true;
    }

    /** Interrupts the callbacks that are running, and keeps the others from starting. */
    synchronized void cancel() {
        cancelled = true;
        upcalls.forEach(CallbackRun::abort);
    }

    synchronized void end() {
        ended = true;
    }
}
