package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Workers that start on demand. Beyond its size, the pool adds one for each worker that is stuck after a cancellation,
 * and one for each callback that may be waiting for another thread's call.
 */
final class WorkerPool {

    private static final Log LOG = LogFactory.getLog(WorkerPool.class);

    /** How long a cancelled task or a callback may hold a worker before another is let in. */
    private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    private static final long LONGEST_START_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final int MOST_RELIEF = 64;

    private final NativePython python;
    private final RuntimeSettings.Pool settings;
    private final ClassLoader classLoader;
    private final Canceller canceller;

    private final ReentrantLock lock = new ReentrantLock();
    private final Deque<Task<?>> queue = new ArrayDeque<>();
    private final Deque<Worker> idle = new ArrayDeque<>();
    private final Set<Worker> workers = new HashSet<>();
    private final Map<Worker, Long> starting = new HashMap<>();
    private final Map<Worker, Task<?>> assigned = new HashMap<>();
    private final Map<Task<?>, Long> cancelledAt = new HashMap<>();
    private final Map<Object, Long> callbackSince = new ConcurrentHashMap<>();
    private boolean closed;
    private boolean abandoned;

    WorkerPool(NativePython python, RuntimeSettings.Pool settings, ClassLoader classLoader) {
        this.python = python;
        this.settings = settings;
        this.classLoader = classLoader;
        this.canceller = new Canceller(python);
    }

    /** @param urgent for work that Python code is waiting for, which goes first and is never rejected */
    void submit(Task<?> task, boolean urgent) {
        Worker sleeper;
        lock.lock();
        try {
            if (closed) {
                throw closedError();
            }
            if (urgent) {
                queue.addFirst(task);
            } else if (queue.size() < settings.queueCapacity() + Math.max(0, settings.size() - running())) {
                queue.addLast(task);
            } else {
                throw new RejectedExecutionException(
                        "Python is overloaded: " + running() + " calls are running and " + settings.queueCapacity()
                                + " are waiting, which is all that pyconvert.pool.queue-capacity allows");
            }
            sleeper = dispatch();
        } finally {
            lock.unlock();
        }
        LockSupport.unpark(sleeper);
    }

    /** Lets another worker in if a waiting task has become entitled to one. Waiting callers do this now and then. */
    void review() {
        LockSupport.unpark(locked(() -> queue.isEmpty() || closed ? null : dispatch()));
    }

    void cancel(Task<?> task) {
        task.cancel();
        boolean running = locked(() -> {
            boolean taken = !queue.remove(task) && assigned.containsValue(task);
            if (taken) {
                cancelledAt.putIfAbsent(task, System.nanoTime());
            }
            return taken;
        });
        if (running) {
            canceller.stop(task);
        }
    }

    /** Notes a callback until the result is run. One from Python's own thread has a claim to a worker at once. */
    Runnable enterCallback(boolean onWorker) {
        Object token = new Object();
        callbackSince.put(token, System.nanoTime() - (onWorker ? 0 : GRACE_NANOS));
        return () -> callbackSince.remove(token);
    }

    boolean anyCallback() {
        return !callbackSince.isEmpty();
    }

    /**
     * Waits for the worker's next task, or returns {@code null} if it should end. The last task is completed only once
     * the worker counts as idle, so that a caller who comes straight back gets the same, warm thread.
     */
    @Nullable
    Task<?> next(Worker worker, Runnable completion) {
        Runnable pending = completion;
        while (true) {
            Task<?> task;
            boolean leave;
            lock.lock();
            try {
                starting.remove(worker);
                idle.remove(worker);
                cancelledAt.remove(assigned.remove(worker));
                task = running() < capacity() ? queue.poll() : null;
                leave = task == null && (closed || idle.size() >= settings.size());
                if (task != null) {
                    assigned.put(worker, task);
                } else if (leave) {
                    workers.remove(worker);
                } else {
                    idle.push(worker);
                }
            } finally {
                lock.unlock();
            }
            pending.run();
            pending = () -> {};
            if (task != null || leave) {
                return task;
            }
            long since = System.nanoTime();
            LockSupport.parkNanos(this, GRACE_NANOS);
            Thread.interrupted();
            if (System.nanoTime() - since >= GRACE_NANOS && Keys.anyReleased()) {
                locked(() -> queue.isEmpty() && !closed && queue.add(new Task<>(() -> flush(Worker.current()))));
            }
        }
    }

