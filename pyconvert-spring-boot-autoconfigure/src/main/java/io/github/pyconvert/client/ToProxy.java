package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyClass;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.Handle;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Converts the objects of one class to one interface. It checks the methods once for each shape that they come in. */
final class ToProxy implements PyConversion {

    /** More would be objects whose attributes come and go. */
    private static final int MOST_SHAPES = 64;

    private final PyTarget target;
    private final UnaryOperator<String> placeholders;
    private final Function<InvocationHandler, Object> maker;

    /** The methods that are checked when an object is converted. */
    private final List<Method> checked;

    /** The one method that a callable must have, or be left to the rule that calls it. */
    private final @Nullable Method required;

    /** {@code null} if the class alone decides. */
    private final @Nullable PyReader shapes;

    private final Map<Object, ClassBindings> byShape = new ConcurrentHashMap<>();

    ToProxy(PyTarget target, UnaryOperator<String> placeholders, @Nullable Method required) {
        boolean named = target.type().isAnnotationPresent(PyClass.class);
        this.target = target;
        this.placeholders = placeholders;
        this.maker = ObjectProxy.maker(target.type());
        this.required = required;
        // A method that must not block cannot wait to be bound on its first call.
        this.checked = ObjectProxy.toBind(target.type()).stream()
                .filter(method -> !named || !blocks(method))
                .toList();
        this.shapes = named ? null : reader(target.type(), checked);
    }

    @Override
    public Object convert(Py value, PyContext context) {
        Object shape = shapes != null ? context.read(value, shapes).scalar(0) : "";
        ClassBindings bindings = shape != null ? byShape.get(shape) : null;
        if (bindings == null && required != null && !Binding.exists(Handle.of(value), required)) {
            return context.decline();
        }
        Handle object = Handle.of(context.keep(value));
        boolean alone = bindings == null && (shape == null || byShape.size() >= MOST_SHAPES);
        if (bindings == null) {
            bindings = new ClassBindings(context.target(), placeholders);
            List<String> problems = bindings.add(checked, object);
            if (!problems.isEmpty() && shapes != null) {
                bindings.release();
                object.close();
                return context.decline(String.join("; ", problems));
            } else if (!alone) {
                byShape.put(requireNonNull(shape), bindings);
            }
        }
        return maker.apply(new ObjectProxy(target, bindings.of(object, alone)));
    }

    private static boolean blocks(Method method) {
        try {
            return Signature.of(method).delivery() == Signature.Delivery.VALUE;
        } catch (IllegalArgumentException reportedOnTheFirstCall) {
            return true;
        }
    }

    private static PyReader reader(Class<?> type, List<Method> methods) {
        List<List<String>> calls = new ArrayList<>();
        Set<String> reads = new TreeSet<>();
        Set<String> overriding = new TreeSet<>(List.of("__wrapped__", "__signature__"));
        for (Method method : methods) {
            Access access;
            try {
                access = Access.of(Signature.of(method));
            } catch (IllegalArgumentException reportedWhenItIsBound) {
                continue;
            }
            (access.isCall() ? overriding : reads).addAll(access.spellings());
            if (access.isCall() && Access.standard(type, method) == null) {
                List<String> spellings = new ArrayList<>(access.spellings());
                if (spellings.isEmpty() || methods.size() == 1) {
                    spellings.add("__call__");
                }
                calls.add(spellings);
            }
        }
        return PyReader.of(
                ObjectProxy.SHAPES,
                Stream.concat(Stream.of(reads, overriding), calls.stream())
                        .map(names -> String.join("\t", names))
                        .collect(Collectors.joining("\n")));
    }
}
