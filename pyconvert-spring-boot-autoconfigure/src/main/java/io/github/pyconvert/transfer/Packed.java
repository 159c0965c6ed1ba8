package io.github.pyconvert.transfer;

import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.springframework.util.Assert;

/** Bools, ints or floats, read where they came. A bool takes one byte, and the others eight. */
@SuppressWarnings("ArrayRecordComponent") // Read for every value.
public record Packed(int kind, byte[] bytes) {

    private static final VarHandle INT64 = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** Widens narrow ints. */
    static Packed of(PythonType type, byte[] bytes, int size) {
        if (bytes.length == (long) size * (type.key() == PythonTypes.BOOL ? 1 : Long.BYTES)) {
            return new Packed((int) type.key(), bytes);
        }
        Assert.isTrue(
                type.key() == PythonTypes.INT && size > 0 && size <= bytes.length,
                "A column's size does not fit its data");
        int width = bytes.length / size;
        ByteBuffer narrow = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        byte[] wide = new byte[Long.BYTES * size];
        for (int i = 0; i < size; i++) {
            long value =
                    width == Byte.BYTES ? narrow.get() : width == Short.BYTES ? narrow.getShort() : narrow.getInt();
            INT64.set(wide, Long.BYTES * i, value);
        }
        return new Packed(PythonTypes.INT, wide);
    }

    public static boolean flag(byte[] bytes, int index) {
        return bytes[index] != 0;
    }

    public static long whole(byte[] bytes, int index) {
        return (long) INT64.get(bytes, Long.BYTES * index);
    }

    public static boolean isInt(byte[] bytes, int index) {
        return whole(bytes, index) == (int) whole(bytes, index);
    }

    public static double real(byte[] bytes, int index) {
        return Double.longBitsToDouble(whole(bytes, index));
    }

    public Object boxed(int index) {
        return kind == PythonTypes.INT
                ? (Object) whole(bytes, index)
                : kind == PythonTypes.FLOAT ? (Object) real(bytes, index) : (Object) flag(bytes, index);
    }

    /** Copies a run of the values if the array is of their own primitive type, and otherwise returns false. */
    public boolean copyTo(Object array, int at, int from, int to) {
        ByteBuffer numbers = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (kind == PythonTypes.FLOAT && array instanceof double[] doubles) {
            numbers.asDoubleBuffer().get(from, doubles, at, to - from);
        } else if (kind == PythonTypes.INT && array instanceof long[] longs) {
            numbers.asLongBuffer().get(from, longs, at, to - from);
        } else {
            return false;
        }
        return true;
    }
}
