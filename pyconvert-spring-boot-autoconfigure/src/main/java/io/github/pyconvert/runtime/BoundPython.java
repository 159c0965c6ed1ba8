package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.Python;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.runtime.pool.Dispatcher;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** An interpreter together with the options and time limit that a caller has chosen. Immutable. */
public record BoundPython(
        Interpreter interpreter, Engine engine, PyOptions options, Duration timeout, CallObserver observer)
        implements Python {

    public BoundPython {
        Assert.isTrue(!timeout.isNegative(), "A timeout must not be negative");
    }

    @Override
    public void exec(String source) {
        run("exec", () -> askPlain(HandleOperations.RUN, interpreter.namespace, requireNonNull(source), "exec"));
    }

    @Override
    public Handle eval(String expression) {
        return run(
                "eval",
                () -> holdPlain(HandleOperations.RUN, interpreter.namespace, requireNonNull(expression), "eval"));
    }

    @Override
    public Handle importModule(String name) {
        return run("import", () -> holdPlain("importlib:import_module", requireNonNull(name)));
    }

    @Override
    public BoundPython with(UnaryOperator<PyOptions> change) {
        return new BoundPython(interpreter, engine, change.apply(options), timeout, observer);
    }

    @Override
    public BoundPython withTimeout(Duration limit) {
        return new BoundPython(interpreter, engine, options, limit, observer);
    }

    public BoundPython withEngine(Engine other) {
        return other == engine ? this : new BoundPython(interpreter, other, options, timeout, observer);
    }

    /** Hops to a worker once. Whatever the work does there, however many crossings, is one observed call. */
    public <T extends @Nullable Object> T run(String operation, Supplier<T> work) {
        if (Dispatcher.onWorker()) {
            return work.get();
        }
        Consumer<@Nullable Throwable> end = observer.start(operation);
        T result;
        try {
            result = interpreter.dispatcher().run(work, timeout);
        } catch (Throwable failure) {
            end.accept(failure);
            throw failure;
        }
        end.accept(null);
        return result;
    }

    /** Calls a Python function with arguments that go by the outbound rules, and holds its result. */
    public Handle call(String function, @Nullable Object... arguments) {
        engine.prepare();
        return run("call", () -> hold(request(function, arguments)));
    }

    /** As {@link #call}, for a function whose result is plain data. */
    public @Nullable Object ask(String function, @Nullable Object... arguments) {
        engine.prepare();
        return run("call", () -> send(request(function, arguments), 0));
    }

    /** As {@link #call}, converting the result in the same hop. */
    public @Nullable Object callTo(PyTarget target, String function, @Nullable Object... arguments) {
        return run("call", () -> {
            try (Handle result = call(function, arguments)) {
                return engine.toJava(result, target);
            }
        });
    }

    /** Calls a Python function with {@linkplain Request#plain plain} arguments. Runs on a worker. */
    public Handle holdPlain(String function, @Nullable Object... arguments) {
        return hold(Request.of(interpreter, function, arguments));
    }

    /** As {@link #holdPlain}, for a function whose result is plain data. */
    public @Nullable Object askPlain(String function, @Nullable Object... arguments) {
        return interpreter.send(Request.of(interpreter, function, arguments), 0, this);
    }

    /** Sends a request whose result is plain data. Runs on a worker. */
    public @Nullable Object send(Request request) {
        return send(request, 0);
    }

    /** A handle on the same object that belongs to this interpreter. Closing either closes both. */
    public Handle adopt(Handle handle) {
        return handle.python().interpreter == interpreter ? handle : handle.in(this);
    }

    private Request request(String function, @Nullable Object... arguments) {
        Request request = new Request(interpreter, function);
        try {
            for (Object argument : arguments) {
                engine.write(request, argument, this);
            }
        } catch (RuntimeException | Error e) {
            request.abandon();
            throw e;
        }
        return request;
    }

    private Handle hold(Request request) {
        Lease lease = interpreter.lease(interpreter.keys().next());
        try {
            @Nullable Object[] summary = (Object[]) requireNonNull(send(request, lease.key()));
            return new Handle(this, interpreter.types().get((Long) requireNonNull(summary[0])), summary[1], lease);
        } catch (Throwable e) {
            lease.close();
            throw e;
        }
    }

    private @Nullable Object send(Request request, long resultKey) {
        try {
            return interpreter.send(request, resultKey, this);
        } catch (Failures.Refused e) {
            throw MessageText.toPython(e.path(), "", e.reason(), null);
        }
    }
}
