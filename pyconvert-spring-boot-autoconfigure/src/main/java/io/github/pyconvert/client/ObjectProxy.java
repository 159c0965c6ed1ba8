package io.github.pyconvert.client;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.Lease;
import io.github.pyconvert.runtime.pool.Lane;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Python object behind an interface. It goes back to Python as that object. */
final class ObjectProxy implements InvocationHandler {

    private final Handle object;
    private final Map<Method, ModuleMethod> methods = new HashMap<>();
    private final List<Lease> functions = new ArrayList<>();
    private final AtomicBoolean closed = new AtomicBoolean();

    private ObjectProxy(Handle object) {
        this.object = object;
    }

    /** The proxy, or a decline that names each method which the object lacks. Runs on a lane. */
    static Object bind(Py value, PyContext context, UnaryOperator<String> placeholders) {
        PyTarget target = context.target();
        ObjectProxy handler = new ObjectProxy(Handle.of(context.keep(value)));
        List<String> problems = new ArrayList<>();
        Map<Method, Binding> bindings = Methods.bind(
                target.type(),
                toBind(target.type()),
                handler.object,
                value.type().simpleName(),
                problems::add);
        if (!problems.isEmpty()) {
            handler.object.close();
            return context.decline(String.join("; ", problems));
        }
        BoundPython python = handler.object.python();
        bindings.forEach((method, binding) -> {
            Lease function =
                    python.interpreter().lease(python.interpreter().keys().next());
            handler.functions.add(function);
            binding.install(handler.object, function.key());
            handler.methods.put(
                    method,
                    new ModuleMethod(
                            () -> target,
                            binding,
                            new Installed(function.key(), handler::requireOpen),
                            MethodSettings.of(python, target.type(), method, placeholders)));
        });
        return proxy(target, handler);
    }

    static Object proxy(PyTarget target, InvocationHandler handler) {
        return Interfaces.proxy(
                target + " in Python",
                handler,
                Stream.of(target.type(), PyWrapper.class).distinct().toArray(Class<?>[]::new));
    }

    /** The methods that the object must have. It need not have {@code close}. */
    static List<Method> toBind(Class<?> type) {
        return Interfaces.abstractMethods(type).stream()
                .filter(method -> !isOwn(method))
                .toList();
    }

    /** Calls the object's own way to close, if it has one and its Python is still there. */
    static void callClose(Handle object) {
        BoundPython python = object.python();
        if (!python.interpreter().isClosed()) {
            python.runToClose(
                    object.type().simpleName() + ".close",
                    () -> python.askPlain(Binding.CLOSE, object, Lane.inCallback(), python.hasOwnThread()));
        }
    }

    private static boolean isOwn(Method method) {
        return method.getDeclaringClass() == PyWrapper.class
                || (method.getName().equals("close")
                        && method.getParameterCount() == 0
                        && method.getReturnType() == void.class
                        && !method.isAnnotationPresent(PyName.class));
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) {
        ModuleMethod bound = methods.get(method);
        if (bound != null) {
            requireOpen();
            return bound.invoke(arguments);
        } else if (method.getDeclaringClass() == PyWrapper.class) {
            return object;
        } else if (closed.compareAndSet(false, true)) {
            close();
        }
        return null;
    }

    /** A publisher may be subscribed to after the object has been closed. */
    private void requireOpen() {
        object.address();
    }

    private void close() {
        try (object) {
            callClose(object);
        } finally {
            functions.forEach(Lease::close);
        }
    }
}
