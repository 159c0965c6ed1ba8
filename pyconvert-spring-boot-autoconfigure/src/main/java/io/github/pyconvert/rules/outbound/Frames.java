package io.github.pyconvert.rules.outbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Hint;
import io.github.pyconvert.model.Libraries;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.model.Proxies;
import io.github.pyconvert.model.ValueTypes;
import io.github.pyconvert.numbers.Buffers;
import io.github.pyconvert.numbers.Primitives;
import io.github.pyconvert.outbound.OutboundSettings;
import java.lang.reflect.Array;
import java.lang.reflect.Proxy;
import java.nio.Buffer;
import java.time.ZoneId;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Frames and series. A {@code maker} is the class to build, as {@code library:name}. */
final class Frames {

    private static final String PY = "_pyconvert.rules.outbound.frames:";

    static final String PANDAS = "pandas:DataFrame";

    private Frames() {}

    /** A frame of rows, or of a map or a record of columns. */
    static Object frame(String maker, Object source, @Nullable PyTarget declared, Context context) {
        if (Libraries.isResultSet(source.getClass())) {
            ResultSets.Table table = ResultSets.table(source, context);
            Map<@Nullable Object, Column> read = new LinkedHashMap<>();
            table.columns()
                    .forEach((label, column) -> read.put(
                            label,
                            new Column(
                                    ColumnTypes.of(OutboundSettings.target(column.type(), context), maker, context),
                                    column.values())));
            return call(maker, table.size(), read, context);
        } else if (source instanceof Object[] rows) {
            return ofRows(maker, Arrays.asList(rows), element(rows, declared, context), context);
        } else if (source instanceof Iterable<?> rows) {
            return ofRows(maker, rows, element(rows, declared, context), context);
        }
        Map<@Nullable Object, Column> columns = new LinkedHashMap<>();
        Set<Integer> sizes = new HashSet<>();
        boolean known = forEachPart(source, declared, context, (name, value, type) -> {
            int size = value instanceof Collection<?> items
                    ? items.size()
                    : value != null && value.getClass().isArray() ? Array.getLength(value) : -1;
            sizes.add(size);
            if (value != null && size >= 0) {
                columns.put(name, new Column(ColumnTypes.of(element(value, type, context), maker, context), value));
            }
        });
        if (!known || sizes.size() != 1 || sizes.contains(-1)) {
            return ToPython.call(PY + "of_plain", new SendAs.Plain(maker), BulkCopies.data(source));
        }
        return call(maker, sizes.iterator().next(), columns, context);
    }

    @SuppressWarnings("ReferenceEquality") // A class whose row stands for itself need not be asked about again.
    static Object ofRows(String maker, Iterable<?> source, @Nullable PyTarget declared, Context context) {
        List<@Nullable Object> rows = new ArrayList<>();
        Class<?> usual = null;
        for (Object row : source) {
            Object plain = row == null || row.getClass() == usual ? row : asRow(row, context);
            usual = row != null && plain == row ? row.getClass() : usual;
            rows.add(plain);
        }
        Object first = rows.isEmpty() ? null : rows.get(0);
        Class<?> type = first != null ? first.getClass() : declared != null ? declared.type() : Object.class;
        boolean alike = hasProperties(type, context)
                && (Shape.of(type, context).isRegular() || rows.isEmpty())
                && rows.stream().allMatch(row -> row != null && row.getClass() == type);
        Map<@Nullable Object, Column> columns = alike
                ? columnsOfOneClass(maker, rows, ColumnTypes.exactly(type, declared, context), context)
                : columnsOfAnyRows(maker, rows, declared, context);
        return call(maker, rows.size(), columns, context);
    }

    /** A series of an array, a collection or a buffer, or of a map's values under its keys. */
    static Object series(Hint hint, Object given, @Nullable PyTarget declared, Context context) {
        Object source = given instanceof Buffer buffer ? Buffers.toArray(buffer) : given;
        Map<?, ?> map = source instanceof Map<?, ?> labelled ? new LinkedHashMap<>(labelled) : null;
        Object values = map != null ? map.values() : source;
        PyTarget element = map == null
                ? element(source, declared, context)
                : declared != null ? declared.argument(Map.class, 1) : null;
        boolean block = isBlock(values.getClass().getComponentType());
        boolean cast = !hint.dtype.isEmpty() && !hint.dtype.equals("str") && (block || !hasNull(values));
        return ToPython.call(
                PY + "series",
                new SendAs.Plain(hint.maker),
                new SendAs.Plain(
                        block
                                ? ColumnTypes.ofWidth(values.getClass().getComponentType())
                                : ColumnTypes.of(element, hint.maker, context)),
                cast || hint.dtype.startsWith("float")
                        ? BulkCopies.hinted(hint, values, null, context)
                        : sent(hint.maker, values, context),
                map != null ? BulkCopies.data(ToPython.list(map.keySet())) : null);
    }

