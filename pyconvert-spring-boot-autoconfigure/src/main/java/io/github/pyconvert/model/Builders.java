package io.github.pyconvert.model;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** Recognises builders: Lombok's, and those that are written in the same way. */
final class Builders {

    private Builders() {}

    /** The static method that starts one. */
    static @Nullable Method factory(Class<?> type) {
        return Arrays.stream(type.getDeclaredMethods())
                .filter(method -> List.of("builder", "newBuilder").contains(method.getName())
                        && Modifier.isStatic(method.getModifiers())
                        && method.getParameterCount() == 0
                        && method.trySetAccessible()
                        && build(type, method) != null)
                .findFirst()
                .orElse(null);
    }

    /** The method that ends it, or {@code null} if the creator gives no builder. */
    static @Nullable Method build(Class<?> type, Executable creator) {
        return !(creator instanceof Method factory) || type.isAssignableFrom(factory.getReturnType())
                ? null
                : methods(factory, "build", 0)
                        .filter(method -> type.isAssignableFrom(method.getReturnType()))
                        .findFirst()
                        .orElse(null);
    }

    /** The method that takes a property. */
    static @Nullable Method step(Method factory, Declared property) {
        Class<?> held = property.field != null && !Libraries.isImmutables(factory.getDeclaringClass())
                ? property.field.getType()
                : property.rawType();
        return property.javaNames()
                .flatMap(name ->
                        Stream.of(name, "with" + StringUtils.capitalize(name), "set" + StringUtils.capitalize(name)))
                .flatMap(name -> methods(factory, name, 1))
                .filter(method -> ClassUtils.isAssignable(method.getParameterTypes()[0], held))
                .min(Comparator.comparing(method -> method.getParameterTypes()[0] == Object.class))
                .orElse(null);
    }

    /** Whether the builder supplies the property itself. A {@code null} or zero that it merely leaves does not count. */
    static boolean hasDefault(Method factory, Declared property) {
        String name = property.field != null ? property.field.getName() : property.name;
        // What Lombok writes for @Builder.Default and for @Singular.
        if (ReflectionUtils.findMethod(factory.getDeclaringClass(), "$default$" + name) != null
                || methods(factory, "clear" + StringUtils.capitalize(name), 0)
                        .findAny()
                        .isPresent()) {
            return true;
        }
        Field kept = ReflectionUtils.findField(factory.getReturnType(), name);
        try {
            return kept != null
                    && kept.trySetAccessible()
                    && !Objects.equals(kept.get(factory.invoke(null)), Calls.zero(kept.getType()));
        } catch (ReflectiveOperationException e) {
            // It will fail again, with its reason, if a value is ever built.
            return false;
        }
    }

    private static Stream<Method> methods(Method factory, String name, int parameters) {
        return Arrays.stream(ReflectionUtils.getAllDeclaredMethods(factory.getReturnType()))
                .filter(method -> method.getName().equals(name)
                        && method.getParameterCount() == parameters
                        && !Modifier.isPrivate(method.getModifiers())
                        && !Modifier.isStatic(method.getModifiers())
                        && method.trySetAccessible());
    }
}
