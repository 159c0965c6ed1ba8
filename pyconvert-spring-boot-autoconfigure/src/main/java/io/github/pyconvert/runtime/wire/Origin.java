package io.github.pyconvert.runtime.wire;

import org.jspecify.annotations.Nullable;

/** Whoever made the call that a piece of Python code is part of. A coroutine takes it along as a lent object. */
public interface Origin extends LentObjects.Lent {

    /** Runs the work on this thread, with the caller's logging context. */
    void log(Runnable work);

    /** The {@code nanoTime} from which its cancelled code has had all the time that the call was entitled to. */
    long overdueAt();

    /** A thread that runs calls. */
    interface Aware {

        /** That of the call which it is running. A coroutine may belong to an earlier one, and then the result is null. */
        @Nullable
        Origin origin(boolean inCoroutine);
    }
}
