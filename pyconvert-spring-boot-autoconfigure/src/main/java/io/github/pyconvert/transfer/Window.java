package io.github.pyconvert.transfer;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.wire.Keys;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What was read ahead, for one purpose, from a run of a column's values of one class. Each value has a row. */
public final class Window {

    final Object purpose;
    final PythonType type;
    final @Nullable Window next;
    boolean alone;

    private int start;
    private int stop;
    int rows;

    /** The row of each value in the run, if values of other classes lie between them. */
    private int @Nullable [] rowOf;

    private @Nullable Chunk chunk;
    private int @Nullable [] offsets;
    private @Nullable BitSet claimed;
    private final Keys keys;
    private long firstKey;
    private List<?> scalars = List.of();

    Window(Object purpose, PythonType type, @Nullable Window next, Keys keys) {
        this.keys = keys;
        this.purpose = purpose;
        this.type = type;
        this.next = next;
    }

    public Chunk chunk() {
        return requireNonNull(chunk);
    }

    public int row(int index) {
        return rowOf == null ? index - start : rowOf[index - start];
    }

    /** Where the contents of a row's container start in the columns. They end where the next row's start. */
    public int offset(int row) {
        return requireNonNull(offsets)[row];
    }

    /** Whether the chunk is still this window's, and has a row for the value. */
    @SuppressWarnings("ReferenceEquality") // Identity is what is wanted.
    public boolean holds(@Nullable Chunk known, int index) {
        return chunk == known && covers(index);
    }

    /** Where its run of values ends. */
    public int stop() {
        return stop;
    }

    boolean covers(int index) {
        return index >= start && index < stop && row(index) < rows;
    }

    void move(int from, int to, byte @Nullable [] mask) {
        clear();
        start = from;
        stop = to;
        rows = to - from;
        if (mask != null) {
            rowOf = new int[mask.length];
            rows = 0;
            for (int i = 0; i < mask.length; i++) {
                rowOf[i] = rows;
                rows += mask[i];
            }
        }
    }

    void hold(@Nullable Chunk fetched) {
        chunk = fetched;
    }

    /** Takes the containers' sizes, as bytes or as a list. There may be fewer than were asked for. */
    void measure(Object sizes) {
        rows = sizes instanceof byte[] small ? small.length : ((List<?>) sizes).size();
        offsets = new int[rows + 1];
        for (int i = 0; i < rows; i++) {
            int size = sizes instanceof byte[] small ? small[i] & 0xFF : ((Long) ((List<?>) sizes).get(i)).intValue();
            offsets[i + 1] = offsets[i] + size;
        }
    }

    /** Takes the values themselves. There may be fewer than were asked for. */
    void keep(List<?> values) {
        scalars = values;
        rows = values.size();
    }

    Object scalar(int index) {
        return scalars.get(row(index));
    }

    /** As {@link #scalar}, but only once. */
    @Nullable
    Object take(int index) {
        return scalars.set(row(index), null);
    }

    long reserveKeys() {
        claimed = new BitSet(rows);
        firstKey = keys.reserve(rows);
        return firstKey;
    }

    boolean isClaimed(int index) {
        return requireNonNull(claimed).get(row(index));
    }

    long claim(int index) {
        requireNonNull(claimed).set(row(index));
        return firstKey + row(index);
    }

    void clear() {
        if (chunk != null) {
            chunk.release();
        }
        if (claimed != null) {
            for (int row = claimed.nextClearBit(0); row < rows; row = claimed.nextClearBit(row + 1)) {
                keys.release(firstKey + row);
            }
        }
        chunk = null;
        scalars = List.of();
        claimed = null;
        offsets = null;
        rowOf = null;
        stop = start;
    }
}
