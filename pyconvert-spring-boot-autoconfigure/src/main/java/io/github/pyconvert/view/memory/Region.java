package io.github.pyconvert.view.memory;

import io.github.pyconvert.Py;
import io.github.pyconvert.runtime.Handle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The bytes that a layout spans. Whoever uses a region must keep its memory alive meanwhile. */
public abstract class Region {

    final Layout layout;
    final ByteOrder order;

    Region(Layout layout, ByteOrder order) {
        this.layout = layout;
        this.order = order;
    }

    /**
     * In place, or through calls.
     *
     * @param keeper what holds the memory in place
     * @param known all the bytes, if they have come along from another process
     */
    public static Region of(Py keeper, Layout layout, ByteOrder order, byte @Nullable [] known) {
        Handle handle = Handle.of(keeper);
        return handle.python().interpreter().isEmbedded()
                ? new DirectRegion(layout, order)
                : new RemoteRegion(handle, layout, order, known);
    }

    /** The buffer that holds the item at an offset, for reading. */
    public abstract ByteBuffer buffer(long offset);

    /** Where an offset is in its {@link #buffer}. */
    public abstract int index(long offset);

    /** As many as possible of {@code length} bytes from an offset on, for reading: all of them, or else a multiple of 16. */
    public abstract ByteBuffer run(long offset, long length);

    /** Copies raw bytes from or to a position, which counts through the items in C order. */
    public final void copy(long position, byte[] bytes, boolean writing) {
        boolean contiguous = layout.isContiguous();
        int done = 0;
        while (done < bytes.length) {
            long at = position + done;
            long within = at % layout.itemSize();
            long offset = contiguous ? at : layout.offsetOfItem(at / layout.itemSize()) + within;
            int length =
                    (int) Math.min(bytes.length - done, contiguous ? Integer.MAX_VALUE : layout.itemSize() - within);
            if (writing) {
                done += put(offset, bytes, done, length);
            } else {
                ByteBuffer run = run(offset, length);
                run.get(0, bytes, done, run.limit());
                done += run.limit();
            }
        }
    }

    /** An item as it is now. */
    Object read(long offset, DType dtype) {
        return dtype.read(buffer(offset), index(offset));
    }

    void write(long offset, DType dtype, Object value) {
        dtype.write(buffer(offset), index(offset), value);
    }

    /** Writes as many of the bytes as it can at once, and returns how many. */
    abstract int put(long offset, byte[] bytes, int from, int length);

    /** A buffer with all of a contiguous layout, to which nothing else refers. */
    abstract ByteBuffer whole();
}
