package io.github.pyconvert.view.objects;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.runtime.Failures;
import io.github.pyconvert.runtime.Handle;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes views of single objects. Each takes over the handle that it is given. */
public final class ObjectViews {

    private ObjectViews() {}

    /** A Python callable as a functional interface. */
    public static Object function(Py value, PyTarget target) {
        Handle callable = Handle.of(value);
        Method method = requireNonNull(Interfaces.functionalMethod(target.type()));
        PyTarget result = target.resolve(
                method.getAnnotatedReturnType(), method.getDeclaringClass(), List.of(method.getAnnotations()));
        result = callable.python().engine().target(result, result.options());
        return Interfaces.proxy(
                target + " in Python", new PythonFunction(callable, result), target.type(), PyWrapper.class);
    }

    /** A Java exception that is passing through Python is itself again. */
    public static Throwable exception(Py value) {
        Handle handle = Handle.of(value);
        return Failures.build(
                handle.python().interpreter(),
                (List<?>) requireNonNull(handle.python().ask(Failures.DESCRIBE, handle, new SendAs.Plain(List.of()))),
                handle);
    }

    private record PythonFunction(Handle callable, PyTarget result) implements InvocationHandler {

        @Override
        public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments) {
            if (method.getDeclaringClass() == PyWrapper.class) {
                return callable;
            }
            return callable.python().run("call", () -> callable.call(arguments).intoResult(result));
        }
    }
}
