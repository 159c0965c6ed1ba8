package io.github.pyconvert.client;

import io.github.pyconvert.runtime.Handle;
import java.lang.reflect.Method;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.springframework.util.Assert;

/** Matches the methods of an interface with those of a module or an object. */
final class Methods {

    private Methods() {}

    /**
     * Runs on a lane.
     *
     * @param oneOfMany whether each process has its own owner, and a call may go to any
     * @param problems told of each method that does not match, which is then left out
     */
    static Map<Method, Binding> bind(
            Class<?> type,
            List<Method> methods,
            Handle owner,
            String label,
            boolean oneOfMany,
            BiConsumer<Method, String> problems) {
        Map<Method, Binding> bindings = new HashMap<>();
        for (Method method :
                methods.stream().sorted(Comparator.comparing(Method::getName)).toList()) {
            try {
                Binding binding = Binding.of(owner, label, type, method);
                Assert.isTrue(
                        !oneOfMany || !binding.access().isChange(),
                        "each process has its own " + label + ", and this would change only one of them");
                bindings.put(method, binding);
            } catch (IllegalArgumentException e) {
                problems.accept(method, method.getName() + ": " + e.getMessage());
            }
        }
        return bindings;
    }
}
