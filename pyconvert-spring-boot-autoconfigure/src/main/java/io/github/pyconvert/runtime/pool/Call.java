package io.github.pyconvert.runtime.pool;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.runtime.wire.Timers;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One call, from its start to its result, within its time limit. It is one task, or two if the first returns a {@link
 * Wait}. Either a thread blocks for it, or it ends with a future.
 */
public final class Call {

    /** Longer limits are as good as none, and would overflow. */
    private static final long FOR_EVER = Long.MAX_VALUE / 4;

    final Pool pool;
    final Caller caller;

    /** That of the thread which blocks for it, if one does. */
    final @Nullable Mailbox mailbox;

    private final CompletableFuture<@Nullable Object> result = new CompletableFuture<>();
    private final Duration timeout;
    private final long limit;
    private final long start = System.nanoTime();
    private volatile @Nullable Task task;
    private volatile @Nullable Wait wait;
    private volatile @Nullable Future<?> alarm;
    private volatile @Nullable RuntimeException aborted;
    private boolean quick;

    /** Whether only our own code waits for its result, so that a lane may hand that over itself. */
    private boolean ours;

    Call(Pool pool, Caller caller, @Nullable Mailbox mailbox, Duration timeout) {
        this.pool = pool;
        this.caller = caller;
        this.mailbox = mailbox;
        this.timeout = timeout;
        this.limit = timeout.isZero() ? FOR_EVER : Math.min(TimeUnit.NANOSECONDS.convert(timeout), FOR_EVER);
        if (limit != FOR_EVER) {
            caller.deadline = start + limit;
        }
    }

    /** A call that no thread waits for. */
    static Call started(Pool pool, Caller caller, Duration timeout, boolean endsCaller) {
        Call call = new Call(pool, caller, null, timeout);
        pool.pending.add(call);
        call.setAlarm();
        var unused = call.result.whenComplete((value, failure) -> {
            if (endsCaller) {
                caller.end();
            }
            call.end();
        });
        return call;
    }

    /** Work of our own, which takes no state from this thread but its token. */
    static Call chore(Pool pool, String operation, Duration timeout) {
        return started(
                pool, new Caller(operation, CallbackToken.current(), null, Captured.NOTHING, null), timeout, true);
    }

    /** The call of a batch, which takes nothing from this thread and has no time limit of its own. */
    static Call batch(Pool pool, String operation) {
        Call call = started(pool, new Caller(operation, null, null, Captured.NOTHING, null), Duration.ZERO, true);
        call.ours = true;
        return call;
    }

    /** Completes away from the lanes. Completing it early, as cancelling does, stops the Python code. */
    public CompletableFuture<@Nullable Object> result() {
        return result;
    }

    /** Threads that are no lanes, where the application's code may block. */
    public Executor awayFromLanes() {
        return pool.others;
    }

    /** Another call of the same caller, with a time limit of its own. The caller lasts until this call ends. */
    public Call next(Duration timeLimit) {
        return started(pool, caller, timeLimit, false);
    }

    /** Has a lane do the work, which gives the call's result or a {@link Wait}. */
    public Call step(Task.Kind kind, @Nullable Affinity affinity, Supplier<? extends @Nullable Object> work) {
        return step(new Task(this, kind, affinity, work, caller.from));
    }

    Call step(Task next) {
        task = next;
        try {
            // It would run without the lock or the transaction that its code counts on.
            if (next.kind == Task.Kind.NEW && CallbackToken.hasOutlivedBlock()) {
                throw cancelled();
            }
            quick = next.pool.submit(next);
        } catch (RuntimeException rejected) {
            task = null;
            next.release();
            if (next.kind == Task.Kind.NEW && mailbox == null) {
                result.completeExceptionally(rejected);
            } else {
                settle(null, rejected);
            }
        }
        if (task == next && isOver()) {
            next.pool.cancel(next);
        }
        return this;
    }

