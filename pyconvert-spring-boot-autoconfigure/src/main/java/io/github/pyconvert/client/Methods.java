package io.github.pyconvert.client;

import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import java.lang.reflect.Method;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.springframework.boot.convert.DurationStyle;

/** Matches the methods of an interface with those of a module or an object. */
final class Methods {

    private Methods() {}

    /**
     * Runs on a lane.
     *
     * @param problems told of each method that does not match, which is then left out
     */
    static Map<Method, Binding> bind(
            Class<?> type, List<Method> methods, Handle owner, String label, Consumer<String> problems) {
        Map<Method, Binding> bindings = new HashMap<>();
        for (Method method :
                methods.stream().sorted(Comparator.comparing(Method::getName)).toList()) {
            try {
                bindings.put(method, Binding.of(owner, label, type, method));
            } catch (IllegalArgumentException e) {
                problems.accept(method.getName() + ": " + e.getMessage());
            }
        }
        return bindings;
    }

    /** With the time limit that the method or its interface asks for. */
    static BoundPython timed(BoundPython python, Class<?> type, Method method, UnaryOperator<String> placeholders) {
        PyTimeout own = method.isAnnotationPresent(PyTimeout.class)
                ? method.getAnnotation(PyTimeout.class)
                : type.getAnnotation(PyTimeout.class);
        return own == null
                ? python
                : python.withTimeout(DurationStyle.detectAndParse(placeholders.apply(own.value()), ChronoUnit.SECONDS));
    }
}
