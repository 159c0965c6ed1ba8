package io.github.pyconvert.runtime.pool;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.Message;
import io.github.pyconvert.runtime.wire.Stopper;
import io.github.pyconvert.runtime.wire.Transport;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Hands calls to the pool's workers and callbacks to their callers, and keeps the time limits of both. */
public final class Dispatcher {

    private static final long FIRST_REVIEW_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long REVIEW_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private final Pool pool;
    private final Set<CompletableFuture<?>> supervised = ConcurrentHashMap.newKeySet();

    /** Completes futures, and runs the callbacks that no caller waits for. */
    private final Executor others;

    /** {@code python} is the embedded interpreter. Without it, the workers are those that {@link #addProcess} adds. */
    public Dispatcher(@Nullable Transport python, Keys keys, Supplier<Stopper> stoppers, PoolSettings settings) {
        this.pool = new Pool(python, keys, stoppers, settings);
        this.others = Executors.newCachedThreadPool(work -> {
            Thread thread = new Thread(null, work, "pyconvert-async", 0, false);
            thread.setDaemon(true);
            thread.setContextClassLoader(settings.classLoader());
            return thread;
        });
    }

    public static boolean onWorker() {
        return Lane.current() != null;
    }

    /** Whether running Python code is waiting for this thread. */
    public static boolean inCallback() {
        Lane worker = Lane.current();
        return CallbackRun.current() != null
                || (worker != null && (worker.isInsidePython() || requireNonNull(worker.task).caller.from != null));
    }

    /** Crosses into Python once. A {@link CancellationException} if this worker's task has been cancelled. */
    public static Channel.Reply send(Message request, long resultKey, long errorKey) {
        return worker().send(request, resultKey, errorKey);
    }

    public static Channel channel() {
        return requireNonNull(worker().channel);
    }

    /** Who made the call that this worker is running. */
    public static Caller caller() {
        return requireNonNull(worker().task).caller;
    }

    /**
     * Where an object that this worker has just got has to be used, or {@code null} if anywhere will do.
     *
     * @param iterator its key, if it is an iterator, and otherwise 0
     */
    public static @Nullable Affinity homeOf(long iterator, @Nullable Affinity inUse) {
        Lane worker = worker();
        Affinity home = iterator != 0 ? worker.homeOf(iterator, inUse) : null;
        if (home != null) {
            return home;
        } else if (inUse != null && !inUse.hasContext() && inUse.worker == worker) {
            return inUse;
        }
        return worker.role == Lane.Role.OWN ? new Affinity(requireNonNull(worker.task).pool, 0, worker) : null;
    }

    /** The Python that this thread talks to, if it is a worker. */
    public static @Nullable Transport transport() {
        Lane worker = Lane.current();
        return worker != null ? worker.python : null;
    }

    /** Whether this thread is the worker of a home, and could change its process because no call is under way there. */
    public static boolean isFreeAt(Affinity home) {
        Lane worker = Lane.current();
        return worker != null && worker == home.worker && !worker.isInsidePython();
    }

    /** Whether this thread is a worker that talks to the process of a home. */
    public static boolean serves(Affinity home) {
        Lane worker = Lane.current();
        return worker != null && worker.main == home.worker;
    }

    /** Whether this thread is one of its workers. */
    public static boolean serves(Dispatcher dispatcher) {
        Lane worker = Lane.current();
        return worker != null && requireNonNull(worker.task).pool == dispatcher.pool;
    }

    /** Has this worker go on with another process, or with none. */
    public static void connect(@Nullable Transport process) {
        worker().connect(process);
    }

    public Affinity addProcess() {
        return pool.addProcess();
    }

    /**
     * Serves a thread that Python started in the process of a home, until there are no more calls from it.
     *
     * @param calls waits for the next
     */
    public void addGuest(Affinity home, Transport process, Channel channel, Supplier<@Nullable Runnable> calls) {
        Lane guest = new Lane("pyconvert-guest", Lane.Role.GUEST, process, home.worker);
        guest.channel = channel;
        guest.pools.add(pool);
        guest.mailbox.post(() -> {
            try (channel) {
                for (Runnable next = calls.get(); next != null; next = calls.get()) {
                    Runnable call = next;
                    Caller nobody = new Caller("callback", pool.settings, true);
                    nobody.end();
                    guest.execute(new Task<>(pool, nobody, Task.Kind.VISIT, null, () -> {
                        call.run();
                        return true;
                    }));
                }
            } finally {
                guest.leaving = true;
            }
        });
        guest.start();
    }

    /** Runs work of our own at a home, ahead of the calls that wait and with no time limit. */
    public <T> CompletableFuture<T> first(String operation, Affinity home, Supplier<T> work) {
        Task<T> task = new Task<>(pool, new Caller(operation, pool.settings, false), Task.Kind.URGENT, home, work);
        pool.submit(task);
        return task.result;
    }