    /** Takes what a task gave, once its lane is free again. */
    public void settle(@Nullable Object value, @Nullable Throwable failure) {
        task = null;
        if (value instanceof Wait next) {
            await(next);
        } else if (aborted == null) {
            complete(value, failure);
        }
    }

    /** Ends it early, and stops its Python code and its callbacks. */
    void abort(RuntimeException why) {
        if (!isOver()) {
            aborted = why;
            stop();
            complete(null, why);
        }
    }

    boolean wasAborted() {
        return aborted != null;
    }

    boolean isOver() {
        return aborted != null || result.isDone();
    }

    /** Blocks until it ends, and runs its callbacks meanwhile. */
    @Nullable
    Object join() {
        Mailbox own = requireNonNull(mailbox);
        try {
            for (boolean spin = quick; !isOver(); ) {
                long left = limit - (System.nanoTime() - start);
                if (left <= 0) {
                    abort(new PyTimeoutException(timeout));
                } else if (Thread.currentThread().isInterrupted()) {
                    abort(interrupted());
                } else {
                    own.pause(this::isOver, spin, left);
                    spin = own.hasWork();
                    if (spin) {
                        // In a callback this thread cannot watch the clock itself.
                        setAlarm();
                        own.runOne();
                    }
                }
            }
            return outcome();
        } finally {
            end();
        }
    }

    /** The result of a call that is over. A failure is thrown as it is, with this thread's frames if it is one of ours. */
    @Nullable
    Object outcome() {
        RuntimeException why = aborted;
        if (why != null) {
            throw (RuntimeException) why.fillInStackTrace();
        }
        try {
            return result.join();
        } catch (CompletionException e) {
            Throwable failure = requireNonNull(e.getCause());
            if (failure instanceof PyException || failure instanceof PyConversionException) {
                Stream<StackTraceElement> own = Arrays.stream(failure.getStackTrace())
                        .takeWhile(frame -> !frame.getClassName().equals(Lane.class.getName()));
                failure.setStackTrace(Stream.concat(own, Arrays.stream(new Throwable().getStackTrace()))
                        .toArray(StackTraceElement[]::new));
            }
            throw Dispatcher.sneak(failure);
        }
    }

    static CancellationException cancelled() {
        return new CancellationException("The Python call was cancelled");
    }

    static CancellationException interrupted() {
        return new CancellationException("The Python call was cancelled, because its thread was interrupted");
    }

    private void await(Wait next) {
        wait = next;
        pool.pending.add(this);
        if (isOver()) {
            end();
            return;
        }
        var unused = next.ready.whenComplete((value, failure) -> {
            if (failure == null) {
                step(Task.Kind.RESULT, next.affinity, next.collect);
            } else if (!next.ready.isCancelled()) {
                settle(null, failure);
            }
        });
    }

    private void complete(@Nullable Object value, @Nullable Throwable failure) {
        if (ours && failure == null) {
            result.complete(value);
            return;
        } else if (mailbox == null) {
            pool.others.execute(() -> {
                var unused = failure == null ? result.complete(value) : result.completeExceptionally(failure);
            });
            return;
        }
        // Wrapped, or the future would take a CancellationException for its own.
        var unused = failure == null
                ? result.complete(value)
                : result.completeExceptionally(new CompletionException(failure));
        mailbox.wakeSoon();
    }

    private void setAlarm() {
        if (alarm == null && limit != FOR_EVER) {
            alarm = Timers.alarm(limit - (System.nanoTime() - start), () -> abort(new PyTimeoutException(timeout)));
        }
    }

    private void stop() {
        Task current = task;
        if (current != null) {
            current.pool.cancel(current);
        }
        caller.cancel();
    }

    private void end() {
        Future<?> set = alarm;
        if (set != null) {
            set.cancel(false);
        }
        Wait last = wait;
        if (task != null || result.isCancelled() || (last != null && !last.ready.isDone())) {
            stop();
        }
        if (last != null) {
            last.end();
        }
        if (last != null || mailbox == null) {
            pool.pending.remove(this);
        }
    }
}
