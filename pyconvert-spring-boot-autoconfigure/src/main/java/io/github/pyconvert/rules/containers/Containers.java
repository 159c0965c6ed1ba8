package io.github.pyconvert.rules.containers;

import io.github.pyconvert.PyTarget;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.CollectionFactory;
import org.springframework.util.LinkedMultiValueMap;

/** Makes the empty collection or map that a target asks for. */
public final class Containers {

    /** For an interface or an abstract class, the first that fits. Those that keep order come first. */
    private static final List<Class<?>> USUAL = List.of(
            ArrayList.class,
            LinkedHashSet.class,
            TreeSet.class,
            LinkedList.class,
            LinkedBlockingQueue.class,
            LinkedHashMap.class,
            TreeMap.class,
            ConcurrentHashMap.class,
            ConcurrentSkipListMap.class,
            LinkedMultiValueMap.class);

    private Containers() {}

    /** {@code null} if the target is no collection, or cannot be made empty. */
    @SuppressWarnings("unchecked")
    public static @Nullable Supplier<Collection<@Nullable Object>> collection(PyTarget target) {
        if (target.type() == EnumSet.class) {
            Class<?> element = target.argument(Iterable.class, 0).type();
            return element.isEnum() ? () -> CollectionFactory.createCollection(EnumSet.class, element, 0) : null;
        }
        return (Supplier<Collection<@Nullable Object>>) factory(target.type(), Collection.class);
    }

    /** {@code null} if the target is no map, or cannot be made empty. */
    @SuppressWarnings("unchecked")
    public static @Nullable Supplier<Map<@Nullable Object, @Nullable Object>> map(PyTarget target) {
        if (target.type() == EnumMap.class) {
            Class<?> key = target.argument(Map.class, 0).type();
            return key.isEnum() ? () -> CollectionFactory.createMap(EnumMap.class, key, 0) : null;
        }
        if (target.type().isAssignableFrom(LinkedHashMap.class)) {
            return LinkedHashMap::new;
        }
        return (Supplier<Map<@Nullable Object, @Nullable Object>>) factory(target.type(), Map.class);
    }

    private static @Nullable Supplier<?> factory(Class<?> wanted, Class<?> kind) {
        Class<?> type = USUAL.stream()
                .filter(usual -> wanted.isAssignableFrom(usual) && kind.isAssignableFrom(usual))
                .findFirst()
                .orElse(wanted);
        if (!kind.isAssignableFrom(type) || Modifier.isAbstract(type.getModifiers())) {
            return null;
        }
        return Arrays.stream(type.getDeclaredConstructors())
                .filter(constructor -> constructor.getParameterCount() == 0 && constructor.trySetAccessible())
                .findFirst()
                .<Supplier<?>>map(constructor -> () -> BeanUtils.instantiateClass(constructor))
                .orElse(null);
    }
}
