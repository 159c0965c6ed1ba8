package io.github.pyconvert.runtime.pool;

import java.time.Duration;
import java.util.List;

/**
 * The pool at one moment.
 *
 * @param running calls that hold a worker, stuck ones and those from callbacks included
 * @param stuck workers that have not obeyed a cancellation
 * @param serving false if every worker is stuck and no other may, or can, start; or if a thread that nothing can replace
 *     has been stuck for seconds
 */
public record PoolStatus(int size, int running, int queued, int stuck, boolean serving, List<Stuck> stuckCode) {

    /** Code that has not obeyed a cancellation. Its place is the function, file and line, if Python could be asked. */
    public record Stuck(String operation, String place, Duration since) {}
}
