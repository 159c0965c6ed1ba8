package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.Lease;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.springframework.util.Assert;

/** An interface's methods, bound once for all the objects that match it in the same way. */
final class ClassBindings {

    private final PyTarget target;
    private final UnaryOperator<String> placeholders;
    private final Map<Method, Bound> methods = new ConcurrentHashMap<>();

    ClassBindings(PyTarget target, UnaryOperator<String> placeholders) {
        this.target = target;
        this.placeholders = placeholders;
    }

    /** Binds these methods by one of the objects, and returns how it does not match. Runs on a lane. */
    List<String> add(List<Method> wanted, Handle object) {
        List<String> problems = new ArrayList<>();
        BoundPython python = object.python();
        Methods.bind(
                        target.type(),
                        wanted,
                        object,
                        object.type().simpleName(),
                        false,
                        (method, why) -> problems.add(why))
                .forEach((method, binding) -> {
                    MethodModel model = new MethodModel(target.type(), () -> target, binding, python, placeholders);
                    // Any process could bind it again, so this one need not stay for it.
                    Lease function = python.interpreter()
                            .lease(python.interpreter().keys().next())
                            .asReplicated();
                    binding.install(object, function.key(), true);
                    methods.putIfAbsent(method, new Bound(model, function));
                });
        return problems;
    }

    /** One object's use of these methods. With {@code alone}, closing the object releases them too. */
    ObjectProxy.Subject of(Handle object, boolean alone) {
        return new Single(object, alone);
    }

    void release() {
        methods.values().forEach(bound -> bound.function.close());
    }

    private record Bound(MethodModel model, Lease function) {}

    private final class Single implements ObjectProxy.Subject {

        private final Handle object;
        private final boolean alone;
        private boolean closed;

        Single(Handle object, boolean alone) {
            this.object = object;
            this.alone = alone;
        }

        @Override
        public Handle handle() {
            return object;
        }

        @Override
        public boolean isSingle() {
            return true;
        }

        @Override
        public boolean isOpen() {
            return !requireNonNull(object.lease()).isClosed()
                    && !object.python().interpreter().isClosed();
        }

        /** A publisher may be subscribed to after the object has been closed. */
        @Override
        public void requireOpen() {
            object.address();
        }

        @Override
        public ModuleMethod method(Method method) {
            if (!methods.containsKey(method)) {
                List<String> problems = object.python().run("bind", () -> add(List.of(method), object));
                Assert.state(problems.isEmpty(), () -> target + "." + problems.get(0));
            }
            Bound bound = requireNonNull(methods.get(method));
            return new ModuleMethod(
                    bound.model, new Installed(bound.function.key(), object, this::requireOpen), object.python());
        }

        @Override
        public void close() {
            synchronized (this) {
                if (closed) {
                    return;
                }
                closed = true;
            }
            try (object) {
                ObjectProxy.callClose(object, target.type());
            } finally {
                if (alone) {
                    release();
                }
            }
        }
    }
}