    /** The thread of this name, which runs nothing but what is sent to it. */
    public Affinity ownThread(String name) {
        return pool.ownThread(name);
    }

    public PoolStatus status() {
        return pool.status();
    }

    public boolean anyCallback() {
        return pool.anyCallback();
    }

    /** Runs the work on a worker, which is this thread if it can be. Meanwhile this thread runs the callbacks. */
    public <T extends @Nullable Object> T run(
            String operation, @Nullable Affinity home, Supplier<T> work, Duration timeout) {
        Lane here = Lane.current();
        if (here != null) {
            return home == null ? work.get() : runFrom(here, home, work);
        } else if (Thread.currentThread().isInterrupted()) {
            throw interrupted();
        }
        Caller caller = new Caller(operation, pool.settings, true);
        Mailbox mailbox = requireNonNull(caller.mailbox);
        try {
            return await(
                    new Task<>(pool, caller, caller.from != null ? Task.Kind.URGENT : Task.Kind.NEW, home, work),
                    mailbox,
                    caller.from != null && caller.from.limited ? Duration.ZERO : timeout);
        } finally {
            caller.end();
            mailbox.drain();
        }
    }

    /** Starts a call that no thread waits for. It ends with the future, which fails once the time is up or this closes. */
    @SuppressWarnings("CollectionUndefinedEquality") // Identity is what is wanted.
    public Caller begin(String operation, CompletableFuture<?> future, Duration timeout) {
        Caller caller = new Caller(operation, pool.settings, false);
        CompletableFuture<Boolean> alarm =
                alarm(nanos(timeout), () -> future.completeExceptionally(new PyTimeoutException(timeout)));
        supervised.add(future);
        var unused = future.whenComplete((value, failure) -> {
            alarm.complete(false);
            supervised.remove(future);
            caller.end();
            if (failure instanceof CancellationException || failure instanceof PyTimeoutException) {
                caller.cancel();
            }
        });
        return caller;
    }

    /**
     * Starts a step of such a call. The result completes away from the workers; ending it early cancels the work.
     *
     * @param first false if the call has been let in already
     */
    public <T extends @Nullable Object> CompletableFuture<T> submit(
            Caller caller, boolean first, @Nullable Affinity home, Supplier<T> work) {
        Task.Kind kind = caller.from != null && !caller.from.isOver()
                ? Task.Kind.URGENT
                : first ? Task.Kind.NEW : Task.Kind.RESUMED;
        Task<T> task = new Task<>(pool, caller, kind, home, work);
        CompletableFuture<T> result = new CompletableFuture<>();
        try {
            task.pool.submit(task);
        } catch (RuntimeException rejected) {
            return CompletableFuture.failedFuture(rejected);
        }
        var unused = task.result.handleAsync(
                (value, failure) -> failure == null
                        ? result.complete(value)
                        : result.completeExceptionally(
                                failure instanceof CompletionException ? failure.getCause() : failure),
                others);
        var unusedToo = result.whenComplete((value, failure) -> {
            if (!task.result.isDone()) {
                task.pool.cancel(task);
            }
        });
        reviewWhileQueued(task);
        return result;
    }

    /** Answers a request from Python on this thread. What it asks of Python in turn waits for no other call. */
    public void answer(Runnable work) {
        if (Lane.current() != null) {
            work.run();
            return;
        }
        CallbackRun marker = new CallbackRun(null, Executors.callable(work));
        marker.run();
        try {
            marker.outcome();
        } catch (Throwable failure) {
            throw sneak(failure);
        }
    }

    /** Runs the application's code on the thread of a caller that is waiting, or else on another. */
    public @Nullable Object callBack(@Nullable Caller caller, Callable<@Nullable Object> work) throws Throwable {
        CallbackRun upcall = new CallbackRun(caller != null ? caller.from : null, () -> withClassLoader(work));
        pool.note(upcall, true);
        try {
            block(upcall, upcall::isOver, () -> {
                if (caller == null || !caller.start(upcall, others)) {
                    others.execute(() -> upcall.runIn(new Captured(pool.settings.callContext())::around));
                }
            });
        } finally {
            pool.note(upcall, false);
        }
        return upcall.outcome();
    }

    /** Gives running work a bounded time, cancels the rest, and then runs {@code last} on a worker. */
    public void close(@Nullable Runnable last) {
        pool.close(() -> !supervised.isEmpty(), last);
        supervised.forEach(future -> future.completeExceptionally(closedError()));
    }

