package io.github.pyconvert.rules.wrappers;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.model.Interfaces;
import io.github.pyconvert.model.Names;
import io.github.pyconvert.model.Property;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** The public fields and methods of a class, under their Java names and in snake_case. */
final class Members {

    private static final AtomicLong KEYS = new AtomicLong();
    private static final ClassValue<Members> OF_INSTANCES = cache(false);
    private static final ClassValue<Members> OF_CLASSES = cache(true);

    private final long key = KEYS.incrementAndGet();
    final String name;
    private final Map<String, List<Method>> methods = new TreeMap<>();
    private final Map<String, Field> fields = new TreeMap<>();
    private final @Nullable Method function;
    private @Nullable MethodHandle functionHandle;

    private Members(Class<?> type, boolean staticOnly) {
        this.function = staticOnly ? null : findFunction(type);
        boolean nameless = type.isSynthetic() || type.isAnonymousClass() || Proxy.isProxyClass(type);
        this.name = nameless && function != null
                ? function.getDeclaringClass().getSimpleName()
                : nameless ? "Object" : type.getSimpleName();
        List<Method> all = Arrays.stream(type.getMethods())
                .filter(method -> !staticOnly || Modifier.isStatic(method.getModifiers()))
                .toList();
        for (Method method : all) {
            Method callable = ClassUtils.getPubliclyAccessibleMethodIfPossible(method, type);
            if (!isShadowedBridge(method, all) && callable.trySetAccessible()) {
                methods.computeIfAbsent(method.getName(), each -> new ArrayList<>())
                        .add(callable);
            }
        }
        Arrays.stream(type.getFields())
                .filter(field -> (!staticOnly || Modifier.isStatic(field.getModifiers())) && field.trySetAccessible())
                .forEach(field -> fields.putIfAbsent(field.getName(), field));
        Map.copyOf(methods).forEach((javaName, overloads) -> methods.putIfAbsent(Names.snakeCase(javaName), overloads));
        Map.copyOf(fields).forEach((javaName, field) -> fields.putIfAbsent(Names.snakeCase(javaName), field));
    }

    static Members of(Class<?> type) {
        return OF_INSTANCES.get(type);
    }

    static Members statics(Class<?> type) {
        return OF_CLASSES.get(type);
    }

    /** What Python caches these members under. */
    long key() {
        return key;
    }

    /** The method that calling the object runs, if it is a function. */
    @Nullable
    Method function() {
        return function;
    }

    MethodHandle functionHandle() throws IllegalAccessException {
        MethodHandle known = functionHandle;
        if (known == null) {
            functionHandle = known = MethodHandles.lookup().unreflect(requireNonNull(function));
        }
        return known;
    }

    List<Method> methods(String member) {
        return methods.getOrDefault(member, List.of());
    }

    Field field(String member) {
        return requireNonNull(fields.get(member));
    }

    /** Whether each name is a method. A method hides a field of its name. */
    Map<String, Boolean> kinds() {
        Map<String, Boolean> kinds = new TreeMap<>();
        fields.keySet().forEach(member -> kinds.put(member, false));
        methods.keySet().forEach(member -> kinds.put(member, true));
        return kinds;
    }

    private static ClassValue<Members> cache(boolean staticOnly) {
        return new ClassValue<>() {
            @Override
            protected Members computeValue(Class<?> type) {
                return new Members(type, staticOnly);
            }
        };
    }

    private static boolean isShadowedBridge(Method method, List<Method> all) {
        return method.isBridge()
                && all.stream()
                        .anyMatch(other -> !other.isBridge()
                                && other.getName().equals(method.getName())
                                && other.getParameterCount() == method.getParameterCount());
    }

    /** Having {@code Comparable} or {@code Iterable} does not make an object a function, though each has one method. */
    private static @Nullable Method findFunction(Class<?> type) {
        return ClassUtils.getAllInterfacesForClassAsSet(type).stream()
                .filter(face -> type.isSynthetic()
                        || face.isAnnotationPresent(FunctionalInterface.class)
                        || !Property.isPlatformClass(face))
                .filter(face -> type.isSynthetic()
                        || !Property.isPlatformClass(type)
                        || face.getPackageName().startsWith("java.util"))
                .map(Interfaces::functionalMethod)
                .filter(method -> method != null && method.trySetAccessible())
                .findFirst()
                .orElse(null);
    }
}
