package io.github.pyconvert.transfer;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.List;

/** Stops a large copy before it fills the heap, where it would fail other threads' allocations too. */
public final class Heap {

    public static final String FULL = "the copy would not fit into the Java heap";

    private Heap() {}

    public static boolean hasRoomFor(long bytes) {
        Runtime jvm = Runtime.getRuntime();
        long most = jvm.maxMemory();
        if (bytes > most) {
            return false;
        }
        if (jvm.totalMemory() - jvm.freeMemory() + bytes < most / 2 || Tenured.hasRoomFor(bytes, 0.85)) {
            return true;
        }
        // Much of it may be garbage. The lower bound keeps this from being needed again at once.
        System.gc();
        return Tenured.hasRoomFor(bytes, 0.80);
    }

    /** Loaded only under pressure, since JMX is slow to start. */
    private static final class Tenured {

        // Of the heap's pools, only those for long-lived objects support a threshold.
        private static final List<MemoryPoolMXBean> POOLS = ManagementFactory.getMemoryPoolMXBeans().stream()
                .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
                .toList();

        static boolean hasRoomFor(long bytes, double share) {
            long used = 0;
            long most = 0;
            for (MemoryPoolMXBean pool : POOLS) {
                MemoryUsage usage = pool.getUsage();
                used += usage.getUsed();
                most = Math.max(most, usage.getMax());
            }
            return used + bytes
                    < share * (most > 0 ? most : Runtime.getRuntime().maxMemory());
        }
    }
}
