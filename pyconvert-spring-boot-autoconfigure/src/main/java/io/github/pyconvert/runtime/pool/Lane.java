package io.github.pyconvert.runtime.pool;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Message;
import io.github.pyconvert.runtime.wire.Origin;
import io.github.pyconvert.runtime.wire.Stopper;
import io.github.pyconvert.runtime.wire.Transport;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** A thread with a channel of its own. While it waits for a callback, it can run further tasks inside the first. */
final class Lane extends Thread implements Origin.Aware {

    private static final String PY = "_pyconvert.runtime.pool.contexts:";

    /** BLAS and deep conversions overflow the default. Only the pages in use take memory. */
    private static final long STACK_BYTES = 64L << 20;

    private static final Log LOG = LogFactory.getLog(Lane.class);

    final Mailbox mailbox = new Mailbox(this);
    final Role role;

    /** For a guest, the worker that runs the calls of its process. Otherwise this one. */
    final Lane main;

    /** Absent until a process has been started for it. */
    volatile @Nullable Transport python;

    /** How many contexts of unfinished iterators are bound to it. */
    final AtomicInteger homes = new AtomicInteger();

    // These are guarded by the pools' lock.
    /** The pools whose tasks it runs. A module's own thread serves every context that has the module. */
    final List<Pool> pools = new ArrayList<>();

    boolean idle;
    long lastCallerThread;

    /** The callback that it is waiting for, while it could run another task. */
    @Nullable
    CallbackRun blockedIn;

    /** The same, also while it runs one. Only this thread touches it. */
    @Nullable
    CallbackRun waitsFor;

    /** Whether it takes only the tasks that must run on it. */
    volatile boolean withdrawn;

    volatile boolean leaving;
    volatile @Nullable Task<?> task;
    volatile @Nullable Channel channel;

    /** Held to change {@link #task} and to stop it, so that a cancellation never hits another. */
    private final Object guard = new Object();

    private final Queue<long[]> drops = new ConcurrentLinkedQueue<>();
    private final List<Long> entered = new ArrayList<>();
    private long context;
    private @Nullable Throwable broken;

    Lane(String name, Role role, @Nullable Transport python, @Nullable Lane main) {
        super(null, null, name, STACK_BYTES, false);
        this.python = python;
        this.role = role;
        this.main = main != null ? main : this;
        setDaemon(true);
        setContextClassLoader(Lane.class.getClassLoader());
    }

    static @Nullable Lane current() {
        return Thread.currentThread() instanceof Lane worker ? worker : null;
    }

    @Override
    public @Nullable Caller origin() {
        Task<?> current = task;
        return current != null && current.kind != Task.Kind.VISIT ? current.caller : null;
    }

    Channel.Reply send(Message request, long resultKey, long errorKey) {
        if (requireNonNull(task).cancelled) {
            request.abandon();
            throw new CancellationException("The Python call was cancelled");
        }
        long enter = entered.contains(context) ? 0 : context;
        entered.add(context);
        try {
            return requireNonNull(channel).send(request, enter, resultKey, errorKey);
        } finally {
            entered.remove(entered.size() - 1);
        }
    }

    boolean isInsidePython() {
        return !entered.isEmpty();
    }

    /** Runs part of the current task in another context. */
    <T extends @Nullable Object> T in(long other, Supplier<T> work) {
        long before = context;
        context = other != 0 ? other : before;
        try {
            return work.get();
        } finally {
            context = before;
        }
    }

    /**
     * The home of an iterator that the current task made, or {@code null} if it needs none.
     *
     * @param inUse the home that the code which made it is running in, if any
     */
    @Nullable
    Affinity homeOf(long key, @Nullable Affinity inUse) {
        Task<?> current = requireNonNull(task);
        Message request = new Message(PY + "keep");
        request.whole(context);
        request.whole(key);
        if (!(send(request, 0, 0).value() instanceof Boolean needsThread)) {
            return null;
        }
        Affinity home = inUse != null && inUse.context == context ? inUse : current.home;
        if (home == null || home.context != context) {
            current.home = home = new Affinity(current.pool, context, null);
        }
        if (needsThread || role != Role.POOLED) {
            home.bind(main);
        }
        return home;
    }

