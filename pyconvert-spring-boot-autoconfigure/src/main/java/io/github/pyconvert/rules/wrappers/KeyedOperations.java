package io.github.pyconvert.rules.wrappers;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.runtime.Callback;
import io.github.pyconvert.value.Tuple;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one wrapper of a set, a map or another collection can ask. */
final class KeyedOperations implements Callback.Operations {

    private final PythonKeys pythonKeys = new PythonKeys();
    private final CoarseKeys coarseKeys = new CoarseKeys();

    @Override
    @SuppressWarnings("unchecked")
    public @Nullable Object perform(Object self, Callback call) throws Throwable {
        Map<@Nullable Object, @Nullable Object> map =
                self instanceof Map ? (Map<@Nullable Object, @Nullable Object>) self : Map.of();
        Collection<@Nullable Object> keys = self instanceof Map ? map.keySet() : (Collection<@Nullable Object>) self;
        PyTarget key = call.selfType().argument(self instanceof Map ? Map.class : Iterable.class, 0);
        PyTarget value = call.selfType().argument(Map.class, 1);
        return switch (call.operation()) {
            case "size" -> new SendAs.Plain(keys.size());
            case "snapshot" ->
                ToPython.list(new ArrayList<>(keys).stream().map(each -> ObjectOperations.element(each, key)));
            case "contains" -> new SendAs.Plain(!find(call, key, keys).isEmpty());
            case "get" ->
                ToPython.list(
                        find(call, key, keys).stream().map(found -> ObjectOperations.element(map.get(found), value)));
            case "discard" -> {
                List<@Nullable Object> found = find(call, key, keys);
                boolean removed = !found.isEmpty() && keys.remove(found.get(0));
                if (removed) {
                    pythonKeys.removed(found.get(0));
                    coarseKeys.removed();
                }
                yield new SendAs.Plain(removed);
            }
            case "add", "put" -> {
                Object given = toKey(call, key, keys);
                List<@Nullable Object> found = equalTo(given, key, keys);
                Object stored = found.isEmpty() ? given : found.get(0);
                if (self instanceof Map) {
                    map.put(stored, Arguments.element(call, 1, value, map.values()));
                } else {
                    keys.add(stored);
                }
                if (found.isEmpty()) {
                    pythonKeys.added(stored);
                    coarseKeys.added(stored);
                }
                yield null;
            }
            case "clear" -> {
                keys.clear();
                yield null;
            }
            default -> ObjectOperations.perform(self, call);
        };
    }

    /** A tuple stays in Python if its copy would not be equal to the next copy, or would not come back hashable. */
    private static @Nullable Object toKey(Callback call, PyTarget key, Collection<?> keys) {
        Object given = Arguments.element(call, 0, key, keys);
        return key.type() == Object.class && given instanceof Tuple && !isFlat(given)
                ? call.argument(0, key.of(Py.class))
                : given;
    }

    private static boolean isFlat(@Nullable Object part) {
        return part instanceof Tuple tuple
                ? tuple.stream().allMatch(KeyedOperations::isFlat)
                : !(part instanceof Py || part instanceof Collection || part instanceof Map || part instanceof byte[]);
    }

    /** The key that Python means, if the collection has it. A key that it could not hold is just absent. */
    private List<@Nullable Object> find(Callback call, PyTarget key, Collection<?> keys) {
        try {
            return equalTo(
                    key.type() == Object.class
                            ? toKey(call, key, keys)
                            : call.argument(0, key, key.options().text(false).lossy(false)),
                    key,
                    keys);
        } catch (PyConversionException cannotHold) {
            return List.of();
        }
    }

    private List<@Nullable Object> equalTo(@Nullable Object wanted, PyTarget key, Collection<?> keys) {
        if (wanted instanceof Py python) {
            return pythonKeys.find(python, keys);
        }
        for (Object candidate : key.type() == Object.class ? alike(wanted) : Collections.singletonList(wanted)) {
            if (holds(keys, candidate)) {
                return Collections.singletonList(candidate);
            }
        }
        return coarseKeys.find(wanted, keys);
    }

    static boolean holds(Collection<?> keys, @Nullable Object key) {
        try {
            return keys.contains(key);
        } catch (NullPointerException | ClassCastException cannotHold) {
            return false;
        }
    }

    /** In Python, {@code 1}, {@code 1.0} and {@code True} are one key, and Java may have it as an {@code Integer}. */
    private static List<@Nullable Object> alike(@Nullable Object key) {
        List<@Nullable Object> alike = new ArrayList<>(Collections.singletonList(key));
        double real = key instanceof Boolean flag
                ? (flag ? 1 : 0)
                : key instanceof Long || key instanceof Integer || key instanceof Double
                        ? ((Number) key).doubleValue()
                        : Double.NaN;
        long whole = (long) real;
        if (Math.abs(real) < 0x1p53 && real == Math.rint(real)) {
            alike.addAll(List.of(whole, (double) whole));
            if (whole == (int) whole) {
                alike.add((int) whole);
            }
            if (whole == 0 || whole == 1) {
                alike.add(whole == 1);
            }
        }
        return alike;
    }
}
