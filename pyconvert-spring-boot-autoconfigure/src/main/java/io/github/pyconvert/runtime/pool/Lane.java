package io.github.pyconvert.runtime.pool;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.Message;
import io.github.pyconvert.runtime.wire.Origin;
import io.github.pyconvert.runtime.wire.Spinning;
import io.github.pyconvert.runtime.wire.Stopper;
import io.github.pyconvert.runtime.wire.Transport;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * A Java thread with a channel to one Python thread. A task borrows it and gives it back. While it is parked in a
 * callback, that callback's descendants run inside the task that borrowed it.
 */
public final class Lane extends Thread implements Origin.Aware {

    /** BLAS and deep conversions overflow the default. Only the pages in use take memory. */
    private static final long STACK_BYTES = 64L << 20;

    private static final AtomicInteger NUMBER = new AtomicInteger();

    final Kind kind;

    /** The lane of its process's main thread. Embedded, this lane itself. */
    final Lane main;

    final Contexts contexts = new Contexts(this);

    /** How many contexts of unfinished iterators are bound to it. */
    final AtomicInteger bound = new AtomicInteger();

    /** How many tasks and objects need it as their own thread. */
    final AtomicInteger needs = new AtomicInteger();

    // These are kept on a process's main lane, for the whole process.
    final AtomicInteger iterators = new AtomicInteger();
    final AtomicInteger waits = new AtomicInteger();
    volatile boolean wasHome;
    volatile @Nullable Supplier<RuntimeException> gone;

    // These are guarded by the pools' lock.
    /** The task that has borrowed it. */
    @Nullable
    Task holder;

    long lastUsed = System.nanoTime();

    /** How many application contexts use a module's own thread. */
    int users;

    volatile @Nullable Channel channel;

    private final Transport python;
    private final Mailbox inbox = new Mailbox(this);
    private final BackgroundLoop background = new BackgroundLoop(this, inbox);

    /** Held to change {@link #task} and to stop it, so that a cancellation never hits another. */
    private final Object guard = new Object();

    private volatile @Nullable Task task;
    private volatile boolean leaving;
    private @Nullable Throwable broken;

    private Lane(String name, Kind kind, Transport python, @Nullable Lane main) {
        super(null, null, "pyconvert-" + name, STACK_BYTES, false);
        this.kind = kind;
        this.python = python;
        this.main = main != null ? main : this;
        setDaemon(true);
        setContextClassLoader(Lane.class.getClassLoader());
    }

    static Lane pooled(Transport python) {
        return new Lane("lane-" + NUMBER.incrementAndGet(), Kind.POOLED, python, null).started();
    }

    static Lane ownThread(String name, Transport python) {
        return new Lane(name, Kind.OWN, python, null).started();
    }

    static Lane mainOf(Transport process) {
        return new Lane("lane-" + NUMBER.incrementAndGet(), Kind.MAIN, process, null).started();
    }

    static Lane spareOf(Lane main) {
        return new Lane("spare-" + NUMBER.incrementAndGet(), Kind.SPARE, main.python, main).started();
    }

    static void guest(Lane main, Pool pool, Channel channel, Supplier<@Nullable Runnable> calls) {
        Lane guest = new Lane("guest", Kind.GUEST, main.python, main);
        guest.channel = channel;
        guest.inbox.post(() -> {
            guest.leave();
            // All its requests are made inside the code that its Python thread runs.
            main.python.keys().enter(0);
            try {
                for (Runnable next = calls.get(); next != null; next = calls.get()) {
                    guest.visit(pool, next);
                }
            } finally {
                main.python.keys().leave();
            }
        });
        guest.start();
    }

    /** The lane that this thread is, if it is one. */
    public static @Nullable Lane current() {
        return Thread.currentThread() instanceof Lane lane ? lane : null;
    }

    public static Lane required() {
        return requireNonNull(current(), "Python is entered only from a lane");
    }