    private static boolean flush(@Nullable Worker worker) {
        requireNonNull(worker).channel().flush();
        return true;
    }

    /** A worker could not open its interpreter, or broke. */
    void failed(Worker worker, Throwable failure) {
        List<Task<?>> doomed = locked(() -> {
            List<Task<?>> tasks = new ArrayList<>();
            if (starting.containsKey(worker) && workers.size() == starting.size()) {
                tasks.addAll(queue);
                queue.clear();
            }
            Optional.ofNullable(assigned.get(worker)).ifPresent(tasks::add);
            return tasks;
        });
        doomed.forEach(task -> task.result.completeExceptionally(new CompletionException(failure)));
    }

    void exited(Worker worker) {
        locked(() -> {
            starting.remove(worker);
            idle.remove(worker);
            cancelledAt.remove(assigned.remove(worker));
            return workers.remove(worker);
        });
    }

    PoolStatus status() {
        return locked(() -> {
            // A worker that cannot even start is waiting for a GIL that stuck native code holds.
            boolean blocked = stuck() > 0
                    && starting.values().stream().anyMatch(since -> System.nanoTime() - since > LONGEST_START_NANOS);
            return new PoolStatus(
                    settings.size(),
                    running(),
                    queue.size(),
                    stuck(),
                    !blocked && stuck() < settings.size() + settings.maxStuck());
        });
    }

    /** Rejects new tasks, gives the others a bounded time, and cancels what is left. {@code last} runs after them. */
    void close(Task<?> last) {
        long deadline = System.nanoTime() + settings.shutdownTimeout().toNanos();
        locked(() -> closed = true);
        while (System.nanoTime() - deadline < 0
                && locked(() -> running() > stuck() || (!queue.isEmpty() && running() < capacity()))) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
        List<Task<?>> left = locked(
                () -> Stream.concat(queue.stream(), assigned.values().stream()).toList());
        if (!left.isEmpty()) {
            LOG.warn("Cancelling " + left.size() + " Python call(s) that did not finish before shutdown");
        }
        for (Task<?> task : left) {
            task.result.completeExceptionally(closedError());
            cancel(task);
        }
        locked(() -> {
            abandoned = true;
            queue.add(last);
            if (idle.isEmpty()) {
                start();
            }
            idle.forEach(LockSupport::unpark);
            return true;
        });
        try {
            last.result.get(2, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.warn("Python did not release this context's modules and objects", e);
        }
    }

    /** Finds a worker for the head of the queue: an idle one to wake, or a new one. */
    private @Nullable Worker dispatch() {
        if (running() >= capacity()) {
            return null;
        }
        Worker sleeper = idle.poll();
        if (sleeper == null && workers.size() < capacity() && workers.size() - running() < queue.size()) {
            start();
        }
        return sleeper;
    }

    private void start() {
        Worker worker = new Worker(this, python, classLoader);
        worker.start();
        workers.add(worker);
        starting.put(worker, System.nanoTime());
    }

    private int running() {
        return assigned.size();
    }

    private int capacity() {
        if (abandoned) {
            return Integer.MAX_VALUE;
        }
        return settings.size() + Math.min(stuck(), settings.maxStuck()) + Math.min(overdue(callbackSince), MOST_RELIEF);
    }

    private int stuck() {
        return overdue(cancelledAt);
    }

    private static int overdue(Map<?, Long> since) {
        if (since.isEmpty()) {
            return 0;
        }
        long now = System.nanoTime();
        return (int) since.values().stream()
                .filter(start -> now - start >= GRACE_NANOS)
                .count();
    }

    private <T extends @Nullable Object> T locked(Supplier<T> action) {
        lock.lock();
        try {
            return action.get();
        } finally {
            lock.unlock();
        }
    }

    static IllegalStateException closedError() {
        return new IllegalStateException("Python has been shut down, because its application context was closed");
    }
}
