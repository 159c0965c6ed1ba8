package io.github.pyconvert.numbers;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Primitive arrays and their NIO buffers, whichever the type. */
public final class Primitives {

    private static final Map<Class<?>, Integer> BYTES = Map.of(
            boolean.class,
            1,
            byte.class,
            1,
            char.class,
            2,
            short.class,
            2,
            int.class,
            4,
            float.class,
            4,
            long.class,
            8,
            double.class,
            8);

    private static final Map<Class<?>, Class<?>> BUFFER_ITEMS = Map.of(
            ByteBuffer.class,
            byte.class,
            ShortBuffer.class,
            short.class,
            IntBuffer.class,
            int.class,
            LongBuffer.class,
            long.class,
            FloatBuffer.class,
            float.class,
            DoubleBuffer.class,
            double.class);

    private Primitives() {}

    public static int bytes(Class<?> primitive) {
        return requireNonNull(BYTES.get(primitive));
    }

    /** numpy's name for a primitive type other than {@code char}. */
    public static String dtype(Class<?> primitive, ByteOrder order) {
        char kind =
                primitive == boolean.class ? 'b' : primitive == float.class || primitive == double.class ? 'f' : 'i';
        return (order == ByteOrder.BIG_ENDIAN ? ">" : "<") + kind + bytes(primitive);
    }

    /** The number type that a class of buffer holds, or {@code null} if it is none. */
    public static @Nullable Class<?> itemOf(Class<?> buffer) {
        return BUFFER_ITEMS.entrySet().stream()
                .filter(kind -> kind.getKey().isAssignableFrom(buffer))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(null);
    }

    /** As {@code Array.set}, which is a native call and many times slower. */
    public static void store(Object array, int index, @Nullable Object value) {
        if (array instanceof double[] doubles) {
            doubles[index] = (Double) requireNonNull(value);
        } else if (array instanceof Object[] objects) {
            objects[index] = value;
        } else if (array instanceof long[] longs) {
            longs[index] = (Long) requireNonNull(value);
        } else if (array instanceof int[] ints) {
            ints[index] = (Integer) requireNonNull(value);
        } else if (array instanceof float[] floats) {
            floats[index] = (Float) requireNonNull(value);
        } else if (array instanceof boolean[] flags) {
            flags[index] = (Boolean) requireNonNull(value);
        } else if (array instanceof short[] shorts) {
            shorts[index] = (Short) requireNonNull(value);
        } else if (array instanceof byte[] bytes) {
            bytes[index] = (Byte) requireNonNull(value);
        } else {
            Array.set(array, index, value);
        }
    }

    /** Copies numbers from memory into an array of their type. */
    public static void fill(Object array, int from, int count, ByteBuffer memory) {
        if (array instanceof double[] doubles) {
            memory.asDoubleBuffer().get(doubles, from, count);
        } else if (array instanceof long[] longs) {
            memory.asLongBuffer().get(longs, from, count);
        } else if (array instanceof int[] ints) {
            memory.asIntBuffer().get(ints, from, count);
        } else if (array instanceof float[] floats) {
            memory.asFloatBuffer().get(floats, from, count);
        } else if (array instanceof short[] shorts) {
            memory.asShortBuffer().get(shorts, from, count);
        } else {
            memory.get(memory.position(), (byte[]) array, from, count);
        }
    }

    /** Puts the items of a primitive array, or of nested ones in C order, at the buffer's position and advances it. */
    public static void drain(Object array, ByteBuffer memory) {
        if (array instanceof Object[] rows) {
            Arrays.stream(rows).forEach(row -> drain(row, memory));
            return;
        }
        if (array instanceof double[] doubles) {
            memory.asDoubleBuffer().put(doubles);
        } else if (array instanceof long[] longs) {
            memory.asLongBuffer().put(longs);
        } else if (array instanceof int[] ints) {
            memory.asIntBuffer().put(ints);
        } else if (array instanceof float[] floats) {
            memory.asFloatBuffer().put(floats);
        } else if (array instanceof short[] shorts) {
            memory.asShortBuffer().put(shorts);
        } else if (array instanceof boolean[] flags) {
            IntStream.range(0, flags.length).forEach(i -> memory.put(memory.position() + i, (byte) (flags[i] ? 1 : 0)));
        } else {
            memory.put(memory.position(), (byte[]) array);
        }
        memory.position(memory.position()
                + Array.getLength(array) * bytes(array.getClass().getComponentType()));
    }

    /** The bytes as a buffer of a number type. */
    public static Buffer view(ByteBuffer memory, Class<?> item) {
        if (item == double.class) {
            return memory.asDoubleBuffer();
        } else if (item == long.class) {
            return memory.asLongBuffer();
        } else if (item == int.class) {
            return memory.asIntBuffer();
        } else if (item == float.class) {
            return memory.asFloatBuffer();
        }
        return item == short.class ? memory.asShortBuffer() : memory;
    }
}
