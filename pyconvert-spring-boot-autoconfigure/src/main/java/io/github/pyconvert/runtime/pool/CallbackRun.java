package io.github.pyconvert.runtime.pool;

import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** One callback, on its way from the thread that Python called in on to the thread that runs it. */
final class CallbackRun implements Runnable {

    /** Well within a thread's stack, whatever Python's own recursion limit is. */
    private static final int DEEPEST = 200;

    /** How long a callback may wait for a lock or a future, or do anything else, before it may be waiting for a call. */
    private static final long PARKED_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private static final long BUSY_NANOS = TimeUnit.SECONDS.toNanos(2);
    private static final ThreadLocal<CallbackRun> CURRENT = new ThreadLocal<>();

    /** The worker that waits for it. Calls that it makes run there, as they would if it were Python code. */
    final @Nullable Lane blocked = Lane.current();

    final @Nullable CallbackRun outer;
    final long since = System.nanoTime();

    /** That of the thread which runs it, if that is a caller. */
    volatile @Nullable Mailbox mailbox;

    /** Whether the time limit of the call that made it interrupts it, and so bounds the calls that it makes. */
    volatile boolean limited;

    /** Whether a call has been let in on the chance that this waits for it. Guarded by the pool's lock. */
    boolean relieved;

    private final Callable<@Nullable Object> work;
    private final Thread waiter = Thread.currentThread();
    private final int depth;
    private volatile @Nullable Thread runner;
    private volatile boolean over;
    private boolean interrupted;
    private @Nullable Object result;
    private @Nullable Throwable failure;

    CallbackRun(@Nullable CallbackRun outer, Callable<@Nullable Object> work) {
        this.outer = outer;
        this.work = work;
        this.depth = outer == null ? 0 : outer.depth + 1;
        Assert.state(depth <= DEEPEST, "Java and Python have called each other " + DEEPEST + " levels deep");
    }

    static @Nullable CallbackRun current() {
        return CURRENT.get();
    }

    boolean isOver() {
        return over;
    }

    boolean isInside(CallbackRun other) {
        return this == other || (outer != null && outer.isInside(other));
    }

    /** Whether it has been at one thing for long enough that it may be waiting for another thread's call. */
    boolean isOverdue(long now) {
        Thread thread = runner;
        return thread != null
                && now - since
                        >= (LockSupport.getBlocker(thread) != null || thread.getState() == Thread.State.WAITING
                                ? PARKED_NANOS
                                : BUSY_NANOS);
    }

    /** Runs inside a decorator, which may fail instead. */
    void runIn(Consumer<Runnable> decorator) {
        try {
            decorator.accept(this);
        } catch (Throwable e) {
            finish(null, e);
        }
        abort();
    }

    @Override
    public void run() {
        synchronized (this) {
            if (over) {
                return;
            }
            runner = Thread.currentThread();
        }
        CallbackRun before = CURRENT.get();
        CURRENT.set(this);
        try {
            finish(work.call(), null);
        } catch (Throwable e) {
            if (e instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            finish(null, e);
        } finally {
            CURRENT.set(before);
            synchronized (this) {
                runner = null;
                if (interrupted) {
                    Thread.interrupted();
                }
            }
        }
    }

    /** Releases the waiter at once. The interrupt that this sends does not outlast the callback. */
    synchronized void abort() {
        Thread thread = runner;
        if (!over && thread != null) {
            interrupted = true;
            thread.interrupt();
        }
        if (!over) {
            finish(null, new CancellationException("The Python call was cancelled"));
        }
    }

    synchronized @Nullable Object outcome() throws Throwable {
        if (failure != null) {
            throw failure;
        }
        return result;
    }

    private synchronized void finish(@Nullable Object value, @Nullable Throwable thrown) {
        if (!over) {
            result = value;
            failure = thrown;
            over = true;
            LockSupport.unpark(waiter);
        }
    }
}
