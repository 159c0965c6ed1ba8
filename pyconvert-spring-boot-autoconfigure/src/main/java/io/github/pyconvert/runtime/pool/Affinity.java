package io.github.pyconvert.runtime.pool;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where an object has to be used: in one process, or on one lane. A generator, iterator or file also has the
 * {@code contextvars} context of the call that made it, and is bound to a lane once it has started.
 */
public final class Affinity {

    final Pool pool;

    /** The key of the context, or 0 if each call gets its own. */
    final long context;

    /** Whether it belongs to a module that has a thread of its own, for which no spare lane may stand in. */
    final boolean ownThread;

    /** The callback that its context was made inside, if any. */
    final @Nullable CallbackToken madeIn;

    /** The lane that it is bound to, or else any lane of its Python. {@code null} stands for the home process. */
    volatile @Nullable Lane lane;

    /** Whether reading it only waits for a coroutine, and so needs no place. */
    volatile boolean onlyWaits;

    private volatile boolean bound;

    /** The task that made it, the tasks that run in it, and its handles. */
    private int users = 1;

    private Affinity(Pool pool, @Nullable Lane lane, long context, boolean ownThread, @Nullable CallbackToken madeIn) {
        this.pool = pool;
        this.lane = lane;
        this.context = context;
        this.ownThread = ownThread;
        this.madeIn = madeIn;
    }

    static Affinity toHome(Pool pool, boolean ownThread) {
        return new Affinity(pool, null, 0, ownThread, null);
    }

    static Affinity toProcess(Pool pool, Lane main) {
        return new Affinity(pool, main, 0, false, null);
    }

    static Affinity toThread(Pool pool, Lane lane, boolean ownThread) {
        Affinity affinity = new Affinity(pool, lane, 0, ownThread, null);
        affinity.bound = true;
        return affinity;
    }

    /** For the iterators that the task which is running on a lane makes. */
    static Affinity toContext(Lane lane, long context) {
        Task maker = lane.task();
        lane.main.iterators.incrementAndGet();
        return new Affinity(maker.pool, lane, context, lane.runsOwnThread(), maker.inside);
    }

    /** The same process, but only its main thread. */
    public Affinity asOwnThread() {
        return toThread(pool, process(), true);
    }

    public boolean isOwnThread() {
        return ownThread;
    }

    /** Whether this thread is the lane that it is bound to. */
    public boolean isHere() {
        return bound && lane == Lane.current();
    }

    /** Whether an unfinished iterator lives on its lane. */
    public boolean hasOpenIterators() {
        return requireNonNull(lane).isSetAside();
    }

    /** Starts one more use. If nothing lives here any more, the result is what is left of it: its process, or nothing. */
    public synchronized @Nullable Affinity retain() {
        if (users > 0) {
            users += hasContext() ? 1 : 0;
            countNeed(1);
            return this;
        }
        return process().kind == Lane.Kind.MAIN ? toProcess(pool, process()) : null;
    }

    /** Ends one use. An object under the key, unless that is 0, is dropped here, so that its finalizer runs here too. */
    public synchronized void release(long key) {
        drop(key);
        countNeed(-1);
        if (hasContext() && --users == 0) {
            drop(context);
            process().iterators.decrementAndGet();
            requireNonNull(lane).bound.addAndGet(bound ? -1 : 0);
        }
    }

    Lane process() {
        return requireNonNull(lane).main;
    }

    boolean hasContext() {
        return context != 0;
    }

    boolean isBound() {
        return bound;
    }

    /** Whether anything but one task uses it. */
    synchronized boolean isShared() {
        return users > 1;
    }

    /** Binds a context that is still free, and returns its lane. A guest is never bound to, as it comes and goes. */
    synchronized @Nullable Lane bindIfFree(Lane to) {
        if (hasContext() && !bound && users > 0 && to.kind != Lane.Kind.GUEST) {
            lane = to;
            bound = true;
            to.bound.incrementAndGet();
        }
        return bound ? lane : to;
    }

    /** The failure for a task that needs it, if its process has ended. */
    @Nullable
    RuntimeException whyGone() {
        Supplier<RuntimeException> why = lane != null ? process().gone : null;
        return why != null ? why.get() : null;
    }

    private void countNeed(int change) {
        if (ownThread && bound && !hasContext()) {
            requireNonNull(lane).needs.addAndGet(change);
        }
    }

    private void drop(long key) {
        if (key != 0 && !(bound && requireNonNull(lane).dropLater(context, key))) {
            process().python().keys().releaseOutside(key);
        }
    }
}
