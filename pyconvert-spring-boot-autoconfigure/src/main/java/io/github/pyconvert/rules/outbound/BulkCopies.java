package io.github.pyconvert.rules.outbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.numbers.Buffers;
import io.github.pyconvert.numbers.Primitives;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.nio.Buffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Arrays and frames, which {@link ToPython} asks for. */
final class BulkCopies {

    private static final String PY = "_pyconvert.rules.outbound.bulk:";

    private BulkCopies() {}

    static Object ndarray(SendAs.NdArray form, Context context) {
        Object source = form.source() instanceof Buffer buffer ? Buffers.toArray(buffer) : form.source();
        if (source instanceof Py || source instanceof PyWrapper) {
            return ToPython.call("numpy:asarray", source);
        }
        Class<?> item = source.getClass();
        List<Integer> shape = new ArrayList<>();
        for (Object level = source; item.isArray(); item = item.getComponentType()) {
            shape.add(level == null ? 0 : Array.getLength(level));
            level = level instanceof Object[] rows && rows.length > 0 ? rows[0] : null;
        }
        if (!item.isPrimitive() || item == char.class) {
            return ToPython.call(PY + "ndarray", ToPython.copy(ToPython.list(source)));
        }
        if (!isRectangular(source, shape, 0)) {
            throw context.refusal("its rows differ in length");
        }
        double bytes = shape.stream().mapToDouble(length -> length).reduce(Primitives.bytes(item), (a, b) -> a * b);
        if (bytes > Integer.MAX_VALUE) {
            throw context.refusal("an array of more than 2 GiB cannot be copied in one piece");
        }
        return new SendAs.Filled(
                Primitives.dtype(item, ByteOrder.nativeOrder()),
                shape,
                (int) bytes,
                memory -> Primitives.drain(source, memory));
    }

    static Object dataFrame(SendAs.DataFrame form, Context context) {
        List<@Nullable Object> rows = new ArrayList<>();
        form.rows().forEach(rows::add);
        Class<?> type = form.rowType() != null
                ? form.rowType()
                : rows.isEmpty() || rows.get(0) == null ? null : rows.get(0).getClass();
        Map<@Nullable Object, Object> columns = type != null
                        && hasProperties(type)
                        && rows.stream().allMatch(row -> row != null && row.getClass() == type)
                ? columnsOfOneClass(rows, Shape.of(type, context))
                : columnsOfAnyRows(rows, context);
        List<@Nullable Object> arguments = new ArrayList<>(
                List.of(new SendAs.Plain(rows.size()), ToPython.list(new ArrayList<>(columns.keySet()))));
        columns.forEach((name, column) -> arguments.add(new SendAs.Named(String.valueOf(name), ToPython.copy(column))));
        return new SendAs.Call(PY + "frame", arguments);
    }

    private static boolean hasProperties(Class<?> type) {
        return (type.isRecord() || !Property.isPlatformClass(type))
                && !Map.class.isAssignableFrom(type)
                && !Property.of(type).isEmpty();
    }

    /** A primitive component keeps its width, and goes over as one block of memory. */
    private static Map<@Nullable Object, Object> columnsOfOneClass(List<@Nullable Object> rows, Shape shape) {
        Map<@Nullable Object, Object> columns = new LinkedHashMap<>();
        for (Property property : shape.properties()) {
            Method getter = requireNonNull(property.getter());
            boolean block = getter.getReturnType().isPrimitive() && getter.getReturnType() != char.class;
            Object column = Array.newInstance(block ? getter.getReturnType() : Object.class, rows.size());
            for (int i = 0; i < rows.size(); i++) {
                Primitives.store(column, i, ReflectionUtils.invokeMethod(getter, rows.get(i)));
            }
            columns.put(property.pythonName(), block ? ToPython.ndarray(column) : column);
        }
        return columns;
    }

    private static Map<@Nullable Object, Object> columnsOfAnyRows(List<@Nullable Object> rows, Context context) {
        Map<@Nullable Object, Object> columns = new LinkedHashMap<>();
        for (int i = 0; i < rows.size(); i++) {
            Object row = rows.get(i);
            int index = i;
            BiConsumer<@Nullable Object, @Nullable Object> store = (name, value) ->
                    ((Object[]) columns.computeIfAbsent(name, key -> new Object[rows.size()]))[index] = value;
            if (row instanceof Map<?, ?> map) {
                map.forEach(store);
            } else if (row != null && hasProperties(row.getClass())) {
                Shape shape = Shape.of(row.getClass(), context);
                List<@Nullable Object> values = shape.values(row);
                IntStream.range(0, values.size())
                        .forEach(j -> store.accept(shape.names().get(j), values.get(j)));
            } else {
                throw context.refusal("row " + i + " is not a record, JavaBean or map");
            }
        }
        return columns;
    }

    private static boolean isRectangular(@Nullable Object level, List<Integer> shape, int axis) {
        return level != null
                && Array.getLength(level) == shape.get(axis)
                && (!(level instanceof Object[] rows)
                        || Arrays.stream(rows).allMatch(row -> isRectangular(row, shape, axis + 1)));
    }
}
