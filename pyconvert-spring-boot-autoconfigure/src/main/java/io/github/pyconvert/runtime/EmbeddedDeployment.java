package io.github.pyconvert.runtime;

import io.github.pyconvert.environment.PythonEnvironment;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.runtime.embedded.EmbeddedPython;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.Affinity;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One application context's share of the Python inside the JVM. */
final class EmbeddedDeployment implements Deployment {

    private final Dispatcher dispatcher;
    private final Interpreter interpreter;
    private final Runnable closed;

    EmbeddedDeployment(RuntimeSettings settings) {
        EmbeddedPython python = EmbeddedPython.load(settings.environment());
        dispatcher = new Dispatcher(python, python.keys(), python::openAside, settings.pool());
        interpreter = new Interpreter(python, dispatcher, null, settings);
        Object clash = dispatcher.run("start", null, interpreter::start, Duration.ZERO);
        if (clash != null) {
            dispatcher.close(null);
            throw new PythonEnvironmentException(
                    "Conflict with another application context in this JVM: " + clash
                            + ", and a process can hold only one module of a name.",
                    "Rename one of the modules, or close the other context first.");
        }
        closed = python.openContext(settings.pool().shutdownTimeout());
    }

    @Override
    public PythonEnvironment environment() {
        return interpreter.transport.environment();
    }

    @Override
    public Dispatcher dispatcher() {
        return dispatcher;
    }

    @Override
    public @Nullable Affinity homeWorker() {
        return null;
    }

    @Override
    public Interpreter home() {
        return interpreter;
    }

    @Override
    public Interpreter here() {
        return interpreter;
    }

    @Override
    public List<Interpreter> all() {
        return List.of(interpreter);
    }

    @Override
    public Affinity ownThread(String name) {
        return dispatcher.ownThread(name);
    }

    @Override
    public <T> T inEach(@Nullable Affinity at, Function<Interpreter, T> setUp) {
        return dispatcher.run("import", at, () -> setUp.apply(interpreter), Duration.ZERO);
    }

    @Override
    public void close() {
        interpreter.closed = true;
        dispatcher.close(interpreter::stop);
        closed.run();
    }
}
