package io.github.pyconvert.runtime;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The Python classes that a context has met. */
public final class PythonTypes {

    /** The keys that {@code runtime.classes.FIXED} gives. */
    public static final int ABSENT = 0, NONE = 1, BOOL = 2, INT = 3, FLOAT = 4, STR = 5, BYTES = 6;

    public static final int LIST = 7, TUPLE = 8, DICT = 9, FROZENSET = 11;

    /** Some libraries make a class for every call, so the table is a cache, which starts again when it is full. */
    private static final int MOST = 4096;

    private final Interpreter interpreter;
    private final PythonType[] fixed = new PythonType[FROZENSET + 1];
    private final Map<Long, PythonType> others = new ConcurrentHashMap<>();
    private volatile long epoch;

    PythonTypes(Interpreter interpreter) {
        this.interpreter = interpreter;
        Arrays.setAll(fixed, key -> new PythonType(interpreter, key));
    }

    public PythonType get(long key) {
        if (key < fixed.length) {
            return fixed[(int) key];
        }
        if (others.size() > MOST) {
            others.clear();
        }
        return others.computeIfAbsent(key, k -> new PythonType(interpreter, k));
    }

    /** The class of {@code null} or of a scalar. */
    public PythonType of(@Nullable Object scalar) {
        if (scalar instanceof String) {
            return fixed[STR];
        } else if (scalar instanceof Long) {
            return fixed[INT];
        } else if (scalar instanceof Double) {
            return fixed[FLOAT];
        } else if (scalar instanceof Boolean) {
            return fixed[BOOL];
        } else if (scalar == null) {
            return fixed[NONE];
        }
        return fixed[scalar instanceof byte[] ? BYTES : INT];
    }

    /** Changes when an import or an ABC registration may have changed what a class is an instance of. */
    public long epoch() {
        return epoch;
    }

    void observe(long latest) {
        if (epoch != latest) {
            epoch = latest;
        }
    }
}
