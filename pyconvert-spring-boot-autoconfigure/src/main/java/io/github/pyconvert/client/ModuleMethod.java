package io.github.pyconvert.client;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Engine;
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
import java.util.function.Supplier;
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
        Class<?> returned = method.getReturnType();
        this.asynchronous =
                returned == CompletableFuture.class || returned == CompletionStage.class || returned == Future.class;
        this.plan = SingletonSupplier.of(() -> plan(type.get(), method));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The proxy returns it.
    @Nullable
    Object invoke(@Nullable Object[] given) {
        Plan planned = plan.obtain();
        @Nullable Object[] arguments = arguments(given, planned);
        BoundPython at = python.near(given);
        if (asynchronous) {
            return new AsyncCall(at, binding.name(), result -> result.intoResult(planned.result)).start(arguments);
        }
        return at.run(binding.name(), () -> at.call(Binding.CALL, arguments).intoResult(planned.result));
    }

    private @Nullable Object[] arguments(@Nullable Object[] given, Plan planned) {
        int fixed = planned.parameters.size();
        Object rest = binding.spread() ? given[given.length - 1] : null;
        @Nullable Object[] arguments = new Object[OWN + fixed + (rest != null ? Array.getLength(rest) : 0)];
        arguments[0] = function;
        arguments[1] = new SendAs.Plain(!asynchronous);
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
        return new Plan(engine.target(result, result.options()), parameters);
    }

    private record Plan(PyTarget result, List<SentArgument> parameters) {}
}
