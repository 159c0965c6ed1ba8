package io.github.pyconvert.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyOptions;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.DynamicTest;
import org.springframework.core.ParameterizedTypeReference;

/** Rows of a table of conversions. A target is a {@code Class} or a {@code ParameterizedTypeReference}. */
public final class Cases {

    public static final Cases DEFAULT = new Cases(options -> options);

    private final UnaryOperator<PyOptions> options;

    private Cases(UnaryOperator<PyOptions> options) {
        this.options = options;
    }

    public static Cases with(UnaryOperator<PyOptions> options) {
        return new Cases(options);
    }

    public static DynamicTest gives(String expression, Object target, Object expected) {
        return DEFAULT.give(expression, target, expected);
    }

    /** Expects the whole reason, after the path and a colon if there is a path */
    public static DynamicTest refuses(String expression, Object target, String reason) {
        return DEFAULT.refuse(expression, target, reason);
    }

    public static Object convert(Py value, Object target) {
        return target instanceof Class<?> type ? value.to(type) : value.to((ParameterizedTypeReference<?>) target);
    }

    /** Equal, of the same class unless it is a container, and in the same order. */
    public DynamicTest give(String expression, Object target, Object expected) {
        return DynamicTest.dynamicTest(name(expression, target), () -> {
            Object actual = convert(expression, target);
            assertThat(comparable(actual)).as(name(expression, target)).isEqualTo(comparable(expected));
        });
    }

    public DynamicTest giveA(String expression, Object target, Class<?> expected) {
        return DynamicTest.dynamicTest(
                name(expression, target),
                () -> assertThat(convert(expression, target))
                        .as(name(expression, target))
                        .isInstanceOf(expected));
    }

    public DynamicTest refuse(String expression, Object target, String reason) {
        return DynamicTest.dynamicTest(name(expression, target) + " is refused", () -> {
            Throwable thrown = catchThrowable(() -> convert(expression, target));
            assertThat(thrown).as(name(expression, target)).isInstanceOf(PyConversionException.class);
            PyConversionException refusal = (PyConversionException) thrown;
            assertThat((refusal.getPath().isEmpty() ? "" : refusal.getPath() + ": ") + refusal.getReason())
                    .as(name(expression, target))
                    .isEqualTo(reason);
            assertThat(refusal.isRefusal()).isTrue();
        });
    }

    /** Arrays become lists that name their class, and maps and sets keep their order. */
    public static Object comparable(Object value) {
        if (value != null && value.getClass().isArray()) {
            return List.of(
                    value.getClass().getSimpleName(),
                    IntStream.range(0, Array.getLength(value))
                            .mapToObj(i -> comparable(Array.get(value, i)))
                            .toList());
        } else if (value instanceof Map<?, ?> map) {
            return List.of(
                    "Map",
                    map.entrySet().stream()
                            .map(e -> Arrays.asList(comparable(e.getKey()), comparable(e.getValue())))
                            .toList());
        } else if (value instanceof Collection<?> items) {
            return List.of(
                    value instanceof Set ? "Set" : "List",
                    items.stream().map(Cases::comparable).toList());
        }
        return value;
    }

    public static List<Object> list(Object... items) {
        return Arrays.asList(items);
    }

    public static Set<Object> set(Object... items) {
        return new LinkedHashSet<>(Arrays.asList(items));
    }

    public static Map<Object, Object> map(Object... keysAndValues) {
        Map<Object, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < keysAndValues.length; i += 2) {
            map.put(keysAndValues[i], keysAndValues[i + 1]);
        }
        return map;
    }

    public Object convert(String expression, Object target) {
        try (Py value = TestPython.python().with(options).eval(expression)) {
            return convert(value, target);
        }
    }

    private static String name(String expression, Object target) {
        String type = target instanceof Class<?> c
                ? c.getTypeName()
                : ((ParameterizedTypeReference<?>) target).getType().getTypeName();
        return expression + " to " + type.replaceAll("[\\w.]+[.$]", "");
    }
}
