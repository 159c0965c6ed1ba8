package io.github.pyconvert.runtime.pool;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Decides which waiting task may start. Beyond the pool's size it lets one in for each worker that is stuck after a
 * cancellation, and one for each callback that may be waiting for another thread's call. Guarded by the pool's lock.
 */
final class Admission {

    /** How long a cancelled task or a callback may hold a worker before another is let in. */
    static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    /** About what waking a thread and passing it the GIL a few times can cost. */
    static final long BRIEF_NANOS = TimeUnit.MICROSECONDS.toNanos(200);

    private static final int MOST_RELIEF = 64;

    private final PoolSettings settings;
    private final Deque<Task<?>> queue = new ArrayDeque<>();
    private final Map<Worker, Running> running = new HashMap<>();
    private final Map<Task<?>, Long> cancelledAt = new HashMap<>();

    /** Changed without the lock. */
    private final Map<Object, Long> callbackSince = new ConcurrentHashMap<>();

    private long lastDuration = BRIEF_NANOS;
    private long lastStart;

    Admission(PoolSettings settings) {
        this.settings = settings;
    }

    void add(Task<?> task) {
        if (task.kind == Task.Kind.URGENT) {
            queue.addFirst(task);
        } else if (queue.size() < settings.queueCapacity() + Math.max(0, settings.size() - running.size())) {
            queue.addLast(task);
        } else {
            throw new RejectedExecutionException(
                    "Python is overloaded: " + running.size() + " calls are running and " + settings.queueCapacity()
                            + " are waiting, which is all that pyconvert.pool.queue-capacity allows");
        }
    }

    boolean mayStartOne() {
        Task<?> head = queue.peek();
        if (head == null) {
            return false;
        } else if (head.kind == Task.Kind.URGENT) {
            return running.size() < settings.size() + settings.maxStuck() + 2 * MOST_RELIEF;
        }
        // Brief calls finish sooner one after another than fighting for the GIL. If this one is not brief after all,
        // the waiting caller's review lets the next in.
        boolean betterToWait = head.kind == Task.Kind.AWAITED
                && lastDuration < BRIEF_NANOS
                && !running.isEmpty()
                && System.nanoTime() - lastStart < BRIEF_NANOS;
        return !betterToWait && running.size() < usualCapacity() + Math.min(overdue(callbackSince), MOST_RELIEF);
    }

    @Nullable
    Task<?> start(Worker worker) {
        if (!mayStartOne()) {
            return null;
        }
        // What a blocked callback is waiting for came after the calls that were queued behind its own.
        boolean relief = running.size() >= usualCapacity() && queue.element().kind != Task.Kind.URGENT;
        Task<?> task = relief ? queue.removeLast() : queue.removeFirst();
        lastStart = System.nanoTime();
        running.put(worker, new Running(task, lastStart));
        return task;
    }

    /** Returns the task that the worker had, if any. */
    @Nullable
    Task<?> finish(Worker worker) {
        Running finished = running.remove(worker);
        if (finished == null) {
            return null;
        }
        lastDuration = System.nanoTime() - finished.since;
        cancelledAt.remove(finished.task);
        return finished.task;
    }

    /** Returns whether the task is running. */
    boolean cancel(Task<?> task) {
        boolean taken = !queue.remove(task) && running.values().stream().anyMatch(each -> each.task == task);
        if (taken) {
            cancelledAt.putIfAbsent(task, System.nanoTime());
        }
        return taken;
    }

    /** Notes a callback until the result is run. */
    Runnable enterCallback() {
        Object token = new Object();
        callbackSince.put(token, System.nanoTime());
        return () -> callbackSince.remove(token);
    }

    boolean anyCallback() {
        return !callbackSince.isEmpty();
    }

    /** Whether the newest task is likely to be done so soon that its caller had better stay awake. */
    boolean expectsQuickAnswer() {
        return lastDuration * (queue.size() + running.size()) < BRIEF_NANOS
                && (running.isEmpty() || System.nanoTime() - lastStart < BRIEF_NANOS);
    }

    List<Task<?>> takeWaiting() {
        List<Task<?>> waiting = List.copyOf(queue);
        queue.clear();
        return waiting;
    }

    List<Task<?>> runningTasks() {
        return running.values().stream().<Task<?>>map(Running::task).toList();
    }

    int running() {
        return running.size();
    }

    int queued() {
        return queue.size();
    }

    int stuck() {
        return overdue(cancelledAt);
    }

    private int usualCapacity() {
        return settings.size() + Math.min(stuck(), settings.maxStuck());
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

    private record Running(Task<?> task, long since) {}
}
