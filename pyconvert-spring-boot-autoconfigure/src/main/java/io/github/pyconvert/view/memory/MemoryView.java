package io.github.pyconvert.view.memory;

import io.github.pyconvert.Py;
import io.github.pyconvert.view.PyArray;
import io.github.pyconvert.view.PyBuffer;
import io.github.pyconvert.view.PyMemory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** What {@link PyArray} and {@link PyBuffer} have in common. */
abstract class MemoryView implements PyMemory {

    final Export export;
    final Layout layout;
    final Region region;
    private final Py source;
    private final ByteOrder order;

    MemoryView(Py source, Export export, ByteOrder order) {
        this.source = source;
        this.export = export;
        this.layout = export.layout;
        this.region = new Region(layout, order);
        this.order = order;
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
