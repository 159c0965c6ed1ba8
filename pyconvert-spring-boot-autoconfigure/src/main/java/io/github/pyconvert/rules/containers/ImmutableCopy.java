package io.github.pyconvert.rules.containers;

import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.Calls;
import io.github.pyconvert.model.Property;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Makes a container that cannot be filled, such as Guava's, with its static {@code copyOf}. */
final class ImmutableCopy {

    private static final String MULTIMAP = "com.google.common.collect.Multimap";

    private ImmutableCopy() {}

    static @Nullable PyConversion collection(PyType type, PyTarget target) {
        Method copyOf = Collection.class.isAssignableFrom(target.type()) && Containers.collection(target) == null
                ? copyOf(target, Collection.class)
                : null;
        if (copyOf == null) {
            return null;
        }
        PyTarget element = target.argument(Iterable.class, 0);
        boolean distinct = type.isA("collections.abc:Set");
        return (value, context) -> {
            List<@Nullable Object> items = context.toList(value, element);
            Collection<?> copy = (Collection<?>) copy(copyOf, items, context);
            return distinct && copy.size() < items.size()
                    ? context.decline("two elements become the same " + element)
                    : copy;
        };
    }

    static @Nullable PyConversion map(PyTarget target) {
        Method copyOf = Map.class.isAssignableFrom(target.type()) ? copyOf(target, Map.class) : null;
        if (copyOf == null) {
            return null;
        }
        PyTarget key = target.argument(Map.class, 0);
        PyTarget element = target.argument(Map.class, 1);
        return (value, context) -> {
            Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
            context.toMap(value, key, element, map);
            Map<?, ?> copy = (Map<?, ?>) copy(copyOf, map, context);
            return copy.size() < map.size() ? context.decline("two keys become the same " + key) : copy;
        };
    }

    /** From a mapping of keys to their values. */
    static @Nullable PyConversion multimap(PyTarget target) {
        Class<?> kind = ClassUtils.getAllInterfacesForClassAsSet(target.type()).stream()
                .flatMap(face -> Stream.concat(Stream.of(face), Stream.of(face.getInterfaces())))
                .filter(face -> face.getName().equals(MULTIMAP))
                .findFirst()
                .orElse(null);
        Method copyOf = kind != null ? copyOf(target, Iterable.class) : null;
        if (kind == null || copyOf == null) {
            return null;
        }
        PyTarget key = target.argument(kind, 0);
        PyTarget values = target.of(List.class, target.argument(kind, 1));
        return (value, context) -> {
            Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
            context.toMap(value, key, values, map);
            List<Map.Entry<?, ?>> entries = new ArrayList<>();
            map.forEach((name, items) -> (items instanceof List<?> list ? list : Collections.singletonList(items))
                    .forEach(item -> entries.add(new AbstractMap.SimpleEntry<>(name, item))));
            return copy(copyOf, entries, context);
        };
    }

    private static @Nullable Method copyOf(PyTarget target, Class<?> source) {
        return Property.isPlatformClass(target.type())
                ? null
                : (Method) Calls.creators(target.type())
                        .filter(each -> each.getName().equals("copyOf")
                                && Modifier.isPublic(each.getModifiers())
                                && each.getParameterCount() == 1
                                && each.getParameterTypes()[0].isAssignableFrom(source))
                        .findFirst()
                        .orElse(null);
    }

    private static Object copy(Method copyOf, Object source, PyContext context) throws IllegalAccessException {
        try {
            return copyOf.invoke(null, source);
        } catch (InvocationTargetException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            String name = context.target().type().getSimpleName();
            throw e.getCause() instanceof NullPointerException
                    ? context.refusal(name + " does not take null", null)
                    : context.refusal(name + " rejected it", e.getCause());
        }
    }
}
