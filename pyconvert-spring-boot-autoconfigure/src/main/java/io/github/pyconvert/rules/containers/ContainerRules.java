package io.github.pyconvert.rules.containers;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyRuleBuilder;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.OwnClasses;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.value.NamedTuple;
import io.github.pyconvert.value.Range;
import io.github.pyconvert.value.Tuple;
import io.github.pyconvert.value.UnitRange;
import java.util.AbstractMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Ranges, tuples, iterables and mappings. */
public final class ContainerRules {

    private static final String PY = "_pyconvert.rules.containers:";

    private static final String ITERABLE = "collections.abc:Iterable";
    private static final String MAPPING = "collections.abc:Mapping";
    private static final String NOT_A_PAIR = "it does not have exactly two items";
    private static final PyReader RANGE = PyReader.attributes("start", "stop", "step");
    private static final PyReader ROW_VALUES = PyReader.of(PY + "row_values");
    private static final PyReader NAMES = PyReader.of(PY + "field_names");

    private ContainerRules() {}

    public static void addTo(RuleList rules) {
        rules.add("range", "builtins:range", Range.class, Object.class)
                .note("of constant size in memory; a `UnitRange` on request, if the step is 1")
                .convert(ContainerRules::range);
        rules.add("range-to-stream", "builtins:range", LongStream.class)
                .prepare((type, target) -> (value, context) ->
                        ((Range) requireNonNull(context.convert(value, target.of(Range.class)))).longStream());
        rules.add("named-tuple", "builtins:tuple", NamedTuple.class, Object.class)
                .note("if it has names")
                .when((type, target) -> type.isA("_fields"))
                .prepare((type, target) -> namedTuple(target.of(Object.class)));
        rules.add("tuple", "builtins:tuple", Tuple.class, Object.class).prepare(ContainerRules::tuple);
        rules.add("row-values", OwnClasses.ROW, Object.class)
                .note("a row of a frame or a structured array, to an array or collection of its values")
                .when((type, target) -> Conditions.holdsItems(target))
                .convert((value, context) ->
                        context.convert(context.read(value, ROW_VALUES).get(0), context.target()));
        rules.add("iterable-to-tuple", iterable(Tuple.class))
                .when((type, target) -> !type.isA("builtins:tuple"))
                .prepare(ContainerRules::tuple);
        rules.add("iterable-to-entry", iterable(Map.Entry.class))
                .note("exactly two items")
                .when((type, target) -> !type.isA(MAPPING))
                .prepare((type, target) -> pair(target));
        rules.add("iterable-to-array", iterable(Object.class))
                .note("any array")
                .when((type, target) -> target.type().isArray())
                .prepare((type, target) -> {
                    PyTarget component = target.component();
                    return (value, context) -> context.toArray(value, component);
                });
        rules.add("iterable-to-collection", iterable(Iterable.class))
                .note("`List`, `Set`, `Collection`, `Iterable` and their concrete classes")
                .prepare(IterableToCollection::of);
        rules.add("mapping", MAPPING, Map.class)
                .note("and its concrete classes")
                .when((type, target) -> !JacksonWork.decides(target))
                .prepare((type, target) -> map(target));
        rules.add("iterable-to-immutable", iterable(Iterable.class))
                .order(PyRule.DEFAULT_ORDER + 1)
                .note("a collection with a static `copyOf`, such as Guava's")
                .prepare(ImmutableCopy::collection);
        rules.add("mapping-to-immutable", MAPPING, Object.class)
                .order(PyRule.DEFAULT_ORDER + 1)
                .note("a map or multimap with a static `copyOf`, such as Guava's")
                .prepare((type, target) -> Map.class.isAssignableFrom(target.type())
                        ? ImmutableCopy.map(target)
                        : ImmutableCopy.multimap(target));
        rules.add("mapping-copy", copy(MAPPING, Map.class)).prepare((type, target) -> map(target.of(Map.class)));
        rules.add("set-copy", copy("collections.abc:Set", Set.class))
                .prepare((type, target) -> IterableToCollection.of(type, target.of(Set.class)));
        rules.add("collection-copy", copy("collections.abc:Collection", List.class))
                .when((type, target) ->
                        !type.isA(MAPPING) && !isText(type) && !type.isA("enum:Enum") && !type.isA("builtins:type"))
                .prepare((type, target) -> IterableToCollection.of(type, target.of(List.class)));
    }

