package io.github.pyconvert.rules.wrappers;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.runtime.Callback;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How well one of Python's arguments suits a parameter. The least is the best.
 *
 * @param losses how many of its keys, repeats or digits might be lost, in kinds
 * @param distance how far the parameter's class is from what the argument is when nothing is asked for
 * @param detail settles what that leaves open, by the kinds of container and of number at every depth
 */
record Fit(int losses, int distance, int detail) implements Comparable<Fit> {

    private static final String PY = "_pyconvert.rules.wrappers.overloads:";

    static final Fit PERFECT = new Fit(0, 0, 0);

    private static final Fit LOSES = new Fit(1, 0, 0);

    private static final Comparator<Fit> ORDER =
            Comparator.comparingInt(Fit::losses).thenComparingInt(Fit::distance).thenComparingInt(Fit::detail);

    private static final List<Class<?>> FOR_INT =
            List.of(Long.class, Integer.class, BigInteger.class, Short.class, Byte.class, Double.class);

    /** For each kind of scalar, the classes that suit it, best first. */
    private static final Map<String, List<Class<?>>> PREFERRED = Map.of(
            "int|int64|uint32|uint64",
            List.of(
                    Long.class,
                    Integer.class,
                    BigInteger.class,
                    Short.class,
                    Byte.class,
                    BigDecimal.class,
                    Double.class,
                    Float.class),
            "int32|uint16",
            List.of(Integer.class, Long.class, BigInteger.class, BigDecimal.class, Double.class, Float.class),
            "int16|uint8",
            List.of(Short.class, Integer.class, Long.class, BigInteger.class, Byte.class, Double.class, Float.class),
            "int8",
            List.of(Byte.class, Short.class, Integer.class, Long.class, BigInteger.class, Double.class, Float.class),
            "float64",
            List.of(Double.class, BigDecimal.class, Float.class),
            "float32|float16",
            List.of(Float.class, Double.class, BigDecimal.class),
            "decimal",
            List.of(BigDecimal.class, Double.class, Float.class),
            "bool|boolean",
            List.of(Boolean.class),
            "str",
            List.of(String.class, CharSequence.class, Character.class, char[].class),
            "bytes",
            List.of(byte[].class, ByteBuffer.class));

    private static final int UNSUITED = 10;

    Fit plus(Fit other) {
        return new Fit(losses + other.losses, distance + other.distance, detail + other.detail);
    }

    @Override
    public int compareTo(Fit other) {
        return ORDER.compare(this, other);
    }

    /**
     * What is known of an argument before it is converted for any overload.
     *
     * @param natural what it is when nothing narrower is asked for
     */
    record Argument(@Nullable Object natural, Outline outline) {

        static Argument of(Callback call, int index) {
            Object natural;
            try {
                natural = Arguments.natural(call, index);
            } catch (PyConversionException noPlainForm) {
                natural = call.argument(index, call.selfType().of(Py.class));
            }
            return new Argument(natural, Outline.of(natural, call, index));
        }

        /** Whether to convert it uses it up. */
        boolean isReadOnce() {
            return outline.hasIterator();
        }

        Fit fit(PyTarget parameter) {
            return new Fit(0, distance(parameter.boxedType()), 0).plus(outline.fit(parameter));
        }

        private int distance(Class<?> type) {
            if (natural == null) {
                return type == Object.class ? 0 : 1;
            } else if (natural instanceof Long && FOR_INT.contains(type)) {
                return FOR_INT.indexOf(type);
            } else if (natural instanceof Py || natural instanceof PyWrapper || natural instanceof ByteBuffer) {
                return type == Object.class ? 10 : type.isInterface() ? 1 : 2;
            }
            return natural.getClass() == type ? 0 : type == Object.class ? 10 : type.isInstance(natural) ? 6 : 20;
        }
    }

    /** As {@code overloads.py} describes a value. */
    record Outline(String kind, boolean needsRoom, List<Outline> parts) {

        private static Outline of(@Nullable Object natural, Callback call, int index) {
            if (natural == null || call.isWrapper(index)) {
                return new Outline("other", false, List.of());
            } else if (natural instanceof Double number) {
                return new Outline(
                        "float64", !number.isNaN() && number.floatValue() != number.doubleValue(), List.of());
            } else if (natural instanceof Long || natural instanceof String) {
                return new Outline(natural instanceof Long ? "int" : "str", false, List.of());
            }
            return read(requireNonNull(call.passArgument(index, PY + "outline")));
        }

        private static Outline read(Object described) {
            Object[] facts = (Object[]) described;
            return new Outline(
                    (String) facts[0],
                    (Boolean) facts[1],
                    ((List<?>) facts[2]).stream().map(Outline::read).toList());
        }

        private boolean hasIterator() {
            return kind.equals("iterator") || parts.stream().anyMatch(Outline::hasIterator);
        }

        private Fit fit(PyTarget declared) {
            PyTarget target = Optionals.isOptional(declared) ? Optionals.content(declared) : declared;
            Class<?> type = target.boxedType();
            PyTarget item = item(target);
            if (kind.equals("map")) {
                return Map.class.isAssignableFrom(type)
                        ? parts.get(0)
                                .fit(target.argument(Map.class, 0))
                                .plus(parts.get(1).fit(target.argument(Map.class, 1)))
                        : item != null ? LOSES : detail(type == Object.class ? UNSUITED : 1);
            } else if (!parts.isEmpty()) {
                boolean toSet = Set.class.isAssignableFrom(type);
                Fit container = toSet && needsRoom ? LOSES : detail(container(type, toSet));
                return item != null ? container.plus(parts.get(0).fit(item)) : detail(UNSUITED);
            }
            boolean rounds = type == Float.class
                    ? kind.matches("float64|decimal")
                    : type == Double.class && kind.equals("decimal");
            List<Class<?>> preferred = PREFERRED.entrySet().stream()
                    .filter(entry -> kind.matches(entry.getKey()))
                    .map(Map.Entry::getValue)
                    .findFirst()
                    .orElse(List.of());
            return detail(preferred.contains(type) ? preferred.indexOf(type) : UNSUITED)
                    .plus(rounds && needsRoom ? LOSES : PERFECT);
        }

        private int container(Class<?> type, boolean toSet) {
            if (kind.equals("set")) {
                return toSet ? 0 : 1;
            }
            // A set has no order to keep.
            return toSet ? UNSUITED : List.class.isAssignableFrom(type) || type.isArray() ? 0 : 1;
        }

        private static @Nullable PyTarget item(PyTarget target) {
            if (target.type().isArray()) {
                return target.component();
            }
            return Stream.of(Iterable.class, Iterator.class, Stream.class)
                    .filter(kind -> kind.isAssignableFrom(target.type()) && target.type() != Py.class)
                    .findFirst()
                    .map(kind -> target.argument(kind, 0))
                    .orElse(null);
        }

        private static Fit detail(int detail) {
            return new Fit(0, 0, detail);
        }
    }
}
