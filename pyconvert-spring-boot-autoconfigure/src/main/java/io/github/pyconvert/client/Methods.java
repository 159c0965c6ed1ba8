package io.github.pyconvert.client;

import io.github.pyconvert.runtime.Handle;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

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
}
