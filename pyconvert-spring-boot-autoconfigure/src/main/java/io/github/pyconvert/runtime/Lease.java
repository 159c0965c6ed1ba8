package io.github.pyconvert.runtime;

import java.lang.ref.PhantomReference;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

/** Keeps one entry of Python's table alive until it is closed or unreachable. */
public final class Lease {

    private final Release release;

    Lease(long key, Set<Release> owner) {
        this.release = new Release(this, key, owner);
    }

    public long key() {
        return release.key;
    }

    public boolean isClosed() {
        return release.done.get();
    }

    /**
     * Leaves the entry in place when its context closes, for memory that Java may still be reading.
     *
     * @throws IllegalStateException if the context has released it already
     */
    public void outliveContext() {
        synchronized (release.owner) {
            if (!release.owner.remove(release)) {
                throw WorkerPool.closedError();
            }
            Release.UNOWNED.add(release);
        }
    }

    /** Releases what a closing context still owns. */
    static void closeAll(Set<Release> owner) {
        synchronized (owner) {
            owner.forEach(Release::run);
        }
    }

    public void close() {
        release.run();
    }

    /** The half of a lease that outlives it. */
    static final class Release extends PhantomReference<Lease> {

        private static final Set<Release> UNOWNED = ConcurrentHashMap.newKeySet();

        private final long key;
        private final Set<Release> owner;
        private final AtomicBoolean done = new AtomicBoolean();

        private Release(Lease lease, long key, Set<Release> owner) {
            super(lease, Keys.UNREACHABLE);
            this.key = key;
            this.owner = owner;
            owner.add(this);
        }

        void run() {
            if (done.compareAndSet(false, true)) {
                if (!owner.remove(this)) {
                    UNOWNED.remove(this);
                }
                Keys.release(key);
            }
        }
    }
}
