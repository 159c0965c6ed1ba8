package io.github.pyconvert.view.memory;

import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A region in this process, as bounds-checked buffers. One buffer holds under 2 GiB, so there is one for each gigabyte, made
 * on first use. They overlap by a gigabyte, so no item is split.
 */
final class DirectRegion extends Region {

    private static final int SHIFT = 30;
    private static final long MASK = (1L << SHIFT) - 1;
    private final Map<Long, ByteBuffer> farther = new ConcurrentHashMap<>(0);
    private final ByteBuffer first;

    DirectRegion(Layout layout, ByteOrder order) {
        super(layout, order);
        this.first = open(0);
    }

    @Override
    public ByteBuffer buffer(long offset) {
        long segment = (offset - layout.low) >> SHIFT;
        return segment == 0 ? first : farther.computeIfAbsent(segment, this::open);
    }

    @Override
    public int index(long offset) {
        return (int) ((offset - layout.low) & MASK);
    }

    @Override
    public ByteBuffer run(long offset, long length) {
        return buffer(offset)
                .slice(index(offset), (int) Math.min(length, 1 << (SHIFT - 1)))
                .order(order);
    }

    @Override
    int put(long offset, byte[] bytes, int from, int length) {
        ByteBuffer run = run(offset, length);
        run.put(0, bytes, from, run.limit());
        return run.limit();
    }

    @Override
    ByteBuffer whole() {
        return over(layout.address, layout.byteSize());
    }

    private ByteBuffer open(long segment) {
        long start = layout.low + (segment << SHIFT);
        Objects.checkFromToIndex(start - layout.low, layout.high - layout.low, Long.MAX_VALUE);
        return over(layout.address + start, Math.min(layout.high - start, Integer.MAX_VALUE))
                .order(order);
    }

    private static ByteBuffer over(long address, long length) {
        return length == 0 ? ByteBuffer.allocateDirect(0) : new Pointer(address).getByteBuffer(0, length);
    }
}
