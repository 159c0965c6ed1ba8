package io.github.pyconvert.runtime.wire;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A position in a pickle, and the reading of its scalars. Allocates no more than a multiple of the input. */
final class PickleInput {

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle FLOAT = MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.BIG_ENDIAN);

    private final byte[] bytes;
    private int position;

    PickleInput(byte[] bytes) {
        this.bytes = bytes;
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
            case Opcode.BINFLOAT -> (double) FLOAT.get(bytes, take(8));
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
            default -> throw new IllegalArgumentException("Pickle opcode " + (opcode & 0xFF) + " is not plain data");
        };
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