    /** A column of several zones is in UTC, so in a batch one caller's zone would change another's hour. */
    private static void requireOneZone(Object values, Context context) {
        if (objects(values).stream()
                        .map(Frames::zone)
                        .filter(Objects::nonNull)
                        .distinct()
                        .count()
                > 1) {
            throw context.refusal("the items of a batch have different zones");
        }
    }

    private static @Nullable ZoneId zone(@Nullable Object cell) {
        Object value = cell instanceof Optional<?> optional ? optional.orElse(null) : cell;
        return value instanceof TemporalAccessor time ? time.query(TemporalQueries.zone()) : null;
    }

    private static boolean hasNull(Object values) {
        return objects(values).stream().anyMatch(Objects::isNull);
    }

    private static Collection<?> objects(Object values) {
        return values instanceof Object[] array
                ? Arrays.asList(array)
                : values instanceof Collection<?> collection ? collection : List.of();
    }

    private static Object call(String maker, int size, Map<@Nullable Object, Column> columns, Context context) {
        List<@Nullable Object> arguments = new ArrayList<>(List.of(
                new SendAs.Plain(maker),
                new SendAs.Plain(size),
                BulkCopies.data(ToPython.list(new ArrayList<>(columns.keySet()))),
                new SendAs.Plain(columns.values().stream().map(Column::type).toList())));
        columns.forEach((name, column) ->
                arguments.add(new SendAs.Named(String.valueOf(name), sent(maker, widened(column.values), context))));
        return new SendAs.Call(PY + "frame", arguments);
    }

    /** Primitives go as one block of memory to pandas, which is sure to have numpy. */
    private static Object sent(String maker, Object values, Context context) {
        boolean pandas = maker.startsWith("pandas:");
        if (pandas && isBlock(values.getClass().getComponentType())) {
            return ToPython.ndarray(values);
        }
        Object list = new SendAs.Cells(BulkCopies.data(ToPython.list(values)));
        if (!OutboundSettings.isBatch(context)) {
            return list;
        }
        requireOneZone(values, context);
        return pandas ? list : ToPython.call(PY + "with_same_keys", list);
    }

    private static boolean isBlock(@Nullable Class<?> item) {
        return item != null && item.isPrimitive() && item != char.class;
    }

    private static boolean isNarrow(@Nullable Class<?> item) {
        return item == int.class || item == short.class || item == byte.class;
    }

    /** Whole numbers are 64-bit, since arithmetic on a narrower column wraps around with no error. */
    private static Object widened(Object values) {
        return isNarrow(values.getClass().getComponentType())
                ? IntStream.range(0, Array.getLength(values))
                        .mapToLong(i -> values instanceof int[] ints ? ints[i] : Array.getLong(values, i))
                        .toArray()
                : values;
    }

    private static @Nullable PyTarget element(Object container, @Nullable PyTarget declared, Context context) {
        Class<?> type = container.getClass();
        PyTarget known = type.isArray() ? ColumnTypes.exactly(type, declared, context) : declared;
        return known != null ? ColumnTypes.element(known) : null;
    }

    private static @Nullable Object asRow(Object row, Context context) {
        if (StandIns.has(row.getClass(), context)) {
            return StandIns.of(row, context);
        }
        return ValueTypes.isJson(row.getClass()) && DataRules.json(row, context) instanceof SendAs.Entries entries
                ? entries.map()
                : Proxies.loaded(row);
    }

    /** An iterable's getters are its data only if they show its state. With the better defaults, any class must be known for data. */
    private static boolean hasProperties(Class<?> type, Context context) {
        if (type.isRecord() || DataRules.hasProperties(type, context)) {
            return !Property.of(type).isEmpty() || !type.isRecord();
        }
        return ClassModel.isCandidate(type)
                && (!Iterable.class.isAssignableFrom(type)
                        || Property.isBean(type)
                        || ClassModel.of(type, false).showsItsState())
                && !Property.of(type).isEmpty()
                && (context.options().defaultsLevel() < 2 || type.isInterface() || Proxy.isProxyClass(type));
    }

