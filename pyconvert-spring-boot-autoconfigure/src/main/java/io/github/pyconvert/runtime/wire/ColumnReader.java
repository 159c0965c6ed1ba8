package io.github.pyconvert.runtime.wire;

import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * Reads the pickle, made without a memo, of a flat list straight into an array. Besides scalars it may hold {@code (class,)} marks, and empty
 * containers, which get through Python's check for scalars because they refer to nothing.
 */
public final class ColumnReader {

    /** The keys that {@code runtime.classes.FIXED} gives to the containers. */
    public static final int LIST = 7, TUPLE = 8, DICT = 9, SET = 10, FROZENSET = 11;

    private ColumnReader() {}

    /** The values, packed, if all of them are floats. Otherwise {@code null}. */
    public static byte @Nullable [] readFloats(byte[] pickle, int size) {
        return pickle.length < 9L * size
                ? null
                : PickleInput.<byte @Nullable []>guarded(() -> {
                    PickleInput input = new PickleInput(pickle);
                    byte[] floats = null;
                    int count = 0;
                    for (byte opcode = start(input); opcode != Opcode.STOP; opcode = input.opcode()) {
                        if (opcode == Opcode.BINFLOAT) {
                            floats = floats != null ? floats : new byte[Double.BYTES * size];
                            count = input.floats(floats, count);
                        } else if (opcode != Opcode.MARK && opcode != Opcode.APPENDS && opcode != Opcode.APPEND) {
                            return null;
                        }
                    }
                    return count == size ? floats : null;
                });
    }

    /** The scalars, with {@code classOf} its class's key in place of anything else. */
    public static @Nullable Object[] read(byte[] pickle, int size, LongFunction<Object> classOf) {
        Assert.isTrue(size > 0 && size <= pickle.length, "A column's size does not fit its data");
        return PickleInput.guarded(() -> readCells(new PickleInput(pickle), size, classOf));
    }

    private static @Nullable Object[] readCells(PickleInput input, int size, LongFunction<Object> classOf) {
        @Nullable Object[] cells = new Object[size];
        int count = 0;
        for (byte opcode = start(input); opcode != Opcode.STOP; opcode = input.opcode()) {
            Object scalar = input.scalar(opcode);
            if (scalar != PickleInput.NO_SCALAR) {
                cells[count++] = scalar;
                continue;
            }
            switch (opcode) {
                case Opcode.MARK, Opcode.APPEND, Opcode.APPENDS -> {}
                case Opcode.TUPLE1 -> cells[count - 1] = classOf.apply(key(cells[count - 1]));
                case Opcode.EMPTY_LIST -> cells[count++] = classOf.apply(LIST);
                case Opcode.EMPTY_TUPLE -> cells[count++] = classOf.apply(TUPLE);
                case Opcode.EMPTY_DICT -> cells[count++] = classOf.apply(DICT);
                case Opcode.EMPTY_SET -> cells[count++] = classOf.apply(SET);
                case Opcode.FROZENSET -> cells[count++] = classOf.apply(FROZENSET);
                default -> throw PickleInput.notPlain(opcode);
            }
        }
        Assert.isTrue(count == size, "A column's size does not fit its data");
        return cells;
    }

    private static long key(@Nullable Object cell) {
        if (cell instanceof Long key) {
            return key;
        }
        throw new IllegalArgumentException("A mark must hold the key of a class");
    }

    /** Passes the opcode that opens the list, and returns the next. */
    private static byte start(PickleInput input) {
        Assert.isTrue(input.opcode() == Opcode.EMPTY_LIST, "A column must be a list");
        return input.opcode();
    }
}
