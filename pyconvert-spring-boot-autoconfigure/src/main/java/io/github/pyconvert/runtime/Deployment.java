package io.github.pyconvert.runtime;

import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.Affinity;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where one application context's Python runs: inside the JVM, or in worker processes. */
interface Deployment {

    PythonEnvironment environment();

    Dispatcher dispatcher();

    /** The worker of {@link #home()}, or {@code null} if any will do. */
    @Nullable
    Affinity homeWorker();

    /** The interpreter for {@code exec}, {@code eval} and whatever else gives handles that a program may combine. */
    Interpreter home();

    /** The interpreter of the current worker. */
    Interpreter here();

    List<Interpreter> all();

    Affinity ownThread(String name);

    /** Sets something up in every interpreter, those that start later too. Returns the first one's result. */
    <T> T inEach(@Nullable Affinity embeddedAt, Function<Interpreter, T> setUp);

    /** Told on a worker when a call has ended. */
    default void served() {}

    default List<ProcessStatus> processes() {
        return List.of();
    }

    void close();
}