    private static Map<@Nullable Object, Column> columnsOfOneClass(
            String maker, List<@Nullable Object> rows, PyTarget row, Context context) {
        Shape shape = Shape.of(row.type(), context);
        List<PyTarget> types = shape.properties().stream()
                .map(property -> property.target(row))
                .toList();
        Object[] values = types.stream()
                .map(type -> Array.newInstance(isBlock(type.type()) ? type.type() : Object.class, rows.size()))
                .toArray();
        for (int i = 0; i < rows.size(); i++) {
            List<@Nullable Object> cells = shape.values(requireNonNull(rows.get(i)), context);
            for (int j = 0; j < values.length; j++) {
                Primitives.store(values[j], i, cells.get(j));
            }
        }
        Map<@Nullable Object, Column> columns = new LinkedHashMap<>();
        for (int j = 0; j < values.length; j++) {
            columns.put(shape.names().get(j), new Column(ColumnTypes.of(types.get(j), maker, context), values[j]));
        }
        return columns;
    }

    /** A column may have nulls, unless the declared class of the rows has it. */
    private static Map<@Nullable Object, Column> columnsOfAnyRows(
            String maker, List<@Nullable Object> rows, @Nullable PyTarget declared, Context context) {
        Map<@Nullable Object, Column> columns = new LinkedHashMap<>();
        Map<PyTarget, Object> types = new HashMap<>();
        List<String> inAll = declared != null && hasProperties(declared.type(), context)
                ? Shape.of(declared.type(), context).names()
                : List.of();
        boolean batch = OutboundSettings.isBatch(context);
        Set<List<@Nullable Object>> spellings = new HashSet<>();
        for (int i = 0; i < rows.size(); i++) {
            int index = i;
            List<@Nullable Object> names = batch ? new ArrayList<>() : List.of();
            Part store = (name, value, target) -> {
                if (batch) {
                    names.add(name);
                }
                Object known = target == null
                        ? ColumnTypes.UNKNOWN
                        : types.computeIfAbsent(target, each -> ColumnTypes.of(each, maker, context));
                Object type = name != null && inAll.contains(name) ? known : ColumnTypes.nullable(known);
                Column column = columns.computeIfAbsent(name, key -> new Column(type, new Object[rows.size()]));
                ((Object[]) column.values)[index] = value;
                if (!column.type.equals(type) && !column.type.equals(ColumnTypes.UNKNOWN)) {
                    columns.put(name, new Column(ColumnTypes.UNKNOWN, column.values));
                }
            };
            Object row = rows.get(i);
            if (row == null || !forEachPart(row, declared, context, store)) {
                throw context.refusal("row " + i + " is not a record, JavaBean or map");
            }
            // By itself, a row would have no column for a key that it lacks, and its columns in its own order.
            if (batch && spellings.add(names) && spellings.size() > 1) {
                throw context.refusal("the items of a batch have different keys");
            }
        }
        return columns;
    }

    /** False if the value is not a map, a record or a JavaBean. */
    private static boolean forEachPart(Object whole, @Nullable PyTarget declared, Context context, Part action) {
        if (whole instanceof Map<?, ?> map) {
            PyTarget type = declared != null ? declared.argument(Map.class, 1) : null;
            map.forEach((name, value) -> action.accept(name, value, type));
            return true;
        } else if (!hasProperties(whole.getClass(), context)) {
            return false;
        }
        Shape shape = Shape.of(whole.getClass(), context);
        PyTarget owner = ColumnTypes.exactly(whole.getClass(), declared, context);
        Map.Entry<String, String> tag = shape.tag();
        if (tag != null) {
            action.accept(tag.getKey(), tag.getValue(), owner.of(String.class));
        }
        Set<String> seen = shape.flat() != null ? new HashSet<>(shape.ownNames()) : Set.of();
        BiConsumer<String, @Nullable Object> further = (name, value) -> {
            if (!seen.add(name)) {
                throw context.refusal(Shape.SAME_KEY);
            }
            action.accept(name, value, null);
        };
        List<@Nullable Object> values = shape.values(whole, context);
        for (int i = 0; i < values.size(); i++) {
            if (!shape.unwrap(i, values.get(i), context, further)) {
                action.accept(
                        shape.names().get(i),
                        values.get(i),
                        shape.isRewritten(i) ? null : shape.properties().get(i).target(owner));
            }
        }
        shape.others(whole, further);
        return true;
    }

    private interface Part {
        void accept(@Nullable Object name, @Nullable Object value, @Nullable PyTarget declared);
    }

    /** @param values an array or a collection */
    private record Column(Object type, Object values) {}
}
