package io.github.pyconvert.model;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Reflective calls. */
public final class Calls {

    private Calls() {}

    /** Calls a public method without parameters, of a library that need not be there. */
    public static @Nullable Object on(Object target, String name) {
        Method method = ClassUtils.getMethod(target.getClass(), name, new Class<?>[0]);
        return ReflectionUtils.invokeMethod(
                ClassUtils.getPubliclyAccessibleMethodIfPossible(method, target.getClass()), target);
    }

    /** The same for a static method. */
    public static @Nullable Object onClass(Class<?> type, String name) {
        return ReflectionUtils.invokeMethod(ClassUtils.getMethod(type, name, new Class<?>[0]), null);
    }

    /** Calls a constructor or a static method. */
    public static @Nullable Object create(Executable creator, @Nullable Object... arguments)
            throws ReflectiveOperationException {
        return creator instanceof Constructor<?> constructor
                ? constructor.newInstance(arguments)
                : ((Method) creator).invoke(null, arguments);
    }

    /** The same handle, but what its target throws is wrapped in an {@link InvocationTargetException}. */
    public static MethodHandle asReflectionDoes(MethodHandle target) throws ReflectiveOperationException {
        MethodHandle wrap = MethodHandles.publicLookup()
                .findConstructor(InvocationTargetException.class, MethodType.methodType(void.class, Throwable.class));
        MethodHandle fail = MethodHandles.throwException(target.type().returnType(), InvocationTargetException.class);
        return MethodHandles.catchException(
                target.asFixedArity(), Throwable.class, MethodHandles.filterReturnValue(wrap, fail));
    }

    /** What a field of this type starts as. */
    public static @Nullable Object zero(Class<?> type) {
        return type.isPrimitive() ? Array.get(Array.newInstance(type, 1), 0) : null;
    }

    /** The constructors of a class, and its own static methods that return it. */
    public static Stream<Executable> creators(Class<?> type) {
        Stream<Executable> constructors = Modifier.isAbstract(type.getModifiers()) || type.isEnum()
                ? Stream.of()
                : Stream.of(type.getDeclaredConstructors());
        return Stream.concat(
                        constructors,
                        Arrays.stream(type.getDeclaredMethods())
                                .filter(method -> Modifier.isStatic(method.getModifiers())
                                        && type.isAssignableFrom(method.getReturnType())))
                .filter(creator -> !creator.isSynthetic() && creator.trySetAccessible())
                .sorted(Comparator.comparing(Executable::toString));
    }
}
