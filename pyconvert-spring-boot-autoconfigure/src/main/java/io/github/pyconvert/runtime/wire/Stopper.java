package io.github.pyconvert.runtime.wire;

/** Stops what other threads are running in Python. It belongs to the thread that made it. */
public interface Stopper extends AutoCloseable {

    /**
     * Tries once to stop the code that another thread's channel is running. That code may be at a point where it must not
     * be stopped, or may be cleaning up, so this is to be repeated until it ends.
     *
     * @param ticket the same for every attempt to stop one call
     * @param caller says when the call is overdue, if the code can be ended by force
     * @return where the code is, or the empty string
     */
    String stop(Channel busy, long ticket, Origin caller);

    /** Has another thread's channel return from running its event loop between calls. */
    void wake(Channel idle);

    @Override
    default void close() {}
}
