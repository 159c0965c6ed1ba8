package io.github.pyconvert.runtime.pool;

import io.github.pyconvert.runtime.wire.Gate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The pool at one moment.
 *
 * @param running calls that hold a lane, stuck ones and those from callbacks included
 * @param stuck calls that have not obeyed a cancellation
 * @param serving false if no lane could take a new call; or if a thread that nothing can replace has been stuck for
 *     seconds
 */
public record PoolStatus(int size, int running, int queued, int stuck, boolean serving, List<Stuck> stuckCode) {

    /** Runs under the pool's lock. */
    static PoolStatus of(Pool pool, List<Task> running, int queued) {
        long now = System.nanoTime();
        List<Task> stuck = pool.stuck();
        List<Stuck> shown = new ArrayList<>();
        boolean serving = pool.scheduler.canServe(stuck);
        for (Task task : stuck) {
            shown.add(new Stuck(task.call.caller.operation, task.place, Duration.ofNanos(now - task.cancelledAt)));
        }
        for (Gate.BlockedLoop loop : pool.scheduler.lanes().stream()
                .map(lane -> lane.python().gate())
                .distinct()
                .flatMap(gate -> gate.blockedLoops().stream())
                .toList()) {
            shown.add(new Stuck("event loop", loop.place(), Duration.ofNanos(now - loop.since())));
            serving &= now - loop.since() < Task.LONG_STUCK_NANOS;
        }
        long calls =
                running.stream().filter(task -> task.kind != Task.Kind.CHORE).count();
        return new PoolStatus(pool.settings.size(), (int) calls, queued, stuck.size(), serving, shown);
    }

    /** Code that has not obeyed a cancellation. Its place is the function, file and line, if Python could be asked. */
    public record Stuck(String operation, String place, Duration since) {}
}
