package io.github.pyconvert.runtime.pool;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One hop to the pool. */
final class Task<T extends @Nullable Object> {

    final CompletableFuture<T> result = new CompletableFuture<>();
    final Kind kind;
    private final Supplier<T> work;

    private volatile boolean cancelled;
    private @Nullable Worker worker;
    private boolean finished;

    Task(Kind kind, Supplier<T> work) {
        this.kind = kind;
        this.work = work;
    }

    boolean isCancelled() {
        return cancelled;
    }

    /** Runs the work, and returns what completes {@link #result}, for when the worker is free again. */
    Runnable run(Worker on) {
        synchronized (this) {
            worker = on;
        }
        try {
            if (cancelled) {
                throw new CancellationException();
            }
            T value = work.get();
            return () -> result.complete(value);
        } catch (Throwable failure) {
            return () -> fail(failure);
        } finally {
            // Waits for a cancellation that is under way. None can start afterwards.
            synchronized (this) {
                finished = true;
            }
        }
    }

    void fail(Throwable failure) {
        // Wrapped, or the future would take a CancellationException for its own.
        result.completeExceptionally(new CompletionException(failure));
    }

    void cancel() {
        cancelled = true;
    }

    /** Runs {@code action} only while the task is running, and keeps its worker from starting another meanwhile. */
    synchronized boolean ifRunning(Consumer<Worker> action) {
        if (worker == null || finished) {
            return false;
        }
        action.accept(worker);
        return true;
    }

    enum Kind {
        /** Its caller waits, and reviews the pool meanwhile. */
        AWAITED,
        DETACHED,
        /** Running Python code is waiting for it. It goes first, is never rejected, and does not count toward the size. */
        URGENT
    }
}
