package io.github.pyconvert.rules.arrays;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.numbers.Primitives;
import io.github.pyconvert.view.memory.DType;
import io.github.pyconvert.view.memory.Layout;
import io.github.pyconvert.view.memory.MemoryView;
import io.github.pyconvert.view.memory.Region;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * An array as an NIO buffer, flat and in C order. It shares the memory if that is contiguous and of the buffer's type.
 * Otherwise it is a copy, and read-only so that no write is quietly lost. A {@code ByteBuffer} has the raw bytes.
 */
record ArrayToBuffer(Class<?> item) implements PyConversion {

    @Override
    public Object convert(Py value, PyContext context) {
        Described array = Described.of(value, context);
        DType dtype = array.dtype();
        if (dtype == null) {
            return ArrayRules.notPlainMemory(array, context);
        }
        Layout layout = array.layout(dtype);
        boolean raw = item == byte.class;
        if ((double) layout.size() * (raw ? dtype.itemSize() : Primitives.bytes(item))
                > ConversionLimits.LONGEST_ARRAY) {
            return context.decline("it is larger than an NIO buffer can be; PyArray has no such limit");
        }
        boolean unchecked = context.target().options().acceptNan() || dtype.kind() != 'f';
        if (layout.isContiguous() && (raw || (item == dtype.sameBits() && unchecked))) {
            return Primitives.view(MemoryView.sharedBuffer(context.keep(array.keeper()), layout, dtype.order()), item);
        }
        return raw
                ? rawCopy(array.region(layout, dtype), layout, dtype, context)
                : convertedCopy(value, layout, context);
    }

    private static Buffer rawCopy(Region region, Layout layout, DType dtype, PyContext context) {
        context.reserve(layout.byteSize());
        byte[] bytes = new byte[(int) layout.byteSize()];
        region.copy(0, bytes, false);
        return ByteBuffer.wrap(bytes).asReadOnlyBuffer().order(dtype.order());
    }

    private Buffer convertedCopy(Py value, Layout layout, PyContext context) {
        Object nested =
                requireNonNull(context.convert(value, context.target().of(ArrayRules.arrayType(item, layout.rank()))));
        if (layout.rank() == 0) {
            Object one = Array.newInstance(item, 1);
            Primitives.store(one, 0, nested);
            nested = one;
        }
        int bytes = (int) layout.size() * Primitives.bytes(item);
        context.reserve(bytes);
        ByteBuffer memory = ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
        Primitives.drain(nested, memory);
        return Primitives.view(memory.rewind().asReadOnlyBuffer().order(ByteOrder.nativeOrder()), item);
    }
}
