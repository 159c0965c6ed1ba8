package io.github.pyconvert.runtime;

import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.runtime.embedded.EmbeddedPython;
import io.github.pyconvert.runtime.pool.PoolStatus;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** One application context's share of Python, from its start to its end. */
public final class PythonRuntime implements AutoCloseable {

    private static final String PY = "_pyconvert.runtime.context:";

    private final Interpreter interpreter;
    private final List<String> folders;
    private final Runnable closed;

    public PythonRuntime(RuntimeSettings settings) {
        EmbeddedPython python = EmbeddedPython.load(settings.environment());
        interpreter = new Interpreter(python, settings);
        folders = settings.modulePath().stream().map(Path::toString).toList();
        Object clash = interpreter
                .dispatcher()
                .run(
                        "start",
                        null,
                        () -> interpreter.ask(PY + "start", interpreter.namespace, folders, settings.logLevels()),
                        Duration.ZERO);
        if (clash != null) {
            interpreter.close(() -> {});
            throw new PythonEnvironmentException(
                    "Conflict with another application context in this JVM: " + clash
                            + ", and a process can hold only one module of a name.",
                    "Rename one of the modules, or close the other context first.");
        }
        closed = python.openContext(settings.pool().shutdownTimeout());
    }

    public Interpreter interpreter() {
        return interpreter;
    }

    public PythonEnvironment environment() {
        return interpreter.transport.environment();
    }

    public PoolStatus status() {
        return interpreter.dispatcher().status();
    }

    /** How many requests have gone to Python. */
    public long crossings() {
        return interpreter.crossings.sum();
    }

    /** How many handles are open. */
    public int handles() {
        return interpreter.leases.size();
    }

    /** How many Java objects Python holds, for all contexts. */
    public int lentObjects() {
        return interpreter.lent().all().size();
    }

    @Override
    public void close() {
        if (interpreter.close(() -> interpreter.ask(PY + "stop", interpreter.namespace, folders))) {
            closed.run();
        }
    }
}
