package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.map;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.Py;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.value.Missing;
import io.github.pyconvert.view.PyArray;
import io.github.pyconvert.view.PyList;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.core.ParameterizedTypeReference;

class PandasRulesTests {

    private static final Object LONGS = new ParameterizedTypeReference<List<Long>>() {};
    private static final Object STRINGS = new ParameterizedTypeReference<List<String>>() {};
    private static final String SALES =
            "pd.DataFrame({'name': ['a', None], 'unit_count': [1, nan], 'price': [nan, 2.5]})";

    record Sale(String name, Integer unitCount, double price) {}

    record Strict(int unitCount) {}

    record Total(String region, long amount) {}

    @SuppressWarnings("ArrayRecordComponent")
    record Columns(List<String> name, double[] price) {}

    record Size(String name, int size) {}

    @TestFactory
    Stream<DynamicTest> scalars() {
        return Stream.of(
                gives("pd.NA", Object.class, Missing.VALUE),
                gives("pd.NaT", Object.class, Missing.VALUE),
                gives("pd.NA", Missing.class, Missing.VALUE),
                gives("pd.NaT", LocalDateTime.class, null),
                gives("pd.NA", String.class, null),
                gives("pd.NA", PyList.class, null),
                gives("pd.NA", UnionTests.Shape.class, null),
                gives("[pd.NA, pd.NaT]", OptionalLong[].class, new OptionalLong[] {
                    OptionalLong.empty(), OptionalLong.empty()
                }),
                gives("pd.NaT", Optional.class, Optional.empty()),
                gives("[pd.NA, pd.NaT]", List.class, list(null, null)),
                refuses("pd.NA", double.class, "a primitive cannot be null"),
                gives(
                        "pd.Timestamp('2030-01-02 03:04:05.123456789')",
                        Object.class,
                        LocalDateTime.parse("2030-01-02T03:04:05.123456789")),
                gives(
                        "pd.Timestamp('2024-10-27 01:30:00.000000001Z').tz_convert(ZoneInfo('Europe/Paris'))",
                        Object.class,
                        ZonedDateTime.parse("2024-10-27T02:30:00.000000001+01:00[Europe/Paris]")),
                gives("pd.Timestamp(np.datetime64('12000-01-01'))", LocalDate.class, LocalDate.of(12_000, 1, 1)),
                refuses("pd.Timestamp(1)", LocalDate.class, "it is not at midnight"),
                gives("pd.Timedelta(-1)", Object.class, Duration.ofNanos(-1)));
    }

    @TestFactory
    Stream<DynamicTest> columns() {
        return Stream.of(
                gives("pd.Series([2**53 + 1, None], dtype='Int64')", LONGS, list((1L << 53) + 1, null)),
                gives("pd.array([2**53 + 1, None], dtype='int64[pyarrow]')", LONGS, list((1L << 53) + 1, null)),
                refuses("pd.Series([1, None], dtype='Int64')", long[].class, "[1]: a primitive cannot be null"),
                gives("pd.Series([1, nan])", LONGS, list(1L, null)),
                gives("pd.Series([1, nan], dtype='f4')", LONGS, list(1L, null)),
                gives("pd.Series([1, nan])", double[].class, new double[] {1, Double.NaN}),
                refuses("pd.Series([1, nan])", int[].class, "[1]: it is NaN"),
                refuses("pd.Series([200], dtype='u1')", byte[].class, "[0]: above 127"),
                gives("pd.Series([True, None], dtype='boolean')", Boolean[].class, new Boolean[] {true, null}),
                gives("pd.Series(['lo', None], dtype='category')", STRINGS, list("lo", null)),
                gives("pd.Categorical([20, 10, None])", LONGS, list(20L, 10L, null)),
                gives("pd.Series(['a', None])", STRINGS, list("a", null)),
                gives("pd.Series(['a', nan], dtype=object)", STRINGS, list("a", null)),
                gives("pd.Series(['a', None], dtype='string[pyarrow]')", STRINGS, list("a", null)),
                gives(
                        "pd.Series([[1], None], dtype=pd.ArrowDtype(__import__('pyarrow').list_(__import__('pyarrow').int8())))",
                        int[][].class,
                        new int[][] {{1}, null}),
                gives("pd.Series([1, None], dtype='timestamp[ns, tz=UTC][pyarrow]')", Instant[].class, new Instant[] {
                    Instant.ofEpochSecond(0, 1), null
                }),
                gives(
                        "pd.to_datetime(pd.Series(['2030-07-01 12:00', None])).dt.tz_localize(ZoneInfo('Europe/Paris'))",
                        List.class,
                        list(ZonedDateTime.parse("2030-07-01T12:00+02:00[Europe/Paris]"), null)),
                gives("pd.to_timedelta([1, None], unit='s')", Duration[].class, new Duration[] {
                    Duration.ofSeconds(1), null
                }),
                gives("pd.MultiIndex.from_tuples([(None, 1)])", Total[].class, new Total[] {new Total(null, 1)}),
                gives("pd.Series([.1], dtype='Float32')", STRINGS, list("0.1")),
                Cases.DEFAULT.giveA("pd.Series([1])", PyArray.class, PyArray.class),
                refuses(
                        "pd.Series([2**53 + 1, None], dtype='Int64')",
                        PyArray.class,
                        "it is not one array of a numpy dtype"),
                refuses(
                        "pd.DataFrame({'a': [2**53 + 1], 'b': [.5]})",
                        PyArray.class,
                        "it is not one array of a numpy dtype"),
                gives("pd.RangeIndex(2)", int[].class, new int[] {0, 1}),
                gives("pd.MultiIndex.from_tuples([('a', 1)])", Total[].class, new Total[] {new Total("a", 1)}),
                gives("pd.Series([3, 4], index=[9, 8])[::-1]", int[].class, new int[] {4, 3}),
                gives(
                        "pd.Series({'z': 1, 'a': nan})",
                        new ParameterizedTypeReference<Map<String, Integer>>() {},
                        map("z", 1, "a", null)),
                gives("pd.Series({'name': 'n', 'size': 7}, name='other')", Size.class, new Size("n", 7)),
                refuses("pd.Series([1, 2], index=['a', 'a'])", Map.class, "two of its labels are the same"),
                Cases.DEFAULT.giveA("pd.Series([1])", Object.class, Py.class),
                gives("[pd.Series([1, nan])]", List.class, list(list(1.0, null))));
    }

