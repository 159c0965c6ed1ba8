package io.github.pyconvert.rules.wrappers;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.runtime.Callback;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the wrapper of a set, a map or another collection can ask. */
final class KeyedOperations {

    private KeyedOperations() {}

    @SuppressWarnings("unchecked")
    static @Nullable Object perform(Object self, Callback call) throws Throwable {
        Map<@Nullable Object, @Nullable Object> map =
                self instanceof Map ? (Map<@Nullable Object, @Nullable Object>) self : Map.of();
        Collection<@Nullable Object> keys = self instanceof Map ? map.keySet() : (Collection<@Nullable Object>) self;
        PyTarget key = call.selfType().argument(self instanceof Map ? Map.class : Iterable.class, 0);
        PyTarget value = call.selfType().argument(Map.class, 1);
        return switch (call.operation()) {
            case "size" -> new SendAs.Plain(keys.size());
            case "snapshot" -> ToPython.list(new ArrayList<>(keys));
            case "contains" -> new SendAs.Plain(!find(call, key, keys).isEmpty());
            case "get" ->
                ToPython.list(
                        find(call, key, keys).stream().map(found -> ObjectOperations.typed(map.get(found), value)));
            case "discard" -> {
                List<@Nullable Object> found = find(call, key, keys);
                yield new SendAs.Plain(!found.isEmpty() && keys.remove(found.get(0)));
            }
            case "add" -> new SendAs.Plain(keys.add(Arguments.element(call, 0, key, keys)));
            case "put" -> {
                map.put(Arguments.element(call, 0, key, keys), Arguments.element(call, 1, value, map.values()));
                yield null;
            }
            case "clear" -> {
                keys.clear();
                yield null;
            }
            default -> ObjectOperations.perform(self, call);
        };
    }

    /** The key that Python means, if the collection has it. A key that it could not hold is just absent. */
    private static List<@Nullable Object> find(Callback call, PyTarget key, Collection<?> keys) {
        try {
            Object wanted = key.type() == Object.class
                    ? Arguments.element(call, 0, key, keys)
                    : call.argument(0, key, key.options().text(false).lossy(false));
            if (keys.contains(wanted)) {
                return Collections.singletonList(wanted);
            }
            // Among keys of several classes, 1 may be an Integer.
            Object narrow = key.type() == Object.class && wanted instanceof Long whole && whole == whole.intValue()
                    ? (Object) whole.intValue()
                    : null;
            return narrow != null && keys.contains(narrow) ? List.of(narrow) : List.of();
        } catch (PyConversionException | NullPointerException | ClassCastException cannotHold) {
            return List.of();
        }
    }
}