    /** A {@code str} is never split, and a frame is not the list of its column names. */
    public static PyRuleBuilder iterable(Class<?> to) {
        return PyRule.from(ITERABLE)
                .to(to)
                .when((type, target) -> !isText(type)
                        && !type.isA("enum:Flag")
                        && !type.isA("pandas:DataFrame")
                        && !JacksonWork.decides(target));
    }

    /** {@code null} if the target is not a map that can be made. */
    public static @Nullable PyConversion map(PyTarget target) {
        Supplier<Map<@Nullable Object, @Nullable Object>> factory = Containers.map(target);
        PyTarget key = target.argument(Map.class, 0);
        PyTarget element = target.argument(Map.class, 1);
        return factory == null
                ? null
                : (value, context) -> {
                    Map<@Nullable Object, @Nullable Object> map = factory.get();
                    context.toMap(value, key, element, map);
                    return map;
                };
    }

    /** Reads the length, and then the items of a sequence that has this many. */
    public static PyReader positions(int count) {
        return PyReader.of(PY + "positions", count);
    }

    private static boolean isText(PyType type) {
        return type.isA("builtins:str") || type.isA("collections:UserString");
    }

    private static PyRuleBuilder copy(String from, Class<?> to) {
        return PyRule.from(from)
                .to(to)
                .scope(Object.class)
                .description("in `copy` mode")
                .when(Conditions.inMode(PyOptions.Untyped.COPY));
    }

    private static Object range(Py value, PyContext context) {
        PyParts parts = context.read(value, RANGE);
        if (!(parts.scalar(0) instanceof Long start
                && parts.scalar(1) instanceof Long stop
                && parts.scalar(2) instanceof Long step)) {
            return context.decline("its bounds do not fit into 64 bits");
        }
        Class<?> wanted = context.target().type();
        if (wanted == UnitRange.class && step != 1) {
            return context.decline("its step is not 1");
        }
        try {
            Range range = wanted == UnitRange.class ? new UnitRange(start, stop) : new Range(start, stop, step);
            boolean asList = wanted != Object.class && !Range.class.isAssignableFrom(wanted);
            return asList && range.length() > range.size() ? context.decline("it is longer than a list can be") : range;
        } catch (ArithmeticException e) {
            return context.decline("it has " + e.getMessage());
        }
    }

    private static @Nullable PyConversion tuple(PyType type, PyTarget target) {
        PyTarget element = target.of(Object.class);
        return target.type() == NamedTuple.class
                ? null
                : (value, context) -> Tuple.copyOf(context.toList(value, element));
    }

    private static PyConversion namedTuple(PyTarget element) {
        return (value, context) -> new NamedTuple(
                List.of(StringUtils.tokenizeToStringArray(
                        context.read(value, NAMES).getString(0), " ")),
                context.toList(value, element));
    }

    private static PyConversion pair(PyTarget target) {
        PyReader reader = PyReader.of(PY + "first_items", 2);
        PyTarget key = target.argument(Map.Entry.class, 0);
        PyTarget element = target.argument(Map.Entry.class, 1);

        return (value, context) -> {
            if (value.type().isA("collections.abc:Iterator")) {

                return pairOfIterator(value, context, key, element);
            }
            PyParts items = context.read(value, reader);
            if (items.getLong(0) != 2) {
                return context.decline(NOT_A_PAIR);
            }
            return new AbstractMap.SimpleImmutableEntry<>(items.convert(1, key, 0), items.convert(2, element, 1));
        };
    }

    /** A reader must use nothing up. This does, so it refuses rather than leave the rest to another rule. */
    private static Object pairOfIterator(Py value, PyContext context, PyTarget key, PyTarget element) {
        List<Py> items =
                StreamSupport.stream(value.spliterator(), false).limit(3).toList();
        try {
            if (items.size() != 2) {
                throw context.refusal(NOT_A_PAIR, null);
            }
            return new AbstractMap.SimpleImmutableEntry<>(
                    context.convert(items.get(0), key), context.convert(items.get(1), element));
        } finally {
            items.forEach(Py::close);
        }
    }
}
