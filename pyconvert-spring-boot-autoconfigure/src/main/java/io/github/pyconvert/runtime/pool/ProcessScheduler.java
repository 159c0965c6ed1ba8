package io.github.pyconvert.runtime.pool;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.Stopper;
import io.github.pyconvert.runtime.wire.Transport;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Lanes in worker processes. Each process has one for its main thread, and that lane stands for the process here. Spare
 * lanes start beside it for strangers, and for results that should not wait for the main thread.
 */
public final class ProcessScheduler implements Scheduler {

    /** For each process: how many results may be collected beside its main thread, and how many idle spares it keeps. */
    private static final int FEW = 2;

    /** Beyond this many spare lanes, asynchronous generators are read on the main threads. */
    private static final int MOST_SPARES = 128;

    private final Dispatcher dispatcher;
    private final Pool pool;
    private final Affinity toHome;
    private final List<Lane> processes = new ArrayList<>();
    private final List<Lane> spares = new ArrayList<>();

    /** Those that take new calls, best first. The home is last, since it has work that no other can do. */
    private final List<Lane> serving = new ArrayList<>();

    private @Nullable Lane home;

    public ProcessScheduler(Keys keys, Supplier<Stopper> stoppers, PoolSettings settings) {
        this.pool = new Pool(this, keys, stoppers, settings);
        this.dispatcher = new Dispatcher(pool);
        this.toHome = Affinity.toHome(pool, false);
    }

    public Dispatcher dispatcher() {
        return dispatcher;
    }

    /** For whichever process is the home when a task starts. With {@code ownThread}, only its main thread will do. */
    public Affinity home(boolean ownThread) {
        return ownThread ? Affinity.toHome(pool, true) : toHome;
    }

    /** Adds a process that takes only the tasks with the affinity that this returns, until it {@linkplain #serve serves}. */
    public Affinity add(Transport process) {
        Lane lane = Lane.mainOf(process);
        Pool.locked(() -> processes.add(lane));
        return Affinity.toProcess(pool, lane);
    }

    /** Serves a thread that Python started, for as long as {@code calls} gives its calls of the gate. */
    public void addGuest(Affinity process, Channel channel, Supplier<@Nullable Runnable> calls) {
        Lane.guest(process.process(), pool, channel, calls);
    }

    /**
     * Gives a process the new calls that went to its predecessor.
     *
     * @param force whether to go ahead if the predecessor has been the home, and so may hold what a program left there
     * @return false if it did not go ahead
     */
    public boolean serve(Affinity successor, @Nullable Affinity predecessor, boolean asHome, boolean force) {
        return Pool.changing(() -> {
            if (predecessor != null && predecessor.process().wasHome && !force) {
                return false;
            }
            serving.removeIf(lane -> predecessor != null && lane == predecessor.lane);
            serving.add(asHome ? serving.size() : 0, successor.process());
            home = asHome ? successor.process() : home;
            return true;
        });
    }

    /** Whether a program may have left state or handles in the process. */
    public boolean wasHome(Affinity process) {
        return process.process().wasHome;
    }

    /** Forgets a process that has ended. Tasks that need it fail from now on. */
    public void remove(Affinity process, Supplier<RuntimeException> why) {
        Lane main = process.process();
        Pool.changing(() -> {
            main.gone = why;
            lanes().stream().filter(lane -> lane.main == main).forEach(Lane::leave);
            spares.removeIf(lane -> lane.main == main);
            serving.remove(main);
            return processes.remove(main);
        });
    }

    /** How long no call has run in the process or waited for it, or {@code null} if one does now. */
    public @Nullable Duration idleTime(Affinity process) {
        Lane main = process.process();
        return Pool.locked(() -> main.waits.get() > 0 || pool.hasTasksFor(main)
                ? null
                : lanes().stream()
                        .filter(lane -> lane.main == main)
                        .map(lane -> Duration.ofNanos(System.nanoTime() - lane.lastUsed))
                        .min(Duration::compareTo)
                        .orElse(Duration.ZERO));
    }

    @Override
    public @Nullable Lane borrow(Task task) {
        Affinity affinity = task.affinity;
        Lane main = affinity != null ? processOf(affinity) : null;
        if (affinity != null && main == null) {
            return null;
        }
        CallbackToken parent = parent(task, main);
        Lane parked = parent != null && requireNonNull(parent.lane).admits(task) ? parent.lane : null;
        Lane lane;
        if (affinity == null || main == null) {
            Lane free = parent != null && task.belongsIn(parent) ? null : leastBusy();
            lane = free != null ? free : parked;
        } else if (affinity.isBound() || affinity.ownThread) {
            Lane wish = affinity.lane != null ? affinity.lane : main;
            // The main thread may be waiting for the very Python thread that made the callback.
            lane = wish.admits(task) ? wish : wish == main && task.descendsFrom(main.holder) ? parked : null;
        } else if (affinity.onlyWaits && spares.size() < MOST_SPARES) {
            lane = spare(main);
        } else if (parent != null && task.belongsIn(parent)) {
            lane = parked;
        } else if (main.holder == null) {
            lane = main;
        } else {
            lane = task.kind == Task.Kind.RESULT && resultsBeside(main) < FEW ? spare(main) : parked;
        }
        return noted(lane, affinity);
    }

