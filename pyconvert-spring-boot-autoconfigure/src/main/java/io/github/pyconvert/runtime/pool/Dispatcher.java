package io.github.pyconvert.runtime.pool;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Transport;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hands work to the pool's workers, and keeps its time limit. */
public final class Dispatcher {

    private static final long FIRST_REVIEW_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long REVIEW_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private final Set<CompletableFuture<?>> supervised = ConcurrentHashMap.newKeySet();
    private final WorkerPool pool;
    private final BooleanSupplier urgent;
    private final Executor completions = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "pyconvert-completion");
        thread.setDaemon(true);
        return thread;
    });

    /** @param urgent whether running Python code is waiting for the current thread */
    public Dispatcher(Transport python, PoolSettings settings, ClassLoader classLoader, BooleanSupplier urgent) {
        this.pool = new WorkerPool(python, settings, classLoader);
        this.urgent = urgent;
    }

    public static boolean onWorker() {
        return Worker.current() != null;
    }

    /** The current worker's channel. A {@link CancellationException} if its task has been cancelled. */
    public static Channel channel() {
        Worker worker = requireNonNull(Worker.current(), "Python is entered only from a worker");
        if (worker.isCancelled()) {
            throw new CancellationException("The Python call was cancelled");
        }
        return worker.channel();
    }

    public PoolStatus status() {
        return pool.status();
    }

    /** Notes a callback until the result is run. */
    public Runnable enterCallback() {
        return pool.enterCallback();
    }

    public boolean anyCallback() {
        return pool.anyCallback();
    }

    /** Gives running work a bounded time, cancels the rest, and then runs {@code last} on a worker. */
    public void close(Runnable last) {
        pool.close(last);
        supervised.forEach(future -> future.completeExceptionally(closedError()));
    }

    /** Runs the work on a worker, which is this thread if it is one. */
    public <T extends @Nullable Object> T run(Supplier<T> work, Duration timeout) {
        if (Worker.current() != null) {
            return work.get();
        }
        if (Thread.currentThread().isInterrupted()) {
            throw interrupted();
        }
        Task<T> task = new Task<>(urgent.getAsBoolean() ? Task.Kind.URGENT : Task.Kind.AWAITED, work);
        long start = System.nanoTime();
        if (pool.submit(task)) {
            WorkerPool.spinUntil(task.result::isDone);
        }
        long limit = nanos(timeout);
        for (long patience = FIRST_REVIEW_NANOS; ; patience = Math.min(4 * patience, REVIEW_NANOS)) {
            try {
                return task.result.get(Math.min(limit - (System.nanoTime() - start), patience), TimeUnit.NANOSECONDS);
            } catch (ExecutionException e) {
                throw rethrow(requireNonNull(e.getCause()));
            } catch (InterruptedException e) {
                pool.cancel(task);
                Thread.currentThread().interrupt();
                throw interrupted();
            } catch (TimeoutException e) {
                if (System.nanoTime() - start >= limit) {
                    pool.cancel(task);
                    throw new PyTimeoutException(timeout);
                }
                pool.review();
            }
        }
    }

    /** Starts the work without waiting. The result completes away from the workers; ending it early cancels the work. */
    public <T extends @Nullable Object> CompletableFuture<T> submit(Supplier<T> work) {
        Task<T> task = new Task<>(urgent.getAsBoolean() ? Task.Kind.URGENT : Task.Kind.DETACHED, work);
        CompletableFuture<T> result = new CompletableFuture<>();
        try {
            pool.submit(task);
        } catch (RuntimeException rejected) {
            return CompletableFuture.failedFuture(rejected);
        }
        var unused = task.result.handleAsync(
                (value, failure) -> failure == null
                        ? result.complete(value)
                        : result.completeExceptionally(
                                failure instanceof CompletionException ? failure.getCause() : failure),
                completions);
        var unusedToo = result.whenComplete((value, failure) -> {
            if (!task.result.isDone()) {
                pool.cancel(task);
            }
        });
        reviewUntil(result);
        return result;
    }

    /** Fails the future once the time is up, or when this closes. */
    @SuppressWarnings("CollectionUndefinedEquality") // Identity is what is wanted.
    public void supervise(CompletableFuture<?> future, Duration timeout) {
        supervised.add(future);
        var unusedRemoval = future.handle((value, failure) -> supervised.remove(future));
        if (!timeout.isZero()) {
            CompletableFuture<Boolean> alarm =
                    new CompletableFuture<Boolean>().completeOnTimeout(true, nanos(timeout), TimeUnit.NANOSECONDS);
            var unused = future.handle((value, failure) -> alarm.complete(false));
            var unusedToo = alarm.thenAcceptAsync(
                    rang -> {
                        if (rang) {
                            future.completeExceptionally(new PyTimeoutException(timeout));
                        }
                    },
                    completions);
        }
    }

    private void reviewUntil(CompletableFuture<?> result) {
        if (!result.isDone()) {
            CompletableFuture.delayedExecutor(REVIEW_NANOS, TimeUnit.NANOSECONDS, Runnable::run)
                    .execute(() -> {
                        pool.review();
                        reviewUntil(result);
                    });
        }
    }

    private static long nanos(Duration timeout) {
        return timeout.isZero() ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeout);
    }

    private static CancellationException interrupted() {
        return new CancellationException("The Python call was cancelled, because its thread was interrupted");
    }

    /** Throws a worker's failure on the caller's thread, adding the caller's frames if the failure is one of ours. */
    private static RuntimeException rethrow(Throwable failure) {
        if (failure instanceof PyException || failure instanceof PyConversionException) {
            Stream<StackTraceElement> own = Arrays.stream(failure.getStackTrace())
                    .takeWhile(frame -> !frame.getClassName().equals(Task.class.getName()));
            failure.setStackTrace(Stream.concat(
                            own, Arrays.stream(new Throwable().getStackTrace()).skip(1))
                    .toArray(StackTraceElement[]::new));
        }
        throw sneak(failure);
    }

    /** Throws even a checked exception as it is, since a callback's exception must come back as the original. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    public static <T extends Throwable> RuntimeException sneak(Throwable failure) throws T {
        throw (T) failure;
    }

    public static IllegalStateException closedError() {
        return new IllegalStateException("Python has been shut down, because its application context was closed");
    }
}
