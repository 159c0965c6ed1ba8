package io.github.pyconvert.runtime.pool;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.wire.Stopper;
import io.github.pyconvert.runtime.wire.Transport;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Lanes in the embedded interpreter. Threads start on demand, so what is scarce is a place: {@code pool.size} calls
 * have one at a time. A task that other work is waiting for needs none, since that work may hold them all.
 */
public final class ThreadScheduler implements Scheduler {

    /** Each thread has a buffer of 384 kB. Beyond this many, generators share threads. */
    private static final int MOST_SET_ASIDE = 128;

    private static final int MOST_DESCENDANTS = 128;
    private static final int MOST_RESULTS = 4;

    /** These last as long as the JVM, as an imported module may, and serve every application context. */
    private static final Map<String, Lane> OWN_THREADS = new HashMap<>();

    private final Transport python;
    private final Dispatcher dispatcher;
    private final Pool pool;
    private final Set<Lane> ownThreads = new HashSet<>();

    /** The own threads that end once nothing needs them. */
    private final Set<Lane> temporary = new HashSet<>();

    /** The one that finished last is first, so that a caller who comes straight back gets the same, warm thread. */
    private final Deque<Lane> threads = new ArrayDeque<>();

    private final List<Task> places = new ArrayList<>();
    private final List<Task> descendants = new ArrayList<>();
    private final List<Task> results = new ArrayList<>();
    private boolean warned;

    public ThreadScheduler(Transport python, Supplier<Stopper> stoppers, PoolSettings settings) {
        this.python = python;
        this.pool = new Pool(this, python.keys(), stoppers, settings);
        this.dispatcher = new Dispatcher(pool);
    }

    public Dispatcher dispatcher() {
        return dispatcher;
    }

    /** The thread of this name, which runs nothing but what is sent to it. */
    public Affinity ownThread(String name) {
        return Pool.locked(() -> {
            Lane lane = OWN_THREADS.computeIfAbsent(name, key -> Lane.ownThread(name, python));
            lane.users += ownThreads.add(lane) ? 1 : 0;
            return Affinity.toThread(pool, lane, true);
        });
    }

    /** A new thread, which is {@linkplain Affinity#retain retained}. It ends after its last use, with its thread-local state. */
    public Affinity temporaryThread(String name) {
        return Pool.locked(() -> {
            Lane lane = Lane.ownThread(name, python);
            lane.users = 1;
            ownThreads.add(lane);
            temporary.add(lane);
            return requireNonNull(Affinity.toThread(pool, lane, true).retain());
        });
    }

    /** The modules' threads that no other application context uses. */
    public List<Affinity> unsharedThreads() {
        return Pool.locked(() -> ownThreads.stream()
                .filter(lane -> lane.users == 1)
                .map(lane -> Affinity.toThread(pool, lane, true))
                .toList());
    }

    @Override
    public @Nullable Lane borrow(Task task) {
        Lane wish = wish(task);
        if (wish != null && !wish.admits(task)) {
            return null;
        }
        List<Task> rivals = rivals(task, wish);
        if (rivals != null && (!hasRoom(rivals) || (rivals == places && hadBetterWait(task)))) {
            return null;
        }
        Lane lane = wish != null ? wish : anyLane(task);
        if (rivals != null) {
            rivals.add(task);
        }
        return lane;
    }

    /** Not every lane need be parked. They share Python's locks, so the others may be waiting for one that it holds. */
    @Override
    public @Nullable Lane borrowSpare(Task task, Strangers.Holdup holdup) {
        Lane wish = wish(task);
        if (wish != null && !wish.admits(task)) {
            return wish.kind != Lane.Kind.OWN && holdup.asLastResort().isCallbackToBlame(wish, other -> false)
                    ? anyLane(task)
                    : null;
        }
        List<Task> rivals = rivals(task, wish);
        return rivals != null
                        && rivals.stream().allMatch(holdup::includes)
                        && rivals.stream().anyMatch(each -> holdup.isCallbackToBlame(each.lane, other -> true))
                ? wish != null ? wish : anyLane(task)
                : null;
    }

    @Override
    public void giveBack(Lane lane, Task task) {
        var unused = places.remove(task) || descendants.remove(task) || results.remove(task);
        if (!threads.remove(lane)) {
            return;
        } else if (lane.channel == null) {
            lane.leave();
        } else if (lane.isSetAside()) {
            threads.addLast(lane);
        } else {
            threads.addFirst(lane);
        }
    }

