package io.github.pyconvert.model;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Functional interfaces and dynamic proxies. */
public final class Interfaces {

    private Interfaces() {}

    /** The one abstract method of a functional interface. {@code null} for any other type. */
    public static @Nullable Method functionalMethod(Class<?> type) {
        if (!type.isInterface() || type.isSealed() || type.isAnnotation()) {
            return null;
        }
        List<Method> methods = abstractMethods(type);
        return methods.size() == 1 ? methods.get(0) : null;
    }

    /** The methods that a proxy has to answer, apart from those of {@code Object}. */
    public static List<Method> abstractMethods(Class<?> type) {
        return Arrays.stream(type.getMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers()) && !ReflectionUtils.isObjectMethod(method))
                .toList();
    }

    /** A proxy that runs default methods, has identity equality, and leaves the abstract methods to {@code handler}. */
    public static Object proxy(String description, InvocationHandler handler, Class<?>... types) {
        ClassLoader loader =
                Property.isPlatformClass(types[0]) ? Interfaces.class.getClassLoader() : types[0].getClassLoader();
        Class<?>[] all =
                Stream.concat(Stream.of(types), Anchors.of(types[0]).stream()).toArray(Class<?>[]::new);
        return Proxy.newProxyInstance(loader, all, (proxy, method, given) -> {
            Object[] arguments = given != null ? given : new Object[0];
            if (method.getDeclaringClass() == Object.class) {
                return switch (method.getName()) {
                    case "equals" -> proxy == arguments[0];
                    case "hashCode" -> System.identityHashCode(proxy);
                    default -> description;
                };
            }
            return method.isDefault()
                    ? invokeDefault(proxy, method, arguments)
                    : handler.invoke(proxy, method, arguments);
        });
    }

    private static @Nullable Object invokeDefault(Object proxy, Method method, Object[] arguments) throws Throwable {
        Class<?> owner = method.getDeclaringClass();
        if (Modifier.isPublic(owner.getModifiers())) {
            return InvocationHandler.invokeDefault(proxy, method, arguments);
        }
        return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
                .unreflectSpecial(method, owner)
                .asFixedArity()
                .bindTo(proxy)
                .invokeWithArguments(arguments);
    }
}
