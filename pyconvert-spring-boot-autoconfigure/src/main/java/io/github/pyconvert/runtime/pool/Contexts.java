package io.github.pyconvert.runtime.pool;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Message;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The {@code contextvars} context that a lane's requests run in: the task's own, or that which an iterator has kept. */
final class Contexts {

    private static final String PY = "_pyconvert.runtime.pool.contexts:";

    private final Lane lane;
    private final Queue<long[]> drops = new ConcurrentLinkedQueue<>();

    /** The contexts of the requests that are under way. Python cannot enter one twice. */
    private final List<Long> entered = new ArrayList<>();

    private long context;

    /** The affinity that the context belongs to, unless it is the task's own. */
    private @Nullable Affinity owner;

    private boolean onOwnThread;

    Contexts(Lane lane) {
        this.lane = lane;
    }

    /** Runs a whole task. */
    @Nullable
    Object of(Task task, Supplier<@Nullable Object> work) {
        Affinity affinity = task.affinity;
        boolean own = affinity != null && affinity.ownThread;
        return affinity != null && affinity.hasContext()
                ? in(affinity.context, affinity, own, work)
                : in(task.pool.keys.next(), null, own, work);
    }

    /** Runs the part of a task that uses an object with this affinity. */
    <T extends @Nullable Object> T in(@Nullable Affinity affinity, Supplier<T> work) {
        if (affinity == null) {
            return work.get();
        }
        return affinity.hasContext()
                ? in(affinity.context, affinity, onOwnThread || affinity.ownThread, work)
                : in(context, owner, onOwnThread || affinity.ownThread, work);
    }

    Channel.Reply send(Message request, long resultKey, long errorKey) {
        long enter = entered.contains(context) ? 0 : context;
        entered.add(context);
        try {
            return lane.channel().send(request, enter, resultKey, errorKey);
        } finally {
            entered.remove(entered.size() - 1);
        }
    }

    boolean isInsidePython() {
        return !entered.isEmpty();
    }

    boolean isOnOwnThread() {
        return onOwnThread;
    }

    /** Keeps the context for an iterator that has just been made. Returns its affinity, or {@code null} if it needs none. */
    @Nullable
    Affinity keep(long key) {
        Message request = new Message(PY + "keep");
        request.whole(context);
        request.whole(key);
        if (!(lane.send(request, 0, 0).value() instanceof String need)) {
            return null;
        }
        Task task = lane.task();
        Affinity affinity = owner != null ? owner : task.made;
        if (affinity == null) {
            task.made = affinity = Affinity.toContext(lane, context);
        }
        affinity.onlyWaits = need.equals("waits");
        if (need.equals("thread") || lane.runsOwnThread()) {
            affinity.bindIfFree(lane.runsOwnThread() ? lane.main : lane);
        }
        return affinity;
    }

    /** A generator that was free to start anywhere may have been started by the task that made it. */
    void bindIfStarted() {
        Affinity made = lane.task().made;
        if (made != null && !made.isBound() && made.isShared() && !lane.task().cancelled) {
            Message request = new Message(PY + "has_started");
            request.whole(made.context);
            if (Boolean.TRUE.equals(lane.send(request, 0, 0).value())) {
                made.bindIfFree(lane);
            }
        }
    }

    /** May be called on any thread. */
    boolean dropLater(long inContext, long key) {
        return drops.add(new long[] {inContext, key});
    }

    boolean hasDrops() {
        return !drops.isEmpty();
    }

    /** Releases the objects whose finalizers have to run on this lane. */
    void drop() {
        for (long[] each = drops.poll(); each != null; each = drops.poll()) {
            Message request = new Message(PY + "drop");
            request.whole(each[0]);
            request.whole(each[1]);
            try {
                lane.channel().send(request, 0, 0, 0);
            } catch (PyProcessException goneWithIt) {
                drops.clear();
            }
        }
    }

    private <T extends @Nullable Object> T in(long key, @Nullable Affinity affinity, boolean own, Supplier<T> work) {
        long keyBefore = context;
        Affinity ownerBefore = owner;
        boolean ownBefore = onOwnThread;
        context = key;
        owner = affinity;
        onOwnThread = own;
        try {
            return work.get();
        } finally {
            context = keyBefore;
            owner = ownerBefore;
            onOwnThread = ownBefore;
        }
    }
}
