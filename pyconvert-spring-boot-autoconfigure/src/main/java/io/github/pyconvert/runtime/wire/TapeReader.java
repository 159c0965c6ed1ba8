package io.github.pyconvert.runtime.wire;

import io.github.pyconvert.value.Tuple;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * Reads what {@code runtime/c/tape.h} writes. Each value is a tag of one byte, and then, little-endian:
 *
 * <ul>
 *   <li>nothing, for {@code None}, {@code False} and {@code True};
 *   <li>eight bytes, for an int or a float;
 *   <li>a length in four bytes and the content, for ASCII text, UTF-8 text and bytes;
 *   <li>a number in one byte, for a name. The first time, its text follows as a value;
 *   <li>the number of its class in four bytes, for a value of a column that stays in Python;
 *   <li>a size in four bytes and the items, or each key and its value, for a container in a tree.
 * </ul>
 *
 * Any other input is an {@link IllegalArgumentException}.
 */
public final class TapeReader {

    private static final byte FALSE = 0, TRUE = 1, NONE = 2, INT = 3, FLOAT = 4, ASCII = 5, STR = 6, BYTES = 7;
    private static final byte NEW_NAME = 8, NAME = 9, STAYS = 10, LIST = 11, TUPLE = 12, DICT = 13;
    private static final int DEEPEST = 64;
    private static final int NAMES = 256;
    private static final VarHandle INT32 = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle INT64 = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private final byte[] bytes;
    private int position;
    private String[] names = {};

    // The measures of the tree that is being read.
    private int height;
    private int elements;

    private TapeReader(byte[] bytes) {
        this.bytes = bytes;
    }

    /** The scalars, with one of the classes in place of anything else. */
    public static @Nullable Object[] column(byte[] tape, int size, List<?> classes) {
        Assert.isTrue(size > 0 && size <= tape.length, "A column's size does not fit its data");
        return PickleInput.guarded(() -> new TapeReader(tape).cells(size, classes));
    }

    /** The values as they convert in {@code copy} mode. Keys that become equal are not accepted. */
    public static List<TreeReader.Tree> trees(byte[] tape) {
        return PickleInput.guarded(new TapeReader(tape)::allTrees);
    }

    private @Nullable Object[] cells(int size, List<?> classes) {
        @Nullable Object[] cells = new Object[size];
        for (int i = 0; i < size; i++) {
            byte tag = bytes[position++];
            cells[i] = tag == ASCII
                    ? ascii()
                    : tag == NAME ? knownName() : tag == STAYS ? classes.get(int32()) : scalar(tag);
        }
        Assert.isTrue(position == bytes.length, "A column's size does not fit its data");
        return cells;
    }

    private List<TreeReader.Tree> allTrees() {
        List<TreeReader.Tree> trees = new ArrayList<>();
        while (position < bytes.length) {
            height = 0;
            elements = 0;
            Object value = tree(0);
            trees.add(new TreeReader.Tree(value, height, elements));
        }
        return trees;
    }

    private @Nullable Object tree(int depth) {
        byte tag = bytes[position++];
        return tag < LIST ? scalar(tag) : container(tag, depth + 1);
    }

    private Object container(byte tag, int depth) {
        int size = length();
        elements += size;
        // Each element takes a byte at least, which bounds what is allocated ahead of reading it.
        Assert.isTrue(tag <= DICT && depth <= DEEPEST && elements <= bytes.length, "Malformed data from Python");
        height = size > 0 ? Math.max(height, depth) : height;
        if (tag == DICT) {
            Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>((4 * size + 2) / 3);
            for (int i = 0; i < size; i++) {
                map.put(scalar(bytes[position++]), tree(depth));
            }
            Assert.isTrue(map.size() == size, "Two keys become equal");
            return map;
        }
        List<@Nullable Object> items = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            items.add(tree(depth));
        }
        return tag == TUPLE ? Tuple.copyOf(items) : items;
    }

    private @Nullable Object scalar(byte tag) {
        return switch (tag) {
            case NONE -> null;
            case FALSE -> false;
            case TRUE -> true;
            case INT -> int64();
            case FLOAT -> Double.longBitsToDouble(int64());
            case ASCII -> ascii();
            case STR -> text();
            case BYTES -> raw();
            case NEW_NAME -> newName();
            case NAME -> knownName();
            default -> throw new IllegalArgumentException("Tag " + tag + " is not that of a scalar");
        };
    }

    private String newName() {
        if (names.length == 0) {
            names = new String[NAMES];
        }
        int number = bytes[position++] & 0xFF;
        byte tag = bytes[position++];
        Assert.isTrue(tag == ASCII || tag == STR, "A name must be text");
        names[number] = tag == ASCII ? ascii() : text();
        return names[number];
    }

    private String knownName() {
        String name = names[bytes[position++] & 0xFF];
        Assert.isTrue(name != null, "A name was used before it was given");
        return name;
    }

    @SuppressWarnings(
            "deprecation") // It is exact for ASCII, and the only constructor that is small enough to be inlined.
    private String ascii() {
        int length = length();
        position += length;
        return new String(bytes, 0, position - length, length);
    }

    private String text() {
        int length = length();
        position += length;
        return new String(bytes, position - length, length, StandardCharsets.UTF_8);
    }

    private byte[] raw() {
        int length = length();
        position += length;
        return Arrays.copyOfRange(bytes, position - length, position);
    }

    private long int64() {
        position += Long.BYTES;
        return (long) INT64.get(bytes, position - Long.BYTES);
    }

    private int int32() {
        position += Integer.BYTES;
        return (int) INT32.get(bytes, position - Integer.BYTES);
    }

    private int length() {
        int length = int32();
        return Objects.checkIndex(length, bytes.length - position + 1);
    }
}
