package io.github.pyconvert.rules.wrappers;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * Finds the keys that Python cannot tell apart though Java can: decimals of another scale, and times whose nanoseconds it
 * never sees. The index of a large collection is made again only when Java has changed its size.
 */
final class CoarseKeys {

    private static final int FEW = 256;

    private final Map<Object, List<Object>> index = new HashMap<>();
    private int indexedSize = -1;

    /** The key that Python takes for this one, or none. An {@link IllegalStateException} if there are several. */
    synchronized List<@Nullable Object> find(@Nullable Object wanted, Collection<?> keys) {
        Object seen = asPythonSees(wanted);
        if (seen == null) {
            return List.of();
        } else if (indexedSize != keys.size() || indexedSize <= FEW) {
            index.clear();
            indexedSize = 0;
            new ArrayList<>(keys).forEach(this::added);
        }
        List<@Nullable Object> found = new ArrayList<>(index.getOrDefault(seen, List.of()));
        found.removeIf(key -> !KeyedOperations.holds(keys, key));
        Assert.state(found.size() < 2, "Several of the Java keys are the same key in Python");
        return found;
    }

    synchronized void added(@Nullable Object key) {
        Object seen = asPythonSees(key);
        if (indexedSize >= 0) {
            indexedSize++;
            if (seen != null
                    && !index.computeIfAbsent(seen, same -> new ArrayList<>()).contains(key)) {
                requireNonNull(index.get(seen)).add(requireNonNull(key));
            }
        }
    }

    synchronized void removed() {
        indexedSize -= indexedSize > 0 ? 1 : 0;
    }

    /** {@code null} if Python tells it from all others as Java does. Aware times are equal there if their instants are. */
    private static @Nullable Object asPythonSees(@Nullable Object key) {
        if (key instanceof BigDecimal number) {
            return number.stripTrailingZeros();
        } else if (key instanceof Duration span) {
            return span.truncatedTo(ChronoUnit.MICROS);
        } else if (key instanceof Temporal time && time.isSupported(ChronoField.MICRO_OF_SECOND)) {
            Temporal cut = time.with(ChronoField.MICRO_OF_SECOND, time.get(ChronoField.MICRO_OF_SECOND));
            return cut.isSupported(ChronoField.INSTANT_SECONDS) ? Instant.from(cut) : cut;
        }
        return null;
    }
}
