package io.github.pyconvert.runtime.pool;

import io.github.pyconvert.runtime.wire.Message;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Runs the event loop of a module's own thread between calls, so that the tasks which the module has left go on. */
public final class BackgroundLoop {

    /** Stopping the loop takes longer than a small call does, so it is not started while calls keep coming. */
    static final long DELAY_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private static final String PY = "_pyconvert.runtime.pool.background:";

    /** These cancel the tasks that are left, as {@code asyncio.run} does: on this thread's loop, and on those that run. */
    public static final String END_OWN = PY + "end_own", END_RUNNING = PY + "end_running";

    private final Lane lane;
    private final Mailbox inbox;

    /** The pool of the last task of such a module, unless the thread has turned out to have no loop since. */
    private @Nullable Pool pool;

    private volatile boolean running;

    BackgroundLoop(Lane lane, Mailbox inbox) {
        this.lane = lane;
        this.inbox = inbox;
    }

    void ran(Task task) {
        if (lane == lane.main && task.affinity != null && task.affinity.ownThread) {
            pool = task.pool;
        }
    }

    boolean isDue() {
        return pool != null;
    }

    /** Called once the task is in the lane's inbox. */
    void makeWayFor(Task task) {
        if (running) {
            task.pool.canceller.wake(lane.channel());
        }
    }

    void runUntilWork() {
        if (pool == null) {
            return;
        }
        running = true;
        try {
            if (!inbox.hasWork()) {
                lane.visit(pool, () -> {
                    if (Boolean.FALSE.equals(
                            lane.send(new Message(PY + "run"), 0, 0).value())) {
                        pool = null;
                    }
                });
            }
        } catch (RuntimeException e) {
            LogFactory.getLog(BackgroundLoop.class).debug("An event loop ended with its Python", e);
            pool = null;
        } finally {
            running = false;
        }
    }
}
