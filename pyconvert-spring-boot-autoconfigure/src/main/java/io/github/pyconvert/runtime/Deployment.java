package io.github.pyconvert.runtime;

import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.runtime.pool.Affinity;
import io.github.pyconvert.runtime.pool.Dispatcher;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where one application context's Python runs: inside the JVM, or in worker processes. */
interface Deployment {

    PythonEnvironment environment();

    Dispatcher dispatcher();

    /** What leads a task to {@link #home()}, or {@code null} if any lane will do. */
    @Nullable
    Affinity homeAffinity();

    /** The interpreter for {@code exec}, {@code eval} and whatever else gives handles that a program may combine. */
    Interpreter home();

    /** The interpreter of the lane that this thread is, if that is one of several and belongs here. */
    default @Nullable Interpreter here() {
        return null;
    }

    List<Interpreter> all();

    Affinity ownThread(String name);

    /** Sets something up in every interpreter, those that start later too. Returns the first one's result. */
    <T> T inEach(@Nullable Affinity ownThread, Function<Interpreter, T> setUp);

    /**
     * Makes something in one interpreter after another, in those that start later too, and anew in a restart.
     *
     * @param make is given the thread that is kept for it, if there is one
     * @param limit for each time that it is made, if that is not {@code start-timeout}
     */
    Replication replicate(String operation, BiConsumer<Interpreter, @Nullable Affinity> make, @Nullable Duration limit);

    /** Completes once no new call can reach what was set up before now. */
    CompletableFuture<?> restart();

    default List<ProcessStatus> processes() {
        return List.of();
    }

    void close();

    static PythonEnvironmentException tooSlow(PyTimeoutException late) {
        return new PythonEnvironmentException(
                "Python did not start, import the modules and load their objects within pyconvert.pool.start-timeout.",
                "Find out what it is waiting for, or raise the limit.",
                late);
    }
}
