package io.github.pyconvert.runtime.wire;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * The one format for values in bulk, which {@code runtime/c/tape.h} and {@code transfer/tapes.py} write. Any value can be
 * read without those before it, so nothing is made until a conversion asks for it.
 *
 * <p>A tape is {@code (size, tags, slots, text, classes)}. Each value has a tag of one byte, unless one tag stands for
 * all. Each has a slot too, which is a signed little-endian number. The slots are all 1, 2, 4 or 8 bytes wide, or absent
 * if all would be zero. A slot holds:
 *
 * <ul>
 *   <li>an int, or the bits of a float;
 *   <li>for a string or bytes, where it starts in {@code text}, and in the upper half its length;
 *   <li>for a name, which is a string that recurs, the index of the value that spelt it;
 *   <li>for an object that stays in Python, the index of its class in {@code classes};
 *   <li>for a container of a {@linkplain Tree tree}, its size. Its items, or each key and its value, follow it.
 * </ul>
 */
public final class Tape {

    static final int FALSE = 0, TRUE = 1, NONE = 2, INT = 3, FLOAT = 4, ASCII = 5, STR = 6, BYTES = 7, NAME = 8;
    static final int STAYS = 9, LIST = 10, TUPLE = 11, DICT = 12;

    /** Kinds of values, each a set of tags. */
    public static final int BOOLS = 1 << FALSE | 1 << TRUE,
            NONES = 1 << NONE,
            INTS = 1 << INT,
            FLOATS = 1 << FLOAT,
            STRINGS = 1 << ASCII | 1 << STR | 1 << NAME,
            OBJECTS = 1 << STAYS;

    private static final int SPELT = 1 << ASCII | 1 << STR;
    private static final int SCALARS = OBJECTS - 1;

    /** Far more than a chunk has. One tag may stand for all the values, so the bytes alone set no bound. */
    private static final int LONGEST = 1 << 20;

    private static final String MALFORMED = "Malformed data from Python";
    private static final VarHandle INT64 = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final int size;
    private final byte[] tags;
    private final byte[] slots;
    private final byte[] text;
    private final Object[] classes;

    // An index is masked with 0 where one tag or one slot stands for all.
    private final int tagMask;
    private final int slotMask;

    /** The tags that occur. */
    private final int kinds;

    private final @Nullable String[] names;

    private Tape(int size, byte[] tags, byte[] slots, byte[] text, Object[] classes, int allowed) {
        Assert.isTrue(tags.length == size || tags.length == 1, MALFORMED);
        this.size = size;
        this.tags = tags;
        this.slots = widened(slots, size);
        this.text = text;
        this.classes = classes;
        this.tagMask = tags.length == 1 ? 0 : -1;
        this.slotMask = slots.length == 0 ? 0 : -1;
        this.kinds = check(allowed);
        this.names = new String[(kinds & 1 << NAME) != 0 ? size : 0];
    }

    /**
     * Takes the tape of a column. Once it has been accepted, every value can be read.
     *
     * @param classOf gives what {@link #value} returns for an object, by the key of its class
     * @throws IllegalArgumentException if it is no such tape
     */
    public static Tape ofColumn(@Nullable Object encoded, LongFunction<Object> classOf) {
        return of(encoded, classOf, SCALARS | OBJECTS);
    }

    static Tape ofTrees(@Nullable Object encoded) {
        return of(encoded, Long::valueOf, SCALARS | 1 << LIST | 1 << TUPLE | 1 << DICT);
    }

    private static Tape of(@Nullable Object encoded, LongFunction<Object> classOf, int allowed) {
        if (!(encoded instanceof Object[] parts
                && parts.length == 5
                && parts[0] instanceof Long size
                && size > 0
                && size <= LONGEST
                && parts[1] instanceof byte[] tags
                && parts[2] instanceof byte[] slots
                && parts[3] instanceof byte[] text
                && parts[4] instanceof List<?> keys)) {
            throw new IllegalArgumentException(MALFORMED);
        }
        Object[] classes = keys.toArray();
        for (int i = 0; i < classes.length; i++) {
            Assert.isTrue(classes[i] instanceof Long key && key >= 0, MALFORMED);
            classes[i] = classOf.apply((Long) classes[i]);
        }
        return new Tape(size.intValue(), tags, slots, text, classes, allowed);
    }

    private static byte[] widened(byte[] slots, int size) {
        int width = slots.length / size;
        Assert.isTrue(width * size == slots.length && width <= Long.BYTES && Integer.bitCount(width) <= 1, MALFORMED);
        if (width == 0 || width == Long.BYTES) {
            return width == 0 ? new byte[Long.BYTES] : slots;
        }
        ByteBuffer narrow = ByteBuffer.wrap(slots).order(ByteOrder.LITTLE_ENDIAN);
        byte[] wide = new byte[Long.BYTES * size];
        for (int i = 0; i < size; i++) {
            long slot = width == Byte.BYTES ? narrow.get() : width == Short.BYTES ? narrow.getShort() : narrow.getInt();
            INT64.set(wide, Long.BYTES * i, slot);
        }
        return wide;
    }

