package io.github.pyconvert.runtime.wire;

import io.github.pyconvert.value.Tuple;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * Reads the pickle, made without a memo, of a list of JSON-like values. They come out as the Java values that they
 * convert to in {@code copy} mode, and are measured on the way so that the limits can be applied.
 */
public final class TreeReader {

    /** Hashing a key recurses into it. */
    private static final int DEEPEST_KEY = 16;

    private final PickleInput input;
    private final List<Tree> trees = new ArrayList<>();

    // A stack of values, each with its height and the number of elements below it.
    private @Nullable Object[] values = new Object[64];
    private int[] heights = new int[64];
    private int[] counts = new int[64];
    private int top;

    private int[] marks = new int[16];
    private int markCount;

    private TreeReader(byte[] bytes) {
        this.input = new PickleInput(bytes);
    }

    /** An {@link IllegalArgumentException} if there is anything else, or if two keys become equal. */
    public static List<Tree> read(byte[] bytes) {
        return PickleInput.guarded(new TreeReader(bytes)::readAll);
    }

    private List<Tree> readAll() {
        for (byte opcode = input.opcode(); opcode != Opcode.STOP; opcode = input.opcode()) {
            Object scalar =
                    opcode == Opcode.SHORT_BINUNICODE && expectsKey() ? input.recurringText() : input.scalar(opcode);
            if (scalar != PickleInput.NO_SCALAR) {
                push(scalar);
                continue;
            }
            switch (opcode) {
                case Opcode.MARK -> mark();
                case Opcode.EMPTY_DICT -> push(new LinkedHashMap<>());
                case Opcode.SETITEM -> put(top - 2);
                case Opcode.SETITEMS -> put(marks[--markCount]);
                case Opcode.EMPTY_LIST -> push(new ArrayList<>(0));
                case Opcode.APPEND -> append(top - 1);
                case Opcode.APPENDS -> append(marks[--markCount]);
                case Opcode.EMPTY_TUPLE -> tuple(top);
                case Opcode.TUPLE1 -> tuple(top - 1);
                case Opcode.TUPLE2 -> tuple(top - 2);
                case Opcode.TUPLE3 -> tuple(top - 3);
                case Opcode.TUPLE -> tuple(marks[--markCount]);
                default -> throw PickleInput.notPlain(opcode);
            }
        }
        return trees;
    }

    /** A guess, on which only speed depends. */
    private boolean expectsKey() {
        int mark = markCount > 0 ? marks[markCount - 1] : 0;
        return mark > 0 && values[mark - 1] instanceof LinkedHashMap && (top - mark) % 2 == 0;
    }

    private void push(@Nullable Object value) {
        if (top == values.length) {
            values = Arrays.copyOf(values, 2 * top);
            heights = Arrays.copyOf(heights, 2 * top);
            counts = Arrays.copyOf(counts, 2 * top);
        }
        values[top] = value;
        heights[top] = 0;
        counts[top++] = 0;
    }

    private void mark() {
        if (markCount == marks.length) {
            marks = Arrays.copyOf(marks, 2 * markCount);
        }
        marks[markCount++] = top;
    }

    @SuppressWarnings("unchecked")
    private void append(int from) {
        if (!(values[from - 1] instanceof ArrayList<?> list)) {
            throw new IllegalArgumentException("Items were appended to something that is not a list");
        }
        list.ensureCapacity(list.size() + top - from);
        for (int i = from; i < top; i++) {
            if (from == 1) {
                trees.add(new Tree(values[i], heights[i], counts[i]));
            } else {
                ((List<@Nullable Object>) list).add(values[i]);
            }
        }
        fold(from - 1, from, top - from);
    }

    @SuppressWarnings("unchecked")
    private void put(int from) {
        if (!(values[from - 1] instanceof LinkedHashMap<?, ?> before) || (top - from) % 2 != 0) {
            throw new IllegalArgumentException("Entries were put into something that is not a dict");
        }
        int expected = before.size() + (top - from) / 2;
        // Most dicts are far smaller than the default table.
        Map<?, ?> map = before.isEmpty() ? new LinkedHashMap<>((4 * expected + 2) / 3) : before;
        values[from - 1] = map;
        for (int i = from; i < top; i += 2) {
            Assert.isTrue(heights[i] <= DEEPEST_KEY, "A key is nested too deeply");
            ((Map<@Nullable Object, @Nullable Object>) map).put(values[i], values[i + 1]);
        }
        Assert.isTrue(map.size() == expected, "Two keys become equal");
        fold(from - 1, from, (top - from) / 2);
    }

    private void tuple(int from) {
        Objects.checkFromToIndex(from, top, top);
        Tuple tuple = Tuple.of(Arrays.copyOfRange(values, from, top));
        int size = top - from;
        push(null);
        int last = --top;
        fold(last, from, size);
        values[from] = tuple;
        heights[from] = heights[last];
        counts[from] = counts[last];
        top = from + 1;
    }

    /** Pops the values from an index on, adding their measures to their container's. */
    private void fold(int container, int from, int elements) {
        Objects.checkFromToIndex(from, top, top);
        int height = heights[container];
        int count = counts[container] + elements;
        for (int i = from; i < top; i++) {
            height = Math.max(height, heights[i] + 1);
            count += counts[i];
        }
        heights[container] = height;
        counts[container] = count;
        top = from;
    }

    /**
     * One of the list's values.
     *
     * @param height how many levels lie below it
     * @param elements how many elements and entries it has at all levels
     */
    public record Tree(@Nullable Object value, int height, int elements) {}
}
