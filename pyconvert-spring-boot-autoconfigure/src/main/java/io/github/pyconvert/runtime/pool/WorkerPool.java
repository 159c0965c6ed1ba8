package io.github.pyconvert.runtime.pool;

import io.github.pyconvert.runtime.wire.Message;
import io.github.pyconvert.runtime.wire.Transport;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Workers that start on demand, and sleep when {@link Admission} has nothing for them. */
final class WorkerPool {

    private static final Log LOG = LogFactory.getLog(WorkerPool.class);
    private static final long LONGEST_START_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final long LONGEST_FLUSH_SECONDS = 60;
    private static final boolean MAY_SPIN = Runtime.getRuntime().availableProcessors() > 1;

    private final Transport python;
    private final PoolSettings settings;
    private final ClassLoader classLoader;
    private final Canceller canceller;
    private final Admission admission;

    private final ReentrantLock lock = new ReentrantLock();
    private final Deque<Worker> idle = new ArrayDeque<>();
    private final Set<Worker> workers = new HashSet<>();
    private final Map<Worker, Long> starting = new HashMap<>();
    private State state = State.OPEN;

    WorkerPool(Transport python, PoolSettings settings, ClassLoader classLoader) {
        this.python = python;
        this.settings = settings;
        this.classLoader = classLoader;
        this.canceller = new Canceller(python);
        this.admission = new Admission(settings);
    }

    /** Waits briefly without sleeping, since waking a thread takes longer than a small call does. */
    @SuppressWarnings("ThreadPriorityCheck") // There may be more waiting threads than cores.
    static void spinUntil(BooleanSupplier done) {
        long start = System.nanoTime();
        while (MAY_SPIN && !done.getAsBoolean() && System.nanoTime() - start < Admission.BRIEF_NANOS) {
            Thread.yield();
        }
    }

    /** Returns whether the result is worth {@linkplain #spinUntil spinning} for. */
    boolean submit(Task<?> task) {
        Worker sleeper;
        boolean quick;
        lock.lock();
        try {
            if (state == State.CLOSED || (state == State.DRAINING && task.kind != Task.Kind.URGENT)) {
                throw Dispatcher.closedError();
            }
            admission.add(task);
            quick = admission.expectsQuickAnswer();
            sleeper = dispatch();
        } finally {
            lock.unlock();
        }
        wake(sleeper);
        return quick;
    }

    /** Lets another worker in if a waiting task has become entitled to one. Waiting callers do this now and then. */
    void review() {
        wake(this.<@Nullable Worker>locked(this::dispatch));
    }

    void cancel(Task<?> task) {
        task.cancel();
        if (locked(() -> admission.cancel(task))) {
            canceller.stop(task);
        }
    }

    Runnable enterCallback() {
        return admission.enterCallback();
    }

    boolean anyCallback() {
        return admission.anyCallback();
    }

    /**
     * Waits for the worker's next task, or returns {@code null} if it should end. The last task is completed only once
     * the worker counts as idle, so that a caller who comes straight back gets the same, warm thread.
     */
    @Nullable
    Task<?> next(Worker worker, Runnable completion) {
        for (boolean first = true; ; first = false) {
            Task<?> task;
            boolean leave;
            boolean alone;
            lock.lock();
            try {
                starting.remove(worker);
                idle.remove(worker);
                admission.finish(worker);
                task = admission.start(worker);
                leave = task == null && (state != State.OPEN || idle.size() >= settings.size());
                alone = admission.running() == 0;
                if (leave) {
                    workers.remove(worker);
                } else if (task == null) {
                    worker.expectWakeUp();
                    idle.push(worker);
                }
            } finally {
                lock.unlock();
            }
            if (first) {
                completion.run();
            }
            if (task != null || leave) {
                return task;
            }
            if (!worker.rest(first && alone) && python.keys().anyReleased()) {
                flushSoon();
            }
        }
    }

