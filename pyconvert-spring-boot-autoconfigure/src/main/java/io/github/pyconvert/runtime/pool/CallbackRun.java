package io.github.pyconvert.runtime.pool;

import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One callback, on its way from the thread that Python called in on to the thread that runs it. */
final class CallbackRun implements Runnable {

    private static final ThreadLocal<@Nullable CallbackRun> CURRENT = new ThreadLocal<>();

    final CallbackToken token;

    /** That of the thread which runs it, if that is a caller. */
    volatile @Nullable Mailbox mailbox;

    /** The caller whose time limit interrupts it, and so bounds the calls that it makes. */
    volatile @Nullable Caller limitedBy;

    private final Callable<@Nullable Object> work;
    private volatile boolean over;
    private @Nullable Thread runner;
    private boolean interrupted;
    private @Nullable Object result;
    private @Nullable Throwable failure;

    CallbackRun(CallbackToken token, Callable<@Nullable Object> work) {
        this.token = token;
        this.work = work;
    }

    /** The innermost one that this thread is running. */
    static @Nullable CallbackRun current() {
        return CURRENT.get();
    }

    boolean isOver() {
        return over;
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
        if (!over && runner != null) {
            interrupted = true;
            runner.interrupt();
        }
        if (!over) {
            finish(null, Call.cancelled());
            token.handedOff.forEach(call -> call.abort(Call.cancelled()));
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
            token.end();
            over = true;
            token.inbox.wake();
        }
    }
}