    @TestFactory
    Stream<DynamicTest> frames() {
        String totals = "pd.DataFrame({'region': ['n', 's', 'n'], 'amount': [1, 2, 3]}).groupby('region').sum()";
        return Stream.of(
                gives(
                        SALES,
                        new ParameterizedTypeReference<List<Sale>>() {},
                        list(new Sale("a", 1, Double.NaN), new Sale(null, null, 2.5))),
                gives(
                        SALES,
                        new ParameterizedTypeReference<List<Map<String, Object>>>() {},
                        list(
                                map("name", "a", "unit_count", 1.0, "price", null),
                                map("name", null, "unit_count", null, "price", 2.5))),
                gives(
                        totals,
                        new ParameterizedTypeReference<Map<String, List<String>>>() {},
                        map("region", list("n", "s"), "amount", list("4", "2"))),
                gives(totals, Total[].class, new Total[] {new Total("n", 4), new Total("s", 2)}),
                gives(totals + ".reset_index().set_index('region', drop=False)[:1]", Total[].class, new Total[] {
                    new Total("n", 4)
                }),
                gives(totals, String[][].class, new String[][] {{"4"}, {"2"}}),
                gives(totals + "[:0]", Total[].class, new Total[0]),
                gives("[" + totals + "[:1]]", List.class, list(list(map("region", "n", "amount", 4L)))),
                gives(
                        "pd.DataFrame({'region': ['n'], 'amount': [2**53 + 1], 'other': [0.5]})",
                        Total[].class,
                        new Total[] {new Total("n", (1L << 53) + 1)}),
                refuses(SALES, Strict[].class, "[1].unit_count: it is NaN"),
                refuses(SALES, Total[].class, "[0]: it lacks 'region', 'amount'"),
                refuses(SALES, STRINGS, "[0]: no rule applies"),
                refuses(
                        "pd.DataFrame([[1, 2]], columns=['a', 'a'])",
                        List.class,
                        "two of its columns have the same name: 'a'"),
                refuses(
                        "pd.DataFrame({'a': [1]}).rename_axis('a')",
                        List.class,
                        "its index has the name of a column, but other values"));
    }

    @Test
    void aFrameBecomesARecordOfColumnsOrALazyStream() {
        Columns columns = eval(SALES).to(Columns.class);

        assertThat(columns.name()).containsExactly("a", null);
        assertThat(columns.price()).containsExactly(Double.NaN, 2.5);
        assertThat(eval(SALES)
                        .to(new ParameterizedTypeReference<Stream<Sale>>() {})
                        .findFirst())
                .contains(new Sale("a", 1, Double.NaN));
    }

    @Test
    void aLargeFrameIsReadByColumnWithNoPythonCodeForEachRow() {
        exec("""
                big = pd.DataFrame({'name': [f'n{n}' for n in range(100_000)], 'unit_count': range(100_000), 'price': 0.5})
                calls = itertools.count()
                """);
        Py big = eval("big");
        BoundPython python = (BoundPython) TestPython.python();

        Sale[] sales = python.run("test", () -> {
            exec("sys.setprofile(lambda frame, event, arg: event == 'call' and next(calls))");
            try {
                return big.to(Sale[].class);
            } finally {
                exec("sys.setprofile(None)");
            }
        });

        assertThat(sales).hasSize(100_000).endsWith(new Sale("n99999", 99_999, 0.5));
        assertThat(eval("next(calls)").to(int.class)).isBetween(1, 20_000);
    }
}
