package io.github.pyconvert.view.internal;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.value.internal.Interfaces;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A Python callable as a functional interface. */
record PythonFunction(Handle callable, PyTarget result) implements InvocationHandler {

    static Object implement(Handle callable, PyTarget target) {
        Method method = requireNonNull(Interfaces.functionalMethod(target.type()));
        PyTarget result = target.resolve(
                method.getAnnotatedReturnType(), method.getDeclaringClass(), List.of(method.getAnnotations()));
        result = callable.python().engine().target(result, result.options());
        return Interfaces.proxy(
                target + " in Python", new PythonFunction(callable, result), target.type(), PyWrapper.class);
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) {
        if (method.getDeclaringClass() == PyWrapper.class) {
            return callable;
        }
        BoundPython python = callable.python();
        return python.run("call", () -> {
            try (Handle returned = callable.call(arguments)) {
                return result.boxedType() == Void.class ? null : python.engine().toJava(returned, result);
            }
        });
    }
}
