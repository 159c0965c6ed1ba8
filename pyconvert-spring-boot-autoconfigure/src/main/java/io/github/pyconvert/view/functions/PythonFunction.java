package io.github.pyconvert.view.functions;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.runtime.Handle;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A Python callable as a functional interface. */
public record PythonFunction(Handle callable, PyTarget result) implements InvocationHandler {

    public static Object implement(Py value, PyTarget target) {
        Handle callable = Handle.of(value);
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
        return callable.python().run("call", () -> callable.call(arguments).intoResult(result));
    }
}
