package io.github.pyconvert.rules.wrappers;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.runtime.Callback;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.CharBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Python's arrays reach a Java method as copies. What the method writes into those is carried back. */
final class FilledArrays {

    private static final String PY = "_pyconvert.rules.wrappers.writes:";

    private FilledArrays() {}

    /** @param arguments those that the invocation passes. The first {@code count} each stand for one of Python's */
    static @Nullable Object around(Callback call, @Nullable Object[] arguments, int count, Invocation invocation)
            throws Throwable {
        @Nullable Object[] before = new Object[count];
        for (int i = 0; i < count; i++) {
            before[i] = copy(arguments[i]);
        }
        try {
            return invocation.run();
        } finally {
            for (int i = 0; i < count; i++) {
                Object after = before[i] != null ? numbers(arguments[i]) : null;
                if (after != null && !Objects.deepEquals(before[i], after)) {
                    call.passArgument(i, PY + "carry_back", new SendAs.InMode(PyOptions.Arguments.COPY, after));
                }
            }
        }
    }

    /** The array of primitives, of any rank, that a value is or has behind it. */
    private static @Nullable Object numbers(@Nullable Object value) {
        if (value instanceof Buffer buffer) {
            return buffer.hasArray() && buffer.arrayOffset() == 0 && !(buffer instanceof CharBuffer)
                    ? buffer.array()
                    : null;
        }
        return value != null && value.getClass().getName().matches("\\[+[ZBSIJFD]") ? value : null;
    }

    private static @Nullable Object copy(@Nullable Object value) {
        Object array =
                value instanceof Buffer || (value != null && value.getClass().isArray()) ? numbers(value) : null;
        if (array instanceof Object[] rows) {
            return Arrays.stream(rows).map(FilledArrays::copy).toArray();
        } else if (array == null) {
            return null;
        }
        Object copy = Array.newInstance(array.getClass().getComponentType(), Array.getLength(array));
        System.arraycopy(array, 0, copy, 0, Array.getLength(array));
        return copy;
    }

    interface Invocation {
        @Nullable
        Object run() throws Throwable;
    }
}
