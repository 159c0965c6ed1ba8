package io.github.pyconvert.runtime.pool;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** The way into a pool: it takes calls to the lanes, and callbacks to their callers. */
public final class Dispatcher {

    final Pool pool;

    Dispatcher(Pool pool) {
        this.pool = pool;
    }

    public PoolStatus status() {
        return pool.status();
    }

    public void observeBatches(BatchObserver observer) {
        pool.batchObservers.add(observer);
    }

    public boolean anyCallback() {
        return pool.anyCallback();
    }

    /**
     * Runs the work on a lane, which is this thread if it can be. Meanwhile this thread runs the callbacks. Unless this
     * thread is a lane, the work may return a {@link Wait} in place of its result.
     */
    @SuppressWarnings({"unchecked", "NullAway"}) // The result is what the work gave.
    public <T extends @Nullable Object> T run(
            String operation, @Nullable Affinity affinity, Supplier<T> work, Duration timeout) {
        Lane here = Lane.current();
        if (here == null) {
            return (T) block(operation, affinity, work, timeout);
        } else if (affinity != null && here.task().uses(affinity)) {
            return here.contexts.in(affinity, work);
        } else if (affinity == null && here.task().pool == pool) {
            return work.get();
        }
        return (affinity != null ? affinity.pool : pool).scheduler.isAt(here, affinity)
                ? here.contexts.in(affinity, work)
                : (T) hop(here, affinity, work);
    }

    /** Begins a call that no thread waits for. Its callbacks get this thread's state. */
    public Call begin(String operation, Duration timeout) {
        Caller caller = new Caller(
                operation,
                CallbackToken.current(),
                null,
                new Captured(pool.settings.logContext()),
                new Captured(pool.settings.callContext()));
        return Call.started(pool, caller, timeout, true);
    }

    /** Runs work of our own, ahead of the calls that wait. */
    public CompletableFuture<@Nullable Object> chore(
            String operation,
            @Nullable Affinity affinity,
            Duration timeout,
            Supplier<? extends @Nullable Object> work) {
        return Call.chore(pool, operation, timeout)
                .step(Task.Kind.CHORE, affinity, work)
                .result();
    }

    /** Runs work that may block, or run the application's code, on a thread that nothing else is waiting for. */
    public void aside(Runnable work) {
        pool.others.execute(work);
    }

    /** Has Python let go of what has been released there, without waiting for the next call to carry that along. */
    public void sendReleases(@Nullable Affinity affinity) {
        Call.chore(pool, "release", Duration.ofMinutes(1))
                .step(Task.Kind.RESULT, affinity, () -> Lane.required().sendReleases());
    }

    /** Answers a request from Python on this thread. What it asks of Python in turn waits for no other call. */
    public void answer(Runnable work) {
        if (Lane.current() != null) {
            work.run();
            return;
        }
        CallbackToken token = new CallbackToken(null, null);
        CallbackToken before = CallbackToken.carry(token);
        try {
            work.run();
        } finally {
            token.end();
            CallbackToken.carry(before);
        }
    }

    /** Runs the application's code on the thread of a caller that is waiting, or else on another. */
    public @Nullable Object callBack(Caller caller, Callable<@Nullable Object> work) throws Throwable {
        CallbackRun callback = new CallbackRun(new CallbackToken(Lane.current(), caller), () -> withClassLoader(work));
        park(callback.token, callback::isOver, () -> {
            if (!caller.start(callback, pool.others)) {
                pool.others.execute(() -> callback.runIn(new Captured(pool.settings.callContext())::around));
            }
        });
        return callback.outcome();
    }

    /** Rejects new calls, gives those that are under way a bounded time, and cancels the rest. Chores still run. */
    public void drain() {
        pool.drain();
    }

    public void close() {
        pool.close();
    }

    private @Nullable Object block(
            String operation,
            @Nullable Affinity affinity,
            Supplier<? extends @Nullable Object> work,
            Duration timeout) {
        if (Thread.currentThread().isInterrupted()) {
            throw Call.interrupted();
        }
        CallbackRun inside = CallbackRun.current();
        Caller outer = inside != null && !inside.isOver() ? inside.limitedBy : null;
        Mailbox mailbox =
                inside != null && inside.mailbox != null ? inside.mailbox : new Mailbox(Thread.currentThread());
        Caller caller =
                new Caller(operation, CallbackToken.current(), mailbox, new Captured(pool.settings.logContext()), null);
        caller.deadline = outer != null ? outer.deadline : null;
        Call call = new Call(pool, caller, mailbox, outer != null ? Duration.ZERO : timeout);
        CallbackToken carried = inside == null ? caller.from : null;
        if (carried != null) {
            carried.handedOff.add(call);
        }
        try {
            return call.step(Task.Kind.NEW, affinity, work).join();
        } finally {
            if (carried != null) {
                carried.handedOff.remove(call);
            }
            caller.end();
            mailbox.drain();
        }
    }

    /** Code on a lane, such as a rule, uses an object that lives on another. Its lane is parked as for a callback. */
    private @Nullable Object hop(Lane here, @Nullable Affinity affinity, Supplier<? extends @Nullable Object> work) {
        Task outer = here.task();
        CallbackToken token = new CallbackToken(here, outer.call.caller);
        Call call = new Call(pool, outer.call.caller, token.inbox, Duration.ZERO);
        park(
                token,
                () -> call.isOver() || outer.cancelled,
                () -> call.step(new Task(call, Task.Kind.RESUMED, affinity, work, token)));
        call.abort(Call.cancelled());
        return call.outcome();
    }

    /** Starts something on another thread and waits for it. A lane meanwhile runs the tasks that hold the token. */
    private void park(CallbackToken token, BooleanSupplier done, Runnable start) {
        pool.open(token);
        try {
            start.run();
            for (boolean spin = true; !done.getAsBoolean(); spin = token.inbox.runOne()) {
                token.inbox.pause(done, spin, Long.MAX_VALUE);
                Thread.interrupted();
            }
        } finally {
            pool.end(token);
            token.inbox.drain();
        }
    }

    private @Nullable Object withClassLoader(Callable<@Nullable Object> work) throws Exception {
        ClassLoader before = ClassUtils.overrideThreadContextClassLoader(pool.settings.classLoader());
        try {
            return work.call();
        } finally {
            ClassUtils.overrideThreadContextClassLoader(before);
        }
    }

    /** Throws even a checked exception as it is, since a callback's exception must come back as the original. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    public static <T extends Throwable> RuntimeException sneak(Throwable failure) throws T {
        throw (T) failure;
    }

    public static IllegalStateException closedError() {
        return new IllegalStateException("Python has been shut down, because its application context was closed");
    }
}
