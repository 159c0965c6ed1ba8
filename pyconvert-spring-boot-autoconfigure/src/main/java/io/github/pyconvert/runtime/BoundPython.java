package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.Python;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.Home;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * An interpreter together with the options and time limit that a caller has chosen. Immutable.
 *
 * @param home where its work must be done, if not on any worker
 */
public record BoundPython(
        Interpreter interpreter,
        Engine engine,
        PyOptions options,
        Duration timeout,
        CallObserver observer,
        @Nullable Home home)
        implements Python {

    public BoundPython {
        Assert.isTrue(!timeout.isNegative(), "A timeout must not be negative");
    }

    public BoundPython(
            Interpreter interpreter, Engine engine, PyOptions options, Duration timeout, CallObserver observer) {
        this(interpreter, engine, options, timeout, observer, null);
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
        return forModule(name).run("import", () -> holdPlain("importlib:import_module", name));
    }

    @Override
    public BoundPython with(UnaryOperator<PyOptions> change) {
        return new BoundPython(interpreter, engine, change.apply(options), timeout, observer, home);
    }

    @Override
    public BoundPython withTimeout(Duration limit) {
        return new BoundPython(interpreter, engine, options, limit, observer, home);
    }

    public BoundPython withEngine(Engine other) {
        return other == engine ? this : new BoundPython(interpreter, other, options, timeout, observer, home);
    }

    public BoundPython at(@Nullable Home other) {
        return other == home ? this : new BoundPython(interpreter, engine, options, timeout, observer, other);
    }

    /** Gives a module the thread of this name, from now on. */
    public void assignThread(String module, String thread) {
        interpreter.modules.computeIfAbsent(
                module, key -> interpreter.dispatcher().ownThread(thread));
    }

    /** A key that means the same in every process, and is released when the application context closes. */
    public long lastingKey() {
        long key = interpreter.keys().next();
        interpreter.lasting.add(key);
        return key;
    }

    /** Sets something up on a worker. That may load a model, which is no call and has no time limit. */
    public <T> T inEachProcess(Function<BoundPython, T> setUp) {
        return withTimeout(Duration.ZERO).run("import", () -> setUp.apply(this));
    }

    public boolean hasOwnThread() {
        return home != null && home.isOwnThread();
    }

    public BoundPython forModule(String name) {
        return at(interpreter.modules.get(requireNonNull(name)));
    }

    /** For a call with these arguments: one that may run anywhere goes to the home of the first that has one. */
    public BoundPython near(@Nullable Object[] arguments) {
        for (int i = 0; home == null && i < arguments.length; i++) {
            Object value = arguments[i] instanceof PyWrapper wrapper ? wrapper.py() : arguments[i];
            if (value instanceof Handle handle && handle.python().home != null) {
                return at(handle.python().home);
            }
        }
        return this;
    }

    /** Hops to a worker once. Whatever the work does there, however many crossings, is one observed call. */
    public <T extends @Nullable Object> T run(String operation, Supplier<T> work) {
        if (Dispatcher.onWorker()) {
            return home == null ? work.get() : interpreter.dispatcher().run(operation, home, work, timeout);
        }
        Consumer<@Nullable Throwable> end = observer.start(operation);
        T result;
        try {
            result = interpreter.dispatcher().run(operation, home, work, timeout);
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
        return handle.python().interpreter == interpreter ? handle : handle.in(at(handle.python().home));
    }

    /** A handle on what this worker has just got, which goes to the object's home if it needs one. */
    public Handle handle(PythonType type, @Nullable Object scalar, Lease lease) {
        boolean iterator = type.key() > PythonTypes.FROZENSET && type.isA("collections.abc:Iterator");
        return handleAt(Dispatcher.homeOf(iterator ? lease.key() : 0, home), type, scalar, lease);
    }

    Handle handleAt(@Nullable Home place, PythonType type, @Nullable Object scalar, Lease lease) {
        if (place == null || scalar != null) {
            return new Handle(at(null), type, scalar, lease);
        }
        lease.liveAt(place);
        return new Handle(at(place), type, null, lease);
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
            return handle(interpreter.types().get((Long) requireNonNull(summary[0])), summary[1], lease);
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
