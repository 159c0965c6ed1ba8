package io.github.pyconvert.client;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.runtime.wire.Timers;
import java.lang.ref.Cleaner;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The copies of a replicated object behind one interface. It goes back to Python as the copy that is there. */
final class ReplicaProxy implements InvocationHandler {

    private static final Cleaner CLEANER = Cleaner.create(work -> Timers.daemon("pyconvert-cleaner", work));

    private final Replicas replicas;
    private final Map<Method, ModuleMethod> methods = new HashMap<>();

    private ReplicaProxy(Replicas replicas) {
        this.replicas = replicas;
    }

    /** The copies last until it is closed or unreachable. */
    static Object of(Replicas replicas, UnaryOperator<String> placeholders) {
        PyTarget target = replicas.target;
        ReplicaProxy handler = new ReplicaProxy(replicas);
        CLEANER.register(handler, replicas::release);
        replicas.bindings()
                .forEach((method, binding) -> handler.methods.put(
                        method,
                        new ModuleMethod(
                                () -> target,
                                binding,
                                new Installed(replicas.key(method), handler::requireOpen),
                                MethodSettings.of(replicas.python(), target.type(), method, placeholders))));
        return ObjectProxy.proxy(target, handler);
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) {
        ModuleMethod bound = methods.get(method);
        if (bound != null) {
            requireOpen();
            return bound.invoke(arguments);
        } else if (method.getDeclaringClass() == PyWrapper.class) {
            return replicas.here();
        }
        replicas.close(replicas.python().timeout());
        return null;
    }

    private void requireOpen() {
        replicas.requireOpen();
    }
}
