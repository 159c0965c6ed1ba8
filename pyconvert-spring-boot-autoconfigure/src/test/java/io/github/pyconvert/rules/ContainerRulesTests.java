package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.map;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.Cases.set;
import static io.github.pyconvert.testing.TestPython.eval;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.value.NamedTuple;
import io.github.pyconvert.value.Range;
import io.github.pyconvert.value.Tuple;
import io.github.pyconvert.value.UnitRange;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.core.ParameterizedTypeReference;

class ContainerRulesTests {

    private static final Object INTS = new ParameterizedTypeReference<List<Integer>>() {};
    private static final Object OBJECTS = new ParameterizedTypeReference<List<Object>>() {};
    private static final Object COUNTS = new ParameterizedTypeReference<Map<String, Integer>>() {};
    private static final Cases COPY = Cases.with(options -> options.untypedValue(PyOptions.Untyped.COPY));

    static class Scores extends ArrayList<Short> {}

    static class Index<V> extends TreeMap<Integer, V> {}

    enum Key {
        A
    }

    @TestFactory
    Stream<DynamicTest> iterables() {
        return Stream.of(
                gives("[3, 1]", INTS, list(3, 1)),
                gives("(3, 1)", INTS, list(3, 1)),
                gives("deque([3, 1])", INTS, list(3, 1)),
                gives("range(3, 0, -2)", INTS, list(3, 1)),
                gives("(n for n in (3, 1))", INTS, list(3, 1)),
                gives("{3}", INTS, list(3)),
                gives("[]", INTS, list()),
                gives("[3, 1, 3]", new ParameterizedTypeReference<Set<Integer>>() {}, set(3, 1)),
                gives("[3, 1]", new ParameterizedTypeReference<HashSet<Integer>>() {}, set(3, 1)),
                gives("[3, 1]", new ParameterizedTypeReference<SortedSet<Integer>>() {}, set(1, 3)),
                gives("[3, 1]", new ParameterizedTypeReference<Iterable<? extends Short>>() {}, list((short) 3, (short)
                        1)),
                gives("[3, 1]", new ParameterizedTypeReference<Deque<Integer>>() {}, list(3, 1)),
                gives("[3]", Scores.class, list((short) 3)),
                Cases.DEFAULT.giveA("[3]", Scores.class, Scores.class),
                refuses(
                        "[1, None]",
                        new ParameterizedTypeReference<TreeSet<Integer>>() {},
                        "[1]: TreeSet does not take this element"),
                refuses(
                        "{1: 0, '1': 0}.keys()",
                        new ParameterizedTypeReference<Set<Integer>>() {},
                        "[1]: two elements become the same Integer"),
                refuses("5", new ParameterizedTypeReference<Iterable<Integer>>() {}, "no rule applies"),
                refuses("5", INTS, "no rule applies"),
                refuses("[5]", int.class, "no rule applies"),
                gives("[[1], [], [2, 3]]", int[][].class, new int[][] {{1}, {}, {2, 3}}),
                gives("iter([1.5] * 3)", float[].class, new float[] {1.5f, 1.5f, 1.5f}),
                gives("['false']", boolean[].class, new boolean[] {false}),
                gives("[[1]]", new ParameterizedTypeReference<List<String>[]>() {}, new List<?>[] {List.of("1")}),
                gives("[[1]]", new ParameterizedTypeReference<List<Integer>[]>() {}, new List<?>[] {List.of(1)}),
                refuses("[[1], [2, 3.5]]", int[][].class, "[1][1]: it has a fractional part"),
                refuses("list(range(20000)) + [0.5]", INTS, "[20000]: it has a fractional part"),
                gives("['k', 2]", new ParameterizedTypeReference<Map.Entry<String, Integer>>() {}, Map.entry("k", 2)),
                gives(
                        "iter(['k', 2])",
                        new ParameterizedTypeReference<Map.Entry<String, Integer>>() {},
                        Map.entry("k", 2)),
                refuses("itertools.count()", Map.Entry.class, "it does not have exactly two items"),
                refuses("{'a': 1, 'b': 2}", Map.Entry.class, "no rule applies"),
                refuses("[collections.UserString('ab')]", OBJECTS, "[0]: it has no plain Java form"),
                refuses("[1, 2, 3]", Map.Entry.class, "it does not have exactly two items"));
    }

