package io.github.pyconvert.runtime;

import io.github.pyconvert.runtime.pool.Affinity;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.wire.Keys;
import java.lang.ref.PhantomReference;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Keeps one entry of Python's table alive until it is closed or unreachable. */
public final class Lease {

    private final Release release;

    Lease(long key, Keys keys, Set<Release> owner) {
        this.release = new Release(this, key, keys, owner);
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
                throw Dispatcher.closedError();
            }
            release.keys.orphans().add(release);
        }
    }

    /** Says that every process has such an entry, so that this one need not stay for it. */
    public Lease asReplicated() {
        release.replicated = true;
        return this;
    }

    boolean isReplicated() {
        return release.replicated;
    }

    /** Releases what a closing context still owns. */
    static void closeAll(Set<Release> owner) {
        synchronized (owner) {
            owner.forEach(Release::run);
        }
    }

    /** Has the entry released where an affinity says, which this keeps in use until then. */
    void liveAt(Affinity affinity) {
        if (release.affinity == null) {
            release.affinity = affinity.retain();
        }
    }

    public void close() {
        release.run();
    }

    /** The half of a lease that outlives it. */
    static final class Release extends PhantomReference<Object> implements Runnable {

        volatile boolean replicated;

        private final long key;
        private final Keys keys;
        private final LongConsumer releaser;
        private final Set<Release> owner;
        private volatile @Nullable Affinity affinity;
        private final AtomicBoolean done = new AtomicBoolean();

        private Release(Lease lease, long key, Keys keys, Set<Release> owner) {
            super(lease, keys.unreachable());
            this.keys = keys;
            this.releaser = keys.releaser();
            this.key = key;
            this.owner = owner;
            owner.add(this);
        }

        @Override
        public void run() {
            if (done.compareAndSet(false, true)) {
                if (!owner.remove(this)) {
                    keys.orphans().remove(this);
                }
                Affinity place = affinity;
                if (place != null) {
                    place.release(key);
                } else {
                    releaser.accept(key);
                }
            }
        }
    }
}
