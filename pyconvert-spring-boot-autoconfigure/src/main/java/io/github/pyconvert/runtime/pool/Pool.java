package io.github.pyconvert.runtime.pool;

import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.Relay;
import io.github.pyconvert.runtime.wire.Spinning;
import io.github.pyconvert.runtime.wire.Stopper;
import io.github.pyconvert.runtime.wire.Timers;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The tasks of one application context, from when they are submitted until they give their lane back. */
final class Pool {

    static final long SOON_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long REVIEW_NANOS = TimeUnit.MILLISECONDS.toNanos(50);
    private static final long TIDY_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    /** One for all pools, since they share the modules' own threads, and a callback from one may call into another. */
    private static final ReentrantLock LOCK = new ReentrantLock();

    private static final List<Pool> OPEN = new ArrayList<>();

    final Scheduler scheduler;
    final PoolSettings settings;
    final Keys keys;
    final Canceller canceller;

    /** Completes futures, and runs the callbacks that no caller waits for. */
    final Executor others;

    /** The calls that may be under way though they have no task. */
    final Set<Call> pending = ConcurrentHashMap.newKeySet();

    final List<BatchObserver> batchObservers = new CopyOnWriteArrayList<>();

    /** The waiting tasks that other work is waiting for. They go first. */
    private final Deque<Task> ahead = new ArrayDeque<>();

    private final Deque<Task> behind = new ArrayDeque<>();
    private final List<Task> running = new ArrayList<>();
    private final Strangers strangers;
    private volatile State state = State.OPEN;
    private long usualNanos = Spinning.LONGEST_NANOS;
    private long reviewAt = System.nanoTime();
    private volatile boolean anyCallback;

    Pool(Scheduler scheduler, Keys keys, Supplier<Stopper> stoppers, PoolSettings settings) {
        this.scheduler = scheduler;
        this.keys = keys;
        this.settings = settings;
        this.canceller = new Canceller(stoppers);
        this.strangers = new Strangers(settings);
        this.others = Executors.newCachedThreadPool(work -> {
            Thread thread = Timers.daemon("pyconvert-async", work);
            thread.setContextClassLoader(settings.classLoader());
            return thread;
        });
        locked(() -> OPEN.add(this));
        Timers.after(TIDY_NANOS, this::tidy);
    }

    static <T extends @Nullable Object> T locked(Supplier<T> action) {
        LOCK.lock();
        try {
            return action.get();
        } finally {
            LOCK.unlock();
        }
    }

    /** Makes a change that may let waiting tasks start. */
    static <T extends @Nullable Object> T changing(Supplier<T> change) {
        return locked(() -> {
            T result = change.get();
            OPEN.forEach(Pool::dispatch);
            return result;
        });
    }

    /** Returns whether its result is worth staying awake for. */
    boolean submit(Task task) {
        return locked(() -> {
            boolean descends = task.token() != null;
            boolean refusable = task.kind == Task.Kind.NEW && !descends;
            if (state == State.CLOSED || (state == State.DRAINING && refusable)) {
                throw Dispatcher.closedError();
            }
            (task.kind.needsPlace() && !descends ? behind : ahead).addLast(task);
            dispatch();
            if (refusable && behind.size() - scheduler.room() > settings.queueCapacity() && behind.remove(task)) {
                throw new RejectedExecutionException("Python is overloaded: " + running.size()
                        + " calls are running and " + settings.queueCapacity()
                        + " are waiting, which is all that pyconvert.pool.queue-capacity allows");
            }
            return descends || (callsAreBrief() && (task.lane != null || !Relay.isAttended()));
        });
    }

    /** Takes a task out of the queue, or stops its code. */
    void cancel(Task task) {
        boolean isRunning = locked(() -> {
            boolean first = task.cancel();
            if (behind.remove(task) || ahead.remove(task)) {
                task.release();
            }
            return first && task.lane != null;
        });
        if (isRunning) {
            canceller.stop(task);
        }
    }

    /** Comes before the task's result is made known, so that the lane is free when the caller comes back. */
    void finish(Task task, Lane lane) {
        changing(() -> {
            long now = System.nanoTime();
            // Calls that fight for the GIL make each other long, and one may have lost its core.
            long share = (now - task.startedAt) / running.size();
            usualNanos += (Math.min(share, 2 * Spinning.LONGEST_NANOS) - usualNanos) / 4;
            running.remove(task);
            strangers.finish(task);
            lane.giveBack(task, now);
            scheduler.giveBack(lane, task);
            if (state == State.CLOSED) {
                scheduler.trim(true);
            }
            return true;
        });
    }

    /** From here on, the callback's descendants may enter its lane. */
    void open(CallbackToken token) {
        changing(() -> {
            anyCallback = true;
            return strangers.callbacks.add(token);
        });
    }

    /** No task is given to the callback's lane for it after this. */
    void end(CallbackToken token) {
        changing(() -> {
            token.end();
            strangers.callbacks.remove(token);
            anyCallback = !strangers.callbacks.isEmpty();
            return true;
        });
    }

    /** Whether it takes new calls. */
    boolean isOpen() {
        return state == State.OPEN;
    }

    boolean anyCallback() {
        return anyCallback;
    }