    @Override
    public boolean isAt(Lane here, @Nullable Affinity affinity) {
        return here.python() == python && (affinity == null || affinity.bindIfFree(here) == here);
    }

    @Override
    public boolean canServe(List<Task> stuck) {
        // Nothing can replace a module's own thread. A lane that cannot even start is waiting for the GIL.
        return stuck.size() < pool.settings.size() + pool.settings.maxStuck()
                && stuck.stream()
                        .noneMatch(task -> task.isLongStuck()
                                && task.lane != null
                                && (task.lane.kind == Lane.Kind.OWN || task.lane.channel == null));
    }

    @Override
    public int room() {
        return Math.max(0, pool.settings.size() - places.size());
    }

    @Override
    public List<Lane> lanes() {
        return Stream.concat(threads.stream(), ownThreads.stream()).toList();
    }

    @Override
    public void trim(boolean closed) {
        List<Lane> surplus = threads.stream()
                .filter(lane -> closed ? lane.holder == null : lane.isUnused())
                .skip(closed ? 0 : pool.settings.size())
                .toList();
        threads.removeAll(surplus);
        surplus.forEach(Lane::leave);
        for (Lane lane : List.copyOf(temporary)) {
            if (closed ? lane.holder == null : lane.needs.get() == 0 && lane.isUnused()) {
                temporary.remove(lane);
                ownThreads.remove(lane);
                lane.gone = closed
                        ? Dispatcher::closedError
                        : () -> new IllegalStateException("Its Python object has been closed");
                lane.leave();
            }
        }
        if (closed) {
            surplus.forEach(lane -> lane.gone = Dispatcher::closedError);
            ownThreads.forEach(lane -> lane.users--);
            ownThreads.clear();
        }
    }

    /** The one lane that will do, if there is one: that of the task's object, or that which waits for its callback. */
    private @Nullable Lane wish(Task task) {
        if (task.affinity != null && task.affinity.isBound()) {
            return task.affinity.lane;
        }
        CallbackToken parent = parent(task);
        return parent != null && task.belongsIn(parent) ? parent.lane : null;
    }

    private @Nullable CallbackToken parent(Task task) {
        return task.ancestor(token -> token.lane == null || token.lane.python() == python);
    }

    /** The running tasks with which this one shares a limit, or {@code null} if its lane is its only limit. */
    private @Nullable List<Task> rivals(Task task, @Nullable Lane wish) {
        boolean needsPlace = task.kind.needsPlace() && parent(task) == null;
        if (wish != null) {
            return needsPlace && wish.kind == Lane.Kind.OWN ? places : null;
        } else if (task.affinity != null && task.affinity.onlyWaits && threads.size() < MOST_SET_ASIDE) {
            return null;
        }
        return needsPlace ? places : task.kind == Task.Kind.RESULT ? results : descendants;
    }

    private boolean hasRoom(List<Task> rivals) {
        int limit = rivals == places ? pool.settings.size() : rivals == results ? MOST_RESULTS : MOST_DESCENDANTS;
        return rivals.size() < limit
                || rivals.size() < limit + Math.min(pool.stuck().size(), pool.settings.maxStuck());
    }

    /**
     * Brief calls finish sooner one after another than fighting for the GIL. If the one that is running is not brief
     * after all, the pool's review lets this one in.
     */
    private boolean hadBetterWait(Task task) {
        return task.isWaitedFor()
                && pool.callsAreBrief()
                && !places.isEmpty()
                && System.nanoTime() - places.get(places.size() - 1).startedAt < Pool.SOON_NANOS;
    }

    private Lane anyLane(Task task) {
        for (Lane lane : threads) {
            if (lane.holder == null && !lane.isSetAside()) {
                return lane;
            }
        }
        // The further threads keep plain calls clear of the generators, even once those have to share.
        int most = MOST_SET_ASIDE + (task.affinity == null ? pool.settings.size() : 0);
        Lane shared = threads.stream().filter(Lane::isSetAside).count() < most
                ? null
                : threads.stream()
                        .filter(lane -> lane.holder == null)
                        .min(Comparator.comparingInt(lane -> lane.bound.get()))
                        .orElse(null);
        if (shared == null) {
            threads.addFirst(Lane.pooled(python));
            return threads.getFirst();
        } else if (!warned) {
            warned = true;
            LogFactory.getLog(ThreadScheduler.class)
                    .warn("More than " + MOST_SET_ASIDE + " Python generators, iterators or files are open, so they now"
                            + " share threads, and with them threading.local. Close the streams that you do not read"
                            + " to the end.");
        }
        return shared;
    }
}
