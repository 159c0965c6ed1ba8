package io.github.pyconvert.view.containers;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fetches converted items for a view. */
final class Items {

    private static final String PY = "_pyconvert.view.containers:";
    static final String PART = PY + "part";
    static final String INSERT = PY + "insert";
    static final String DELETE = PY + "delete";
    static final String NEXT_ITEM = PY + "next_item";
    static final String NEXT_ITEMS = PY + "next_items";
    static final String CLOSE_ITERATOR = PY + "close_iterator";
    static final String HAS = PY + "has";
    static final String ADD = PY + "add";
    static final String DISCARD = PY + "discard";
    static final String LOOK_UP = PY + "look_up";
    static final String PUT = PY + "put";
    static final String CLEAR = PY + "clear";
    static final String KEYS_AND_VALUES = PY + "keys_and_values";
    static final String SHAPE = PY + "shape";

    static final int CHUNK = 256;

    private Items() {}

    /** Converts, in one hop, the list that one of these functions returns. */
    @SuppressWarnings("unchecked")
    static <T extends @Nullable Object> List<T> fetch(
            BoundPython python, PyTarget element, int first, String function, @Nullable Object... arguments) {
        return python.run("view", () -> {
            try (Handle items = python.call(function, arguments)) {
                return (List<T>) python.engine().eachToJava(items, element, first);
            }
        });
    }

    /** A number or a string of our own, which the application's outbound rules must leave alone. */
    static Object plain(Object value) {
        return new SendAs.Plain(value);
    }

    static int size(Py container) {
        return (int) Math.min(container.length(), Integer.MAX_VALUE);
    }

    static UnsupportedOperationException unmodifiable(Py container) {
        return new UnsupportedOperationException(
                "A " + container.type().simpleName() + " cannot be changed in this way");
    }
}
