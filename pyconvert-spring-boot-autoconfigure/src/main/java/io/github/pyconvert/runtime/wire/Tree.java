package io.github.pyconvert.runtime.wire;

import io.github.pyconvert.value.Tuple;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * A JSON-like value as it converts in {@code copy} mode, with the measures that the limits apply to.
 *
 * @param height how many levels lie below it
 * @param elements how many elements and entries it has at all levels
 */
public record Tree(@Nullable Object value, int height, int elements) {

    private static final int DEEPEST = 64;

    /**
     * The trees on a {@link Tape}.
     *
     * @param received told how many bytes the tape has
     * @throws IllegalArgumentException if it is no such tape, or if two keys become equal
     */
    public static List<Tree> allOn(@Nullable Object encoded, IntConsumer received) {
        Builder builder = new Builder(Tape.ofTrees(encoded));
        received.accept(builder.tape.bytes());
        List<Tree> trees = new ArrayList<>();
        while (builder.next < builder.tape.size()) {
            builder.height = 0;
            int before = builder.elements;
            Object value = builder.value(0);
            trees.add(new Tree(value, builder.height, builder.elements - before));
        }
        return trees;
    }

    private static final class Builder {

        final Tape tape;
        int next;
        int height;
        int elements;

        Builder(Tape tape) {
            this.tape = tape;
        }

        @Nullable
        Object value(int depth) {
            Assert.isTrue(next < tape.size(), "A tree is cut short");
            int index = next++;
            return tape.tag(index) < Tape.LIST ? tape.value(index) : container(index, depth + 1);
        }

        private Object container(int index, int depth) {
            int size = (int) tape.whole(index);
            elements += size;
            // This bounds what is allocated ahead of reading it.
            Assert.isTrue(depth <= DEEPEST && elements <= tape.size(), "A tree is too large for its tape");
            height = size > 0 ? Math.max(height, depth) : height;
            if (tape.tag(index) == Tape.DICT) {
                Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>((4 * size + 2) / 3);
                for (int i = 0; i < size; i++) {
                    // A key must be a scalar, so it has no depth to spare.
                    map.put(value(DEEPEST), value(depth));
                }
                Assert.isTrue(map.size() == size, "Two keys become equal");
                return map;
            }
            List<@Nullable Object> items = new ArrayList<>(size);
            for (int i = 0; i < size; i++) {
                items.add(value(depth));
            }
            return tape.tag(index) == Tape.TUPLE ? Tuple.copyOf(items) : items;
        }
    }
}
