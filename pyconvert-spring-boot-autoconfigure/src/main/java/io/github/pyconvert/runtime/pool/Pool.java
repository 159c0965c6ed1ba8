package io.github.pyconvert.runtime.pool;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.Message;
import io.github.pyconvert.runtime.wire.Stopper;
import io.github.pyconvert.runtime.wire.Transport;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Gives each task that {@link Admission} lets in to a worker. Workers start on demand. */
final class Pool {

    private static final Log LOG = LogFactory.getLog(Pool.class);
    private static final long LONG_STUCK_NANOS = TimeUnit.SECONDS.toNanos(5);
    private static final long LONGEST_FLUSH_SECONDS = 60;

    /** How many further threads may start so that calls keep clear of other callers' unfinished iterators. */
    private static final int MOST_SET_ASIDE = 64;

    private static final AtomicInteger NUMBER = new AtomicInteger();

    /** One for all pools, since they share the modules' own threads. */
    private static final ReentrantLock LOCK = new ReentrantLock();

    /** These last as long as the process, as an imported module may. */
    private static final Map<String, Lane> OWN_THREADS = new HashMap<>();

    final PoolSettings settings;

    final Keys keys;

    /** The embedded interpreter, in which workers start on demand. Absent if the workers are those of processes. */
    private final @Nullable Transport python;

    private final List<Lane> processes = new ArrayList<>();
    private final Canceller canceller;
    private final Admission admission;

    /** The one that finished last is first, so that a caller who comes straight back gets the same, warm thread. */
    private final Deque<Lane> idle = new ArrayDeque<>();

    private State state = State.OPEN;
    private volatile int upcalls;

    Pool(@Nullable Transport python, Keys keys, Supplier<Stopper> stoppers, PoolSettings settings) {
        this.keys = keys;
        this.python = python;
        this.settings = settings;
        this.canceller = new Canceller(stoppers);
        this.admission = new Admission(settings, python != null);
    }

    /** Adds a worker that has no process yet, and takes only its own tasks until it is let in. */
    Affinity addProcess() {
        return locked(() -> {
            Lane worker = new Lane("pyconvert-worker-" + NUMBER.incrementAndGet(), Lane.Role.PROCESS, null, null);
            worker.withdrawn = true;
            worker.pools.add(this);
            processes.add(start(worker));
            idle.add(worker);
            return new Affinity(this, 0, worker);
        });
    }

    Affinity ownThread(String name) {
        return locked(() -> {
            Lane worker = OWN_THREADS.computeIfAbsent(
                    name, key -> start(new Lane("pyconvert-" + name, Lane.Role.OWN, python, null)));
            if (!worker.pools.contains(this)) {
                worker.pools.add(this);
            }
            return new Affinity(this, 0, worker);
        });
    }

    /** Returns whether the result is worth spinning for. */
    boolean submit(Task<?> task) {
        LOCK.lock();
        try {
            if (state == State.CLOSED || (state == State.DRAINING && task.kind == Task.Kind.NEW)) {
                throw Dispatcher.closedError();
            }
            admission.add(task);
            boolean quick = admission.expectsQuickAnswer() || task.kind == Task.Kind.URGENT;
            dispatch();
            return quick;
        } catch (RuntimeException rejected) {
            task.leaveHome();
            throw rejected;
        } finally {
            LOCK.unlock();
        }
    }

    /** Starts what has become entitled to a worker just by waiting. Callers do this now and then. */
    void review() {
        locked(this::dispatch);
    }

    void cancel(Task<?> task) {
        boolean running = locked(() -> {
            boolean first = !task.cancelled;
            task.cancelledAt = first ? System.nanoTime() : task.cancelledAt;
            task.cancelled = true;
            if (admission.queue.remove(task)) {
                task.leaveHome();
            }
            return first && task.worker != null;
        });
        task.caller.cancel();
        if (running) {
            canceller.stop(task);
        }
    }

    /** Frees a worker before its task's result is known, so that it counts as idle when the caller comes back. */
    void finish(Lane worker, Task<?> task, boolean outermost) {
        LOCK.lock();
        try {
            task.worker = null;
            admission.finish(task);
            worker.blockedIn = worker.waitsFor;
            if (outermost && worker.role != Lane.Role.GUEST) {
                worker.idle = true;
                if (worker.role == Lane.Role.PROCESS && worker == processes.get(0) && processes.size() > 1) {
                    // The first process has work that no other can do, so it is the last choice for the rest.
                    idle.addLast(worker);
                } else if (worker.role != Lane.Role.OWN) {
                    idle.push(worker);
                }
            }
            dispatch();
            if (worker.role == Lane.Role.OWN) {
                worker.pools.forEach(Pool::dispatch);
            } else if (worker.idle && (state == State.CLOSED || (python != null && isSpare(worker)))) {
                retire(worker);
            }
        } finally {
            LOCK.unlock();
        }
    }

