package io.github.pyconvert.rules.arrays;

import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.numbers.ExactNumbers;
import io.github.pyconvert.numbers.Inexact;
import io.github.pyconvert.numbers.Primitives;
import io.github.pyconvert.view.memory.DType;
import io.github.pyconvert.view.memory.Layout;
import io.github.pyconvert.view.memory.Region;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fast path: copies booleans and numbers straight from an array's memory, without making a Python object for each.
 * It gives what the rules would give item by item, and stands aside wherever they might say anything else, refusals
 * included.
 *
 *
 * @param levels the target for each axis, and last for the items
 * @param numbers {@code null} when booleans stay booleans
 */
public record NumericArrayCopy(
        DType dtype,
        Layout layout,
        Region region,
        List<PyTarget> levels,
        @Nullable ExactNumbers numbers,
        boolean sameBits) {

    private static final int BOXED_BYTES = 24;

    /**
     * The copy, or {@code null} to leave the array to the rules.
     *
     * @param rawBytes whether unsigned bytes reach {@code byte[]} bit for bit
     */
    public static @Nullable Object copy(Described array, PyTarget target, boolean rawBytes, PyContext context) {
        DType dtype = array.dtype();
        PyTarget[] levels =
                dtype != null && dtype.isNumeric() && array.rank() > 0 ? levels(array, target, context) : null;
        if (dtype == null || levels == null) {
            return null;
        }
        PyTarget item = levels[array.rank()];
        PyOptions options = item.options();
        boolean raw = rawBytes && item.type() == byte.class && dtype.kind() == 'u' && dtype.itemSize() == 1;
        ExactNumbers numbers = ExactNumbers.to(item.boxedType(), options.acceptNan(), options.lossy());
        boolean suits = dtype.kind() == 'b'
                ? item.boxedType() == Boolean.class || (numbers != null && options.boolIsInt())
                : numbers != null;
        if (!raw && (!suits || item.type() == Number.class || context.isCustomized(array.typeAt(array.rank()), item))) {
            return null;
        }
        Layout layout = array.layout(dtype);
        reserve(layout, item, context);
        boolean sameBits = raw || (item.type() == dtype.sameBits() && (options.acceptNan() || dtype.kind() != 'f'));
        return new NumericArrayCopy(dtype, layout, array.region(layout, dtype), List.of(levels), numbers, sameBits)
                .copyAxis(0, 0);
    }

    private static PyTarget @Nullable [] levels(Described array, PyTarget target, PyContext context) {
        PyTarget[] levels = new PyTarget[array.rank() + 1];
        levels[0] = target;
        for (int axis = 0; axis < array.rank(); axis++) {
            PyTarget level = levels[axis];
            boolean list = Iterable.class.isAssignableFrom(level.type())
                    && level.type().isAssignableFrom(ArrayList.class);
            if (!(list || level.type().isArray()) || (axis > 0 && context.isCustomized(array.typeAt(axis), level))) {
                return null;
            }
            levels[axis + 1] = list ? level.argument(Iterable.class, 0) : level.component();
        }
        return levels;
    }

    private static void reserve(Layout layout, PyTarget item, PyContext context) {
        double containers = 1;
        double bytes = 0;
        for (int axis = 0; axis < layout.rank(); axis++) {
            if (layout.length(axis) > ConversionLimits.LONGEST_ARRAY) {
                throw context.refusal(ConversionLimits.TOO_LONG, null);
            }
            bytes += containers * BOXED_BYTES;
            containers *= layout.length(axis);
        }
        context.reserve((long)
                (bytes + containers * (item.type().isPrimitive() ? Primitives.bytes(item.type()) : BOXED_BYTES)));
    }

    private @Nullable Object copyAxis(int axis, long start) {
        int length = (int) layout.length(axis);
        long stride = layout.stride(axis);
        boolean last = axis == layout.rank() - 1;
        Class<?> itemType = levels.get(axis + 1).type();
        Object array = levels.get(axis).type().isArray() ? Array.newInstance(itemType, length) : null;
        if (array != null && last && sameBits && stride == dtype.itemSize()) {
            copyBits(start, array, length);
            return array;
        }
        List<Object> list = array == null ? new ArrayList<>(length) : List.of();
        for (int i = 0; i < length; i++) {
            Object item = last ? read(start + i * stride) : copyAxis(axis + 1, start + i * stride);
            if (item == null) {
                return null;
            } else if (array != null) {
                Primitives.store(array, i, item);
            } else {
                list.add(item);
            }
        }
        return array != null ? array : list;
    }

    private @Nullable Object read(long offset) {
        ByteBuffer memory = region.buffer(offset);
        if (sameBits && dtype.itemSize() == 1) {
            return memory.get(region.index(offset));
        }
        Object source = dtype.read(memory, region.index(offset));
        Object item = numbers != null ? numbers.convert(source) : source;
        return item instanceof Inexact ? null : item;
    }

    private void copyBits(long start, Object array, int length) {
        int size = dtype.itemSize();
        int done = 0;
        while (done < length) {
            ByteBuffer run = region.run(start + (long) done * size, (long) (length - done) * size);
            int count = run.limit() / size;
            Primitives.fill(array, done, count, run);
            done += count;
        }
    }
}
