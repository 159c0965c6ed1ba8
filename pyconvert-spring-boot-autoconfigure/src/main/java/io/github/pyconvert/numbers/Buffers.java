package io.github.pyconvert.numbers;

import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.CharBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.ShortBuffer;
import java.util.Objects;

/** The items of any NIO buffer, counted from its position, which never moves. */
public final class Buffers {

    private Buffers() {}

    public static Object get(Buffer buffer, int index) {
        int at = buffer.position() + index;
        if (buffer instanceof DoubleBuffer doubles) {
            return doubles.get(at);
        } else if (buffer instanceof FloatBuffer floats) {
            return floats.get(at);
        } else if (buffer instanceof LongBuffer longs) {
            return longs.get(at);
        } else if (buffer instanceof IntBuffer ints) {
            return ints.get(at);
        } else if (buffer instanceof ShortBuffer shorts) {
            return shorts.get(at);
        }
        return buffer instanceof CharBuffer chars ? (Object) chars.get(at) : (Object) ((ByteBuffer) buffer).get(at);
    }

    public static void put(Buffer buffer, int index, Object value) {
        int at = buffer.position() + index;
        if (buffer instanceof DoubleBuffer doubles) {
            doubles.put(at, (Double) value);
        } else if (buffer instanceof FloatBuffer floats) {
            floats.put(at, (Float) value);
        } else if (buffer instanceof LongBuffer longs) {
            longs.put(at, (Long) value);
        } else if (buffer instanceof IntBuffer ints) {
            ints.put(at, (Integer) value);
        } else if (buffer instanceof ShortBuffer shorts) {
            shorts.put(at, (Short) value);
        } else if (buffer instanceof CharBuffer chars) {
            chars.put(at, (Character) value);
        } else {
            ((ByteBuffer) buffer).put(at, (Byte) value);
        }
    }

    /** What remains, as a primitive array. */
    public static Object toArray(Buffer buffer) {
        Object array = Array.newInstance(
                Objects.requireNonNullElse(Primitives.itemOf(buffer.getClass()), char.class), buffer.remaining());
        for (int i = 0; i < buffer.remaining(); i++) {
            Primitives.store(array, i, get(buffer, i));
        }
        return array;
    }

    public static ByteOrder order(Buffer buffer) {
        if (buffer instanceof DoubleBuffer doubles) {
            return doubles.order();
        } else if (buffer instanceof FloatBuffer floats) {
            return floats.order();
        } else if (buffer instanceof LongBuffer longs) {
            return longs.order();
        } else if (buffer instanceof IntBuffer ints) {
            return ints.order();
        }
        return buffer instanceof ShortBuffer shorts ? shorts.order() : ByteOrder.nativeOrder();
    }
}
