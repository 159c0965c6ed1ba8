package io.github.pyconvert.runtime.wire;

/** Staying awake for an answer, since waking a thread takes longer than a small call does. */
public final class Spinning {

    public static final long LONGEST_NANOS = 200_000;

    private static final boolean SEVERAL_CORES = Runtime.getRuntime().availableProcessors() > 1;
    private static final long TIME_SLICE_NANOS = 700_000;
    private static final long LONGEST_REST_NANOS = 200_000_000;

    private static volatile long restUntil = System.nanoTime();

    private Spinning() {}

    /**
     * Lets other threads run once, or returns false if the caller had better sleep. A thread that gives way to busy code
     * loses a whole time slice, whereas one that wakes goes first. So after such a loss nobody spins for a while.
     */
    @SuppressWarnings("ThreadPriorityCheck") // Whoever has the answer may need this core.
    public static boolean once(long waitingSince) {
        long now = System.nanoTime();
        if (!SEVERAL_CORES || now - waitingSince >= LONGEST_NANOS || now - restUntil < 0) {
            return false;
        }
        Thread.yield();
        long lost = System.nanoTime() - now;
        if (lost > TIME_SLICE_NANOS) {
            restUntil = now + Math.min(30 * lost, LONGEST_REST_NANOS);
        }
        return true;
    }
}
