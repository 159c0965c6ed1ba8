package io.github.pyconvert.runtime.wire;

/** Staying awake for an answer, since waking a thread takes longer than a small call does. */
public final class Spinning {

    public static final long LONGEST_NANOS = 200_000;

    private static final boolean SEVERAL_CORES = Runtime.getRuntime().availableProcessors() > 1;
    private static final long TIME_SLICE_NANOS = 700_000;
    private static final long LONGEST_REST_NANOS = 200_000_000;

    // Threads may overwrite each other's updates, which only shifts a rest.
    private static volatile long restUntil = System.nanoTime();
    private static volatile long rest;
    private static volatile long spunSinceLoss;

    private Spinning() {}

    /**
     * Lets other threads run once, or returns false if the caller had better sleep. A thread that gives way to busy code
     * loses a whole time slice, whereas one that wakes goes first. So after such a loss nobody spins for a while. That
     * grows while losses outweigh spinning, and is brief after a single one, such as a garbage collection.
     */
    @SuppressWarnings({"ThreadPriorityCheck", "NonAtomicVolatileUpdate"}) // Whoever has the answer may need this core.
    public static boolean once(long deadline) {
        long now = System.nanoTime();
        if (!SEVERAL_CORES || now - deadline >= 0 || now - restUntil < 0) {
            return false;
        }
        Thread.yield();
        long taken = System.nanoTime() - now;
        if (taken <= TIME_SLICE_NANOS) {
            spunSinceLoss += taken;
        } else if (now - restUntil >= 0) { // Several threads may suffer one loss.
            rest = Math.min(spunSinceLoss < taken ? 4 * rest + taken : 0, LONGEST_REST_NANOS);
            restUntil = now + taken + rest;
            spunSinceLoss = 0;
        }
        return true;
    }
}
