package io.github.pyconvert.view.memory;

import com.sun.jna.Pointer;
import io.github.pyconvert.Py;
import io.github.pyconvert.view.PyArray;
import io.github.pyconvert.view.PyBuffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Makes views of memory. Each takes over the handles that it is given. */
public final class MemoryViews {

    private MemoryViews() {}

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
        return new KeptPointer(value, address);
    }
}
