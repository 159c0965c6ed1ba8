package io.github.pyconvert.runtime.pool;

/** Sees each batch as it starts, but not the parts that it may be split into. */
@FunctionalInterface
public interface BatchObserver {

    /** Is given, for each item, the time since its caller passed it. */
    void started(String operation, long[] waitedNanos);
}
