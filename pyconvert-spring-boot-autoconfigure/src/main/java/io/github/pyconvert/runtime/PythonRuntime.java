package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.environment.PythonEnvironmentException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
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
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One application context's share of Python: its workers, namespace, module folders and handles. */
public final class PythonRuntime implements AutoCloseable {

    private static final long FIRST_REVIEW_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long REVIEW_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final NativePython cpython;
    private final WorkerPool pool;
    private final PythonTypes types = new PythonTypes(this);
    private final Set<Lease.Release> leases = ConcurrentHashMap.newKeySet();
    private final Duration defaultTimeout;
    private final List<String> folders;
    private final long namespace = Keys.next();
    private final LongAdder crossings = new LongAdder();
    private final Set<CompletableFuture<?>> supervised = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean closed = new AtomicBoolean();
    private final Executor completions = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "pyconvert-completion");
        thread.setDaemon(true);
        return thread;
    });

    public PythonRuntime(RuntimeSettings settings) {
        cpython = NativePython.load(settings.environment());
        pool = new WorkerPool(cpython, settings.pool(), settings.classLoader());
        defaultTimeout = settings.timeout();
        folders = settings.modulePath().stream().map(Path::toString).toList();
        Object clash = run(() -> start(settings), Duration.ZERO);
        if (clash != null) {
            pool.close(() -> {});
            throw new PythonEnvironmentException(
                    "Conflict with another application context in this JVM: " + clash
                            + ", and a process can hold only one module of a name.",
                    "Rename one of the modules, or close the other context first.");
        }
    }

    private @Nullable Object start(RuntimeSettings settings) {
        Object clash = ask("_pyconvert.modules:add", folders);
        if (clash == null) {
            ask("_pyconvert.output:set_levels", settings.logLevels());
            send(new Request("_pyconvert.operations:new_namespace"), namespace, null);
        }
        return clash;
    }

    public PythonEnvironment environment() {
        return cpython.environment();
    }

    public PythonTypes types() {
        return types;
    }

    public PoolStatus status() {
        return pool.status();
    }

    /** How many requests have gone to Python. */
    public long crossings() {
        return crossings.sum();
    }

    /** How many handles are open. */
    public int handles() {
        return leases.size();
    }

    /** How many Java objects Python holds, for all contexts. */
    public int lentObjects() {
        return JavaObjects.size();
    }

    public Lease lease(long key) {
        return new Lease(key, leases);
    }

    long namespace() {
        return namespace;
    }

    Duration defaultTimeout() {
        return defaultTimeout;
    }

    WorkerPool pool() {
        return pool;
    }

    /** Runs the work on a worker, which is this thread if it is one. */
    public <T extends @Nullable Object> T run(Supplier<T> work, Duration timeout) {
        if (Worker.current() != null) {
            return work.get();
        }
        if (Thread.currentThread().isInterrupted()) {
            throw interrupted();
        }
        Task<T> task = new Task<>(Callback.isActive() ? Task.Kind.URGENT : Task.Kind.AWAITED, work);
        long start = System.nanoTime();
        if (pool.submit(task)) {
            WorkerPool.spinUntil(task.result::isDone);
        }
        long limit = nanos(timeout);
        for (long patience = FIRST_REVIEW_NANOS; ; patience = Math.min(4 * patience, REVIEW_NANOS)) {
            try {
                return task.result.get(Math.min(limit - (System.nanoTime() - start), patience), TimeUnit.NANOSECONDS);
            } catch (ExecutionException e) {
                throw Failures.rethrow(requireNonNull(e.getCause()));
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
        Task<T> task = new Task<>(Callback.isActive() ? Task.Kind.URGENT : Task.Kind.DETACHED, work);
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

    /** Fails the future once the time is up, or when this runtime closes. */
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

    /** Calls a Python function with {@linkplain Request#plain plain} arguments, and returns its plain result. */
    public @Nullable Object ask(String function, @Nullable Object... arguments) {
        return send(Request.of(function, arguments), 0, null);
    }

    /**
     * Crosses into Python once. Runs on a worker.
     *
     * @param resultKey where Python keeps the result, or 0 to have it sent as plain data
     * @param python for a handle on an exception that may travel back up through a callback
     */
    @Nullable
    Object send(Request request, long resultKey, @Nullable BoundPython python) {
        Worker worker = requireNonNull(Worker.current(), "Python is entered only from a worker");
        if (worker.isCancelled()) {
            request.abandon();
            throw new CancellationException("The Python call was cancelled");
        }
        crossings.increment();
        long errorKey = python != null && pool.anyCallback() ? Keys.next() : 0;
        Channel.Reply reply;
        try {
            reply = worker.channel().send(request, resultKey, errorKey);
        } catch (RuntimeException cutShort) {
            Keys.release(errorKey);
            throw cutShort;
        }
        types.observe(reply.epoch());
        if (reply.status() == Channel.RETURNED) {
            return reply.value();
        }
        List<?> chain = (List<?>) requireNonNull(reply.value());
        if (python == null || errorKey == 0) {
            throw Failures.raise(chain, null);
        }
        throw Failures.raise(chain, new Handle(python, types.get(Failures.classKey(chain)), null, lease(errorKey)));
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            pool.close(() -> {
                Lease.closeAll(leases);
                ask("_pyconvert.operations:drop_namespace", namespace);

                ask("_pyconvert.modules:remove", folders);
                JavaObjects.removeAll(this);
            });
            supervised.forEach(future -> future.completeExceptionally(WorkerPool.closedError()));
        }
    }

    public boolean isClosed() {
        return closed.get();
    }

    private static long nanos(Duration timeout) {
        return timeout.isZero() ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeout);
    }

    private static CancellationException interrupted() {
        return new CancellationException("The Python call was cancelled, because its thread was interrupted");
    }
}
