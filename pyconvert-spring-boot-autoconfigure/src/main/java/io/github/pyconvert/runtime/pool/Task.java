package io.github.pyconvert.runtime.pool;

import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One visit of a call to a lane. */
public final class Task {

    static final long LONG_STUCK_NANOS = TimeUnit.SECONDS.toNanos(5);

    /** How long a cancelled task may hold its lane before it counts as stuck. */
    private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    final Call call;
    final Kind kind;
    final Pool pool;
    final @Nullable Affinity affinity;
    final Supplier<? extends @Nullable Object> work;

    /** The affinity of the iterators that it has made in a context of its own. */
    volatile @Nullable Affinity made;

    /** The callback that it runs inside, if it has entered a lane that is borrowed. */
    @Nullable
    CallbackToken inside;

    long startedAt;
    long cancelledAt;
    volatile @Nullable Lane lane;
    volatile boolean cancelled;

    /** Where its Python code was when that was last asked to stop. */
    volatile String place = "";

    private final @Nullable CallbackToken token;

    Task(
            Call call,
            Kind kind,
            @Nullable Affinity wanted,
            Supplier<? extends @Nullable Object> work,
            @Nullable CallbackToken token) {
        this.call = call;
        this.kind = kind;
        this.affinity = wanted != null ? wanted.retain() : null;
        this.pool = affinity != null ? affinity.pool : call.pool;
        this.work = work;
        this.token = token;
    }

    /**
     * The token that it holds, until that callback returns. An iterator that was made inside a callback carries the
     * token to whichever thread reads it.
     */
    @Nullable
    CallbackToken token() {
        if (token != null && token.isOpen()) {
            return token;
        }
        return affinity != null && affinity.madeIn != null && affinity.madeIn.isOpen() ? affinity.madeIn : null;
    }

    /** The nearest of the callbacks that it descends from to pass a test. */
    @Nullable
    CallbackToken ancestor(Predicate<CallbackToken> test) {
        CallbackToken each = token();
        while (each != null && !(each.isOpen() && test.test(each))) {
            each = each.outer;
        }
        return each;
    }

    boolean descendsFrom(@Nullable Task other) {
        return other != null && ancestor(each -> each.caller == other.call.caller) != null;
    }

    /** Whether a thread is blocked until its call ends. */
    boolean isWaitedFor() {
        return call.mailbox != null;
    }

    /** Whether only the lane that waits for a callback will do, and no free one. */
    boolean belongsIn(CallbackToken parent) {
        return isWaitedFor() || (parent.isBlock && kind.needsPlace());
    }

    boolean uses(Affinity other) {
        return affinity == other || made == other;
    }

    /** Returns false if it had been cancelled before. */
    boolean cancel() {
        if (cancelled) {
            return false;
        }
        cancelledAt = System.nanoTime();
        cancelled = true;
        return true;
    }

    boolean isStuck() {
        return cancelled && System.nanoTime() - cancelledAt >= GRACE_NANOS;
    }

    boolean isLongStuck() {
        return cancelled && System.nanoTime() - cancelledAt >= LONG_STUCK_NANOS;
    }

    /** Called once, when it has run or never will. */
    void release() {
        if (affinity != null) {
            affinity.release(0);
        }
        if (made != null) {
            made.release(0);
        }
    }

    public enum Kind {
        /** The start of a call. It may be rejected. */
        NEW,
        /** The items of several calls, which were let in one by one. */
        BATCH,
        /** More of the application's code, for a call that was let in earlier. */
        RESUMED,
        /** Deals with a result that is there already or that Python waits for by itself, and so needs no place. */
        RESULT,
        /** Work of our own, such as setting a process up. */
        CHORE,
        /** Python's own code is running on the lane's thread, and may call Java. It is never queued. */
        VISIT;

        boolean needsPlace() {
            return this == NEW || this == BATCH || this == RESUMED;
        }

        /** Whether it counts among the calls that a process has served. */
        boolean isCall() {
            return this == NEW || this == BATCH;
        }
    }
}
