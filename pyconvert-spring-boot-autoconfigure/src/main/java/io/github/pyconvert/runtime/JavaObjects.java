package io.github.pyconvert.runtime;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import java.nio.Buffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The Java objects that Python holds, through wrappers or as exceptions on their way up. */
final class JavaObjects {

    private static final Map<Long, Entry> TABLE = new ConcurrentHashMap<>();

    private JavaObjects() {}

    static long add(Entry entry) {
        long key = Keys.next();
        TABLE.put(key, entry);
        return key;
    }

    static @Nullable Entry get(long key) {
        return TABLE.get(key);
    }

    static void remove(long key) {
        TABLE.remove(key);
    }

    /** A buffer stays until Python lets go of it, since an array there may be over its memory. */
    static void removeAll(PythonRuntime runtime) {
        TABLE.values().removeIf(entry -> entry.python().runtime() == runtime && !(entry.value() instanceof Buffer));
    }

    static int size() {
        return TABLE.size();
    }

    /** @param python whose options govern the arguments and results of the operations */
    record Entry(Object value, BoundPython python, SendAs.Operations operations, PyTarget type) {}
}
