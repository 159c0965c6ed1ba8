package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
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
        BoundPython python = place(type, anywhere, placeholders);
        Map<Method, Long> keys = new HashMap<>();
        Interfaces.abstractMethods(type).forEach(method -> keys.put(method, python.lastingKey()));
        Map<Method, Binding> bindings = python.inEachProcess(there -> {
            try (Handle imported = load(type, module, thread, there)) {
                Map<Method, Binding> matched = match(type, imported, module, thread.isEmpty());
                matched.forEach(
                        (method, binding) -> binding.install(imported, requireNonNull(keys.get(method)), false));
                return matched;
            }
        });
        Supplier<PyTarget> owner = () -> python.engine().target(type, python.options());
        Map<Method, ModuleMethod> methods = new HashMap<>();
        bindings.forEach((method, binding) -> methods.put(
                method,
                new ModuleMethod(
                        new MethodModel(type, owner, binding, python, placeholders),
                        new Installed(requireNonNull(keys.get(method)), null, () -> {}),
                        python)));
        return type.cast(Interfaces.proxy(
                "Python module " + module,
                (proxy, method, arguments) ->
                        requireNonNull(methods.get(method)).invoke(arguments),
                type));
    }

    /** Where the interface's annotation says that its module lives. */
    public static BoundPython place(Class<?> type, BoundPython anywhere, UnaryOperator<String> placeholders) {
        PythonModule module = type.getAnnotation(PythonModule.class);
        return anywhere.place(
                placeholders.apply(module.value()),
                placeholders.apply(module.group()),
                placeholders.apply(module.thread()));
    }

    private static Handle load(Class<?> type, String module, String thread, BoundPython python) {
        Handle imported;
        try {
            imported = python.holdPlain("importlib:import_module", module);
        } catch (PyException e) {
            throw new PythonEnvironmentException(
                    type.getName() + " needs the Python module '" + module + "', which cannot be imported:\n\n"
                            + e.getTraceback(),
                    advice(e, python),
                    e);
        }
        if (!thread.isEmpty() && !Binding.wasImportedHere(module, python)) {
            throw new PythonEnvironmentException(
                    type.getName() + " wants the thread '" + thread + "' for the Python module '" + module
                            + "', which another thread has already imported.",
                    "Give the module that imports it the same thread, or make the bean that does so depend on "
                            + type.getSimpleName() + ".");
        }
        return imported;
    }

    private static String advice(PyException failure, BoundPython python) {
        boolean missing = failure.getPythonType().endsWith("ImportError")
                || failure.getPythonType().endsWith("ModuleNotFoundError");
        if (missing) {
            String prefix = python.runtime().propertyPrefix();
            return "Put the module under " + prefix + ".path, and what it imports into " + prefix + ".requirements.";
        }
        return "Correct what the module does when it is imported."
                + (python.runtime().isEmbedded()
                        ? ""
                        : " With pyconvert.processes, every process imports it, and so does each successor. What only"
                                + " one may do, such as binding a port, belongs in a function.");
    }

    private static Map<Method, Binding> match(Class<?> type, Handle imported, String module, boolean anyProcess) {
        List<String> problems = new ArrayList<>();
        Map<Method, Binding> bindings = Methods.bind(
                type,
                Interfaces.abstractMethods(type),
                imported,
                module,
                anyProcess && imported.python().runtime().hasSeveralProcesses(),
                (method, problem) -> problems.add(problem));
        if (!problems.isEmpty()) {
            throw new PythonEnvironmentException(
                    type.getName() + " does not match the Python module '" + module + "':\n\n    "
                            + String.join("\n    ", problems),
                    "Change the methods or the functions, or use @PyName and @PyKeyword.");
        }
        return bindings;
    }
}
