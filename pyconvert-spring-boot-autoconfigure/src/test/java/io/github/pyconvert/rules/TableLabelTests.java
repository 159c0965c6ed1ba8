package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.map;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.Python;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.view.PyList;
import io.github.pyconvert.view.PyTable;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.Year;
import java.time.YearMonth;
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

/** Labels and gaps, as pandas makes them. */
class TableLabelTests {

    private static final String NO_TEXT = "it is NaN, which only a nullable String takes, as null";

    record Count(String region, long count) {}

    record Total(long qty, double unitPrice) {}

    record Stats(double mean, @PyName("50%") double median) {}

    record Described(String index, double qty) {}

    record Pivoted(String region, @PyName("2024") @Nullable Double latest) {}

    record Summed(String region, long qtySum, long qtyMax) {}

    record Monthly(YearMonth day, long qty) {}

    record Named(@Nullable String name) {}

    record Money(long cents, String region) {}

    public static class Priced {
        double unitPrice;

        public void setUnitPrice(double unitPrice) {
            this.unitPrice = unitPrice;
        }
    }

    public static class Checked {
        @Size(max = 9)
        String note;

        public void setNote(String note) {
            this.note = note;
        }
    }

    @BeforeAll
    static void sales() {
        exec("""
                sales = pd.DataFrame({
                    'region': ['n', 's', 'n'], 'year': [2023, 2024, 2024], 'qty': [1, 2, 4], 'Unit Price': [.5, 1.5, 2.5],
                    'day': pd.to_datetime(['2030-01-05', '2030-02-01', '2030-02-09'])})
                """);
    }

    @TestFactory
    Stream<DynamicTest> labelsAreNeverMixedIntoValues() {
        return Stream.of(
                gives("pd.crosstab(sales.region, sales.year)", int[][].class, new int[][] {{1, 1}, {0, 1}}),
                gives("sales[['qty']].rename_axis(columns='c').corr()", double[][].class, new double[][] {{1}}),
                gives(
                        "sales.set_index('year')[['qty']]",
                        new ParameterizedTypeReference<List<List<Integer>>>() {},
                        list(list(1), list(2), list(4))),
                gives(
                        "sales.groupby('region')[['qty']].sum()",
                        new ParameterizedTypeReference<List<Map.Entry<String, Long>>>() {},
                        list(Map.entry("n", 5L), Map.entry("s", 2L))));
    }

    @TestFactory
    Stream<DynamicTest> aSeriesKeepsItsLabels() {
        Object anything = new ParameterizedTypeReference<Map<String, Object>>() {};
        Count[] counts = {new Count("n", 2), new Count("s", 1)};
        return Stream.of(
                gives("{'by': sales.groupby('region').qty.sum()}", anything, map("by", map("n", 5L, "s", 2L))),
                gives("{'by': sales.groupby('year').size()}", anything, map("by", map(2023L, 1L, 2024L, 2L))),
                gives("{'by': sales.qty[sales.qty > 1]}", anything, map("by", list(2L, 4L))),
                refuses("{'by': sales.set_index('region').qty}", anything, "['by']: two of its labels are the same"),
                gives("sales.region.value_counts()", Count[].class, counts),
                gives("sales.groupby('region').size()", Count[].class, counts),
                gives("pd.Series(['n', 's', 'n']).value_counts()", Count[].class, counts),
                gives("sales.region.value_counts()[:0]", Count[].class, new Count[0]),
                gives("sales.region.value_counts()", long[].class, new long[] {2, 1}),
                gives(
                        "sales.region.value_counts()[:1]",
                        new ParameterizedTypeReference<List<Map<String, Object>>>() {},
                        list(map("region", "n", "count", 2L))),
                gives(
                        "sales.region.value_counts()[:1]",
                        new ParameterizedTypeReference<List<Map.Entry<String, Long>>>() {},
                        list(Map.entry("n", 2L))),
                gives(
                        "pd.Series([{'region': 'x', 'count': 7}], pd.Index(['n'], name='region'))",
                        Count[].class,
                        new Count[] {new Count("x", 7)}),
                gives(
                        "sales.groupby(['region', 'year']).qty.sum()",
                        new ParameterizedTypeReference<Map<String, Map<Integer, Long>>>() {},
                        map("n", map(2023, 1L, 2024, 4L), "s", map(2024, 2L))),
                gives(
                        "sales.groupby(['region', 'year']).qty.sum()[:1]",
                        new ParameterizedTypeReference<Map<List<String>, Long>>() {},
                        map(list("n", "2023"), 1L)),
                gives("sales[['qty', 'Unit Price']].sum()", Total.class, new Total(7, 4.5)),
                gives(
                        "sales.resample('MS', on='day').qty.sum()",
                        new ParameterizedTypeReference<Map<LocalDate, Long>>() {},
                        map(LocalDate.of(2030, 1, 1), 1L, LocalDate.of(2030, 2, 1), 6L)));
    }

