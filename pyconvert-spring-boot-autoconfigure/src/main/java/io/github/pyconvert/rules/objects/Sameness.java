package io.github.pyconvert.rules.objects;

import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import java.math.BigDecimal;
import java.net.URL;
import java.time.Duration;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Whether two Java values would be the same data in Python, even if their classes have no {@code equals}. */
final class Sameness {

    /** The pairs being compared, so that a cycle ends. */
    private final IdentityHashMap<Object, Object> open = new IdentityHashMap<>();

    private Sameness() {}

    static boolean same(@Nullable Object a, @Nullable Object b) {
        return a == b || new Sameness().compare(a, b);
    }

    @SuppressWarnings("UndefinedEquals") // Collections that are not equal are then compared by their items.
    private boolean compare(@Nullable Object first, @Nullable Object second) {
        Object a = Optionals.unwrap(first);
        Object b = Optionals.unwrap(second);
        if (a == null || b == null || a == b) {
            return a == b;
        } else if (a instanceof URL || (a instanceof Number && b instanceof Number && a.getClass() != b.getClass())) {
            return a.toString().equals(b.toString());
        } else if (Objects.deepEquals(a, b) || open.get(a) == b) {
            return true;
        } else if (a instanceof BigDecimal x && b instanceof BigDecimal y) {
            return x.compareTo(y) == 0;
        } else if (a instanceof Temporal time && time.isSupported(ChronoField.MICRO_OF_SECOND)) {
            return time.with(ChronoField.MICRO_OF_SECOND, time.getLong(ChronoField.MICRO_OF_SECOND))
                    .equals(b);
        } else if (a instanceof Duration span) {
            return span.truncatedTo(ChronoUnit.MICROS).equals(b);
        }
        open.put(a, b);
        boolean same = compareParts(a, b);
        open.remove(a);
        return same;
    }

    private boolean compareParts(Object a, Object b) {
        if (a instanceof Object[] x && b instanceof Object[] y) {
            return compareParts(Arrays.asList(x), Arrays.asList(y));
        } else if (a instanceof Map<?, ?> x && b instanceof Map<?, ?> y) {
            return x.keySet().equals(y.keySet())
                    && x.keySet().stream().allMatch(key -> compare(x.get(key), y.get(key)));
        } else if (a instanceof Set<?> x && b instanceof Collection<?> y) {
            return x.size() == y.size()
                    && (x.containsAll(y)
                            || y.stream().allMatch(item -> x.stream().anyMatch(own -> compare(own, item))));
        } else if (a instanceof Collection<?> x && b instanceof Collection<?> y) {
            Iterator<?> others = y.iterator();
            return x.size() == y.size() && x.stream().allMatch(item -> compare(item, others.next()));
        }
        return a.getClass() == b.getClass()
                && Property.hasParts(a.getClass())
                && Property.writable(a.getClass()).stream()
                        .filter(Property::isReadable)
                        .allMatch(part -> compare(part.read(a), part.read(b)));
    }
}
