package io.github.pyconvert.model;

import io.github.pyconvert.PyTarget;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** {@code Optional} and its three primitive kinds, alike. */
public final class Optionals {

    private static final Map<Class<?>, Class<?>> BOXES = Map.of(
            OptionalInt.class, Integer.class, OptionalLong.class, Long.class, OptionalDouble.class, Double.class);

    private Optionals() {}

    public static boolean isOptional(PyTarget target) {
        return target.type() == Optional.class || BOXES.containsKey(target.type());
    }

    /** The target for what an optional holds, which is nullable. */
    public static PyTarget content(PyTarget optional) {
        Class<?> box = BOXES.get(optional.type());
        return (box != null ? optional.of(Optional.class, optional.of(box)) : optional).argument(Optional.class, 0);
    }

    /** The value in an optional of this type. Any other type takes the value as it is. */
    public static @Nullable Object wrap(Class<?> type, @Nullable Object value) {
        if (type == OptionalInt.class) {
            return value == null ? OptionalInt.empty() : OptionalInt.of((Integer) value);
        } else if (type == OptionalLong.class) {
            return value == null ? OptionalLong.empty() : OptionalLong.of((Long) value);
        } else if (type == OptionalDouble.class) {
            return value == null ? OptionalDouble.empty() : OptionalDouble.of((Double) value);
        }
        return type == Optional.class ? Optional.ofNullable(value) : value;
    }

    public static @Nullable Object unwrap(@Nullable Object value) {
        if (value instanceof OptionalInt optional) {
            return optional.isPresent() ? optional.getAsInt() : null;
        } else if (value instanceof OptionalLong optional) {
            return optional.isPresent() ? optional.getAsLong() : null;
        } else if (value instanceof OptionalDouble optional) {
            return optional.isPresent() ? optional.getAsDouble() : null;
        }
        return value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }
}