    /** Notes a callback from its start to its end. */
    void note(CallbackRun upcall, boolean begins) {
        locked(() -> {
            var unused = begins ? admission.upcalls.add(upcall) : admission.upcalls.remove(upcall);
            upcalls = admission.upcalls.size();
        });
    }

    /** Says which callback a worker is waiting for, if any. Meanwhile it can run other tasks. */
    static void block(@Nullable Lane worker, @Nullable CallbackRun upcall) {
        if (worker != null) {
            locked(() -> {
                worker.blockedIn = worker.waitsFor = upcall;
                if (upcall != null) {
                    worker.pools.forEach(Pool::dispatch);
                }
            });
        }
    }

    static void bind(Affinity home, Lane worker) {
        if (home.worker == null) {
            locked(() -> home.bind(worker));
        }
    }

    boolean anyCallback() {
        return upcalls > 0;
    }

    /**
     * Releases objects when no request comes along to carry them. That runs their finalizers, which may hang. Returns false
     * if the worker has no pool any more.
     */
    static boolean flushSoon(Lane worker) {
        return locked(() -> {
            Pool pool = worker.pools.isEmpty() ? null : worker.pools.get(0);
            if (pool != null && pool.state == State.OPEN && worker.idle && pool.admission.queue.isEmpty()) {
                pool.flush(worker);
            }
            return pool != null;
        });
    }

    PoolStatus status() {
        return locked(() -> {
            long now = System.nanoTime();
            List<Task<?>> stuck = admission.stuck();
            List<PoolStatus.Stuck> shown = new ArrayList<>();
            boolean serving = stuck.size() < settings.size() + settings.maxStuck();
            for (Task<?> task : stuck) {
                Lane worker = requireNonNull(task.worker);
                shown.add(new PoolStatus.Stuck(
                        task.caller.operation, task.place, Duration.ofNanos(now - task.cancelledAt)));
                // Nothing can replace a module's own thread. A worker that cannot even start is waiting for the GIL.
                serving &= now - task.cancelledAt < LONG_STUCK_NANOS
                        || (worker.role != Lane.Role.OWN && worker.channel != null);
            }
            Stream<Transport> pythons = python != null
                    ? Stream.of(python)
                    : processes.stream().flatMap(each -> Stream.ofNullable(each.python));
            for (Map.Entry<String, Long> loop : pythons.flatMap(each -> each.gate().blockedLoops().entrySet().stream())
                    .toList()) {
                shown.add(new PoolStatus.Stuck("event loop", loop.getKey(), Duration.ofNanos(now - loop.getValue())));
                serving &= now - loop.getValue() < LONG_STUCK_NANOS;
            }
            return new PoolStatus(
                    settings.size(), admission.running.size(), admission.queue.size(), stuck.size(), serving, shown);
        });
    }