    /** Returns false if this worker has ended. */
    boolean dropLater(long inContext, long key) {
        return !leaving && drops.add(new long[] {inContext, key});
    }

    boolean hasDrops() {
        return !drops.isEmpty();
    }

    /** Tries once to stop a task. Returns false if it has ended. */
    boolean stop(Task<?> cancelled, Stopper through) {
        synchronized (guard) {
            Channel own = channel;
            if (task == cancelled && own != null) {
                cancelled.place = through.stop(own, cancelled.cancelledAt);
                interrupt();
            }
            return cancelled.worker != null;
        }
    }

    void execute(Task<?> next) {
        CallbackRun waitedFor = waitsFor;
        Task<?> outer = switchTo(next);
        ClassLoader loader = getContextClassLoader();
        setContextClassLoader(next.pool.settings.classLoader());
        Affinity home = next.home;
        Runnable completion = in(
                home != null && home.hasContext() ? home.context : next.pool.keys.next(),
                () -> next.run(this::prepare, this::settle));
        setContextClassLoader(loader);
        switchTo(outer);
        next.leaveHome();
        waitsFor = waitedFor;
        next.pool.finish(this, next, outer == null);
        completion.run();
    }

    @Override
    public void run() {
        if (role == Role.GUEST || role == Role.PROCESS) {
            serve();
            return;
        }
        try {
            channel = requireNonNull(python).open();
        } catch (Throwable failure) {
            broken = failure;
        }
        try (Channel opened = channel) {
            serve();
            if (opened != null) {
                drop();
            }
        } catch (Throwable failure) {
            LOG.error("A Python worker failed", failure);
        }
    }

    private void serve() {
        boolean spin = false;
        long since = System.nanoTime();
        while (!leaving) {
            mailbox.pause(() -> leaving, spin, Admission.GRACE_NANOS);
            Thread.interrupted();
            long rested = System.nanoTime() - since;
            // It spins only while calls follow each other closely.
            spin = rested < Admission.BRIEF_NANOS;
            if (mailbox.drain()) {
                since = System.nanoTime();
            } else if (rested >= Admission.GRACE_NANOS && (hasDrops() || anyReleased())) {
                if (!Pool.flushSoon(this)) {
                    drop();
                }
            }
        }
    }

    private @Nullable Task<?> switchTo(@Nullable Task<?> next) {
        Task<?> last;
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

    /** Whether there are keys that any worker of its process could release. */
    boolean anyReleased() {
        Transport current = python;
        return role != Role.OWN && current != null && current.keys().anyReleased();
    }

    /** Goes on with another process, or with none. */
    void connect(@Nullable Transport next) {
        synchronized (guard) {
            channel = null;
        }
        drops.clear();
        python = next;
        channel = next != null ? next.open() : null;
    }

    private void prepare() {
        if (broken != null) {
            throw Dispatcher.sneak(broken);
        }
        if (!isInsidePython() && channel != null && role != Role.GUEST) {
            drop();
        }
    }

    /** A generator that was free to start anywhere may have been started by the task that made it. */
    private void settle() {
        Affinity home = requireNonNull(task).home;
        if (home != null && home.worker == null && home.isShared()) {
            Message request = new Message(PY + "has_started");
            request.whole(home.context);
            if (Boolean.TRUE.equals(send(request, 0, 0).value())) {
                home.bind(this);
            }
        }
    }

    private void drop() {
        for (long[] each = drops.poll(); each != null; each = drops.poll()) {
            Message request = new Message(PY + "drop");
            request.whole(each[0]);
            request.whole(each[1]);
            try {
                requireNonNull(channel).send(request, 0, 0, 0);
            } catch (PyProcessException goneWithIt) {
                drops.clear();
            }
        }
    }

    enum Role {
        /** One of any number in the embedded interpreter. */
        POOLED,
        /** A module's own thread in the embedded interpreter. */
        OWN,
        /** Talks to the main thread of a worker process. */
        PROCESS,
        /** Talks to a thread that Python started in a worker process. */
        GUEST
    }
}