    /** Releases objects when no request comes along to carry them. That runs their finalizers, which may hang. */
    private void flushSoon() {
        Task<Boolean> flush = new Task<>(Task.Kind.DETACHED, () -> {
            while (python.keys().anyReleased()) {
                Dispatcher.channel().send(new Message("builtins:int"), 0, 0);
            }
            return true;
        });
        boolean added = locked(() -> {
            boolean quiet = state == State.OPEN && admission.queued() == 0 && admission.running() < settings.size();
            if (quiet) {
                admission.add(flush);
            }
            return quiet;
        });
        if (added) {
            var unused = flush.result
                    .orTimeout(LONGEST_FLUSH_SECONDS, TimeUnit.SECONDS)
                    .whenComplete((done, failure) -> {
                        if (failure instanceof TimeoutException) {
                            cancel(flush);
                        }
                    });
        }
    }

    /** A worker could not open its interpreter, or broke. */
    void failed(Worker worker, Throwable failure) {
        List<Task<?>> doomed = locked(() -> {
            boolean noOther = starting.containsKey(worker) && workers.size() == starting.size();
            return noOther
                    ? admission.takeWaiting()
                    : Stream.<Task<?>>ofNullable(admission.finish(worker)).toList();
        });
        doomed.forEach(task -> task.fail(failure));
    }

    void exited(Worker worker) {
        locked(() -> {
            starting.remove(worker);
            idle.remove(worker);
            admission.finish(worker);
            return workers.remove(worker);
        });
    }

    PoolStatus status() {
        return locked(() -> {
            int stuck = admission.stuck();
            // A worker that cannot even start is waiting for a GIL that stuck native code holds.
            boolean blocked = stuck > 0
                    && starting.values().stream().anyMatch(since -> System.nanoTime() - since > LONGEST_START_NANOS);
            return new PoolStatus(
                    settings.size(),
                    admission.running(),
                    admission.queued(),
                    stuck,
                    !blocked && stuck < settings.size() + settings.maxStuck());
        });
    }

    /** Rejects new tasks, gives the others a bounded time, and cancels what is left. {@code last} runs after them. */
    void close(Runnable last) {
        long deadline = System.nanoTime() + settings.shutdownTimeout().toNanos();
        locked(() -> state = State.DRAINING);
        while (System.nanoTime() - deadline < 0
                && locked(() -> admission.running() > admission.stuck() || admission.mayStartOne())) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
        List<Task<?>> left =
                locked(() -> Stream.concat(admission.takeWaiting().stream(), admission.runningTasks().stream())
                        .toList());
        if (!left.isEmpty()) {
            LOG.warn("Cancelling " + left.size() + " Python call(s) that did not finish before shutdown");
        }
        for (Task<?> task : left) {
            task.fail(Dispatcher.closedError());
            cancel(task);
        }
        Task<Boolean> cleanUp = new Task<>(Task.Kind.URGENT, () -> {
            last.run();
            return true;
        });
        submit(cleanUp);
        locked(() -> {
                    state = State.CLOSED;
                    return List.copyOf(idle);
                })
                .forEach(Worker::wake);
        try {
            cleanUp.result.get(2, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.warn("Python did not release this context's modules and objects", e);
        }
    }

    /** Finds a worker for a task that may start: an idle one to wake, or a new one. */
    private @Nullable Worker dispatch() {
        if (!admission.mayStartOne()) {
            return null;
        }
        Worker sleeper = idle.poll();
        int onTheirWay = workers.size() - admission.running();
        if (sleeper == null
                && onTheirWay < Math.min(admission.queued(), Math.max(1, settings.size() - admission.running()))) {
            Worker worker = new Worker(this, python, classLoader);
            worker.start();
            workers.add(worker);
            starting.put(worker, System.nanoTime());
        }
        return sleeper;
    }

    private static void wake(@Nullable Worker sleeper) {
        if (sleeper != null) {
            sleeper.wake();
        }
    }

    private <T extends @Nullable Object> T locked(Supplier<T> action) {
        lock.lock();
        try {
            return action.get();
        } finally {
            lock.unlock();
        }
    }

    private enum State {
        OPEN,
        DRAINING,
        CLOSED
    }
}
