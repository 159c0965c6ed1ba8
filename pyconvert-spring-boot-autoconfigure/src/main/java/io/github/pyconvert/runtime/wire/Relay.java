package io.github.pyconvert.runtime.wire;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/**
 * Lets a caller that is awake anyway wake the others. To wake a thread costs about as much as a small call does, and
 * the lane that holds the GIL is what every caller is waiting for.
 */
public final class Relay {

    /** A thread that has not looked for this long has lost its core. */
    private static final long FRESH_NANOS = 50_000;

    private static final Queue<Thread> DUE = new ConcurrentLinkedQueue<>();
    private static final AtomicInteger ATTENDANTS = new AtomicInteger();
    private static volatile long lastLook;

    private Relay() {}

    public static boolean isAttended() {
        return ATTENDANTS.get() > 0 && System.nanoTime() - lastLook < FRESH_NANOS;
    }

    /** It is late if the attendant loses its core just now. */
    public static void wake(Thread thread) {
        DUE.add(thread);
        if (!isAttended()) {
            wakeAll();
        }
    }

    /** Stays awake for as long as the condition holds, if {@link Spinning} allows that. */
    public static void attendWhile(BooleanSupplier waiting) {
        long deadline = System.nanoTime() + Spinning.LONGEST_NANOS;
        ATTENDANTS.incrementAndGet();
        try {
            do {
                lastLook = System.nanoTime();
                wakeAll();
            } while (waiting.getAsBoolean() && Spinning.once(deadline));
        } finally {
            ATTENDANTS.decrementAndGet();
            wakeAll();
        }
    }

    private static void wakeAll() {
        for (Thread next = DUE.poll(); next != null; next = DUE.poll()) {
            LockSupport.unpark(next);
        }
    }
}