    @TestFactory
    Stream<DynamicTest> aFrameKeepsItsLabels() {
        String totals = "sales.groupby('region')[['qty', 'Unit Price']].sum()";
        String summed = "sales.groupby('region').agg({'qty': ['sum', 'max']})[:1]";
        return Stream.of(
                gives(
                        totals,
                        new ParameterizedTypeReference<Map<String, Total>>() {},
                        map("n", new Total(5, 3), "s", new Total(2, 1.5))),
                gives(
                        "sales.groupby(['region', 'year'])[['qty', 'Unit Price']].sum()[:1]",
                        new ParameterizedTypeReference<Map<String, Map<Integer, Total>>>() {},
                        map("n", map(2023, new Total(1, .5)))),
                refuses(
                        totals + ".reset_index()",
                        new ParameterizedTypeReference<Map<String, Total>>() {},
                        "its rows have no labels to be the keys"),
                refuses(
                        "sales.set_index('region')",
                        new ParameterizedTypeReference<Map<String, Total>>() {},
                        "two of its labels are the same"),
                gives(
                        totals + "[['qty']]",
                        new ParameterizedTypeReference<Map<String, Object>>() {},
                        map("region", list("n", "s"), "qty", list(5L, 2L))),
                gives(
                        "sales[['Unit Price']].describe()",
                        new ParameterizedTypeReference<Map<String, Stats>>() {},
                        map("Unit Price", new Stats(1.5, 1.5))),
                gives("sales[['qty']].describe()[:1]", Described[].class, new Described[] {new Described("count", 3)}),
                gives("sales[['qty']].describe()[:1]", List.class, list(map("index", "count", "qty", 3.0))),
                gives(
                        "sales[['qty']].describe()[:1]",
                        new ParameterizedTypeReference<List<Map<String, Double>>>() {},
                        list(map("qty", 3.0))),
                gives(
                        "pd.crosstab(sales.region, sales.year)",
                        new ParameterizedTypeReference<Map<Integer, Map<String, Integer>>>() {},
                        map(2023, map("n", 1, "s", 0), 2024, map("n", 1, "s", 1))),
                gives("sales.pivot_table('qty', 'region', 'year')", Pivoted[].class, new Pivoted[] {
                    new Pivoted("n", 4.0), new Pivoted("s", 2.0)
                }),
                gives(summed, Summed[].class, new Summed[] {new Summed("n", 5, 4)}),
                gives(summed + ".reset_index()", Summed[].class, new Summed[] {new Summed("n", 5, 4)}),
                gives(
                        summed,
                        new ParameterizedTypeReference<List<Map<String, Object>>>() {},
                        list(map("region", "n", "qty_sum", 5L, "qty_max", 4L))));
    }

    @TestFactory
    Stream<DynamicTest> columnsMatchExactlyFirst() {
        Cases strict = Cases.with(options -> options.unknownKeys(PyOptions.UnknownKeys.FAIL));
        Total[] total = {new Total(1, 2)};
        String none = "it has none of the columns 'unitPrice', only 'cost', '7'";
        return Stream.of(
                gives("pd.DataFrame({'QTY': [1], 'unit-price': [2]})", Total[].class, total),
                strict.give("pd.DataFrame({'QTY': [1], 'unit-price': [2]})", Total[].class, total),
                gives("pd.DataFrame({'Qty': [9], 'qty': [1], 'QTY': [9], 'unit_price': [2]})", Total[].class, total),
                refuses(
                        "pd.DataFrame({'Unit Price': [1], 'unit-price': [2]})",
                        Priced[].class,
                        "more than one label fits 'unitPrice': 'Unit Price', 'unit-price'"),
                gives("pd.DataFrame({'region': ['n'], -20.24: [1]})", Pivoted[].class, new Pivoted[] {
                    new Pivoted("n", null)
                }),
                refuses("pd.DataFrame({'cost': [1], 7: [2]})", Priced[].class, none),
                refuses(
                        "pd.DataFrame({'cost': [1], 7: [2]})",
                        new ParameterizedTypeReference<Stream<Priced>>() {},
                        none),
                refuses(
                        "pd.DataFrame({'cost': [1], 7: [2]})",
                        new ParameterizedTypeReference<Map<String, Priced>>() {},
                        none),
                refuses("pd.DataFrame({'cost': [1]})", Named[].class, "it has none of the columns 'name', only 'cost'"),
                refuses(
                        "pd.DataFrame({'cost': [1]})",
                        Checked[].class,
                        "it has none of the columns 'note', only 'cost'"),
                gives("pd.DataFrame()", Named[].class, new Named[0]));
    }

    @Test
    void aBeanAndAViewMatchLooselyToo() {
        assertThat(eval("sales").to(Priced[].class)[0].unitPrice).isEqualTo(.5);
        assertThat(eval("{'Qty': [1], 'Unit Price': [2]}").to(PyTable.class).rows(Total.class))
                .containsExactly(new Total(1, 2));
    }

