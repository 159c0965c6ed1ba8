package io.github.pyconvert.runtime;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;

/** The keys of Python's table, which all contexts share. A release costs no crossing: it rides with the next request. */
public final class Keys {

    static final ReferenceQueue<Lease> UNREACHABLE = new ReferenceQueue<>();

    private static final long[] NONE = {};
    private static final AtomicLong NEXT = new AtomicLong(1);
    private static final Queue<Long> RELEASED = new ConcurrentLinkedQueue<>();

    private Keys() {}

    /** A key that was never used. Whoever takes it must release it. */
    public static long next() {
        return reserve(1);
    }

    /** The first of {@code count} keys in a row. */
    public static long reserve(int count) {
        return NEXT.getAndAdd(count);
    }

    public static void release(long key) {
        RELEASED.add(key);
    }

    static boolean anyReleased() {
        for (Reference<?> gone = UNREACHABLE.poll(); gone != null; gone = UNREACHABLE.poll()) {
            ((Lease.Release) gone).run();
        }
        return !RELEASED.isEmpty();
    }

    /** Takes up to {@code most} released keys. */
    static long[] drain(int most) {
        if (!anyReleased()) {
            return NONE;
        }
        long[] keys = new long[4];
        int count = 0;
        while (count < most) {
            Long key = RELEASED.poll();
            if (key == null) {
                break;
            }
            if (count == keys.length) {
                keys = Arrays.copyOf(keys, count * 4);
            }
            keys[count++] = key;
        }
        return Arrays.copyOf(keys, count);
    }
}
