package io.github.pyconvert.runtime.pool;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One hop to the pool. */
final class Task<T extends @Nullable Object> {

    final CompletableFuture<T> result = new CompletableFuture<>();
    final Caller caller;
    final Kind kind;
    final Pool pool;

    /** Where it must run. One that may run anywhere gets a home when it makes an iterator. */
    @Nullable
    Affinity home;

    // These are guarded by the pool's lock.
    long queuedAt;
    long startedAt;
    long cancelledAt;
    boolean counted;

    @Nullable
    CallbackRun relieves;

    /** Where it was called from, once the admission has needed to know. */
    @Nullable
    List<StackTraceElement> site;

    volatile @Nullable Lane worker;
    volatile boolean cancelled;

    /** Where its Python code was when that was last asked to stop. */
    volatile String place = "";

    private final Supplier<T> work;

    Task(Pool pool, Caller caller, Kind kind, @Nullable Affinity home, Supplier<T> work) {
        this.home = home != null && home.retain() ? home : null;
        this.pool = this.home != null ? this.home.pool : pool;
        this.caller = caller;
        this.kind = kind;
        this.work = work;
    }

    /** Runs the work, and returns what completes {@link #result}, for when the worker is free again. */
    Runnable run(Runnable first, Runnable last) {
        try {
            if (cancelled) {
                throw new CancellationException();
            }
            first.run();
            T value = work.get();
            last.run();
            return () -> result.complete(value);
        } catch (Throwable failure) {
            return () -> fail(failure);
        }
    }

    void fail(Throwable failure) {
        // Wrapped, or the future would take a CancellationException for its own.
        result.completeExceptionally(new CompletionException(failure));
    }

    /** Called once, when it has run or never will. */
    void leaveHome() {
        if (home != null) {
            home.release(0);
        }
    }

    enum Kind {
        NEW,
        /** The rest of a call that was let in earlier. It is never rejected. */
        RESUMED,
        /** Running Python code is waiting for it. It goes first, is never rejected, and does not count toward the size. */
        URGENT,
        /** A guest serves a call of the gate. It is no call into Python, and is never queued. */
        VISIT
    }
}