    @TestFactory
    Stream<DynamicTest> mappings() {
        return Stream.of(
                gives("{'z': 1, 'a': 2}", COUNTS, map("z", 1, "a", 2)),
                gives(
                        "{'z': 1, 'a': 2}",
                        new ParameterizedTypeReference<HashMap<String, Integer>>() {},
                        map("z", 1, "a", 2)),
                gives("OrderedDict(z=1, a=2)", COUNTS, map("z", 1, "a", 2)),
                gives("types.MappingProxyType({'z': 1})", COUNTS, map("z", 1)),
                gives("{2: 1, 1: 2}", new ParameterizedTypeReference<Index<Byte>>() {}, map(1, (byte) 2, 2, (byte) 1)),
                gives("{'a': 1}", new ParameterizedTypeReference<EnumMap<Key, Long>>() {}, map(Key.A, 1L)),
                refuses("{1: 1, '1': 2}", COUNTS, "['1']: two keys become the same String"),
                refuses("{'a': 1.5}", COUNTS, "['a']: it has a fractional part"),
                refuses("{'a': 1, (): 1}", COUNTS, "keys()[1]: no rule applies"),
                refuses("{'a': None}", ConcurrentHashMap.class, "['a']: ConcurrentHashMap does not take this entry"),
                refuses(
                        "{str(n): n if n < 9000 else 0.5 for n in range(9001)}",
                        COUNTS,
                        "['9000']: it has a fractional part"),
                gives("DataLine('a', 1.0)", Map.class, map("sku", "a", "unit_price", 1.0)),
                gives("Point(1, 2)", COUNTS, map("x", 1, "y", 2)));
    }

    @Test
    void tuplesAreImmutableLists() {
        assertThat(eval("(1, None, [2])").to(Object.class))
                .isExactlyInstanceOf(Tuple.class)
                .isEqualTo(list(1L, null, list(2L)));
        assertThat(eval("[1]").to(Tuple.class)).containsExactly(1L);
        NamedTuple point = (NamedTuple) eval("Point(1, 2)").to(Object.class);
        assertThat(point.names()).containsExactly("x", "y");
        assertThat(point.get("y")).isEqualTo(2L);
        assertThatThrownBy(() -> point.set(0, 5)).isInstanceOf(UnsupportedOperationException.class);
        assertThat(eval("(1, 2)").to(NamedTuple.class, null)).isNull();
    }

    @Test
    void aRangeTakesConstantMemory() {
        Range range = (Range) eval("range(10**15, 0, -5)").to(Object.class);

        assertThat(range.length()).isEqualTo(200_000_000_000_000L);
        assertThat(range.get(2)).isEqualTo(999_999_999_999_990L);
        assertThat(eval("{range(10**15, 0, -5)}").to(Set.class).contains(range)).isTrue();
        assertThat(range.contains(5L)).isTrue();
        assertThat(range.contains(6L)).isFalse();
        assertThat(eval("range(10**15)").to(LongStream.class).limit(2)).containsExactly(0L, 1L);
        assertThat(eval("range(2, 4)").to(UnitRange.class)).containsExactly(2L, 3L);
        assertThat(eval("range(-2**63, 2**63 - 1, 2**62)").to(Range.class))
                .containsExactly(Long.MIN_VALUE, -(1L << 62), 0L, 1L << 62);
    }

    @TestFactory
    Stream<DynamicTest> rangesThatDoNotFit() {
        return Stream.of(
                refuses("range(0, 4, 2)", UnitRange.class, "its step is not 1"),
                refuses("range(2**64)", Range.class, "its bounds do not fit into 64 bits"));
    }

    @TestFactory
    Stream<DynamicTest> untypedModes() {
        return Stream.of(
                Cases.DEFAULT.giveA("[1]", Object.class, Py.class),
                Cases.DEFAULT.giveA("{}", Object.class, Py.class),
                Cases.DEFAULT.giveA("object()", Object.class, Py.class),
                Cases.DEFAULT.giveA("Color.RED", Object.class, Py.class),
                Cases.DEFAULT.giveA("5", Py.class, Py.class),
                gives(
                        "[{'a': [1, {2}]}, b'x', Color.RED, Level.LOW, Access.ALL]",
                        OBJECTS, list(map("a", list(1L, set(2L))), new byte[] {'x'}, "RED", "LOW", "WRITE|READ")),
                gives(
                        "[DataLine('a', 1.0), AttrsLine('a', 1.0), ModelLine(sku='a', unit_price=1)]",
                        List.class,
                        Collections.nCopies(3, map("sku", "a", "unit_price", 1.0))),
                gives(
                        "[1] * 20 + [[], (), {}, set(), frozenset(), bytearray()]",
                        OBJECTS,
                        Stream.concat(
                                        Collections.nCopies(20, 1L).stream(),
                                        list(list(), list(), map(), set(), set(), new byte[0]).stream())
                                .toList()),
                refuses("[1, object()]", OBJECTS, "[1]: it has no plain Java form"),
                refuses("cycle()", OBJECTS, "[0][0]: it contains itself (a cycle)"),
                gives("[[1]] * 2", OBJECTS, list(list(1L), list(1L))),
                COPY.give("{'a': deque([1])}", Object.class, map("a", list(1L))),
                COPY.refuse("object()", Object.class, "it has no plain Java form"));
    }

    @Test
    void elementsCanStayHandles() {
        Py source = eval("[[1], 2]").with(options -> options.untypedElement(PyOptions.Untyped.HANDLE));
        List<?> copy = source.to(List.class);

        ((Py) copy.get(0)).attr("append").call(9);

        assertThat(copy.get(1)).isEqualTo(2L);
        assertThat(source.repr()).isEqualTo("[[1, 9], 2]");
    }
}
