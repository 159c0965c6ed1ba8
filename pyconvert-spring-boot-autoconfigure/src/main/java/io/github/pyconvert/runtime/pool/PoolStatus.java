package io.github.pyconvert.runtime.pool;

/**
 * The pool at one moment.
 *
 * @param running calls that hold a worker, stuck ones included
 * @param stuck workers that have not obeyed a cancellation
 * @param serving false if every worker is stuck and no other may, or can, start
 */
public record PoolStatus(int size, int running, int queued, int stuck, boolean serving) {}
