package io.github.pyconvert;

import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.UnaryOperator;

/**
 * Python, embedded or in worker processes. Safe to use from any thread.
 *
 * <p>Every method here and on {@link Py} may throw {@link PyException} for what Python raised, {@link
 * PyTimeoutException}, {@link RejectedExecutionException} when too many calls are waiting, and {@link
 * java.util.concurrent.CancellationException} when the calling thread is interrupted.
 */
public interface Python {

    /** Runs statements in this application context's namespace, which all threads share. */
    void exec(String source);

    /** Evaluates an expression in the namespace of {@link #exec}. */
    Py eval(String expression);

    /** Imports a module by its full name. */
    Py importModule(String name);

    /** The same interpreter with changed options, which the handles it returns inherit. */
    Python with(UnaryOperator<PyOptions> change);

    /** The same interpreter with another time limit, which the handles it returns inherit. Zero means none. */
    Python withTimeout(Duration timeout);
}
