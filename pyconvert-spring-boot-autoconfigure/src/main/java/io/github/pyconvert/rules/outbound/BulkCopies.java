package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.Hint;
import io.github.pyconvert.numbers.Buffers;
import io.github.pyconvert.numbers.Primitives;
import io.github.pyconvert.outbound.OutboundSettings;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Arrays and frames, which {@link ToPython} or a type hint asks for. */
final class BulkCopies {

    private static final String PY = "_pyconvert.rules.outbound.bulk:";

    private BulkCopies() {}

    static Object ndarray(SendAs.NdArray form, Context context) {
        if (form.source() instanceof Py || form.source() instanceof PyWrapper) {
            return ToPython.call("numpy:asarray", form.source());
        }
        Object filled = filled(form.source(), null, false, context);
        return filled != null ? filled : ToPython.call(PY + "ndarray", data(ToPython.list(form.source())));
    }

    static Object dataFrame(SendAs.DataFrame form, Context context) {
        Class<?> row = form.rowType();
        return Frames.ofRows(
                Frames.PANDAS, form.rows(), row != null ? OutboundSettings.target(row, context) : null, context);
    }

    /** An array or a tensor of the hint's dtype. */
    static Object hinted(Hint hint, Object source, @Nullable PyTarget declared, Context context) {
        boolean numbers = hint.maker.startsWith("torch:") || hint.dtype.matches("(u?int|float|ubyte|byte$).*");
        Object filled = filled(source, declared, numbers, context);
        if (filled != null && hint.dtype.isEmpty() && hint.maker.startsWith("numpy:")) {
            return filled;
        }
        Object leaf = declared != null ? ColumnTypes.of(leaf(declared), hint.maker, context) : ColumnTypes.UNKNOWN;
        return ToPython.call(
                PY + "hinted",
                new SendAs.Plain(context.refusal("").getPath()),
                new SendAs.Plain(hint.maker),
                new SendAs.Plain(hint.dtype),
                new SendAs.Plain(leaf.equals("int64?") ? "int64" : leaf.equals("bool?") ? "bool" : ""),
                filled != null ? filled : data(ToPython.list(source)));
    }

    /** Whatever is in an array or a frame goes as plain data, since a wrapper there is equal to nothing. */
    static ToPython data(Object value) {
        return new SendAs.InMode(PyOptions.Arguments.DATA, value);
    }

    private static boolean isSequence(Class<?> type) {
        return type.isArray() || Collection.class.isAssignableFrom(type);
    }

    private static PyTarget leaf(PyTarget declared) {
        PyTarget leaf = declared;
        for (int rank = 0; rank < Long.SIZE && isSequence(leaf.type()); rank++) {
            leaf = ColumnTypes.element(leaf);
        }
        return leaf;
    }

    /**
     * One block of memory for primitive arrays, however they are nested in arrays and collections. Otherwise {@code null}.
     *
     * @param numbers whether each {@code byte[]} in a collection is a row of numbers, and not one item
     */
    private static @Nullable Object filled(
            Object given, @Nullable PyTarget declared, boolean numbers, Context context) {
        Object source = given instanceof Buffer buffer ? Buffers.toArray(buffer) : given;
        List<Integer> shape = new ArrayList<>();
        Object level = source;
        PyTarget known = declared;
        Class<?> item = source.getClass();
        while (isSequence(item) && shape.size() < Long.SIZE) {
            Collection<?> rows = rows(level);
            shape.add(level == null ? 0 : rows != null ? rows.size() : Array.getLength(level));
            level = rows != null && !rows.isEmpty() ? rows.iterator().next() : null;
            known = known != null && isSequence(known.type()) ? ColumnTypes.element(known) : null;
            item = level != null
                    ? level.getClass()
                    : item.isArray() ? item.getComponentType() : known != null ? known.type() : Object.class;
        }
        boolean blobs =
                item == byte.class && !numbers && !source.getClass().getName().endsWith("[B");
        if (!item.isPrimitive() || item == char.class || blobs) {
            return null;
        }
        List<Object> runs = new ArrayList<>();
        if (!collect(source, shape, 0, item, runs)) {
            if (source.getClass().isArray() && !source.getClass().getName().endsWith(";")) {
                throw context.refusal("its rows differ in length");
            }
            return null;
        }
        double bytes = shape.stream().mapToDouble(length -> length).reduce(Primitives.bytes(item), (a, b) -> a * b);
        if (bytes > Integer.MAX_VALUE) {
            throw context.refusal("an array of more than 2 GiB cannot be copied in one piece");
        }
        return new SendAs.Filled(
                Primitives.dtype(item, ByteOrder.nativeOrder()),
                shape,
                (int) bytes,
                memory -> runs.forEach(run -> Primitives.drain(run, memory)));
    }

    private static @Nullable Collection<?> rows(@Nullable Object level) {
        return level instanceof Object[] array
                ? Arrays.asList(array)
                : level instanceof Collection<?> rows ? rows : null;
    }

    /** Gathers the innermost arrays in C order. False unless all have the shape and the type. */
    private static boolean collect(
            @Nullable Object level, List<Integer> shape, int axis, Class<?> item, List<Object> runs) {
        if (axis == shape.size() - 1) {
            return level != null
                    && level.getClass().getComponentType() == item
                    && Array.getLength(level) == shape.get(axis)
                    && runs.add(level);
        }
        Collection<?> rows = rows(level);
        return rows != null
                && rows.size() == shape.get(axis)
                && rows.stream().allMatch(row -> collect(row, shape, axis + 1, item, runs));
    }
}
