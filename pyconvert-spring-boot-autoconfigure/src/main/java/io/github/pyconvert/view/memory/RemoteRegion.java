package io.github.pyconvert.view.memory;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A region in a worker process. What is read is a copy, and a write is a call. */
final class RemoteRegion extends Region {

    private static final String PY = "_pyconvert.view.memory:";
    private static final int SHIFT = 16;
    private static final int LONGEST_RUN = 1 << 20;

    private final Handle keeper;
    private final byte @Nullable [] known;

    /** For one copy, which may come back to a segment. A view never uses these. */
    private final Map<Long, ByteBuffer> segments = new HashMap<>();

    RemoteRegion(Handle keeper, Layout layout, ByteOrder order, byte @Nullable [] known) {
        super(layout, order);
        this.keeper = keeper;
        this.known = known;
    }

    @Override
    public ByteBuffer buffer(long offset) {
        // A thin slice of a large array would otherwise bring all of that over and keep it.
        if (((long) segments.size() << SHIFT) > 2 * layout.byteSize() + LONGEST_RUN) {
            segments.clear();
        }
        return segments.computeIfAbsent((offset - layout.low) >> SHIFT, segment -> {
            long start = layout.low + (segment << SHIFT);
            return fetch(start, Math.min(layout.high - start, (1L << SHIFT) + layout.itemSize()));
        });
    }

    @Override
    public int index(long offset) {
        return (int) ((offset - layout.low) & ((1 << SHIFT) - 1));
    }

    @Override
    public ByteBuffer run(long offset, long length) {
        return fetch(offset, Math.min(length, LONGEST_RUN));
    }

    @Override
    Object read(long offset, DType dtype) {
        return dtype.read(fetch(offset, dtype.itemSize()), 0);
    }

    @Override
    void write(long offset, DType dtype, Object value) {
        ByteBuffer item = ByteBuffer.allocate(dtype.itemSize()).order(order);
        dtype.write(item, 0, value);
        put(offset, item.array(), 0, item.capacity());
    }

    @Override
    int put(long offset, byte[] bytes, int from, int length) {
        int count = Math.min(length, LONGEST_RUN);
        ask(PY + "write", offset, Arrays.copyOfRange(bytes, from, from + count));
        return count;
    }

    /** Read-only, so that no write is quietly lost. */
    @Override
    ByteBuffer whole() {
        byte[] bytes = new byte[(int) layout.byteSize()];
        copy(0, bytes, false);
        return ByteBuffer.wrap(bytes).asReadOnlyBuffer();
    }

    private ByteBuffer fetch(long offset, long length) {
        ByteBuffer bytes = known != null
                ? ByteBuffer.wrap(known).slice((int) (offset - layout.low), (int) length)
                : ByteBuffer.wrap((byte[]) requireNonNull(ask(PY + "read", offset, length)));
        return bytes.order(order);
    }

    private @Nullable Object ask(String function, long offset, Object what) {
        BoundPython python = keeper.python();
        return python.run("view", () -> python.askPlain(function, keeper, layout.address + offset, what));
    }
}