    @Test
    void anApplicationsRulesStillSeeTheLabelsAndTheValues() {
        TestPython.runner()
                .withBean(
                        "fromRow",
                        PyRule.class,
                        () -> PyRule.from("builtins:dict")
                                .to(Named.class)
                                .convert((row, context) ->
                                        new Named(row.item("cost").toString())))
                .withBean(
                        "fromCents",
                        PyRule.class,
                        () -> PyRule.from("builtins:int")
                                .to(Money.class)
                                .convert((cents, context) -> new Money(cents.to(long.class), "EUR")))
                .withBean(
                        "fromGap",
                        PyRule.class,
                        () -> PyRule.from("builtins:float").to(Float.class).convert((gap, context) -> -1f))
                .run(context -> {
                    Python python = TestPython.python(context);
                    assertThat(python.eval("pd.DataFrame({'cost': [1]})").to(Named[].class))
                            .containsExactly(new Named("1"));
                    assertThat(python.eval("pd.Series([5], pd.Index(['n'], name='region'))")
                                    .to(Money[].class))
                            .containsExactly(new Money(5, "EUR"));
                    assertThat(python.eval("pd.Series([2, nan], dtype='f4')").to(float[].class))
                            .containsExactly(2, -1);
                });
    }

    @TestFactory
    Stream<DynamicTest> periodsAndIntervals() {
        return Stream.of(
                gives("pd.Period('2030', 'Y')", Year.class, Year.of(2030)),
                gives("pd.Period('2030-02-03', 'D')", LocalDate.class, LocalDate.of(2030, 2, 3)),
                refuses("pd.Period('2030-02', 'M')", LocalDate.class, "it is not exactly one LocalDate"),
                refuses("pd.Period('2030-02', '2M')", YearMonth.class, "it is not exactly one YearMonth"),
                refuses("pd.Period('2030', 'Y-JUN')", Year.class, "it is not exactly one Year"),
                gives("[pd.Period('2030Q1'), pd.Period('2030-02')]", List.class, list("2030Q1", YearMonth.of(2030, 2))),
                gives("sales.groupby(sales.day.dt.to_period('M')).qty.sum()[:1]", Monthly[].class, new Monthly[] {
                    new Monthly(YearMonth.of(2030, 1), 1)
                }),
                gives(
                        "pd.cut(sales.qty, [0, 1, 2])",
                        new ParameterizedTypeReference<List<String>>() {},
                        list("(0, 1]", "(1, 2]", null)),
                gives(
                        "pd.cut(sales.qty, [0, 9]).value_counts()",
                        new ParameterizedTypeReference<Map<String, Long>>() {},
                        map("(0, 9]", 3L)));
    }

    @TestFactory
    Stream<DynamicTest> aGapNeverBecomesAValue() {
        return Stream.of(
                refuses(
                        "pd.Series(['a', nan]).tolist()",
                        new ParameterizedTypeReference<List<String>>() {},
                        "[1]: " + NO_TEXT),
                refuses(
                        "pd.DataFrame({'region': [nan], 'count': [1]}).to_dict('records')",
                        Count[].class,
                        "[0].region: " + NO_TEXT),
                gives("pd.DataFrame({'name': ['a', nan]}).to_dict('records')", Named[].class, new Named[] {
                    new Named("a"), new Named(null)
                }),
                refuses("np.array([nan], 'f4')", String[].class, "[0]: " + NO_TEXT),
                refuses("Decimal('sNaN')", String.class, NO_TEXT),
                gives(
                        "[Decimal('1.50'), np.float32(.1), inf]",
                        new ParameterizedTypeReference<List<String>>() {},
                        list("1.50", "0.1", "inf")),
                gives(
                        "pd.Series({('a', nan): 1})",
                        new ParameterizedTypeReference<Map<String, Long>>() {},
                        map("a", 1L)),
                gives(
                        "pd.Series(['a', nan]).array",
                        new ParameterizedTypeReference<PyList<String>>() {},
                        list("a", null)),
                gives(
                        "pd.Categorical(['a', None])",
                        new ParameterizedTypeReference<PyList<String>>() {},
                        list("a", null)),
                gives(
                        "pd.Series([Decimal(1), Decimal('NaN')])",
                        new ParameterizedTypeReference<List<BigDecimal>>() {},
                        list(BigDecimal.ONE, null)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"f2", "f4"})
    void narrowFloatsWithGapsAreCopiedInOnePiece(String dtype) {
        Py series = eval("pd.Series([.5, nan] * 50_000, dtype='" + dtype + "')");
        assertThat(series.to(float[].class)).hasSize(100_000).startsWith(.5f, Float.NaN);
        // What the first conversion imports makes the second look at the classes again.
        series.to(float[].class);
        assertThat(TestPython.crossings(() -> series.to(float[].class))).isLessThan(10);
    }
}
