package io.github.pyconvert.view.memory;

import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The bytes that a layout spans, as bounds-checked buffers. One buffer holds under 2 GiB, so there is one for each
 * gigabyte, made on first use. Whoever uses a region must keep its memory alive meanwhile.
 */
public final class Region {

    private static final int SHIFT = 30;
    private static final long MASK = (1L << SHIFT) - 1;

    private final Layout layout;
    private final ByteOrder order;
    private final Map<Long, ByteBuffer> farther = new ConcurrentHashMap<>(0);
    private final ByteBuffer first;

    public Region(Layout layout, ByteOrder order) {
        this.layout = layout;
        this.order = order;
        this.first = open(0);
    }

    /** The buffer that holds the item at an offset. Buffers overlap by a gigabyte, so no item is split. */
    public ByteBuffer buffer(long offset) {
        long segment = (offset - layout.low) >> SHIFT;
        return segment == 0 ? first : farther.computeIfAbsent(segment, this::open);
    }

    /** Where an offset is in its {@link #buffer}. */
    public int index(long offset) {
        return (int) ((offset - layout.low) & MASK);
    }

    /** As many as possible of {@code length} bytes from an offset on: all of them, or else a multiple of 16. */
    public ByteBuffer run(long offset, long length) {
        return buffer(offset)
                .slice(index(offset), (int) Math.min(length, 1 << (SHIFT - 1)))
                .order(order);
    }

    /** Copies raw bytes from or to a position, which counts through the items in C order. */
    public void copy(long position, byte[] bytes, boolean writing) {
        boolean contiguous = layout.isContiguous();
        int done = 0;
        while (done < bytes.length) {
            long at = position + done;
            long within = at % layout.itemSize();
            ByteBuffer run = contiguous
                    ? run(at, bytes.length - done)
                    : run(
                            layout.offsetOfItem(at / layout.itemSize()) + within,
                            Math.min(bytes.length - done, layout.itemSize() - within));
            if (writing) {
                run.put(0, bytes, done, run.limit());
            } else {
                run.get(0, bytes, done, run.limit());
            }
            done += run.limit();
        }
    }

    /** A buffer over all of a contiguous layout, to which nothing else refers. */
    static ByteBuffer whole(Layout layout) {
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
