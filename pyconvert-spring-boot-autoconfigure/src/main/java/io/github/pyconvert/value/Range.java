package io.github.pyconvert.value;

import java.util.AbstractList;
import java.util.Iterator;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.Spliterator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** A Python {@code range}: an immutable list of constant size in memory. */
public sealed class Range extends AbstractList<Long> implements RandomAccess permits UnitRange {

    private final long start;
    private final long stop;
    private final long step;
    private final long length;

    /** @throws ArithmeticException if the range has more than {@code Long.MAX_VALUE} items */
    public Range(long start, long stop, long step) {
        Assert.isTrue(step != 0, "The step of a range must not be zero");
        this.start = start;
        this.stop = stop;
        this.step = step;
        // The distance may pass Long.MAX_VALUE, so it is treated as unsigned.
        boolean empty = step > 0 ? start >= stop : start <= stop;
        long distance = step > 0 ? stop - start : start - stop;
        this.length = empty ? 0 : Long.divideUnsigned(distance - 1, step > 0 ? step : -step) + 1;
        if (length < 0) {
            throw new ArithmeticException("more than " + Long.MAX_VALUE + " items");
        }
    }

    public final long start() {
        return start;
    }

    public final long stop() {
        return stop;
    }

    public final long step() {
        return step;
    }

    /** The number of items, where {@link #size()} stops at {@code Integer.MAX_VALUE}. */
    public final long length() {
        return length;
    }

    public final LongStream longStream() {
        return LongStream.range(0, length).map(index -> start + index * step);
    }

    @Override
    public final int size() {
        return (int) Math.min(length, Integer.MAX_VALUE);
    }

    @Override
    public final Long get(int index) {
        return start + Objects.checkIndex(index, length) * step;
    }

    @Override
    public final Iterator<Long> iterator() {
        return longStream().iterator();
    }

    @Override
    public final Spliterator<Long> spliterator() {
        return longStream().spliterator();
    }

    @Override
    public final boolean contains(@Nullable Object item) {
        if (!(item instanceof Long value)) {
            return false;
        }
        return step > 0
                ? value >= start && value < stop && Long.remainderUnsigned(value - start, step) == 0
                : value <= start && value > stop && Long.remainderUnsigned(start - value, -step) == 0;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        if (other instanceof Range range) {
            return length == range.length
                    && (length == 0 || start == range.start)
                    && (length < 2 || step == range.step);
        }
        return super.equals(other);
    }

    @Override
    public final int hashCode() {
        // No other kind of list can be this long, so none can be equal to it.
        return length > Integer.MAX_VALUE ? Objects.hash(start, step, length) : super.hashCode();
    }

    @Override
    public final String toString() {
        return "range(" + start + ", " + stop + (step == 1 ? "" : ", " + step) + ")";
    }
}