    /**
     * Rejects new tasks, gives the others a bounded time, and cancels what is left. {@code last} runs after them.
     *
     * @param pending whether calls that hold no worker are still under way
     */
    void close(BooleanSupplier pending, @Nullable Runnable last) {
        long deadline = System.nanoTime() + settings.shutdownTimeout().toNanos();
        locked(() -> state = State.DRAINING);
        while (System.nanoTime() - deadline < 0 && (pending.getAsBoolean() || locked(this::isBusy))) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
        }
        List<Task<?>> left = locked(() -> Stream.concat(admission.queue.stream(), admission.running.stream())
                .toList());
        if (!left.isEmpty()) {
            LOG.warn("Cancelling " + left.size() + " Python call(s) that did not finish before shutdown");
        }
        for (Task<?> task : left) {
            task.fail(Dispatcher.closedError());
            cancel(task);
        }
        try {
            if (last != null) {
                Task<Boolean> cleanUp =
                        new Task<>(this, new Caller("close", settings, true), Task.Kind.URGENT, null, () -> {
                            last.run();
                            return true;
                        });
                submit(cleanUp);
                cleanUp.result.get(2, TimeUnit.SECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException | TimeoutException e) {
            LOG.warn("Python did not release this context's modules and objects", e);
        }
        locked(() -> {
            state = State.CLOSED;
            List.copyOf(idle).forEach(this::retire);
            OWN_THREADS.values().forEach(worker -> worker.pools.remove(this));
        });
    }

    private boolean isBusy() {
        dispatch();
        return admission.running.size() > admission.stuck().size();
    }

    private void flush(Lane worker) {
        Task<Boolean> flush = new Task<>(
                this, new Caller("release", settings, true), Task.Kind.URGENT, new Affinity(this, 0, worker), () -> {
                    while (worker.anyReleased()) {
                        worker.send(new Message("builtins:int"), 0, 0);
                    }
                    return true;
                });
        flush.caller.end();
        submit(flush);
        var unused = flush.result
                .orTimeout(LONGEST_FLUSH_SECONDS, TimeUnit.SECONDS)
                .whenComplete((done, failure) -> {
                    if (failure instanceof TimeoutException) {
                        cancel(flush);
                    }
                });
    }

    private void dispatch() {
        for (Iterator<Task<?>> waiting = admission.queue.iterator(); waiting.hasNext(); ) {
            Task<?> task = waiting.next();
            boolean room = admission.hasRoomFor(task);
            if (room ? admission.hadBetterWait(task) : task.kind != Task.Kind.URGENT && upcalls == 0) {
                return;
            }
            Lane worker = room ? workerFor(task, null) : null;
            CallbackRun relieved = worker == null && upcalls > 0 ? admission.waitingFor(task) : null;
            worker = relieved != null ? workerFor(task, relieved) : worker;
            if (worker != null) {
                waiting.remove();
                admission.start(task, relieved);
                assign(task, worker);
            }
        }
    }

    /** @param relieved a callback that may be waiting for the task */
    private @Nullable Lane workerFor(Task<?> task, @Nullable CallbackRun relieved) {
        Lane wanted = task.home != null ? task.home.worker : null;
        CallbackRun from = task.caller.from;
        Lane blocked = waitingFor(from);
        Lane guest = blocked != null ? blocked : waitingFor(relieved);
        if (guest != null
                && guest.main == wanted
                && guest != wanted
                && !requireNonNull(task.home).hasContext()) {
            // The process's main thread may be waiting for the thread that called.
            return guest;
        } else if (wanted != null) {
            CallbackRun blocking = wanted.blockedIn;
            // Code on a module's own thread is entered again only by its own callbacks.
            boolean nests = blocking != null
                    && ((from != null && from.isInside(blocking))
                            || (!requireNonNull(task.home).isOwnThread()
                                    && (task.kind == Task.Kind.URGENT || relieved != null)));
            return wanted.idle || nests ? wanted : null;
        } else if (blocked != null && task.caller.mailbox != null) {
            return blocked;
        } else if (python == null) {
            return processFor(task.kind == Task.Kind.URGENT ? from : relieved);
        }
        for (Lane worker : idle) {
            if (worker.homes.get() == 0 || worker.lastCallerThread == task.caller.threadId) {
                return worker;
            }
        }
        if (idle.size() >= MOST_SET_ASIDE) {
            return idle.getLast();
        }
        Lane worker =
                start(new Lane("pyconvert-worker-" + NUMBER.incrementAndGet(), Lane.Role.POOLED, python, null));
        worker.pools.add(this);

        return worker;
    }

    /** No further process can start, so a call that a callback is waiting for runs inside that callback if it must. */
    private @Nullable Lane processFor(@Nullable CallbackRun waiting) {
        Lane choice = null;
        for (Lane worker : idle) {
            if (!worker.withdrawn && (choice == null || worker.homes.get() < choice.homes.get())) {
                choice = worker;
            }
        }
        return choice != null ? choice : waitingFor(waiting);
    }

    /** The worker that has nothing to do but wait for a callback. */
    private static @Nullable Lane waitingFor(@Nullable CallbackRun upcall) {
        return upcall != null && upcall.blocked != null && upcall.blocked.blockedIn == upcall ? upcall.blocked : null;
    }

    private void assign(Task<?> task, Lane worker) {
        if (worker.idle) {
            worker.lastCallerThread = task.caller.threadId;
            idle.remove(worker);
        }
        worker.idle = false;
        worker.blockedIn = null;
        task.worker = worker;
        if (task.home != null) {
            task.home.bind(worker.main);
        }
        worker.mailbox.post(() -> worker.execute(task));
    }

    private boolean isSpare(Lane worker) {
        return worker.channel == null
                || (idle.size() > settings.size()
                        && worker.homes.get() == 0
                        && !worker.hasDrops()
                        && idle.stream().filter(each -> each.homes.get() == 0).count() > settings.size());
    }

    private void retire(Lane worker) {
        idle.remove(worker);

        worker.idle = false;
        worker.leaving = true;
        worker.mailbox.wake();
    }

    private static Lane start(Lane worker) {
        worker.idle = true;
        worker.start();
        return worker;
    }

    private static void locked(Runnable action) {
        locked(() -> {
            action.run();
            return true;
        });
    }

    private static <T> T locked(Supplier<T> action) {
        LOCK.lock();
        try {
            return action.get();
        } finally {
            LOCK.unlock();
        }
    }

    private enum State {
        OPEN,
        DRAINING,
        CLOSED
    }
}
