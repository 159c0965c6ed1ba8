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

    static final int CHUNK = 256;

    private Items() {}

    /** Converts, in one hop, the list that a function of {@code _pyconvert.views} returns. */
    @SuppressWarnings("unchecked")
    static <T extends @Nullable Object> List<T> fetch(
            BoundPython python, PyTarget element, int first, String function, @Nullable Object... arguments) {
        return python.run("view", () -> {
            try (Handle items = python.call("_pyconvert.views:" + function, arguments)) {
                return (List<T>) python.engine().eachToJava(items, element, first);
            }
        });
    }

    static @Nullable Object ask(BoundPython python, String function, @Nullable Object... arguments) {
        return python.ask("_pyconvert.views:" + function, arguments);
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
