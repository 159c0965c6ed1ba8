package io.github.pyconvert.runtime.wire;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A position in a pickle, and the reading of its scalars. Allocates no more than a multiple of the input. */
final class PickleInput {

    /** What {@link #scalar} gives for an opcode that is not a scalar's. */
    static final Object NO_SCALAR = new Object();

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle FLOAT = MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.BIG_ENDIAN);

    private static final VarHandle PACKED =
            MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int RECENT = 512;

    private final byte[] bytes;
    private int position;
    private @Nullable String[] recent = {};
    private int[] recentStarts = {};

    PickleInput(byte[] bytes) {
        this.bytes = bytes;
    }

    /** Runs a reader, so that any input which it cannot make sense of is an {@link IllegalArgumentException}. */
    static <T extends @Nullable Object> T guarded(Supplier<T> reader) {
        try {
            return reader.get();
        } catch (IndexOutOfBoundsException | ClassCastException | NegativeArraySizeException e) {
            throw new IllegalArgumentException("Malformed data from Python", e);
        }
    }

    static IllegalArgumentException notPlain(byte opcode) {
        return new IllegalArgumentException("Pickle opcode " + (opcode & 0xFF) + " is not plain data");
    }

    /** The next opcode that says anything about the content. */
    byte opcode() {
        byte opcode = bytes[position++];
        while (opcode == Opcode.FRAME || opcode == Opcode.PROTO) {
            take(opcode == Opcode.FRAME ? 8 : 1);
            opcode = bytes[position++];
        }
        return opcode;
    }

    @Nullable
    Object scalar(byte opcode) {
        return switch (opcode) {
            case Opcode.SHORT_BINUNICODE -> text(uint8());
            case Opcode.BINFLOAT -> floating();
            case Opcode.BININT -> (long) int32();
            case Opcode.BININT1 -> (long) uint8();
            case Opcode.BININT2 -> (long) (uint8() | uint8() << 8);
            case Opcode.NEWTRUE -> true;
            case Opcode.NEWFALSE -> false;
            case Opcode.NONE -> null;
            case Opcode.LONG1 -> whole(uint8());
            case Opcode.LONG4 -> whole(int32());
            case Opcode.BINUNICODE -> text(int32());
            case Opcode.SHORT_BINBYTES -> raw(uint8());
            case Opcode.BINBYTES -> raw(int32());
            default -> NO_SCALAR;
        };
    }

    /** Short text that is likely to recur, such as a key. Sharing one string saves memory, and hashing it again. */
    String recurringText() {
        int length = uint8();
        int start = take(length);
        int hash = length;
        for (int i = start; i < start + length; i++) {
            hash = 31 * hash + bytes[i];
        }
        if (recent.length == 0) {
            recent = new String[RECENT];
            recentStarts = new int[RECENT];
        }
        int slot = (hash ^ hash >>> 9) & (RECENT - 1);
        String known = recent[slot];
        int knownStart = recentStarts[slot];
        // The byte before the text is its length.
        if (known != null
                && bytes[knownStart - 1] == bytes[start - 1]
                && Arrays.equals(bytes, knownStart, knownStart + length, bytes, start, start + length)) {
            return known;
        }
        String text = Utf8.decode(bytes, start, length);
        recent[slot] = text;
        recentStarts[slot] = start;
        return text;
    }

    /** Packs floats, from that of the last opcode on, for as long as they follow each other. Returns the next index. */
    int floats(byte[] into, int from) {
        int at = position - 1;
        int index = from;
        for (; bytes[at] == Opcode.BINFLOAT; at += 9) {
            PACKED.set(into, Double.BYTES * index++, (double) FLOAT.get(bytes, at + 1));
        }
        position = at;
        return index;
    }

    double floating() {
        return (double) FLOAT.get(bytes, take(8));
    }

    int uint8() {
        return bytes[position++] & 0xFF;
    }

    int int32() {
        return (int) INT.get(bytes, take(4));
    }

    private int take(int length) {
        int start = position;
        if (length < 0 || length > bytes.length - start) {
            throw new IndexOutOfBoundsException(start);
        }
        position = start + length;
        return start;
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
}
