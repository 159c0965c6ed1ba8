package io.github.pyconvert.runtime.pool;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * A callback may hand a call to a thread that does not carry its token, and wait for it. Nothing tells that call from
 * any other. So once callbacks have held the lanes up for {@code hand-off-wait}, every call that waits runs as a
 * stranger: on a spare lane, where it sees nothing of the calls that are parked. Guarded by the pool's lock.
 */
final class Strangers {

    /** How many may start within one wait and not finish. Those before them may be held up in turn, so more follow. */
    private static final int MOST_AT_A_TIME = 64;

    private static final int MOST = 1024;

    /** How much longer a task waits that would lose something on a spare lane, such as its generator's thread. */
    private static final int LAST_RESORT = 5;

    /** The callbacks that are running. */
    final List<CallbackToken> callbacks = new ArrayList<>();

    private final List<Task> running = new ArrayList<>();
    private final long wait;
    private boolean logged;

    Strangers(PoolSettings settings) {
        this.wait = Math.min(TimeUnit.NANOSECONDS.convert(settings.handOffWait()), Long.MAX_VALUE / LAST_RESORT);
    }

    @Nullable
    Lane borrow(Task task, Scheduler scheduler) {
        if (wait == 0 || callbacks.isEmpty()) {
            return null;
        }
        Holdup holdup = new Holdup(wait);
        boolean crowded = running.size() >= MOST
                || (running.size() >= MOST_AT_A_TIME && !holdup.includes(running.get(running.size() - MOST_AT_A_TIME)));
        Lane lane = crowded || holdup.open().findAny().isEmpty() ? null : scheduler.borrowSpare(task, holdup);
        if (lane != null) {
            running.add(task);
            explain(task);
        }
        return lane;
    }

    void finish(Task task) {
        running.remove(task);
    }

    private void explain(Task task) {
        if (!logged) {
            logged = true;
            LogFactory.getLog(Strangers.class)
                    .warn(task.call.caller.operation + " runs as a stranger, on a spare Python thread, because Java"
                            + " callbacks have held up Python's lanes for pyconvert.pool.hand-off-wait. If a callback"
                            + " handed this call to another thread, pass its token along and the call will not have"
                            + " to wait: give the executor a CallbackTaskDecorator, or use Micrometer's context"
                            + " propagation. If your callbacks are just slow, set the property to 0. This is logged"
                            + " once.");
        }
    }

    /** What has been going on for at least so many nanoseconds. */
    final class Holdup {

        private final long nanos;

        private Holdup(long nanos) {
            this.nanos = nanos;
        }

        Holdup asLastResort() {
            return new Holdup(LAST_RESORT * wait);
        }

        boolean includes(Task task) {
            return System.nanoTime() - task.startedAt >= nanos;
        }

        /**
         * Whether a lane waits for a callback of its own call. Its code may also be waiting for some other callback
         * nearby, which nothing shows. So as a last resort each of those lets one stranger in.
         */
        boolean isCallbackToBlame(@Nullable Lane lane, Predicate<@Nullable Lane> nearby) {
            Task holder = lane != null ? lane.holder : null;
            return open().anyMatch(token ->
                            token.lane == lane || (holder != null && token.isPartOf(holder.call.caller)))
                    || (holder != null
                            && asLastResort().includes(holder)
                            && asLastResort()
                                            .open()
                                            .filter(token -> nearby.test(token.lane))
                                            .count()
                                    > running.size());
        }

        /** A callback whose lane is running one of its descendants holds nothing up. */
        private Stream<CallbackToken> open() {
            long now = System.nanoTime();
            return callbacks.stream().filter(token -> now - token.since >= nanos && token.isVacant());
        }
    }
}
