package io.github.pyconvert.runtime.pickle;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * Reads plain data: scalars, a list as {@code List}, a tuple as {@code Object[]}, and an empty dict or set as {@link
 * Empty}. It never recurses, and allocates no more than a multiple of its input.
 */
public final class PickleReader {

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle FLOAT = MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.BIG_ENDIAN);

    private final byte[] bytes;
    private int position;
    private @Nullable Object[] stack;
    private int top;
    private int[] marks = new int[8];
    private int markCount;
    private final List<@Nullable Object> memo = new ArrayList<>();

    private PickleReader(byte[] bytes) {
        this.bytes = bytes;
        // The pickler appends to a list in runs of 1,000.
        this.stack = new Object[Math.min(bytes.length / 2 + 4, 1_016)];
    }

    /** Reads a whole pickle of plain data. Anything else is an {@link IllegalArgumentException}. */
    public static @Nullable Object read(byte[] bytes) {
        try {
            return new PickleReader(bytes).readAll();
        } catch (IndexOutOfBoundsException | ClassCastException | NegativeArraySizeException e) {
            throw new IllegalArgumentException("Malformed data from Python", e);
        }
    }

    private @Nullable Object readAll() {
        while (true) {
            byte opcode = bytes[position++];
            switch (opcode) {
                case Opcode.BINFLOAT -> push((double) FLOAT.get(bytes, take(8)));
                case Opcode.BININT -> push((long) int32());
                case Opcode.BININT1 -> push((long) uint8());
                case Opcode.BININT2 -> push((long) (uint8() | uint8() << 8));
                case Opcode.SHORT_BINUNICODE -> push(text(uint8()));
                case Opcode.NEWTRUE -> push(true);
                case Opcode.NEWFALSE -> push(false);
                case Opcode.NONE -> push(null);
                case Opcode.MEMOIZE -> memo.add(stack[top - 1]);
                case Opcode.BINGET -> push(memo.get(uint8()));
                case Opcode.TUPLE1 -> push(pop(top - 1));
                case Opcode.STOP -> {
                    return stack[top - 1];
                }
                default -> readRarer(opcode);
            }
        }
    }

    private void readRarer(byte opcode) {
        switch (opcode) {
            case Opcode.PROTO -> take(1);
            case Opcode.FRAME -> take(8);
            case Opcode.LONG1 -> push(whole(uint8()));
            case Opcode.LONG4 -> push(whole(int32()));
            case Opcode.BINUNICODE -> push(text(int32()));
            case Opcode.SHORT_BINBYTES -> push(raw(uint8()));
            case Opcode.BINBYTES -> push(raw(int32()));
            case Opcode.LONG_BINGET -> push(memo.get(int32()));
            case Opcode.MARK -> mark();
            case Opcode.EMPTY_LIST -> push(new ArrayList<>());
            case Opcode.APPEND -> append(top - 1);
            case Opcode.APPENDS -> append(marks[--markCount]);
            case Opcode.EMPTY_TUPLE -> push(new Object[0]);
            case Opcode.TUPLE -> push(pop(marks[--markCount]));
            case Opcode.TUPLE2 -> push(pop(top - 2));
            case Opcode.TUPLE3 -> push(pop(top - 3));
            case Opcode.EMPTY_DICT -> push(Empty.DICT);
            case Opcode.EMPTY_SET -> push(Empty.SET);
            case Opcode.FROZENSET -> {
                Assert.isTrue(marks[--markCount] == top, "A frozenset with items is not plain data");
                push(Empty.FROZENSET);
            }
            default -> throw new IllegalArgumentException("Pickle opcode " + (opcode & 0xFF) + " is not plain data");
        }
    }

    private void push(@Nullable Object value) {
        if (top == stack.length) {
            stack = Arrays.copyOf(stack, top * 2);
        }
        stack[top++] = value;
    }

    private @Nullable Object[] pop(int from) {
        Objects.checkFromToIndex(from, top, top);
        @Nullable Object[] items = Arrays.copyOfRange(stack, from, top);
        top = from;
        return items;
    }

    private void mark() {
        if (markCount == marks.length) {
            marks = Arrays.copyOf(marks, markCount * 2);
        }
        marks[markCount++] = top;
    }

    @SuppressWarnings("unchecked")
    private void append(int from) {
        @Nullable Object[] items = pop(from);
        if (!(stack[top - 1] instanceof List<?> list)) {
            throw new IllegalArgumentException("Items were appended to something that is not a list");
        }
        ((List<@Nullable Object>) list).addAll(Arrays.asList(items));
    }

    private int take(int length) {
        int start = Objects.checkFromIndexSize(position, length, bytes.length);
        position += length;
        return start;
    }

    private int uint8() {
        return bytes[position++] & 0xFF;
    }

    private int int32() {
        return (int) INT.get(bytes, take(4));
    }

    private String text(int length) {
        return Utf8.decode(bytes, take(length), length);
    }

    private byte[] raw(int length) {
        int start = take(length);
        return Arrays.copyOfRange(bytes, start, start + length);
    }

    private Object whole(int length) {
        int start = take(length);
        if (length <= Long.BYTES) {
            long value = length == 0 ? 0 : bytes[start + length - 1];
            for (int i = length - 2; i >= 0; i--) {
                value = value << 8 | (bytes[start + i] & 0xFF);
            }
            return value;
        }
        byte[] bigEndian = new byte[length];
        for (int i = 0; i < length; i++) {
            bigEndian[i] = bytes[start + length - 1 - i];
        }
        BigInteger value = new BigInteger(bigEndian);
        return value.bitLength() < Long.SIZE ? (Object) value.longValue() : value;
    }

    public enum Empty {
        DICT,
        SET,
        FROZENSET
    }
}
