package io.github.pyconvert.view.memory;

import com.sun.jna.Pointer;
import io.github.pyconvert.Py;
import io.github.pyconvert.runtime.Failures;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.view.PyArray;
import io.github.pyconvert.view.PyBuffer;
import io.github.pyconvert.view.PyMemory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** What {@link PyArray} and {@link PyBuffer} have in common. Each factory takes over the handles that it is given. */
public abstract class MemoryView implements PyMemory {

    final Export export;
    final Layout layout;
    final Region region;
    private final Py source;
    private final ByteOrder order;

    MemoryView(Py source, Export export, ByteOrder order) {
        this.source = source;
        this.export = export;
        this.layout = export.layout;
        this.region = Region.of(export.keeper, layout, order, null);
        this.order = order;
    }

    public static PyArray array(Py value, Py keeper, DType dtype, Layout layout) {
        return new ArrayView(value, new Export(keeper, layout), dtype);
    }

    public static PyBuffer buffer(Py value, Py keeper, String format, Layout layout) {
        return new BufferView(value, new Export(keeper, layout), format);
    }

    /** A buffer that keeps the memory in place for as long as it, or any buffer made from it, is reachable. */
    public static ByteBuffer sharedBuffer(Py keeper, Layout layout, ByteOrder order) {
        try (Export export = new Export(keeper, layout)) {
            return export.share().order(order);
        }
    }

    /** A pointer that keeps its Python object, and so the memory which that owns, alive. */
    public static Pointer pointer(Py value, long address) {
        if (!Handle.of(value).python().interpreter().isEmbedded()) {
            throw new Failures.Refused("its address is in a worker process");
        }
        return new KeptPointer.Original(value, address);
    }

    @Override
    public final Py py() {
        return source;
    }

    @Override
    public final long[] shape() {
        return layout.shape();
    }

    @Override
    public final long[] strides() {
        return layout.strides();
    }

    @Override
    public final long size() {
        return layout.size();
    }

    @Override
    public final int itemSize() {
        return layout.itemSize();
    }

    @Override
    public final boolean isReadOnly() {
        return layout.isReadOnly();
    }

    @Override
    public final boolean isContiguous() {
        return layout.isContiguous();
    }

    @Override
    public final ByteBuffer asByteBuffer() {
        return export.share().order(order);
    }

    @Override
    public final void close() {
        export.close();
        source.close();
    }
}
