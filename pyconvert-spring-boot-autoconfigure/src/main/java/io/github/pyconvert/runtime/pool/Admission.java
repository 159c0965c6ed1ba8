package io.github.pyconvert.runtime.pool;

import io.github.pyconvert.runtime.wire.Spinning;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Decides which waiting task may start. Beyond the pool's size it lets in one for each worker that is stuck after a
 * cancellation, and those that a callback is waiting for. Guarded by the pool's lock.
 */
final class Admission {

    /** How long a cancelled task may hold a worker before another is let in. */
    static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);

    /** About what waking a thread and passing it the GIL a few times can cost. */
    static final long BRIEF_NANOS = Spinning.LONGEST_NANOS;

    /** Bounds the threads that callbacks can call for. */
    private static final int MOST_UNCOUNTED = 128;

    final Deque<Task<?>> queue = new ArrayDeque<>();
    final List<Task<?>> running = new ArrayList<>();
    final List<CallbackRun> upcalls = new ArrayList<>();

    private final PoolSettings settings;
    private int counted;
    private long lastDuration = BRIEF_NANOS;
    private long lastStart;

    private final boolean oneGil;

    /** @param oneGil false for processes, each of which is its own limit */
    Admission(PoolSettings settings, boolean oneGil) {
        this.settings = settings;
        this.oneGil = oneGil;
    }

    void add(Task<?> task) {
        if (task.kind == Task.Kind.URGENT) {
            queue.addFirst(task);
            return;
        }
        task.queuedAt = System.nanoTime();
        if (!upcalls.isEmpty()) {
            task.site = site(task);
        }

        int room = settings.queueCapacity() + Math.max(0, settings.size() - counted);
        if (task.kind == Task.Kind.NEW && queue.size() >= room) {
            throw new RejectedExecutionException(
                    "Python is overloaded: " + running.size() + " calls are running and " + settings.queueCapacity()
                            + " are waiting, which is all that pyconvert.pool.queue-capacity allows");
        }
        queue.addLast(task);
    }

    boolean hasRoomFor(Task<?> task) {
        if (!oneGil) {
            return true;
        } else if (task.kind == Task.Kind.URGENT) {
            return running.size() - counted < MOST_UNCOUNTED
                    || (task.caller.from != null && task.caller.from.blocked != null);
        }
        return counted < settings.size() || counted < settings.size() + Math.min(stuck().size(), settings.maxStuck());
    }

    /**
     * Brief calls finish sooner one after another than fighting for the GIL. If this one is not brief after all, the
     * waiting caller's review lets the next in.
     */
    boolean hadBetterWait(Task<?> task) {
        return oneGil
                && task.kind == Task.Kind.NEW
                && task.caller.mailbox != null
                && lastDuration < BRIEF_NANOS
                && !running.isEmpty()
                && System.nanoTime() - lastStart < BRIEF_NANOS;
    }

    /**
     * A callback that may be waiting for this task. Nothing says which threads a callback has handed work to, so this goes
     * by three signs: the callback has been at it for a while, the task came after it began, and the task is not just one
     * more of the calls that are running.
     */
    @Nullable
    CallbackRun waitingFor(Task<?> task) {
        long now = System.nanoTime();
        for (CallbackRun upcall : upcalls) {
            if (!upcall.relieved
                    && task.queuedAt - upcall.since > 0
                    && upcall.isOverdue(now)
                    && running.size() - counted < MOST_UNCOUNTED) {
                return running.stream().noneMatch(other -> areAlike(task, other)) ? upcall : null;
            }
        }
        return null;
    }

    void start(Task<?> task, @Nullable CallbackRun relieved) {
        task.startedAt = lastStart = System.nanoTime();
        task.counted = task.kind != Task.Kind.URGENT && relieved == null;
        task.relieves = relieved;
        if (relieved != null) {
            relieved.relieved = true;
        }
        counted += task.counted ? 1 : 0;
        running.add(task);
    }

    void finish(Task<?> task) {
        if (!running.remove(task)) {
            return;
        }
        counted -= task.counted ? 1 : 0;
        lastDuration = System.nanoTime() - task.startedAt;
        if (task.relieves != null) {
            task.relieves.relieved = false;
        }
    }

    /** Whether the newest task's caller had better stay awake: for its own answer, or to pass on those of brief calls. */
    boolean expectsQuickAnswer() {
        int awaited = oneGil && !Relay.isAttended() ? 1 : queue.size() + running.size();
        return lastDuration * awaited < BRIEF_NANOS
                && (running.isEmpty() || System.nanoTime() - lastStart < BRIEF_NANOS);
    }

    List<Task<?>> stuck() {
        List<Task<?>> stuck = List.of();
        for (Task<?> task : running) {
            if (task.cancelled && System.nanoTime() - task.cancelledAt >= GRACE_NANOS) {
                stuck = stuck.isEmpty() ? new ArrayList<>() : stuck;
                stuck.add(task);
            }
        }
        return stuck;
    }

    private static boolean areAlike(Task<?> waiting, Task<?> running) {
        if (running.kind == Task.Kind.URGENT || !waiting.caller.operation.equals(running.caller.operation)) {
            return false;
        }
        running.site = running.site != null ? running.site : site(running);
        return waiting.site == null
                || waiting.site.isEmpty()
                || running.site.isEmpty()
                || waiting.site.equals(running.site);
    }

    /** The frames below the outermost call on the thread that waits for a task. */
    private static List<StackTraceElement> site(Task<?> task) {
        Mailbox mailbox = task.caller.mailbox;
        List<StackTraceElement> frames = mailbox != null ? List.of(mailbox.owner.getStackTrace()) : List.of();
        int from = frames.size();
        while (from > 0 && !frames.get(from - 1).getClassName().equals(Dispatcher.class.getName())) {
            from--;
        }
        return frames.subList(from, frames.size());
    }
}
