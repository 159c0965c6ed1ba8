package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.Python;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.Affinity;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * Python together with the options and time limit that a caller has chosen. Immutable.
 *
 * @param fixed the interpreter of a handle. Without one, it is whichever is the home of handles at the time
 * @param home where its work must be done, if not on any worker of its interpreter
 */
public record BoundPython(
        PythonRuntime runtime,
        Engine engine,
        PyOptions options,
        Duration timeout,
        CallObserver observer,
        @Nullable Interpreter fixed,
        @Nullable Affinity home)
        implements Python {

    public BoundPython {
        Assert.isTrue(!timeout.isNegative(), "A timeout must not be negative");
    }

    public BoundPython(
            PythonRuntime runtime, Engine engine, PyOptions options, Duration timeout, CallObserver observer) {
        this(runtime, engine, options, timeout, observer, null, null);
    }

    @Override
    public void exec(String source) {
        run("exec", () -> askPlain(HandleOperations.RUN, interpreter().namespace, requireNonNull(source), "exec"));
    }

    @Override
    public Handle eval(String expression) {
        return run(
                "eval",
                () -> holdPlain(HandleOperations.RUN, interpreter().namespace, requireNonNull(expression), "eval"));
    }

    @Override
    public Handle importModule(String name) {
        BoundPython there = forModule(name);
        // A rule may pass its value to the module, so it gets the one in its own process.
        BoundPython python = there.home == null && Dispatcher.onWorker() ? there.here() : there;
        return python.run("import", () -> python.holdPlain("importlib:import_module", name));
    }

    @Override
    public BoundPython with(UnaryOperator<PyOptions> change) {
        return new BoundPython(runtime, engine, change.apply(options), timeout, observer, fixed, home);
    }

    @Override
    public BoundPython withTimeout(Duration limit) {
        return new BoundPython(runtime, engine, options, limit, observer, fixed, home);
    }

    public BoundPython withEngine(Engine other) {
        return other == engine ? this : new BoundPython(runtime, other, options, timeout, observer, fixed, home);
    }

    public Interpreter interpreter() {
        return fixed != null ? fixed : runtime.deployment.home();
    }

    /** The same settings, in the place of another. */
    public BoundPython beside(BoundPython other) {
        return at(other.fixed, other.home);
    }

    /** In the process of the current worker. */
    public BoundPython here() {
        return runtime.isEmbedded() || !Dispatcher.serves(runtime.dispatcher())
                ? this
                : at(runtime.deployment.here(), home);
    }

    /** Gives a module the thread of this name, from now on. */
    public void assignThread(String module, String thread) {
        runtime.modules.computeIfAbsent(module, key -> runtime.deployment.ownThread(thread));
    }

    public BoundPython forModule(String name) {
        return at(null, runtime.modules.get(requireNonNull(name)));
    }

    public boolean hasOwnThread() {
        return home != null && home.isOwnThread();
    }

    /** A key that means the same in every process, and is released when the application context closes. */
    public long lastingKey() {
        Interpreter any = runtime.deployment.all().get(0);
        long key = any.keys().next();
        any.lasting.add(key);
        return key;
    }

    /** Sets something up on a worker of each process, and of each that replaces one. It has no time limit. */
    public <T> T inEachProcess(Function<BoundPython, T> setUp) {
        return runtime.deployment.inEach(
                home, interpreter -> setUp.apply(at(interpreter, interpreter.isEmbedded() ? home : null)));
    }

    /** For a call with these arguments: one that has no home goes to that of the first argument that has one. */
    public BoundPython near(@Nullable Object[] arguments) {
        for (int i = 0; home == null && i < arguments.length; i++) {
            Object value = arguments[i] instanceof PyWrapper wrapper ? wrapper.py() : arguments[i];
            if (value instanceof Handle handle
                    && handle.python().home != null
                    && (fixed == null || fixed.sharesObjectsWith(handle.python().interpreter()))) {
                return at(runtime.isEmbedded() ? fixed : handle.python().fixed, handle.python().home);
            }
        }
        return this;
    }

    /** The worker that its work must be done on, if any. */
    public @Nullable Affinity worker() {
        return home != null ? home : fixed != null ? fixed.worker : runtime.deployment.homeWorker();
    }

    /** Hops to a worker once. Whatever the work does there, however many crossings, is one observed call. */
    public <T extends @Nullable Object> T run(String operation, Supplier<T> work) {
        return run(operation, worker(), work);
    }

    /** As {@link #run(String, Supplier)}, on a given worker or on any. */
    public <T extends @Nullable Object> T run(String operation, @Nullable Affinity worker, Supplier<T> work) {
        if (Dispatcher.onWorker()) {
            return worker == null ? work.get() : runtime.dispatcher().run(operation, worker, work, timeout);
        }
        Consumer<@Nullable Throwable> end = observer.start(operation);
        T result;
        try {
            result = runtime.dispatcher().run(operation, worker, counted(work), timeout);
        } catch (Throwable failure) {
            end.accept(failure);
            throw failure;
        }
        end.accept(null);
        return result;
    }

    /** The work as a call that counts toward its process's retirement. */
    public <T extends @Nullable Object> Supplier<T> counted(Supplier<T> work) {
        return runtime.isEmbedded()
                ? work
                : () -> {
                    try {
                        return work.get();
                    } finally {
                        runtime.deployment.served();
                    }
                };
    }

    /** In the interpreter that it has now, for good. */
    BoundPython fixed(@Nullable Affinity place) {
        return at(interpreter(), place);
    }

    private BoundPython at(@Nullable Interpreter interpreter, @Nullable Affinity place) {
        return interpreter == fixed && place == home
                ? this
                : new BoundPython(runtime, engine, options, timeout, observer, interpreter, place);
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
        return hold(Request.of(interpreter(), function, arguments));
    }

    /** As {@link #holdPlain}, for a function whose result is plain data. */
    public @Nullable Object askPlain(String function, @Nullable Object... arguments) {
        return interpreter().send(Request.of(interpreter(), function, arguments), 0, this);
    }

    /** Sends a request whose result is plain data. Runs on a worker. */
    public @Nullable Object send(Request request) {
        return send(request, 0);
    }

    /** A handle on the same object that belongs to this interpreter. Closing either closes both. */
    public Handle adopt(Handle handle) {
        boolean embedded = runtime.isEmbedded() && handle.python().runtime.isEmbedded();
        return handle.python().runtime == runtime || !embedded ? handle : handle.in(fixed(handle.python().home));
    }

    /** A handle on what this worker has just got, which goes to the object's home if it needs one. */
    public Handle handle(PythonType type, @Nullable Object scalar, Lease lease) {
        boolean iterator = type.key() > PythonTypes.FROZENSET && type.isA("collections.abc:Iterator");
        return handleAt(Dispatcher.homeOf(iterator ? lease.key() : 0, home), type, scalar, lease);
    }

    Handle handleAt(@Nullable Affinity place, PythonType type, @Nullable Object scalar, Lease lease) {
        if (place == null || scalar != null) {
            return new Handle(fixed(null), type, scalar, lease);
        }
        lease.liveAt(place);
        return new Handle(fixed(place), type, null, lease);
    }

    private Request request(String function, @Nullable Object... arguments) {
        Request request = new Request(interpreter(), function);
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
        Lease lease = interpreter().lease(interpreter().keys().next());
        try {
            @Nullable Object[] summary = (Object[]) requireNonNull(send(request, lease.key()));
            return handle(interpreter().types().get((Long) requireNonNull(summary[0])), summary[1], lease);
        } catch (Throwable e) {
            lease.close();
            throw e;
        }
    }

    private @Nullable Object send(Request request, long resultKey) {
        try {
            return interpreter().send(request, resultKey, this);
        } catch (Failures.Refused e) {
            throw MessageText.toPython(e.path(), "", e.reason(), null);
        }
    }
}
