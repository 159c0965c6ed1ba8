package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.map;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.Python;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.view.PyArray;
import io.github.pyconvert.view.PyTable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ParameterizedTypeReference;

class ArrowRulesTests {

    private static final String IMPORTS = "import duckdb, polars as pl, pyarrow as pa";
    private static final String DATA = "{'Name': ['a', None], 'unit_count': [1, 2**53 + 1], 'price': [0.5, nan]}";
    private static final List<Sale> SALES = List.of(new Sale("a", 1, .5), new Sale(null, (1L << 53) + 1, Double.NaN));
    private static final ParameterizedTypeReference<Stream<Count>> COUNTS = new ParameterizedTypeReference<>() {};

    record Sale(@Nullable String name, long unitCount, double price) {}

    record Columns(List<String> name, List<Long> unitCount) {}

    record Count(int n) {}

    record Size(long numRows) {}

    record Entry(long n, String text) {}

    @BeforeAll
    static void libraries() {
        exec(IMPORTS + """

                def reader(batches):
                    return pa.RecordBatchReader.from_batches(pa.schema({'N': pa.int64()}), batches)
                def batch(start, size=1000):
                    return pa.record_batch({'N': pa.array(range(start, start + size), pa.int64())})
                def raw(kind, size, *buffers, valid=None):
                    return pa.Array.from_buffers(kind, size, [valid and pa.py_buffer(valid), *map(pa.py_buffer, buffers)])
                def ints(*numbers):
                    return array.array('i', numbers)
                """);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pa.table(%s)", "pa.record_batch(%s)", "pa.table(%s).to_reader(1)", "pa.table(%s).to_struct_array()",
                "pl.DataFrame(%s)", "pl.LazyFrame(%s)", "pl.DataFrame(%s).to_struct()",
                        "duckdb.connect().from_arrow(pa.table(%s))"
            })
    void aTableHasTheTargetsOfAFrame(String source) {
        String table = source.formatted(DATA);

        assertThat(eval(table).to(new ParameterizedTypeReference<List<Sale>>() {}))
                .isEqualTo(SALES);
        assertThat(eval(table).to(new ParameterizedTypeReference<Stream<Sale>>() {}))
                .containsExactlyElementsOf(SALES);
        assertThat(eval(table).to(Columns.class))
                .isEqualTo(new Columns(Arrays.asList("a", null), List.of(1L, (1L << 53) + 1)));
        assertThat(eval(table).to(new ParameterizedTypeReference<Map<String, List<String>>>() {}))
                .containsEntry("price", Arrays.asList("0.5", null));
        assertThat(eval(table).to(String[][].class)[0]).containsExactly("a", "1", "0.5");
        assertThat(eval("[" + table + "]").to(Object[].class))
                .containsExactly(list(
                        map("Name", "a", "unit_count", 1L, "price", .5),
                        map("Name", null, "unit_count", (1L << 53) + 1, "price", null)));
        PyTable view = eval(table).to(PyTable.class);
        assertThat(view.columnNames()).containsExactly("Name", "unit_count", "price");
        assertThat(view.rowCount()).isEqualTo(2);
        assertThat(view.column("Name", String.class)).containsExactly("a", null);
        assertThat(view.rows(Sale.class)).isEqualTo(SALES);
        assertThat(eval(table).to(Object.class)).isInstanceOf(Py.class);
    }

    @TestFactory
    Stream<DynamicTest> columns() {
        String nanos = "pl.Series([1_000_000_001, -1]).cast(%s)";
        return Stream.of(
                gives(
                        nanos.formatted("pl.Datetime('ns')"),
                        List.class,
                        list(
                                LocalDateTime.parse("1970-01-01T00:00:01.000000001"),
                                LocalDateTime.parse("1969-12-31T23:59:59.999999999"))),
                gives(
                        nanos.formatted("pl.Datetime('ns', 'UTC')") + "[:1]",
                        new ParameterizedTypeReference<List<String>>() {},
                        list("1970-01-01 00:00:01.000000001+00:00")),
                gives(
                        nanos.formatted("pl.Duration('ns')"),
                        List.class,
                        list(Duration.ofSeconds(1, 1), Duration.ofNanos(-1))),
                gives("pl.Series([1]).cast(pl.Time)", List.class, list(LocalTime.ofNanoOfDay(1))),
                gives(
                        "pd.array(pa.array([1], pa.time64('ns')), 'time64[ns][pyarrow]')",
                        List.class,
                        list(LocalTime.ofNanoOfDay(1))),
                gives(
                        "pa.array([1729992600000000001], pa.timestamp('ns', 'Europe/Paris'))",
                        List.class,
                        list(ZonedDateTime.parse("2024-10-27T02:30:00.000000001+01:00[Europe/Paris]"))),
                gives("pl.Series(['b', None], dtype=pl.Enum(['a', 'b']))", List.class, list("b", null)),
                gives("pl.Series(['b', 'a'], dtype=pl.Categorical)", List.class, list("b", "a")),
                gives(
                        "pl.Series([-2**100], dtype=pl.Int128)",
                        List.class,
                        list(BigInteger.TWO.pow(100).negate())),
                gives("pl.Series([Fraction(1, 2)], dtype=pl.Object)", double[].class, new double[] {.5}),
                gives("pl.Series([Decimal('1.50')])", List.class, list(new BigDecimal("1.50"))),
                gives("raw(pa.decimal32(3, -2), 1, array.array('i', [-7]))", List.class, list(new BigDecimal("-7E+2"))),
                gives(
                        "pl.Series([.1], dtype=pl.Float32)",
                        new ParameterizedTypeReference<List<String>>() {},
                        list("0.1")),
                gives("pl.Series([None, None])", List.class, list(null, null)),
                gives("pl.Series([[1, 2]], dtype=pl.Array(pl.Float32, 2))", float[][].class, new float[][] {{1, 2}}),
                gives("pl.Series([{'N': 1}, None])", Count[].class, new Count[] {new Count(1), null}),
                gives("pl.Series(['1', '2'])", int[].class, new int[] {1, 2}),
                gives("pa.array([1, nan])", new ParameterizedTypeReference<List<Long>>() {}, list(1L, null)),
                gives("[pa.array([1], pa.int32())]", List.class, list((Object) new int[] {1})),
                Cases.DEFAULT.giveA("pa.array([1])", PyArray.class, PyArray.class),
                gives(
                        "pa.array([{'a': 1}], pa.map_(pa.string(), pa.int8()))",
                        new ParameterizedTypeReference<List<Map<String, Long>>>() {},
                        list(map("a", 1L))),
                gives(
                        "pa.array(pd.period_range('2030-01', periods=1, freq='M'))",
                        List.class,
                        list(YearMonth.of(2030, 1))),
                gives(
                        "duckdb.connect().sql(\"select interval '1 day 2 hours'\")",
                        Duration[][].class,
                        new Duration[][] {{Duration.ofHours(26)}}),
                gives("duckdb.connect().sql(\"select interval '3 months'\")", Period[][].class, new Period[][] {
                    {Period.ofMonths(3)}
                }),
                gives(
                        "{'n': pl.Series([1])}",
                        new ParameterizedTypeReference<Map<String, int[]>>() {},
                        map("n", new int[] {1})));
    }

    @TestFactory
    Stream<DynamicTest> scalars() {
        return Stream.of(
                gives("pa.scalar(2**53 + 1)", long.class, (1L << 53) + 1),
                gives("pa.scalar(None, pa.int8())", Integer.class, null),
                gives("pa.scalar(nan)", String.class, null),
                gives("pa.scalar(1, pa.timestamp('ns', 'UTC'))", Instant.class, Instant.ofEpochSecond(0, 1)),
                gives("pa.scalar({'n': 1})", Count.class, new Count(1)),
                gives(
                        "list(pa.array(['a']).dictionary_encode()) + [pa.scalar([1.5])]",
                        List.class,
                        list("a", list(1.5))),
                refuses("pa.scalar(300)", byte.class, "above 127"));
    }

    @TestFactory
    Stream<DynamicTest> refusals() {
        String broken = "raw(pa.string(), 2, array.array('i', [0, 1, 2]), b'a\\xff')";
        return Stream.of(
                refuses("pl.DataFrame({'n': [1, None]})", Count[].class, "[1].n: a primitive cannot be null"),
                refuses("pa.table({'n': [1, 2**40]})", Count[].class, "[1].n: above 2147483647"),
                refuses(
                        "pa.table([[1], [2]], ['n', 'n'])",
                        Count[].class,
                        "two of its columns have the same name: 'n'"),
                refuses(
                        "pa.table({'cost': [1]})",
                        TableLabelTests.Priced[].class,
                        "it has none of the columns 'unitPrice', only 'cost'"),
                refuses(
                        "pa.table({'d': pa.array([0, 2**30], pa.date32())})",
                        List.class,
                        "[1]['d']: its year is not between 1 and 9999"),
                gives("pa.table({'n': [1], 'd': pa.array([2**30], pa.date32())})", Count[].class, new Count[] {
                    new Count(1)
                }),
                refuses(
                        "pa.table({'n': [1, 2], 'text': " + broken + "})",
                        Entry[].class,
                        "[1].text: its text is not valid UTF-8"),
                refuses(
                        "pa.array([0], pa.timestamp('s', 'Mars/Base'))",
                        List.class,
                        "[0]: its time zone, Mars/Base, is not known"),
                refuses("pl.Series([1])", PyTable.class, "it is one column, and not a table"),
                refuses(
                        "type('Odd', (), {'__arrow_c_stream__': lambda self: 7})()",
                        List.class,
                        "it gave no capsule named arrow_array_stream"),
                gives("pa.table({'a': [1, 2]})", Size.class, new Size(2)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "big",
                "big.sample(fraction=1, shuffle=True, seed=1)",
                "pl.concat([big[:9001], big[9001:]], rechunk=False)[3:]",
                "big.with_columns(pl.col('text').str.pad_end(600))[:9000]",
                "big.with_columns(pl.when(pl.col('n') % 3 > 0).then('text'))"
            })
    void longColumnsOfTextCrossChunks(String source) {
        exec("big = pl.DataFrame({'n': range(70_000), 'text': ['\u00e9' * (n % 9) + str(n) for n in range(70_000)]})");
        exec("big = " + source);
        Entry[] expected = eval("big.to_dicts()").to(Entry[].class);

        assertThat(Arrays.equals(eval("big").to(Entry[].class), expected)).isTrue();
        assertThat(Arrays.equals(eval("big.to_arrow()").to(Entry[].class), expected))
                .isTrue();
        assertThat(Arrays.equals(eval("pa.table(big)").to(Entry[].class), expected))
                .isTrue();
        assertThat(eval("big['text']").to(String[].class)).endsWith(expected[expected.length - 1].text());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "raw(pa.string(), 3, ints(0, 3, 1, 5), b'hello')",
                "raw(pa.binary(), 2, ints(0, 9, 5), b'hello')",
                "raw(pa.string(), 3, ints(0, 2**31 - 6, 2**31 - 1, 5), b'hello', valid=b'\\6')",
                "raw(pa.string(), 20_000, ints(*[0] * 10, *[2**31 - 1] * 19_990, 5), b'hello')",
                "raw(pa.string_view(), 1, ints(13, 0, 0, 2**31 - 20), b'thirteen long')",
                "raw(pa.string_view(), 1, ints(14, 0, 0, 0), b'thirteen long')",
                "raw(pa.string_view(), 1, ints(13, 0, 1, 0), b'thirteen long')",
                "raw(pa.binary_view(), 1, ints(-1, 0, 0, 0))",
                "pa.Array.from_buffers(pa.list_(pa.int64()), 2, [None, pa.py_buffer(ints(0, 9, 2))],"
                        + " children=[pa.array([1, 2])])"
            })
    void boundsThatLeaveTheirBufferAreRefused(String column) {
        Py table = eval("pa.table({'text': " + column + "})");

        assertThatThrownBy(() -> table.to(List.class)).hasMessageContaining("its Arrow data is not valid");
        assertThatThrownBy(() -> TestPython.withoutWalker(TestPython.python(), () -> table.to(List.class)))
                .hasMessageContaining("its Arrow data is not valid");
    }

    @Test
    void aPandasColumnOfStringsMayHoldADictionary() {
        // As pandas 2.2 reads the partition column of a Parquet data set.
        exec("""
                colours = __import__('pandas').array([], 'string[pyarrow]')
                colours._pa_array = pa.chunked_array([pa.array(['red', 'green'] * 1024).dictionary_encode()])
                """);

        assertThat(eval("colours").to(String[].class)).hasSize(2048).endsWith("red", "green");
    }

    @Test
    void aReaderGivesALazyStream() {
        exec("made = []\nendless = reader(made.append(n) or batch(n) for n in itertools.count(0, 1000))");
        try (Stream<Count> counts = eval("endless").to(COUNTS)) {
            assertThat(eval("len(made)").to(int.class)).isZero();
            assertThat(counts.skip(1500).findFirst()).contains(new Count(1500));
        }
        assertThat(eval("len(made)").to(int.class)).isEqualTo(2);
    }

    @Test
    void aReaderIsNeverFoundShort() {
        Py whole = eval("reader([batch(0), batch(1000)])");
        assertThat(whole.to(byte[][].class, null)).isNull();
        assertThat(whole.to(Count[].class)).hasSize(2000);

        String failing = "reader(batch(n) if n != 1 else throw(ValueError('disk')) for n in range(3))";
        assertThatThrownBy(() -> eval("[" + failing + ", " + failing + "]").to(Count[][].class))
                .hasMessageContaining("disk");
        assertThatThrownBy(() -> eval(failing).to(COUNTS).toList()).hasMessageContaining("disk");
    }

    @Test
    void aQueryIsWholeEvenIfItsConnectionIsUsedAgain() {
        exec("connection = duckdb.connect()");
        Stream<Count> counts =
                eval("connection.sql('select range as n from range(5000)')").to(COUNTS);
        exec("connection.sql('select 1').fetchall()");
        assertThat(counts.count()).isEqualTo(5000);
    }

    @Test
    void arrowsMemoryIsGivenBack() {
        exec("gc.collect(); before = pa.total_allocated_bytes()");
        for (String source : List.of("batch(0, 50_000)", "pa.table(batch(0, 50_000))", "reader([batch(0, 50_000)])")) {
            try (Py table = eval(source);
                    Py again = eval(source);
                    Stream<Count> counts = again.to(COUNTS)) {
                assertThat(table.to(Count[].class)).hasSize(50_000);
                assertThat(counts.findFirst()).isPresent();
            }
        }
        // A reader is dropped on the thread that read it.
        await().until(() -> eval("pa.total_allocated_bytes() - before").to(long.class) < 50_000);
    }

    @Test
    void noOtherLibraryIsNeeded() {
        Forks.call(ArrowRulesTests.class, "withPolarsAlone", "-Xmx128m");
    }

    static void withPolarsAlone() {
        TestPython.runner().run(context -> {
            Python python = context.getBean(Python.class);
            python.exec("""
                    import itertools, sys
                    from math import nan
                    sys.modules.update(numpy=None, pandas=None, pyarrow=None)
                    import duckdb, polars as pl
                    """);
            assertThat(python.eval("pl.DataFrame(" + DATA + ")").to(Sale[].class))
                    .containsExactlyElementsOf(SALES);
            assertThat(python.eval("pl.Series([1]).cast(pl.Datetime('ns', 'UTC'))")
                            .to(Instant[].class))
                    .containsExactly(Instant.ofEpochSecond(0, 1));
            assertThat(python.eval("pl.Series([.5], dtype=pl.Float32)").to(float[].class))
                    .containsExactly(.5f);
            assertThat(python.eval("duckdb.sql('select 7 as n')").to(Count[].class))
                    .containsExactly(new Count(7));
            python.exec("""
                    class Endless:
                        def __arrow_c_stream__(self):
                            return duckdb.sql('select range as n from range(1000000000000)').__arrow_c_stream__()
                    """);
            assertThatThrownBy(() -> python.eval("Endless()").to(Count[].class))
                    .hasMessageEndingWith("the copy would not fit into the Java heap");
        });
    }
}
