package io.github.pyconvert.runtime.wire;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.Arrays;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

/** The keys of one Python process's table of objects. A release costs no crossing: it rides with the next request. */
public final class Keys {

    private final ReferenceQueue<Object> unreachable = new ReferenceQueue<>();

    private static final long[] NONE = {};
    private final Set<Reference<?>> orphans = ConcurrentHashMap.newKeySet();
    private final AtomicLong next;
    private final Queue<Long> released = new ConcurrentLinkedQueue<>();

    /** The counter may be shared, so that a key is unique among several processes. */
    public Keys(AtomicLong next) {
        this.next = next;
    }

    /** A key that was never used. Whoever takes it must release it. */
    public long next() {
        return reserve(1);
    }

    /** The first of {@code count} keys in a row. */
    public long reserve(int count) {
        return next.getAndAdd(count);
    }

    public void release(long key) {
        released.add(key);
    }

    /** For a reference that is a {@code Runnable}, and is run once its referent is unreachable. */
    public ReferenceQueue<Object> unreachable() {
        return unreachable;
    }

    /** Keeps those references reachable that outlive their application context. */
    public Set<Reference<?>> orphans() {
        return orphans;
    }

    public boolean anyReleased() {
        for (Reference<?> gone = unreachable.poll(); gone != null; gone = unreachable.poll()) {
            ((Runnable) gone).run();
        }
        return !released.isEmpty();
    }

    /** Takes up to {@code most} released keys. */
    public long[] drain(int most) {
        if (most == 0 || !anyReleased()) {
            return NONE;
        }
        long[] keys = new long[Math.min(most, 16)];
        int count = 0;
        for (Long key; count < most && (key = released.poll()) != null; keys[count++] = key) {
            keys = count < keys.length ? keys : Arrays.copyOf(keys, count * 4);
        }
        return Arrays.copyOf(keys, count);
    }
}