    /** Whether running Python code may be waiting for this thread. */
    public static boolean inCallback() {
        Lane lane = current();
        return lane == null
                ? CallbackToken.current() != null
                : lane.contexts.isInsidePython() || lane.task().token() != null;
    }

    public Transport python() {
        return python;
    }

    public Channel channel() {
        return requireNonNull(channel);
    }

    /** Who made the call that it is running. */
    public Caller caller() {
        return task().call.caller;
    }

    @Override
    public @Nullable Caller origin(boolean inCoroutine) {
        Task current = task;
        boolean runsIt = current != null && current.kind != Task.Kind.VISIT && (!inCoroutine || current.inside != null);
        return runsIt ? requireNonNull(current).call.caller : null;
    }

    /** Crosses into Python once. A {@link CancellationException} if its task has been cancelled. */
    public Channel.Reply send(Message request, long resultKey, long errorKey) {
        if (task().cancelled) {
            request.abandon();
            throw Call.cancelled();
        }
        return contexts.send(request, resultKey, errorKey);
    }

    /**
     * Where an object that it has just got has to be used, or {@code null} if anywhere in its Python will do.
     *
     * @param iterator the object's key if it is an iterator, and otherwise 0
     */
    public @Nullable Affinity affinityOf(long iterator) {
        Affinity own = iterator != 0 ? contexts.keep(iterator) : null;
        return own != null || !runsOwnThread() ? own : Affinity.toThread(task().pool, main, true);
    }

    Task task() {
        return requireNonNull(task);
    }

    boolean runsOwnThread() {
        return kind == Kind.OWN || contexts.isOnOwnThread();
    }

    /** Whether an unfinished iterator keeps it to itself. */
    boolean isSetAside() {
        return bound.get() > 0;
    }

    boolean isUnused() {
        return holder == null && !isSetAside() && !contexts.hasDrops();
    }

    /** The one rule that keeps callers apart: a borrowed lane takes only a descendant of the callback that it waits for. */
    boolean admits(Task next) {
        CallbackToken token = next.ancestor(each -> each.lane == this);
        return token != null ? token.isVacant() : holder == null && kind != Kind.GUEST;
    }

    /** Takes a task that it admits. Runs under the pool's lock, as {@link #giveBack} does. */
    void lendTo(Task next) {
        CallbackToken inside = next.ancestor(each -> each.lane == this);
        next.inside = inside;
        next.startedAt = System.nanoTime();
        next.lane = this;
        if (next.affinity != null) {
            next.affinity.bindIfFree(this);
        }
        if (inside != null) {
            inside.occupied = true;
            inside.inbox.post(() -> execute(next));
        } else {
            holder = next;
            inbox.post(() -> execute(next));
            background.makeWayFor(next);
        }
    }

    void giveBack(Task done, long now) {
        done.lane = null;
        if (done.inside != null) {
            done.inside.occupied = false;
        } else {
            holder = null;
        }
        if (done.kind != Task.Kind.CHORE) {
            lastUsed = now;
        }
    }

    /** Ends the thread once it has done what it was given. */
    void leave() {
        leaving = true;
        inbox.wake();
    }

    /** Returns false if the thread has ended. */
    boolean dropLater(long context, long key) {
        return !leaving && contexts.dropLater(context, key);
    }

    /** Those that have objects to drop, and one for each Python that has objects which any lane may release. */
    static List<Lane> withReleases(List<Lane> lanes) {
        Set<Keys> seen = new HashSet<>();
        return lanes.stream()
                .filter(lane -> lane.contexts.hasDrops()
                        || (lane.kind != Kind.OWN
                                && lane == lane.main
                                && seen.add(lane.python.keys())
                                && lane.python.keys().anyReleased()))
                .toList();
    }

    boolean sendReleases() {
        while (python.keys().anyReleased()) {
            send(new Message("builtins:int"), 0, 0);
        }
        return true;
    }

