package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyException;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.runtime.BoundPython;
import java.lang.reflect.Method;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.util.Assert;

/** Implements a {@link PythonModule} interface, after checking it against its module. */
public final class PythonModules {

    private PythonModules() {}

    /** Placeholders in the annotations' values are resolved by {@code placeholders}. */
    public static <T> T implement(Class<T> type, BoundPython anywhere, UnaryOperator<String> placeholders) {
        PythonModule annotation = type.getAnnotation(PythonModule.class);
        Assert.isTrue(
                type.isInterface() && annotation != null,
                () -> type.getName() + " is not an interface with @PythonModule");
        String module = placeholders.apply(requireNonNull(annotation).value());
        String thread = placeholders.apply(annotation.thread());
        if (!thread.isEmpty()) {
            anywhere.assignThread(module, thread);
        }
        BoundPython python = anywhere.forModule(module);
        // Importing may load a model, which is no call and has no time limit.
        BoundPython startup = python.withTimeout(Duration.ZERO);
        try {
            startup.importModule(module).close();
        } catch (PyException e) {
            throw new PythonEnvironmentException(
                    type.getName() + " needs the Python module '" + module + "', which cannot be imported:\n\n"
                            + e.getTraceback(),
                    "Put the module under pyconvert.python.path, and what it imports into pyconvert.python.requirements.",
                    e);
        }
        if (!thread.isEmpty() && !Binding.wasImportedHere(module, startup)) {
            throw new PythonEnvironmentException(
                    type.getName() + " wants the thread '" + thread + "' for the Python module '" + module
                            + "', which another thread has already imported.",
                    "Give the module that imports it the same thread, or make the bean that does so depend on "
                            + type.getSimpleName() + ".");
        }
        Map<Method, ModuleMethod> methods = new HashMap<>();
        List<String> problems = new ArrayList<>();
        for (Method method : Interfaces.abstractMethods(type)) {
            try {
                Binding binding = Binding.of(module, method, startup);
                methods.put(
                        method,
                        new ModuleMethod(
                                type,
                                method,
                                binding,
                                python.withTimeout(timeout(type, method, python, placeholders))));
            } catch (IllegalArgumentException e) {
                problems.add("    " + method.getName() + ": " + e.getMessage());
            }
        }
        if (!problems.isEmpty()) {
            throw new PythonEnvironmentException(
                    type.getName() + " does not match the Python module '" + module + "':\n\n"
                            + problems.stream().sorted().collect(Collectors.joining("\n")),
                    "Change the methods or the functions, or use @PyName and @PyKeyword.");
        }
        return type.cast(Interfaces.proxy(
                "Python module " + module,
                (proxy, method, arguments) ->
                        requireNonNull(methods.get(method)).invoke(arguments),
                type));
    }

    private static Duration timeout(
            Class<?> type, Method method, BoundPython python, UnaryOperator<String> placeholders) {
        PyTimeout own = method.isAnnotationPresent(PyTimeout.class)
                ? method.getAnnotation(PyTimeout.class)
                : type.getAnnotation(PyTimeout.class);
        return own != null
                ? DurationStyle.detectAndParse(placeholders.apply(own.value()), ChronoUnit.SECONDS)
                : python.timeout();
    }
}
