package io.github.pyconvert.view.memory;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.Objects;

/** Where an array's items are in memory. Immutable. */
public final class Layout {

    final long address;
    private final boolean readOnly;
    private final long[] shape;
    private final long[] strides;
    private final int itemSize;
    private final long size;

    /** The offsets, from the first item, of the lowest byte and of the one after the highest. */
    final long low;

    final long high;

    /**
     * Reads what the arrays' reader packs.
     *
     * @throws ArithmeticException if the array has more bytes than a {@code long} can count
     */
    public Layout(byte[] packed, int itemSize) {
        LongBuffer numbers =
                ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer();
        this.address = numbers.get();
        this.readOnly = numbers.get() != 0;
        this.shape = new long[numbers.remaining() / 2];
        this.strides = new long[shape.length];
        numbers.get(shape).get(strides);
        this.itemSize = itemSize;
        long count = Arrays.stream(shape).anyMatch(length -> length == 0) ? 0 : 1;
        long below = 0;
        long above = count * itemSize;
        for (int axis = 0; axis < shape.length && count > 0; axis++) {
            count = Math.multiplyExact(count, shape[axis]);
            long reach = Math.multiplyExact(shape[axis] - 1, strides[axis]);
            below = Math.addExact(below, Math.min(reach, 0));
            above = Math.addExact(above, Math.max(reach, 0));
        }
        this.size = count;
        this.low = below;
        this.high = above;
    }

    public static void checkIndex(long[] index, long[] shape) {
        if (index.length != shape.length) {
            throw new IndexOutOfBoundsException(
                    "The array has " + shape.length + " dimension(s), but the index " + index.length);
        }
        for (int axis = 0; axis < index.length; axis++) {
            Objects.checkIndex(index[axis], shape[axis]);
        }
    }

    public int rank() {
        return shape.length;
    }

    public long length(int axis) {
        return shape[axis];
    }

    public long stride(int axis) {
        return strides[axis];
    }

    public long size() {
        return size;
    }

    public int itemSize() {
        return itemSize;
    }

    public long byteSize() {
        return Math.multiplyExact(size, itemSize);
    }

    public boolean isContiguous() {
        long expected = itemSize;
        for (int axis = shape.length - 1; axis >= 0 && size > 0; axis--) {
            if (shape[axis] > 1 && strides[axis] != expected) {
                return false;
            }
            expected *= shape[axis];
        }
        return true;
    }

    /** The offset of the item that is number {@code position} in C order. */
    public long offsetOfItem(long position) {
        long offset = 0;
        long rest = position;
        for (int axis = shape.length - 1; axis >= 0; axis--) {
            offset += rest % shape[axis] * strides[axis];
            rest /= shape[axis];
        }
        return offset;
    }

    long offset(long[] index) {
        checkIndex(index, shape);
        long offset = 0;
        for (int axis = 0; axis < index.length; axis++) {
            offset += index[axis] * strides[axis];
        }
        return offset;
    }

    long[] shape() {
        return shape.clone();
    }

    long[] strides() {
        return strides.clone();
    }

    boolean isReadOnly() {
        return readOnly;
    }
}