    /** Returns the tags that occur. */
    private int check(int allowed) {
        int found = 0;
        int highest = 0;
        for (byte tag : tags) {
            found |= 1 << tag;
            highest |= tag;
        }
        Assert.isTrue(highest >>> 4 == 0 && (found & ~allowed) == 0, MALFORMED);
        if (found >= 1 << ASCII) {
            checkSlots((tagMask | slotMask) == 0 ? 1 : size);
        }
        return found;
    }

    /** Text must not overlap, or a small reply could ask for any amount of memory. */
    private void checkSlots(int count) {
        long end = 0;
        boolean sound = true;
        for (int i = 0; i < count; i++) {
            int tag = tag(i);
            long slot = whole(i);
            if (tag >= ASCII && tag <= BYTES) {
                sound &= (int) slot >= end;
                end = (int) slot + (slot >>> Integer.SIZE);
            } else if (tag >= NAME) {
                int bound = tag == NAME ? i : tag == STAYS ? classes.length : size - i;
                sound &= slot >= 0 && slot < bound && (tag != NAME || is((int) slot, SPELT));
            }
        }
        Assert.isTrue(sound && end <= text.length, MALFORMED);
    }

    /** The kind that a scalar of this class has on a tape. 0 for bytes and for huge ints. */
    public static int kindOf(Object scalar) {
        if (scalar instanceof String) {
            return STRINGS;
        }
        return scalar instanceof Long
                ? INTS
                : scalar instanceof Double ? FLOATS : scalar instanceof Boolean ? BOOLS : 0;
    }

    public int size() {
        return size;
    }

    /** Roughly how much memory it took to send. */
    public int bytes() {
        return tags.length + slots.length + text.length;
    }

    /** Whether a value is of one of the kinds. */
    public boolean is(int index, int wanted) {
        return (wanted >>> tag(index) & 1) != 0;
    }

    /** Whether every value is of one of the kinds. */
    public boolean isAll(int wanted) {
        return (kinds & ~wanted) == 0;
    }

    /** What stands for the classes of the objects. Not a copy. */
    public Object[] classes() {
        return classes;
    }

    /** {@code null} for {@code None}, a scalar, or what stands for an object's class. */
    public @Nullable Object value(int index) {
        int tag = tag(index);
        return tag == ASCII ? ascii(whole(index)) : tag == STAYS ? classes[(int) whole(index)] : other(tag, index);
    }

    public boolean flag(int index) {
        return tag(index) == TRUE;
    }

    public long whole(int index) {
        return (long) INT64.get(slots, Long.BYTES * (index & slotMask));
    }

    public double real(int index) {
        return Double.longBitsToDouble(whole(index));
    }

    /** Copies a run of the values if the array is of their own primitive type, and otherwise returns false. */
    public boolean copyTo(Object array, int at, int from, int to) {
        ByteBuffer numbers = ByteBuffer.wrap(slots).order(ByteOrder.LITTLE_ENDIAN);
        if (slotMask != 0 && kinds == FLOATS && array instanceof double[] doubles) {
            numbers.asDoubleBuffer().get(from, doubles, at, to - from);
        } else if (slotMask != 0 && kinds == INTS && array instanceof long[] longs) {
            numbers.asLongBuffer().get(from, longs, at, to - from);
        } else {
            return false;
        }
        return true;
    }

    int tag(int index) {
        return tags[index & tagMask];
    }

    private @Nullable Object other(int tag, int index) {
        long slot = whole(index);
        return switch (tag) {
            case FALSE -> false;
            case TRUE -> true;
            case INT -> slot;
            case FLOAT -> Double.longBitsToDouble(slot);
            case NAME -> names[(int) slot] != null ? names[(int) slot] : name((int) slot);
            case STR -> new String(text, (int) slot, (int) (slot >>> Integer.SIZE), StandardCharsets.UTF_8);
            case BYTES -> Arrays.copyOfRange(text, (int) slot, (int) slot + (int) (slot >>> Integer.SIZE));
            default -> null;
        };
    }

    private @Nullable String name(int index) {
        names[index] = (String) value(index);
        return names[index];
    }

    @SuppressWarnings("deprecation") // It is exact for ASCII, and the only constructor small enough to be inlined.
    private String ascii(long slot) {
        return new String(text, 0, (int) slot, (int) (slot >>> Integer.SIZE));
    }
}
