package io.github.pyconvert.client;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyView;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Callback;
import io.github.pyconvert.runtime.Engine;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.nio.Buffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/** One method of a {@link PythonModule} interface. The call and both conversions take one hop to the pool. */
final class ModuleMethod {

    /** How many arguments {@link Binding#CALL} takes before those of the application's own. */
    private static final int OWN = 3;

    private final Binding binding;
    private final BoundPython python;
    private final boolean asynchronous;

    /** Worked out on the first call, so that a rule bean may depend on the interface. */
    private final SingletonSupplier<Plan> plan;

    ModuleMethod(Class<?> type, Method method, Binding binding, BoundPython python) {
        this.binding = binding;
        this.python = python;
        Class<?> returned = method.getReturnType();
        this.asynchronous =
                returned == CompletableFuture.class || returned == CompletionStage.class || returned == Future.class;
        this.plan = SingletonSupplier.of(() -> plan(type, method));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The proxy returns it.
    @Nullable
    Object invoke(@Nullable Object[] given) {
        Plan planned = plan.obtain();
        @Nullable Object[] arguments = arguments(given, planned);
        if (asynchronous) {
            return new AsyncCall(python, binding.name(), result -> result.intoResult(planned.result)).start(arguments);
        }
        return python.run(
                binding.name(), () -> python.call(Binding.CALL, arguments).intoResult(planned.result));
    }

    private @Nullable Object[] arguments(@Nullable Object[] given, Plan planned) {
        int fixed = planned.parameters.size();
        Object rest = binding.spread() ? given[given.length - 1] : null;
        @Nullable Object[] arguments = new Object[OWN + fixed + (rest != null ? Array.getLength(rest) : 0)];
        arguments[0] = new SendAs.Plain(binding.function().address().key());
        arguments[1] = new SendAs.Plain(!asynchronous);
        arguments[2] = new SendAs.Plain(Callback.isActive());
        for (int i = 0; i < fixed; i++) {
            Sent parameter = planned.parameters.get(i);
            arguments[OWN + i] = parameter.form(given[parameter.argument.index()]);
        }
        for (int i = fixed; OWN + i < arguments.length; i++) {
            arguments[OWN + i] = new SendAs.Named("args[" + i + "]", Array.get(rest, i - fixed));
        }
        return arguments;
    }

    private Plan plan(Class<?> type, Method method) {
        Engine engine = python.engine();
        PyTarget owner = engine.target(type, python.options());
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
        List<Sent> parameters = binding.arguments().stream()
                .map(argument -> Sent.of(
                        argument,
                        owner.resolve(argument.parameter().getAnnotatedType(), method.getDeclaringClass(), List.of())))
                .toList();
        return new Plan(engine.target(result, result.options()), parameters);
    }

    private record Plan(PyTarget result, List<Sent> parameters) {}

    /** How one parameter goes to Python. */
    private record Sent(Binding.Argument argument, PyTarget type, String name, boolean view, boolean generic) {

        static Sent of(Binding.Argument argument, PyTarget type) {
            Parameter parameter = argument.parameter();
            String name = parameter.isNamePresent() ? parameter.getName() : "args[" + argument.index() + "]";
            boolean generic = type.type().getTypeParameters().length > 0;
            return new Sent(argument, type, name, parameter.isAnnotationPresent(PyView.class), generic);
        }

        ToPython form(@Nullable Object value) {
            Object content = value instanceof Optional<?> optional
                            && !argument.bulkForm().isEmpty()
                    ? optional.orElse(null)
                    : value;
            return new SendAs.Named(
                    name, content == null ? null : view ? ToPython.view(typed(content)) : bulk(content));
        }

        private Object bulk(Object value) {
            boolean inPython = value instanceof Py || value instanceof PyWrapper;
            if (argument.bulkForm().equals("ndarray")
                    && !inPython
                    && (value.getClass().isArray() || value instanceof Collection || value instanceof Buffer)) {
                return ToPython.ndarray(value);
            } else if (argument.bulkForm().equals("frame") && !inPython) {
                return frame(value);
            }
            return typed(value);
        }

        private Object frame(Object value) {
            if (value instanceof Object[] rows) {
                return new SendAs.DataFrame(Arrays.asList(rows), rows.getClass().getComponentType());
            } else if (value instanceof Iterable<?> rows) {
                Class<?> row = type.argument(Iterable.class, 0).type();
                return new SendAs.DataFrame(rows, row.isRecord() || Property.isBean(row) ? row : null);
            }
            return value instanceof ToPython ? value : ToPython.call("pandas:DataFrame", ToPython.copy(value));
        }

        private Object typed(Object value) {
            return generic ? new SendAs.Typed(value, type) : value;
        }
    }
}