    /** Tries once to stop a task. Returns false if it has ended. */
    boolean stop(Task cancelled, Stopper through) {
        synchronized (guard) {
            Channel own = channel;
            Task current = task;
            // What Python runs by itself is stopped once it has cost a call that waits for the lane its whole time.
            if (current != null
                    && current.kind == Task.Kind.VISIT
                    && cancelled.isStuck()
                    && System.nanoTime() - cancelled.call.caller.overdueAt() >= 0) {
                current.cancel();
            }
            if (current != null
                    && own != null
                    && (current == cancelled || (current.kind == Task.Kind.VISIT && current.cancelled))) {
                cancelled.place = through.stop(own, cancelled.cancelledAt, cancelled.call.caller);
                interrupt();
            }
            return cancelled.lane != null;
        }
    }

    /** Lets Python's own code call Java on this lane, though no task has borrowed it. */
    void visit(Pool pool, Runnable work) {
        Caller nobody = new Caller("callback", null, null, Captured.NOTHING, null);
        nobody.end();
        Task visit = new Task(new Call(pool, nobody, null, Duration.ZERO), Task.Kind.VISIT, null, () -> true, null);
        try {
            as(visit, () -> {
                work.run();
                return true;
            });
        } finally {
            visit.release();
        }
    }

    @Override
    public void run() {
        try {
            channel = channel != null ? channel : python.open();
        } catch (Throwable failure) {
            broken = failure;
        }
        try (Channel opened = channel) {
            // It stays awake only while tasks follow each other closely.
            for (boolean spin = false; !leaving || inbox.hasWork(); inbox.drain()) {
                long since = System.nanoTime();
                inbox.pause(() -> leaving, spin, background.isDue() ? BackgroundLoop.DELAY_NANOS : Long.MAX_VALUE);
                Thread.interrupted();
                spin = System.nanoTime() - since < Spinning.LONGEST_NANOS;
                background.runUntilWork();
            }
            if (opened != null) {
                contexts.drop();
            }
        } catch (Throwable failure) {
            LogFactory.getLog(Lane.class).error("A thread that runs Python failed", failure);
        }
    }

    private void execute(Task next) {
        Object value = null;
        Throwable failure = null;
        try {
            value = as(next, () -> perform(next));
        } catch (Throwable e) {
            failure = e;
        }
        next.release();
        background.ran(next);
        next.pool.finish(next, this);
        next.call.settle(value, failure);
    }

    private @Nullable Object perform(Task next) {
        if (next.cancelled) {
            throw Call.cancelled();
        } else if (broken != null) {
            throw Dispatcher.sneak(broken);
        } else if (next.inside == null && contexts.hasDrops()) {
            visit(next.pool, contexts::drop);
        }
        try {
            Object value = next.work.get();
            contexts.bindIfStarted();
            return value;
        } finally {
            if (next.kind.isCall() && next.inside == null) {
                python.served();
            }
        }
    }

    /** Does work with the task's context and class loader. */
    private @Nullable Object as(Task next, Supplier<@Nullable Object> work) {
        Task outer = switchTo(next);
        ClassLoader loader = getContextClassLoader();
        setContextClassLoader(next.pool.settings.classLoader());
        try {
            return contexts.of(next, work);
        } finally {
            setContextClassLoader(loader);
            switchTo(outer);
        }
    }

    private @Nullable Task switchTo(@Nullable Task next) {
        Task last;
        synchronized (guard) {
            last = task;
            task = next;
        }
        Channel own = channel;
        if (last != null && last.cancelled && own != null) {
            own.absorbStop();
            Thread.interrupted();
        }
        return last;
    }

    private Lane started() {
        start();
        return this;
    }

    enum Kind {
        /** One of any number in the embedded interpreter. */
        POOLED,
        /** A module's own thread in the embedded interpreter. */
        OWN,
        /** Talks to the main thread of a worker process. */
        MAIN,
        /** Talks to a further thread that we started in a worker process. */
        SPARE,
        /** Talks to a thread that Python code started in a worker process. It runs only the descendants of its callbacks. */
        GUEST
    }
}
