package io.github.pyconvert.rules.wrappers;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.runtime.Callback;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Calls the method or constructor that Python's arguments fit best. */
final class Overloads {

    private static final List<Class<?>> FOR_INT =
            List.of(Long.class, Integer.class, BigInteger.class, Short.class, Byte.class, Double.class);

    private Overloads() {}

    static @Nullable Object call(
            List<? extends Executable> overloads, @Nullable Object self, PyTarget owner, Callback call)
            throws Throwable {
        List<Executable> fitting = new ArrayList<>(overloads);
        fitting.removeIf(each -> each.isVarArgs()
                ? call.count() < each.getParameterCount() - 1
                : call.count() != each.getParameterCount());
        if (fitting.isEmpty()) {
            throw new UnsupportedOperationException(
                    "Nothing takes " + call.count() + " argument(s) among " + overloads);
        } else if (fitting.size() == 1) {
            return invoke(fitting.get(0), self, arguments(fitting.get(0), owner, call, false), owner, call);
        }
        @Nullable
        Object[] naturals = IntStream.range(0, call.count())
                .<@Nullable Object>mapToObj(i -> Arguments.natural(call, i))
                .toArray();
        fitting.sort(Comparator.<Executable>comparingInt(each -> distance(each, naturals))
                .thenComparing(Executable::toString));
        PyConversionException first = null;
        // An overload that takes the values as they are beats a nearer one that needs a cast.
        for (boolean strict : List.of(true, false)) {
            for (Executable candidate : fitting) {
                @Nullable Object[] arguments;
                try {
                    arguments = arguments(candidate, owner, call, strict);
                } catch (PyConversionException e) {
                    first = first != null ? first : e;
                    continue;
                }
                return invoke(candidate, self, arguments, owner, call);
            }
        }
        throw requireNonNull(first);
    }

    static PyTarget parameter(Executable executable, int index, PyTarget owner) {
        // The declared type may be an interface whose type arguments the implementing class does not know.
        Executable declared = executable instanceof Method method
                        && !method.getDeclaringClass().isAssignableFrom(owner.type())
                ? Objects.requireNonNullElse(
                        ClassUtils.getMethodIfAvailable(owner.type(), method.getName(), method.getParameterTypes()),
                        method)
                : executable;
        Parameter parameter = declared.getParameters()[index];
        return owner.resolve(
                parameter.getAnnotatedType(), declared.getDeclaringClass(), List.of(parameter.getAnnotations()));
    }

    private static @Nullable Object invoke(
            Executable executable, @Nullable Object self, @Nullable Object[] arguments, PyTarget owner, Callback call)
            throws Throwable {
        int fixed = arguments.length - (executable.isVarArgs() ? 1 : 0);
        return FilledArrays.around(call, arguments, fixed, () -> invoke(executable, self, arguments, owner));
    }

    private static @Nullable Object invoke(
            Executable executable, @Nullable Object self, @Nullable Object[] arguments, PyTarget owner)
            throws Throwable {
        try {
            if (executable instanceof Method method) {
                return typedResult(method, method.invoke(self, arguments), owner);
            }
            // Whoever constructs an object wants the object, not a copy of what it holds.
            return ToPython.view(((Constructor<?>) executable).newInstance(arguments));
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
    }

    static @Nullable Object typedResult(Method method, @Nullable Object result, PyTarget owner) {
        return method.getGenericReturnType() instanceof ParameterizedType
                ? ObjectOperations.typed(
                        result, owner.resolve(method.getAnnotatedReturnType(), method.getDeclaringClass(), List.of()))
                : result;
    }

    static @Nullable Object[] arguments(Executable executable, PyTarget owner, Callback call, boolean strict) {
        @Nullable Object[] arguments = new Object[executable.getParameterCount()];
        for (int i = 0; i < arguments.length; i++) {
            PyTarget target = parameter(executable, i, owner);
            if (executable.isVarArgs() && i == arguments.length - 1) {
                arguments[i] =
                        Array.newInstance(executable.getParameterTypes()[i].getComponentType(), call.count() - i);
                for (int j = i; j < call.count(); j++) {
                    Array.set(arguments[i], j - i, argument(call, j, target.component(), strict));
                }
            } else {
                arguments[i] = argument(call, i, target, strict);
            }
        }
        return arguments;
    }

    private static @Nullable Object argument(Callback call, int index, PyTarget target, boolean strict) {
        return call.argument(
                index,
                target,
                strict ? target.options().text(false).boolIsInt(false).lossy(false) : target.options());
    }

    private static int distance(Executable executable, @Nullable Object[] naturals) {
        Class<?>[] types = executable.getParameterTypes();
        int distance = executable.isVarArgs() ? 100 : 0;
        for (int i = 0; i < naturals.length; i++) {
            boolean spread = executable.isVarArgs() && i >= types.length - 1;
            distance += distance(
                    naturals[i],
                    ClassUtils.resolvePrimitiveIfNecessary(
                            spread ? types[types.length - 1].getComponentType() : types[i]));
        }
        return distance;
    }

    private static int distance(@Nullable Object natural, Class<?> type) {
        if (natural == null) {
            return type == Object.class ? 0 : 1;
        } else if (natural instanceof Long && FOR_INT.contains(type)) {
            return FOR_INT.indexOf(type);
        } else if (natural instanceof Py || natural instanceof PyWrapper || natural instanceof ByteBuffer) {
            return type == Object.class ? 10 : type.isInterface() ? 1 : 2;
        }
        return natural.getClass() == type ? 0 : type == Object.class ? 10 : type.isInstance(natural) ? 6 : 20;
    }
}