    /** Whether the last tasks took less time than it takes to wake a thread and pass it the GIL a few times. */
    boolean callsAreBrief() {
        return usualNanos < 3 * Spinning.LONGEST_NANOS / 4;
    }

    List<Task> stuck() {
        List<Task> stuck = new ArrayList<>(0);
        for (Task task : running) {
            if (task.isStuck()) {
                stuck.add(task);
            }
        }
        return stuck;
    }

    /** Whether any of the application's tasks runs in a process, or waits for it alone. */
    boolean hasTasksFor(Lane main) {
        return tasks().filter(task -> task.kind != Task.Kind.CHORE)
                .map(task -> task.lane != null ? task.lane : task.affinity != null ? task.affinity.lane : null)
                .anyMatch(lane -> lane != null && lane.main == main);
    }

    PoolStatus status() {
        return locked(() -> PoolStatus.of(this, running, ahead.size() + behind.size()));
    }

    /** Rejects new calls, gives the others {@code shutdown-timeout}, and cancels what is left. */
    void drain() {
        long deadline = System.nanoTime() + settings.shutdownTimeout().toNanos();
        locked(() -> state = State.DRAINING);
        while (System.nanoTime() - deadline < 0
                && (!pending.isEmpty() || locked(() -> running.size() > stuck().size()))) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
        List<Call> left = locked(() -> tasks().map(task -> task.call).toList());
        if (!left.isEmpty()) {
            LogFactory.getLog(Pool.class)
                    .warn("Cancelling " + left.size() + " Python call(s) that did not finish before shutdown");
        }
        Stream.concat(left.stream(), pending.stream()).forEach(call -> call.abort(Dispatcher.closedError()));
    }

    void close() {
        List<Call> left = locked(() -> {
            state = State.CLOSED;
            OPEN.remove(this);
            scheduler.trim(true);
            return tasks().map(task -> task.call).toList();
        });
        left.forEach(call -> call.abort(Dispatcher.closedError()));
    }

    private Stream<Task> tasks() {
        return Stream.of(ahead, behind, running).flatMap(each -> each.stream());
    }

    private void dispatch() {
        if (ahead.isEmpty() && behind.isEmpty()) {
            return;
        }
        startFrom(ahead);
        startFrom(behind);
        if (!ahead.isEmpty() || !behind.isEmpty()) {
            reviewIn(
                    scheduler.room() > 0 && callsAreBrief() && lastStartedWithin(SOON_NANOS)
                            ? SOON_NANOS
                            : REVIEW_NANOS);
        }
    }

    private boolean lastStartedWithin(long nanos) {
        return !running.isEmpty() && System.nanoTime() - running.get(running.size() - 1).startedAt < nanos;
    }

    private void startFrom(Deque<Task> queue) {
        // If a task that could go anywhere has to wait, so do the others like it.
        boolean full = false;
        for (Iterator<Task> waiting = queue.iterator(); waiting.hasNext(); ) {
            Task task = waiting.next();
            boolean anywhere = queue == behind && task.affinity == null;
            RuntimeException lost = task.affinity != null ? task.affinity.whyGone() : null;
            if (lost != null) {
                waiting.remove();
                task.release();
                task.call.settle(null, lost);
            } else if (!(full && anywhere)) {
                Lane lane = laneFor(task);
                full |= lane == null && anywhere;
                if (lane != null) {
                    waiting.remove();
                    running.add(task);
                    lane.lendTo(task);
                }
            }
        }
    }

    private @Nullable Lane laneFor(Task task) {
        try {
            Lane lane = scheduler.borrow(task);
            return lane != null || (anyCallback && isInUse(task.affinity)) ? lane : strangers.borrow(task, scheduler);
        } catch (OutOfMemoryError noMoreThreads) {
            return null;
        }
    }

    /** A generator's context can be entered by only one thread at a time. */
    private boolean isInUse(@Nullable Affinity affinity) {
        return affinity != null && affinity.hasContext() && running.stream().anyMatch(task -> task.uses(affinity));
    }

    /** Time alone can entitle a task to a lane: a call is not brief after all, or is stuck, or a callback takes long. */
    private void reviewIn(long nanos) {
        long now = System.nanoTime();
        if (reviewAt - now <= 0 || reviewAt - now > nanos) {
            reviewAt = now + nanos;
            Timers.after(nanos, () -> changing(() -> true));
        }
    }

    /** Releases objects when no request comes along to carry them, and ends the lanes that are no longer needed. */
    private void tidy() {
        locked(() -> {
            if (state == State.OPEN) {
                Timers.after(TIDY_NANOS, this::tidy);
                scheduler.trim(false);
                List<Lane> rested = scheduler.lanes().stream()
                        .filter(lane -> lane.holder == null && System.nanoTime() - lane.lastUsed >= TIDY_NANOS)
                        .toList();
                Lane.withReleases(rested).forEach(this::flush);
            }
            return true;
        });
    }

    /** Finalizers may hang, so this has a time limit like any call. */
    private void flush(Lane lane) {
        Call.chore(this, "release", Duration.ofMinutes(1))
                .step(Task.Kind.CHORE, Affinity.toThread(this, lane, false), lane::sendReleases);
    }

    private enum State {
        OPEN,
        DRAINING,
        CLOSED
    }
}
