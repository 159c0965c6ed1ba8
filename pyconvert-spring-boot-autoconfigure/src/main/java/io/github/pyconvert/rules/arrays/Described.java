package io.github.pyconvert.rules.arrays;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyType;
import io.github.pyconvert.view.memory.DType;
import io.github.pyconvert.view.memory.Layout;
import io.github.pyconvert.view.memory.Region;
import org.jspecify.annotations.Nullable;

/** What {@code describe} says about one value. */
public record Described(PyParts parts) {

    /** How many parts there are. A reader may add its own after them. */
    public static final int PARTS = 8;

    private static final int RANK = 0, ITEMS = 1, KEEPER = 2, DTYPE = 3, LAYOUT = 4, ITEM = 5, ROW = 6, BYTES = 7;

    static Described of(Py value, PyContext context) {
        return new Described(context.read(value, ArrayRules.DESCRIBE));
    }

    boolean isArray() {
        return parts.has(RANK);
    }

    /** Declines a value that is no array, with the reason if it looked like one. */
    Object decline(PyContext context) {
        return parts.has(ITEMS) ? context.decline(parts.getString(ITEMS)) : context.decline();
    }

    /** As {@link #decline}, where iterating the value would give its items without what made it no array. */
    Object declineItems(PyContext context) {
        if (parts.has(ITEMS)) {
            throw context.refusal(parts.getString(ITEMS), null);
        }
        return context.decline();
    }

    int rank() {
        return (int) parts.getLong(RANK);
    }

    /** The items along the first axis or, for rank 0, the only item. {@code null} if that cannot be read. */
    @Nullable
    Py items() {
        return isArray() && parts.has(ITEMS) ? parts.get(ITEMS) : null;
    }

    /** {@code null} unless the items are plain memory that Java can read. */
    public @Nullable DType dtype() {
        return parts.has(DTYPE) ? DType.parse(parts.getString(DTYPE)) : null;
    }

    Layout layout(DType dtype) {
        return new Layout((byte[]) requireNonNull(parts.scalar(LAYOUT)), dtype.itemSize());
    }

    /** The memory, for one copy. */
    Region region(Layout layout, DType dtype) {
        return Region.of(keeper(), layout, dtype.order(), parts.has(BYTES) ? (byte[]) parts.scalar(BYTES) : null);
    }

    /** What keeps the memory in place. */
    Py keeper() {
        return parts.get(KEEPER);
    }

    /** The class of what is reached by indexing the array down to an axis. */
    PyType typeAt(int axis) {
        return parts.get(axis == rank() ? ITEM : ROW).type();
    }
}
