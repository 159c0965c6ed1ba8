package io.github.pyconvert.client;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Engine;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.pool.Dispatcher;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/** One method of an interface, for a module or for an object. The call and both conversions take one hop to the pool. */
final class ModuleMethod {

    /** How many arguments {@link Binding#CALL} takes before those of the application's own. */
    private static final int OWN = 4;

    private final Binding binding;
    private final SendAs.Plain function;
    private final BoundPython python;
    private final boolean asynchronous;

    /** Worked out on the first call, so that a rule bean may depend on the interface. */
    private final SingletonSupplier<Plan> plan;

    /** @param function the key of what {@link Binding#install} made */
    ModuleMethod(Supplier<PyTarget> type, Method method, Binding binding, long function, BoundPython python) {
        this.function = new SendAs.Plain(function);
        this.binding = binding;
        this.python = python;
        this.asynchronous = isFuture(method.getReturnType());
        this.plan = SingletonSupplier.of(() -> plan(type.get(), method));
    }

    static boolean isFuture(Class<?> type) {
        return type == CompletableFuture.class || type == CompletionStage.class || type == Future.class;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The proxy returns it.
    @Nullable
    Object invoke(@Nullable Object[] given) {
        Plan planned = plan.obtain();
        @Nullable Object[] arguments = arguments(given, planned);
        Route route = route(given, planned);
        if (asynchronous) {
            return new AsyncCall(route, binding.name(), planned.result).start(arguments);
        }
        return route.python()
                .run(
                        binding.name(),
                        route.worker(),
                        () -> route.arrive().call(Binding.CALL, arguments).intoResult(planned.result));
    }

    private Route route(@Nullable Object[] given, Plan planned) {
        BoundPython near = python.near(given);
        if (python.runtime().isEmbedded() || near.fixed() != null || near.home() != null) {
            return new Route(near, false);
        }
        for (int index : planned.searched) {
            Handle handle = Routing.handleIn(given[index]);
            if (handle != null) {
                return new Route(python.beside(handle.python()), false);
            }
        }
        return new Route(python, planned.onlyData);
    }

    private @Nullable Object[] arguments(@Nullable Object[] given, Plan planned) {
        int fixed = planned.parameters.size();
        Object rest = binding.spread() ? given[given.length - 1] : null;
        @Nullable Object[] arguments = new Object[OWN + fixed + (rest != null ? Array.getLength(rest) : 0)];
        arguments[0] = function;
        arguments[1] = new SendAs.Plain(
                asynchronous
                        ? planned.result.type() == Py.class || planned.result.untyped() == PyOptions.Untyped.HANDLE
                                ? "handle"
                                : "future"
                        : "value");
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

    private Plan plan(PyTarget owner, Method method) {
        Engine engine = python.engine();

        AnnotatedType returned = method.getAnnotatedReturnType();
        List<Annotation> annotations = new ArrayList<>(List.of(method.getAnnotations()));
        PyTarget result;
        if (asynchronous && !(returned instanceof AnnotatedParameterizedType)) {
            result = owner.of(Object.class);
        } else {
            if (asynchronous) {
                // What is said of the future is meant for its value.
                annotations.addAll(List.of(returned.getAnnotations()));
                returned = ((AnnotatedParameterizedType) returned).getAnnotatedActualTypeArguments()[0];
            }
            result = owner.resolve(returned, method.getDeclaringClass(), annotations);
        }
        List<SentArgument> parameters = binding.arguments().stream()
                .map(argument -> SentArgument.of(
                        argument,
                        owner.resolve(argument.parameter().getAnnotatedType(), method.getDeclaringClass(), List.of())))
                .toList();
        PyTarget root = engine.target(result, result.options());
        Predicate<Class<?>> usesPython = engine::hasRuleThatUsesPython;
        boolean onlyData = !python.runtime().isEmbedded()
                && !Routing.mayHoldHandles(root, usesPython)
                && parameters.stream().noneMatch(parameter -> Routing.needsHome(parameter.type(), usesPython));
        List<Integer> searched = IntStream.range(0, python.runtime().isEmbedded() ? 0 : method.getParameterCount())
                .filter(i -> Routing.mayHoldHandles(held(owner, method, i), type -> type == Object.class))
                .boxed()
                .toList();
        return new Plan(root, parameters, onlyData, searched);
    }

    private static PyTarget held(PyTarget owner, Method method, int parameter) {
        return owner.resolve(method.getAnnotatedParameterTypes()[parameter], method.getDeclaringClass(), List.of());
    }

    /** @param searched the parameters that could hold a handle, which decides the process */
    private record Plan(PyTarget result, List<SentArgument> parameters, boolean onlyData, List<Integer> searched) {}
}
