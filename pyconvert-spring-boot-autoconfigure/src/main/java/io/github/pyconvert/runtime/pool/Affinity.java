package io.github.pyconvert.runtime.pool;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Where an object has to be used: on one worker and, for a generator, iterator or file, in the {@code contextvars} context
 * of the call that made it.
 */
public final class Affinity {

    final Pool pool;

    /** The key of the context, or 0 if each call gets its own. */
    final long context;

    /** Absent until a generator that needs no particular thread is started. Set under the pool's lock. */
    volatile @Nullable Lane worker;

    /** The task that made it, the tasks that run in it, and its handles. */
    private int users = 1;

    private final boolean ownThread;

    Affinity(Pool pool, long context, @Nullable Lane worker) {
        this(pool, context, worker, worker != null && worker.role == Lane.Role.OWN);
    }

    Affinity(Pool pool, long context, @Nullable Lane worker, boolean ownThread) {
        this.ownThread = ownThread;
        this.pool = pool;
        this.context = context;
        this.worker = worker;
    }

    public boolean isOwnThread() {
        Lane bound = worker;
        return ownThread || (bound != null && bound.role == Lane.Role.OWN);
    }

    /** The same worker, for a module that asks for a thread of its own. */
    public Affinity asOwnThread() {
        return new Affinity(pool, context, worker, true);
    }

    /** Keeps the tasks that may run anywhere away from its worker, or lets them in again. */
    public void withdraw(boolean withdrawn) {
        requireNonNull(worker).withdrawn = withdrawn;
        pool.review();
    }

    public boolean hasContext() {
        return context != 0;
    }

    /** Returns false if nothing lives here any more. */
    public synchronized boolean retain() {
        users += users > 0 && hasContext() ? 1 : 0;
        return users > 0;
    }

    /** Ends one use. An object under the key, unless that is 0, is dropped here, so that its finalizer runs here too. */
    public synchronized void release(long key) {
        drop(key);
        if (hasContext() && --users == 0) {
            drop(context);
            Lane bound = worker;
            if (bound != null) {
                bound.homes.decrementAndGet();
            }
        }
    }

    /** Whether anything but one task uses it. */
    synchronized boolean isShared() {
        return users > 1;
    }

    synchronized void bind(Lane to) {
        if (worker == null && users > 0) {
            worker = to;
            to.homes.incrementAndGet();
        }
    }

    private void drop(long key) {
        Lane bound = worker;
        if (key != 0 && (bound == null || !bound.dropLater(context, key))) {
            pool.keys.release(key);
        }
    }
}
