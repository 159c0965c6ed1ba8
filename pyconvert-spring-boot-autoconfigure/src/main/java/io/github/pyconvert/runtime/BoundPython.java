package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.Python;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.runtime.pool.Affinity;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.Lane;
import io.github.pyconvert.runtime.pool.Task;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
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
 * @param affinity where its work must be done, if not on any lane of its interpreter
 */
public record BoundPython(
        PythonRuntime runtime,
        Engine engine,
        PyOptions options,
        Duration timeout,
        CallObserver observer,
        @Nullable Interpreter fixed,
        @Nullable Affinity affinity)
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
        BoundPython there = forModule(runtime.groups.toImport(requireNonNull(name)), name);
        // A rule may pass its value to the module, so it gets the one in its own process.
        BoundPython python = there.affinity == null ? there.here() : there;
        return python.run("import", () -> python.holdPlain("importlib:import_module", name));
    }

    @Override
    public BoundPython with(UnaryOperator<PyOptions> change) {
        return new BoundPython(runtime, engine, change.apply(options), timeout, observer, fixed, affinity);
    }

    @Override
    public BoundPython withTimeout(Duration limit) {
        return new BoundPython(runtime, engine, options, limit, observer, fixed, affinity);
    }

    public BoundPython withEngine(Engine other) {
        return other == engine ? this : new BoundPython(runtime, other, options, timeout, observer, fixed, affinity);
    }

    public Interpreter interpreter() {
        return fixed != null ? fixed : runtime.deployment.home();
    }

    /** The same settings, in the place of another. */
    public BoundPython beside(BoundPython other) {
        return at(other.fixed, other.affinity);
    }

    /** In the process of the lane that this thread is, if it is one. */
    public BoundPython here() {
        Interpreter here = runtime.deployment.here();
        return here != null ? at(here, affinity) : this;
    }

    /** Where a module lives from now on: in a group and on a thread of its own, unless their names are empty. */
    public BoundPython place(String module, String group, String thread) {
        PythonRuntime there = runtime.groups.place(module, group);
        if (!thread.isEmpty()) {
            there.modules.computeIfAbsent(module, key -> there.deployment.ownThread(thread));
        }
        return forModule(there, module);
    }

    /** Whether a call of this one may go to where the other is. */
    public boolean reaches(BoundPython other) {
        return runtime == other.runtime || (runtime.isEmbedded() && other.runtime.isEmbedded());
    }

    public boolean hasOwnThread() {
        return affinity != null && affinity.isOwnThread();
    }

    /** A key that means the same in every process, and is released when the application context closes. */
    public long lastingKey() {
        Interpreter any = runtime.deployment.all().get(0);
        long key = any.keys().next();
        any.lasting.add(key);
        return key;
    }

    /** Sets something up in each process, and in each that replaces one, within {@code start-timeout}. */
    public <T> T inEachProcess(Function<BoundPython, T> setUp) {
        return runtime.deployment.inEach(
                affinity, interpreter -> setUp.apply(at(interpreter, interpreter.isEmbedded() ? affinity : null)));
    }

    /**
     * Makes something in one process after another, and in each that replaces one. Embedded, it is made on a thread of its
     * own, and made again there in a restart.
     *
     * @param limit for each time that it is made, if that is not {@code start-timeout}
     */
    public Replication replicate(String operation, @Nullable Duration limit, Consumer<BoundPython> make) {
        return runtime.deployment.replicate(
                operation, (interpreter, thread) -> make.accept(at(interpreter, thread)), limit);
    }

    /** Where the calls of a replicated object go. */
    public BoundPython within(Replication replication) {
        return at(null, replication.thread());
    }

    /** Keeps an entry of Python's table, which is released where this has its affinity. */
    public Lease lease(long key) {
        Lease lease = interpreter().lease(key);
        if (affinity != null) {
            lease.liveAt(affinity);
        }
        return lease;
    }

    /** For a call with these arguments: one that has no affinity takes that of the first argument that has one. */
    public BoundPython near(@Nullable Object[] arguments) {
        for (int i = 0; affinity == null && i < arguments.length; i++) {
            Object value = arguments[i] instanceof PyWrapper wrapper ? wrapper.py() : arguments[i];
            if (value instanceof Handle handle
                    && handle.python().affinity != null
                    && reaches(handle.python())
                    && (fixed == null || fixed.sharesObjectsWith(handle.python().interpreter()))) {
                return at(runtime.isEmbedded() ? fixed : handle.python().fixed, handle.python().affinity);
            }
        }
        return this;
    }

    /** Where its work must be done, or {@code null} if any lane will do. */
    public @Nullable Affinity where() {
        return affinity != null ? affinity : fixed != null ? fixed.affinity : runtime.deployment.homeAffinity();
    }

    /** Hops to a lane once. Whatever the work does there, however many crossings, is one observed call. */
    public <T extends @Nullable Object> T run(String operation, Supplier<T> work) {
        return run(operation, where(), work);
    }

    /** As {@link #run(String, Supplier)}, in a given place or in any. */
    public <T extends @Nullable Object> T run(String operation, @Nullable Affinity where, Supplier<T> work) {
        if (Lane.current() != null) {
            return runtime.dispatcher().run(operation, where, work, timeout);
        }
        return observer.during(operation, () -> runtime.dispatcher().run(operation, where, work, timeout));
    }

    /**
     * As {@link #run(String, Supplier)}, for work that closes something. A thread that has been interrupted still gets
     * that done, and keeps its interrupt, but waits only a moment for it.
     */
    public void runToClose(String operation, Runnable work) {
        Supplier<Boolean> closing = () -> {
            work.run();
            return true;
        };
        if (Lane.current() != null || !Thread.interrupted()) {
            run(operation, closing);
            return;
        }
        try {
            runtime.dispatcher()
                    .begin(operation, timeout)
                    .step(Task.Kind.RESUMED, where(), closing)
                    .result()
                    .get(1, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw Dispatcher.sneak(requireNonNull(e.getCause()));
        } catch (TimeoutException | InterruptedException goesOnWithoutUs) {
            // The lane may still be busy with the call that the interrupt cancelled.
        } finally {
            Thread.currentThread().interrupt();
        }
    }

    /** In the interpreter that it has now, for good. */
    BoundPython fixed(@Nullable Affinity place) {
        return at(interpreter(), place);
    }

    private BoundPython forModule(PythonRuntime there, String module) {
        return new BoundPython(there, engine, options, timeout, observer, null, there.modules.get(module));
    }

    private BoundPython at(@Nullable Interpreter interpreter, @Nullable Affinity place) {
        return interpreter == fixed && place == affinity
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

    /** Calls a Python function with {@linkplain Request#plain plain} arguments. Runs on a lane. */
    public Handle holdPlain(String function, @Nullable Object... arguments) {
        return hold(Request.of(interpreter(), function, arguments));
    }

    /** As {@link #holdPlain}, for a function whose result is plain data. */
    public @Nullable Object askPlain(String function, @Nullable Object... arguments) {
        return interpreter().send(Request.of(interpreter(), function, arguments), 0, this);
    }

    /** Sends a request whose result is plain data. Runs on a lane. */
    public @Nullable Object send(Request request) {
        return send(request, 0);
    }

    /** A handle on the same object that belongs to this interpreter. Closing either closes both. */
    public Handle adopt(Handle handle) {
        boolean embedded = runtime.isEmbedded() && handle.python().runtime.isEmbedded();
        return handle.python().runtime == runtime || !embedded ? handle : handle.in(fixed(handle.python().affinity));
    }

    /** A handle on what this lane has just got, with the object's affinity if it has one. */
    public Handle handle(PythonType type, @Nullable Object scalar, Lease lease) {
        boolean iterator = type.key() > PythonTypes.FROZENSET && type.isA("collections.abc:Iterator");
        return handleAt(Lane.required().affinityOf(iterator ? lease.key() : 0), type, scalar, lease);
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
                if (argument instanceof SendAs.Plain plain) {
                    request.plain(plain.value());
                } else {
                    engine.write(request, argument, this);
                }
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