    private <T extends @Nullable Object> T await(Task<T> task, Mailbox mailbox, Duration timeout) {
        long start = System.nanoTime();
        long limit = nanos(timeout);
        var unused = task.result.whenComplete((value, failure) -> Relay.wake(mailbox.owner));
        boolean spin = task.pool.submit(task);
        CompletableFuture<Boolean> alarm = null;
        try {
            for (long patience = FIRST_REVIEW_NANOS; ; patience = Math.min(4 * patience, REVIEW_NANOS)) {
                mailbox.pause(task.result::isDone, spin, Math.min(limit - (System.nanoTime() - start), patience));
                spin = mailbox.hasWork();
                if (spin) {
                    // In a callback this thread cannot watch the clock itself.
                    alarm = alarm != null
                            ? alarm
                            : alarm(
                                    limit == Long.MAX_VALUE ? limit : limit - (System.nanoTime() - start),
                                    () -> task.pool.cancel(task));
                    mailbox.runOne();
                }
                if (task.result.isDone() && !task.cancelled) {
                    return outcome(task);
                } else if (System.nanoTime() - start >= limit) {
                    task.pool.cancel(task);
                    throw new PyTimeoutException(timeout);
                } else if (Thread.currentThread().isInterrupted()) {
                    task.pool.cancel(task);
                    throw interrupted();
                } else if (task.result.isDone()) {
                    return outcome(task);
                } else if (task.worker == null) {
                    task.pool.review();
                }
            }
        } finally {
            if (alarm != null) {
                alarm.complete(false);
            }
        }
    }

    /** A worker's own code, such as a rule, uses an object that has a home. */
    private <T extends @Nullable Object> T runFrom(Lane here, Affinity home, Supplier<T> work) {
        Task<?> outer = requireNonNull(here.task);
        if (home != outer.home) {
            Pool.bind(home, here);
        }
        if (home.worker == here || home.worker == null || (home.worker == here.main && !home.hasContext())) {
            return here.in(home.context, work);
        }
        Task<T> task = new Task<>(pool, outer.caller, Task.Kind.URGENT, home, work);
        var unused = task.result.whenComplete((value, failure) -> here.mailbox.wake());
        block(
                new CallbackRun(outer.caller.from, () -> null),
                () -> task.result.isDone() || outer.cancelled,
                () -> task.pool.submit(task));
        if (!task.result.isDone()) {
            task.pool.cancel(task);
            throw new CancellationException("The Python call was cancelled");
        }
        return outcome(task);
    }

    /** Starts something on another thread and waits for it. A worker meanwhile runs the tasks that nest inside its own. */
    private static void block(CallbackRun upcall, BooleanSupplier done, Runnable start) {
        Lane worker = upcall.blocked;
        Mailbox mailbox = worker != null ? worker.mailbox : new Mailbox(Thread.currentThread());
        Pool.block(worker, upcall);
        try {
            start.run();
            for (boolean spin = true; !done.getAsBoolean(); ) {
                mailbox.pause(done, spin, REVIEW_NANOS);
                Thread.interrupted();
                spin = mailbox.runOne();
            }
        } finally {
            do {
                Pool.block(worker, null);
            } while (mailbox.drain());
        }
    }

    private @Nullable Object withClassLoader(Callable<@Nullable Object> work) throws Exception {
        ClassLoader before = ClassUtils.overrideThreadContextClassLoader(pool.settings.classLoader());
        try {
            return work.call();
        } finally {
            ClassUtils.overrideThreadContextClassLoader(before);
        }
    }

    /** Completing the result switches it off. */
    private CompletableFuture<Boolean> alarm(long nanos, Runnable action) {
        CompletableFuture<Boolean> alarm = new CompletableFuture<>();
        if (nanos != Long.MAX_VALUE) {
            var unused = alarm.completeOnTimeout(true, nanos, TimeUnit.NANOSECONDS)
                    .thenAccept(rang -> {
                        if (rang) {
                            others.execute(action);
                        }
                    });
        }
        return alarm;
    }

    private static void reviewWhileQueued(Task<?> task) {
        if (task.worker == null && !task.cancelled && !task.result.isDone()) {
            CompletableFuture.delayedExecutor(REVIEW_NANOS, TimeUnit.NANOSECONDS, Runnable::run)
                    .execute(() -> {
                        task.pool.review();
                        reviewWhileQueued(task);
                    });
        }
    }

    private static <T extends @Nullable Object> T outcome(Task<T> task) {
        try {
            return task.result.join();
        } catch (CompletionException e) {
            throw rethrow(requireNonNull(e.getCause()));
        }
    }

    private static Lane worker() {
        return requireNonNull(Lane.current(), "Python is entered only from a worker");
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

    private static long nanos(Duration timeout) {
        return timeout.isZero() ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(timeout);
    }

    private static CancellationException interrupted() {
        return new CancellationException("The Python call was cancelled, because its thread was interrupted");
    }

    public static IllegalStateException closedError() {
        return new IllegalStateException("Python has been shut down, because its application context was closed");
    }
}