    @Override
    public @Nullable Lane borrowSpare(Task task, Strangers.Holdup holdup) {
        Affinity affinity = task.affinity;
        Lane main = affinity != null ? processOf(affinity) : null;
        if (affinity != null && (main == null || affinity.ownThread)) {
            return null;
        }
        CallbackToken nearest = parent(task, main);
        CallbackToken parent = nearest != null && task.belongsIn(nearest) ? nearest : null;
        Lane wish = affinity != null && affinity.isBound() ? affinity.lane : parent != null ? parent.lane : null;
        List<Lane> wanted = wish != null ? List.of(wish) : main != null ? List.of(main) : living();
        Strangers.Holdup enough = wish != null ? holdup.asLastResort() : holdup;
        boolean heldUp = wanted.stream()
                .allMatch(lane -> (lane.holder != null ? enough.includes(lane.holder) : lane.kind == Lane.Kind.GUEST)
                        && enough.isCallbackToBlame(lane, other -> other != null && other.main == lane.main));
        return heldUp && !wanted.isEmpty() ? noted(spare(wanted.get(0).main), affinity) : null;
    }

    @Override
    public void giveBack(Lane lane, Task task) {
        if (lane.kind == Lane.Kind.SPARE && lane.channel == null) {
            spares.remove(lane);
            lane.leave();
        } else if (lane != home && serving.remove(lane)) {
            // A caller who comes straight back finds it still awake.
            serving.add(0, lane);
        }
    }

    @Override
    public boolean isAt(Lane here, @Nullable Affinity affinity) {
        if (affinity == null) {
            return Pool.locked(() -> processes.contains(here.main));
        } else if (affinity.ownThread && here != here.main && !here.runsOwnThread()) {
            return false;
        } else if (affinity.lane == null) {
            return here.task().pool == pool
                    && (here.main.wasHome || Pool.locked(() -> here.main == home && noted(here, affinity) != null));
        }
        return affinity.lane.main == here.main
                && (!affinity.hasContext() || affinity.bindIfFree(here) == here || !affinity.isBound());
    }

    @Override
    public boolean canServe(List<Task> stuck) {
        return living().stream().anyMatch(lane -> lane.holder == null || !stuck.contains(lane.holder));
    }

    @Override
    public List<Lane> lanes() {
        List<Lane> all = new ArrayList<>(processes);
        all.addAll(spares);
        return all;
    }

    @Override
    public void trim(boolean closed) {
        for (Lane main : processes) {
            List<Lane> surplus = spares.stream()
                    .filter(lane -> lane.main == main && lane.isUnused())
                    .skip(FEW)
                    .toList();
            spares.removeAll(surplus);
            surplus.forEach(Lane::leave);
        }
    }

    /** {@code null} while the home is being replaced. */
    private @Nullable Lane processOf(Affinity affinity) {
        if (affinity.lane != null) {
            return affinity.lane.main;
        }
        return home != null && home.python().isAlive() ? home : null;
    }

    /** The nearest callback that the task descends from, in one process or in any of these. */
    private @Nullable CallbackToken parent(Task task, @Nullable Lane main) {
        return task.ancestor(token -> token.lane != null
                && (main != null
                        ? token.lane.main == main
                        : processes.contains(token.lane.main)
                                && token.lane.python().isAlive()));
    }

    /** Streams share the main thread with the call, and coroutines share the GIL, so a process with neither is best. */
    private @Nullable Lane leastBusy() {
        Lane best = null;
        for (Lane lane : serving) {
            if (lane.holder == null
                    && (best == null || load(lane) < load(best))
                    && lane.python().isAlive()) {
                best = lane;
            }
        }
        return best;
    }

    private static long load(Lane main) {
        return ((long) main.iterators.get() << Integer.SIZE) + main.waits.get();
    }

    private List<Lane> living() {
        return serving.stream().filter(lane -> lane.python().isAlive()).toList();
    }

    private long resultsBeside(Lane main) {
        return spares.stream()
                .filter(lane -> lane.main == main && lane.holder != null && lane.holder.kind == Task.Kind.RESULT)
                .count();
    }

    private Lane spare(Lane main) {
        for (Lane lane : spares) {
            if (lane.main == main && lane.holder == null && !lane.isSetAside()) {
                return lane;
            }
        }
        Lane lane = Lane.spareOf(main);
        spares.add(lane);
        return lane;
    }

    /** Notes that a process serves as the home. */
    private static @Nullable Lane noted(@Nullable Lane lane, @Nullable Affinity affinity) {
        if (lane != null && affinity != null && affinity.lane == null) {
            lane.main.wasHome = true;
        }
        return lane;
    }
}
