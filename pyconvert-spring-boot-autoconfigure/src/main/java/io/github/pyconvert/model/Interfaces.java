package io.github.pyconvert.model;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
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
        return proxies(types).apply((proxy, method, arguments) -> {
            if (method.getDeclaringClass() != Object.class) {
                return handler.invoke(proxy, method, arguments);
            }
            return switch (method.getName()) {
                case "equals" -> proxy == arguments[0];
                case "hashCode" -> System.identityHashCode(proxy);
                default -> description;
            };
        });
    }

    /** Makes proxies that run default methods, and leave the rest to their handlers. */
    public static Function<InvocationHandler, Object> proxies(Class<?>... types) {
        ClassLoader loader =
                Property.isPlatformClass(types[0]) ? Interfaces.class.getClassLoader() : types[0].getClassLoader();
        Class<?>[] all =
                Stream.concat(Stream.of(types), Anchors.of(types[0]).stream()).toArray(Class<?>[]::new);
        return handler -> Proxy.newProxyInstance(loader, all, new WithDefaults(handler));
    }

    /** The handler of one of those proxies. {@code null} for any other value. */
    public static @Nullable InvocationHandler handlerOf(@Nullable Object value) {
        return value instanceof Proxy
                        && Proxy.isProxyClass(value.getClass())
                        && Proxy.getInvocationHandler(value) instanceof WithDefaults own
                ? own.handler
                : null;
    }

    private record WithDefaults(InvocationHandler handler) implements InvocationHandler {

        @Override
        public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] given) throws Throwable {
            Object[] arguments = given != null ? given : new Object[0];
            return method.isDefault()
                    ? invokeDefault(proxy, method, arguments)
                    : handler.invoke(proxy, method, arguments);
        }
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
