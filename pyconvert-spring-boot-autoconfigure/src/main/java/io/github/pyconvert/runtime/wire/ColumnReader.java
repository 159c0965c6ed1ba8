package io.github.pyconvert.runtime.wire;

import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** Reads the pickle, made without a memo, of a flat list straight into an array. It holds scalars and {@code (class,)} marks. */
public final class ColumnReader {

    private ColumnReader() {}

    /** The scalars, with {@code classOf} its class's key in place of anything else. */
    public static @Nullable Object[] read(byte[] pickle, int size, LongFunction<Object> classOf) {
        Assert.isTrue(size > 0 && size <= pickle.length, "A column's size does not fit its data");
        return PickleInput.guarded(() -> readCells(new PickleInput(pickle), size, classOf));
    }

    private static @Nullable Object[] readCells(PickleInput input, int size, LongFunction<Object> classOf) {
        Assert.isTrue(input.opcode() == Opcode.EMPTY_LIST, "A column must be a list");
        @Nullable Object[] cells = new Object[size];
        int count = 0;
        for (byte opcode = input.opcode(); opcode != Opcode.STOP; opcode = input.opcode()) {
            Object scalar = input.scalar(opcode);
            if (scalar != PickleInput.NO_SCALAR) {
                cells[count++] = scalar;
            } else if (opcode == Opcode.TUPLE1 && cells[count - 1] instanceof Long key) {
                cells[count - 1] = classOf.apply(key);
            } else if (opcode != Opcode.MARK && opcode != Opcode.APPEND && opcode != Opcode.APPENDS) {
                throw PickleInput.notPlain(opcode);
            }
        }
        Assert.isTrue(count == size, "A column's size does not fit its data");
        return cells;
    }
}
