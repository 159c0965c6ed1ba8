package io.github.pyconvert.rules.wrappers;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.Callback;
import io.github.pyconvert.value.Tuple;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the arguments of a wrapper's operations. */
final class Arguments {

    /** How many of a collection's elements are looked at to guess the type that Java erased. */
    private static final int SAMPLE = 16;

    private Arguments() {}

    /** A number that our own Python code passed. */
    static int index(Callback call, int position) {
        return ((Long) requireNonNull(call.scalar(position))).intValue();
    }

    /** What the argument is when nothing narrower is asked for. */
    static @Nullable Object natural(Callback call, int position) {
        return call.argument(position, call.selfType().of(Object.class));
    }

    /**
     * An element or key for a collection. If the declared type says nothing, it is made like those already there, since
     * a {@code Long} in a {@code List<Integer>} would fail only later, and would never be found as a key.
     */
    static @Nullable Object element(Callback call, int position, PyTarget declared, Collection<?> present) {
        if (declared.type() != Object.class) {
            return call.argument(position, declared);
        }
        Object natural;
        try {
            natural = natural(call, position);
        } catch (PyConversionException noJavaForm) {
            // Such as a tuple of Python's own objects.
            if (!noJavaForm.isRefusal()
                    || !(call.argument(position, declared.of(Py.class)) instanceof Py whole)
                    || !whole.type().isA("builtins:tuple")) {
                throw noJavaForm;
            }
            return whole;
        }
        Set<Class<?>> kinds = present.stream()
                .limit(SAMPLE)
                .filter(Objects::nonNull)
                .map(Arguments::kind)
                .collect(Collectors.toSet());
        Class<?> kind = kinds.size() == 1 ? kinds.iterator().next() : Object.class;
        return standsFor(natural, kind) ? call.argument(position, declared.of(kind)) : natural;
    }

    private static Class<?> kind(Object element) {
        if (element instanceof Enum<?> constant) {
            return constant.getDeclaringClass();
        }
        return Stream.<Class<?>>of(Tuple.class, List.class, Set.class, Map.class)
                .filter(kind -> kind.isInstance(element))
                .findFirst()
                .orElse(element.getClass());
    }

    /** Whether a Java value of that class would have become this Python value. */
    private static boolean standsFor(@Nullable Object natural, Class<?> kind) {
        if (natural instanceof Long) {
            return List.of(
                            Integer.class,
                            Short.class,
                            Byte.class,
                            BigInteger.class,
                            Double.class,
                            Float.class,
                            BigDecimal.class)
                    .contains(kind);
        } else if (natural instanceof String) {
            return kind.isEnum() || kind == Character.class;
        } else if (natural instanceof Py value) {
            return value.type().isA("builtins:dict")
                    ? kind.isRecord() || kind == Map.class
                    : value.type().isA("builtins:list")
                            ? kind == List.class
                            : (value.type().isA("builtins:set") || value.type().isA("builtins:frozenset"))
                                    && kind == Set.class;
        }
        return (natural instanceof Double && kind == Float.class)
                || (natural instanceof OffsetDateTime && kind == Instant.class);
    }
}
