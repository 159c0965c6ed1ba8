package io.github.pyconvert.rules.wrappers;

import io.github.pyconvert.runtime.Callback;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** Python's arrays reach a Java method as copies. What the method writes into those is carried back. */
final class FilledArrays {

    private static final String PY = "_pyconvert.rules.wrappers.writes:";

    private FilledArrays() {}

    /** @param arguments those that the invocation passes. The first {@code count} each stand for one of Python's */
    static @Nullable Object around(Callback call, @Nullable Object[] arguments, int count, Invocation invocation)
            throws Throwable {
        @Nullable Object[] before = new Object[count];
        for (int i = 0; i < count; i++) {
            before[i] = numbers(arguments[i]) != null && !call.isWrapper(i) ? copy(arguments[i]) : null;
        }
        try {
            return invocation.run();
        } finally {
            for (int i = 0; i < count; i++) {
                Object after = before[i] != null ? numbers(arguments[i]) : null;
                if (after != null && !Objects.deepEquals(before[i], after)) {
                    Changes changes = new Changes();
                    changes.find(before[i], after);
                    call.passArgument(
                            i,
                            PY + "carry_back",
                            changes.positions,
                            changes.values,
                            changes.values.get(0) instanceof Byte);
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
        Class<?> item = value != null ? value.getClass().getComponentType() : null;
        while (item != null && item.isArray()) {
            item = item.getComponentType();
        }
        return item != null && item.isPrimitive() && item != char.class ? value : null;
    }

    private static @Nullable Object copy(@Nullable Object value) {
        Object array = numbers(value);
        if (array instanceof Object[] rows) {
            return Arrays.stream(rows).map(FilledArrays::copy).toArray();
        } else if (array == null) {
            return null;
        }
        Object copy = Array.newInstance(array.getClass().getComponentType(), Array.getLength(array));
        System.arraycopy(array, 0, copy, 0, Array.getLength(array));
        return copy;
    }

    /** The items that differ, by their position through all dimensions. */
    private static final class Changes {

        final List<Object> positions = new ArrayList<>();
        final List<Object> values = new ArrayList<>();
        private long position;

        void find(@Nullable Object before, @Nullable Object after) {
            if (before == null || after == null || Array.getLength(before) != Array.getLength(after)) {
                Assert.isTrue(before == after, "Java changed the shape of its copy of the array");
                return;
            }
            for (int i = 0; i < Array.getLength(after); i++) {
                if (after instanceof Object[] rows) {
                    find(Array.get(before, i), rows[i]);
                    continue;
                } else if (!Array.get(before, i).equals(Array.get(after, i))) {
                    positions.add(position);
                    values.add(Array.get(after, i));
                }
                position++;
            }
        }
    }

    interface Invocation {
        @Nullable
        Object run() throws Throwable;
    }
}
