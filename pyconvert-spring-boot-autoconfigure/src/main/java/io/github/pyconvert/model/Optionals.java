package io.github.pyconvert.model;

import io.github.pyconvert.PyTarget;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Classes that hold one value or none: {@code Optional}, its three primitive kinds, and those of other libraries. */
public final class Optionals {

    private static final Map<Class<?>, Class<?>> BOXES = Map.of(
            OptionalInt.class, Integer.class, OptionalLong.class, Long.class, OptionalDouble.class, Double.class);

    private static final Library JSON_NULLABLE =
            new Library("org.openapitools.jackson.nullable.JsonNullable", "of", "undefined", "isPresent");
    private static final List<Library> LIBRARIES = List.of(
            JSON_NULLABLE,
            new Library("com.google.common.base.Optional", "fromNullable", "absent", "isPresent"),
            new Library("io.vavr.control.Option", "of", "none", "isDefined"));

    private static final ClassValue<Optional<Library>> LIBRARY = new ClassValue<>() {
        @Override
        protected Optional<Library> computeValue(Class<?> type) {
            return LIBRARIES.stream()
                    .filter(each -> Libraries.isA(type, each.name))
                    .findFirst();
        }
    };

    private Optionals() {}

    public static boolean isOptional(PyTarget target) {
        return target.type() == Optional.class || BOXES.containsKey(target.type()) || isLibraryTarget(target.type());
    }

    /** Whether it is a holder of another library, or one of its subclasses. */
    public static boolean isOfLibrary(Class<?> type) {
        return LIBRARY.get(type).isPresent();
    }

    /** Whether it is the very class by which another library's holders are declared. */
    public static boolean isLibraryTarget(Class<?> type) {
        return LIBRARY.get(type)
                .filter(library -> library.name.equals(type.getName()))
                .isPresent();
    }

    /** Whether it tells a value that is left out from one that is {@code null}. */
    public static boolean mayBeUndefined(Class<?> type) {
        return LIBRARY.get(type).equals(Optional.of(JSON_NULLABLE));
    }

    public static boolean isUndefined(@Nullable Object value) {
        return value != null && mayBeUndefined(value.getClass()) && !JSON_NULLABLE.hasContent(value);
    }

    /** The target for what an optional holds, which is nullable. */
    public static PyTarget content(PyTarget optional) {
        Class<?> box = BOXES.get(optional.type());
        PyTarget held = box != null
                ? optional.of(box)
                : optional.type() != Optional.class ? optional.argument(optional.type(), 0) : null;
        return (held != null ? optional.of(Optional.class, held) : optional).argument(Optional.class, 0);
    }

    /** The value in an optional of this type. Any other type takes the value as it is. */
    public static @Nullable Object wrap(Class<?> type, @Nullable Object value) {
        if (type == OptionalInt.class) {
            return value == null ? OptionalInt.empty() : OptionalInt.of((Integer) value);
        } else if (type == OptionalLong.class) {
            return value == null ? OptionalLong.empty() : OptionalLong.of((Long) value);
        } else if (type == OptionalDouble.class) {
            return value == null ? OptionalDouble.empty() : OptionalDouble.of((Double) value);
        } else if (isLibraryTarget(type)) {
            Method of = ClassUtils.getMethod(type, LIBRARY.get(type).orElseThrow().of, Object.class);
            return ReflectionUtils.invokeMethod(of, null, new Object[] {value});
        }
        return type == Optional.class ? Optional.ofNullable(value) : value;
    }

    /** What stands for a value of this type that Python has left out. */
    public static @Nullable Object absent(Class<?> type) {
        return isLibraryTarget(type)
                ? Calls.onClass(type, LIBRARY.get(type).orElseThrow().absent)
                : wrap(type, Calls.zero(type));
    }

    public static @Nullable Object unwrap(@Nullable Object value) {
        if (value instanceof OptionalInt optional) {
            return optional.isPresent() ? optional.getAsInt() : null;
        } else if (value instanceof OptionalLong optional) {
            return optional.isPresent() ? optional.getAsLong() : null;
        } else if (value instanceof OptionalDouble optional) {
            return optional.isPresent() ? optional.getAsDouble() : null;
        } else if (value instanceof Optional<?> optional) {
            return optional.orElse(null);
        }
        Library library = value != null ? LIBRARY.get(value.getClass()).orElse(null) : null;
        return value == null || library == null ? value : library.hasContent(value) ? Calls.on(value, "get") : null;
    }

    /** The names of a class and of its methods. */
    private record Library(String name, String of, String absent, String isPresent) {

        boolean hasContent(Object holder) {
            return Boolean.TRUE.equals(Calls.on(holder, isPresent));
        }
    }
}
