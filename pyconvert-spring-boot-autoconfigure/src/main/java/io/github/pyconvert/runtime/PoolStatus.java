package io.github.pyconvert.runtime;

/**
 * The pool at one moment.
 *
 * @param running calls that hold a worker, stuck ones included
 * @param stuck workers that have not obeyed a cancellation
 */
public record PoolStatus(int size, int running, int queued, int stuck, int maxStuck) {

    /** Whether any worker is left to take a call. */
    public boolean isServing() {
        return stuck < size + maxStuck;
    }
}
