package io.github.pyconvert.client;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Engine;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.Interpreter;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.transfer.ReadResult;
import java.lang.ref.Reference;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;

/** One method of an interface, for a module or for an object. The call and both conversions take one hop to the pool. */
final class ModuleMethod {

    /** How many arguments {@link Binding#CALL} takes before those of the application's own. */
    private static final int OWN = 4;

    private final Binding binding;
    private final Signature signature;
    private final LongSupplier function;
    private final BoundPython python;
    private final @Nullable String lack;

    /** Worked out on the first call, so that a rule bean may depend on the interface. */
    private final SingletonSupplier<Plan> plan;

    private final Map<Class<?>, List<Property>> holders = new ConcurrentHashMap<>();

    /** The class of the last result, which the next is likely to have too. */
    private volatile @Nullable Expected expected;

    /** @param function gives the key of what {@link Binding#install} made, and keeps that alive */
    ModuleMethod(Supplier<PyTarget> type, Binding binding, LongSupplier function, BoundPython python) {
        this.function = function;
        this.binding = binding;
        this.signature = binding.signature();
        this.lack = signature.lack();
        this.python = python;
        this.plan = SingletonSupplier.of(() -> plan(type.get()));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The proxy returns it.
    @Nullable
    Object invoke(@Nullable Object[] given) {
        Assert.state(lack == null, () -> binding.name() + ": " + lack);
        Plan planned = plan.obtain();
        Class<?> type = planned.returned;
        return switch (signature.delivery()) {
            case VALUE -> call(given, planned);
            case FUTURE -> start(given, planned, value -> value.intoResult(planned.result));
            case SUSPENDED ->
                Suspension.await(start(given, planned, value -> convert(value, planned)), given[given.length - 1]);
            case ONE ->
                Reactive.one(
                        type,
                        () -> start(given, planned, value -> {
                            Ready ready = Ready.in(value, type);
                            return ready != null ? ready : convert(value, planned);
                        }));
            case MANY ->
                Reactive.many(type, () -> {
                    Route route = route(given, planned);
                    return new StreamedCall(route, binding.name(), planned.guard, planned.result)
                            .start(function(route, given, planned), type);
                });
        };
    }

    private @Nullable Object call(@Nullable Object[] given, Plan planned) {
        Route route = route(given, planned);
        Supplier<Handle> call = function(route, given, planned);
        if (planned.guard.isIdle()) {
            return route.python().run(binding.name(), route.worker(), () -> intoResult(call.get(), planned));
        }
        return planned.guard.run(route.python(), binding.name(), route.worker(), () -> {
            Handle value = call.get();
            return GuardedItems.of(intoResult(value, planned), planned.result.type(), value.python(), planned.guard);
        });
    }

    private @Nullable Object intoResult(Handle value, Plan planned) {
        Object result = value.intoResult(planned.result);
        PyReader reader = result != null ? python.engine().firstRead(value.type(), planned.result) : null;
        if (reader != null || expected != null) {
            expected = reader != null ? new Expected(value.type(), reader) : null;
        }
        return result;
    }

    private CompletableFuture<@Nullable Object> start(
            @Nullable Object[] given, Plan planned, Function<Handle, @Nullable Object> convert) {
        Route route = route(given, planned);
        Supplier<Handle> call = function(route, given, planned);
        return new AsyncCall(
                        route,
                        binding.name(),
                        planned.guard,
                        value -> GuardedItems.of(
                                convert.apply(value), planned.result.type(), value.python(), planned.guard))
                .observe(binding.name())
                .start(call);
    }

    private @Nullable Object convert(Handle value, Plan planned) {
        Object result = value.intoResult(planned.result);
        return planned.unit ? Suspension.unit() : result;
    }

    /** What calls the Python function on the worker that the route leads to. */
    private Supplier<Handle> function(Route route, @Nullable Object[] given, Plan planned) {
        @Nullable Object[] arguments = arguments(given, planned);
        return () -> {
            try {
                BoundPython there = route.arrive();
                Expected last = expected;
                return last != null && last.isIn(there.interpreter())
                        ? ReadResult.of(there, last.type, last.reader, Binding.CALL, arguments)
                        : there.call(Binding.CALL, arguments);
            } finally {
                Reference.reachabilityFence(function);
            }
        };
    }

    private Route route(@Nullable Object[] given, Plan planned) {
        BoundPython near = python.near(given);
        if (python.runtime().isEmbedded() || near.fixed() != null || near.home() != null) {
            return new Route(near, false);
        }
        for (int index : planned.searched) {
            Handle handle = Routing.handleIn(given[index], this::holders);
            if (handle != null) {
                return new Route(python.beside(handle.python()), false);
            }
        }
        return new Route(python, planned.onlyData);
    }

    private List<Property> holders(Class<?> type) {
        return holders.computeIfAbsent(
                type,
                same -> ClassModel.isCandidate(type)
                        ? Routing.holders(python.engine().target(type, python.options()))
                        : List.of());
    }

    private @Nullable Object[] arguments(@Nullable Object[] given, Plan planned) {
        int fixed = planned.parameters.size();
        Object rest = signature.spread() ? given[signature.parameters().size() - 1] : null;
        @Nullable Object[] arguments = new Object[OWN + fixed + (rest != null ? Array.getLength(rest) : 0)];
        arguments[0] = new SendAs.Plain(function.getAsLong());
        arguments[1] = planned.wanted;
        arguments[2] = new SendAs.Plain(Dispatcher.inCallback());
        arguments[3] = new SendAs.Plain(python.hasOwnThread());
        for (int i = 0; i < fixed; i++) {
            SentArgument parameter = planned.parameters.get(i);
            arguments[OWN + i] = parameter.form(given[parameter.argument().index()]);
        }
        for (int i = fixed; OWN + i < arguments.length; i++) {
            arguments[OWN + i] = new SendAs.Named("args[" + i + "]", Array.get(rest, i - fixed));
        }
        return arguments;
    }

    private Plan plan(PyTarget owner) {
        Engine engine = python.engine();
        PyTarget declared = signature.result(owner);
        PyTarget result = engine.target(declared, declared.options());
        List<SentArgument> parameters = binding.arguments().stream()
                .map(argument -> SentArgument.of(argument, signature.parameter(owner, argument.index())))
                .toList();
        Raises.Guard guard = binding.raises().guard(python, owner);
        Predicate<Class<?>> usesPython = engine::hasRuleThatUsesPython;
        boolean onlyData = !python.runtime().isEmbedded()
                && Stream.concat(Stream.of(result), guard.targets())
                        .noneMatch(each -> Routing.mayHoldHandles(each, usesPython))
                && parameters.stream().noneMatch(parameter -> Routing.needsHome(parameter.type(), usesPython));
        List<Integer> searched = IntStream.range(
                        0,
                        python.runtime().isEmbedded()
                                ? 0
                                : signature.parameters().size())
                .filter(i -> Routing.mayHoldHandles(signature.parameter(owner, i), type -> type == Object.class))
                .boxed()
                .toList();
        return new Plan(
                result,
                signature.returnedClass(),
                signature.returnsUnit(),
                new SendAs.Plain(wanted(result)),
                parameters,
                guard,
                onlyData,
                searched);
    }

    /** As {@link Binding#CALL} takes it. */
    private String wanted(PyTarget result) {
        return switch (signature.delivery()) {
            case VALUE -> "value";
            case MANY -> "items";
            default -> result.type() == Py.class || result.untyped() == PyOptions.Untyped.HANDLE ? "handle" : "future";
        };
    }

    /** @param reader what its conversion reads first */
    private record Expected(PythonType type, PyReader reader) {

        /** Only the built-in classes have the same key in every process. */
        boolean isIn(Interpreter interpreter) {
            return type.key() <= PythonTypes.FROZENSET
                    || type.equals(interpreter.types().get(type.key()));
        }
    }

    /** @param searched the parameters that could hold a handle, which decides the process */
    private record Plan(
            PyTarget result,
            Class<?> returned,
            boolean unit,
            SendAs.Plain wanted,
            List<SentArgument> parameters,
            Raises.Guard guard,
            boolean onlyData,
            List<Integer> searched) {}
}
