package io.github.pyconvert.runtime.pool;

import static java.util.Objects.requireNonNull;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * The proof that a call descends from a callback. The callback's own thread has it, and so does a thread that it has
 * been carried to. No thread inherits it, and it is worth nothing once the callback has returned.
 */
public final class CallbackToken {

    /** Well within a thread's stack, whatever Python's own recursion limit is. */
    private static final int DEEPEST = 200;

    private static final ThreadLocal<@Nullable CallbackToken> CARRIED = new ThreadLocal<>();

    /** The lane that is parked until the callback returns. Embedded, a thread that Python started has none. */
    final @Nullable Lane lane;

    final @Nullable Caller caller;
    final @Nullable CallbackToken outer;
    final long since = System.nanoTime();

    /** Brings the descendants to the thread that waits. Nothing else reaches that thread meanwhile. */
    final Mailbox inbox = new Mailbox(Thread.currentThread());

    /** Whether a descendant is running on the lane. Guarded by the pool's lock. */
    boolean occupied;

    /** The calls that block another thread which carries it. An interrupt of the callback does not reach those. */
    final Queue<Call> handedOff = new ConcurrentLinkedQueue<>();

    /** Whether the callback is the body of a {@code with}, all of whose calls belong on its lane. */
    volatile boolean isBlock;

    private volatile boolean open = true;

    /** Made on the thread that waits for the callback. */
    CallbackToken(@Nullable Lane lane, @Nullable Caller caller) {
        CallbackToken ofTask = lane == null
                ? null
                : lane.task().inside != null ? lane.task().inside : lane.task().token();
        this.lane = lane;
        this.caller = caller;
        CallbackToken from = ofTask != null || caller == null ? ofTask : caller.from;
        while (from != null && !from.open) {
            from = from.outer;
        }
        this.outer = from;
        int depth = 0;
        for (; from != null; from = from.outer) {
            depth += from.open ? 1 : 0;
        }
        Assert.state(depth <= DEEPEST, "Java and Python have called each other " + DEEPEST + " levels deep");
    }

    /** The token that this thread holds, if any. */
    public static @Nullable CallbackToken current() {
        CallbackRun own = CallbackRun.current();
        CallbackToken token = own != null ? own.token : CARRIED.get();
        return token != null && token.open ? token : null;
    }

    /** Has this thread carry a token, or none, and returns the one that it carried before. */
    public static @Nullable CallbackToken carry(@Nullable CallbackToken token) {
        CallbackToken before = CARRIED.get();
        if (token != null) {
            CARRIED.set(token);
        } else {
            CARRIED.remove();
        }
        return before;
    }

    /** Says that the callback which this thread is running is the body of a {@code with}. */
    public static void beginBlock() {
        requireNonNull(CallbackRun.current()).token.isBlock = true;
    }

    /** Whether this thread is still in the body of a {@code with} that has been cancelled. */
    static boolean hasOutlivedBlock() {
        CallbackRun own = CallbackRun.current();
        return own != null && own.token.isBlock && !own.token.open;
    }

    /** Whether that caller's code, or one of its descendants', made the callback. */
    boolean isPartOf(Caller other) {
        return caller == other || (outer != null && outer.isPartOf(other));
    }

    boolean isOpen() {
        return open;
    }

    boolean isVacant() {
        return open && !occupied;
    }

    /** Takes the pool's lock, so that no lane is lent on the strength of a token that has just ended. */
    void end() {
        if (open) {
            Pool.locked(() -> open = false);
        }
    }
}
