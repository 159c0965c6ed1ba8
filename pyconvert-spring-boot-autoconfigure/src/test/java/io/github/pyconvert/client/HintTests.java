package io.github.pyconvert.client;

import static io.github.pyconvert.testing.Cases.list;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.autoconfigure.PyConvertAutoConfiguration;
import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.testing.TestPython;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Currency;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** What functions get for their type hints. */
class HintTests {

    private static final ZoneId PARIS = ZoneId.of("Europe/Paris");
    private static final String DTYPES = "[str(t) for t in x.dtypes]";

    record Line(int quantity, int priceCents) {}

    record Wide(
            byte tiny,
            @Nullable Integer count,
            float ratio,
            @Nullable Double margin,
            Optional<Boolean> open,
            Thread.State state,
            LocalDate day,
            LocalDateTime local,
            Instant at,
            Duration took,
            BigDecimal amount,
            List<Line> lines) {}

    record Zoned(ZonedDateTime at) {}

    record Box<T>(T content) {}

    record Edge(String from, String to) {}

    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Visit(long userId, double[] weights, String other) {}

    record Item(double unitPrice, Line size) {}

    record Batch(List<Line> lines, Optional<List<Double>> weights) {}

    public static class Node {
        String label;
        Object extra;
        Node next;

        public String getLabel() {
            return label;
        }

        public void setLabel(String label) {
            this.label = label;
        }

        public Object getExtra() {
            return extra;
        }

        public Node getNext() {
            return next;
        }
    }

    @PythonModule("hinted")
    interface Functions {
        Py frame(Object any);

        @PyName("frame")
        Py lines(List<Line> rows);

        @PyName("frame")
        Py wide(List<Wide> rows);

        @PyName("frame")
        Py boxes(List<Box<Long>> rows);

        @PyName("frame")
        Py maps(List<Map<String, Double>> rows);

        Py frames(Map<String, List<List<Line>>> nested);

        Py series(Object values);

        @PyName("series")
        Py counts(List<Integer> values);

        Py floatSeries(List<Integer> values);

        Py polarsFrame(List<Wide> rows);

        @PyName("polars_frame")
        Py anyPolarsFrame(Object rows);

        Py polarsSeries(Object values);

        Py arrowTable(List<Wide> rows);

        @PyName("arrow_table")
        Py anyArrowTable(Object rows);

        Py arrowArray(List<String> values);

        Py array(Object values);

        @PyName("array")
        Py rows(List<float[]> rows);

        Py floats(Object values);

        Py anyFloats(Object values);

        Py unsigned(Object values);

        Py longs(Object values);

        Py words(List<String> values);

        Py days(List<LocalDate> values);

        Py edges(List<?> edges);

        Py weighted(Map<Edge, Double> weights);

        Py visit(Visit visit);

        Py items(List<Item> items);

        Py batch(Batch batch);

        Py either(Batch batch);

        Py node(Node node);

        Py numbers(List<Integer> numbers);

        Py unimported(List<List<Line>> frames);

        Py unimportedFloats(double[] values);
    }

    @EnablePython(modules = Functions.class)
    static class Application {}

    private static final Wide FULL = new Wide(
            (byte) 1,
            2,
            .5f,
            1.5,
            Optional.of(true),
            Thread.State.NEW,
            LocalDate.of(2030, 1, 2),
            LocalDateTime.of(1, 1, 2, 3, 4),
            Instant.EPOCH,
            Duration.ofMillis(1),
            new BigDecimal("1.50"),
            List.of(new Line(1, 2)));
    private static final Wide EMPTY =
            new Wide((byte) 0, null, 0, null, Optional.empty(), null, null, null, null, null, null, null);

    private static AnnotationConfigApplicationContext context;
    private static Functions python;

    @BeforeAll
    static void start() {
        context = new AnnotationConfigApplicationContext();
        TestPropertyValues.of(TestPython.REQUIREMENTS).applyTo(context);
        context.register(Application.class, PyConvertAutoConfiguration.class);
        context.refresh();
        python = context.getBean(Functions.class);
    }

    @AfterAll
    static void stop() {
        context.close();
    }

    private static String show(Python owner, Py value, String expression) {
        return owner.eval("lambda x: repr((" + expression + "))").call(value).to(String.class);
    }

    private static DynamicTest sees(Supplier<Py> call, String expression, String expected) {
        return DynamicTest.dynamicTest(
                expression + " is " + expected,
                () -> assertThat(show(context.getBean(Python.class), call.get(), expression))
                        .isEqualTo(expected));
    }

    private static DynamicTest holds(Supplier<Py> call, String expected) {
        return sees(call, "str(x.dtype), x.tolist()", expected);
    }

    private static DynamicTest refused(Supplier<Py> call, String path, String reason) {
        return DynamicTest.dynamicTest(
                path + ": " + reason,
                () -> assertThatThrownBy(call::get)
                        .isInstanceOfSatisfying(
                                PyConversionException.class,
                                refusal -> assertThat(refusal.getPath() + ": " + refusal.getReason())
                                        .isEqualTo(path + ": " + reason)));
    }

    @TestFactory
    Stream<DynamicTest> dtypesFollowTheDeclaredTypes() {
        return Stream.<List<Wide>>of(List.of(), List.of(EMPTY), List.of(FULL), List.of(EMPTY, FULL))
                .flatMap(rows -> Stream.of(
                        sees(
                                () -> python.wide(rows),
                                "[str(t) for t in x.drop(columns='state').dtypes], x.state.dtype == type(x.state)(['']).dtype",
                                "(['int64', 'Int64', 'float32', 'float64', 'boolean', 'object', 'datetime64[us]',"
                                        + " 'datetime64[us, UTC]', 'timedelta64[us]', 'object', 'object'], True)"),
                        sees(
                                () -> python.polarsFrame(rows),
                                "x.drop('amount').dtypes, x['amount'].dtype.is_decimal()",
                                "([Int64, Int64, Float32, Float64, Boolean, String, Date, Datetime(time_unit='us', time_zone=None),"
                                        + " Datetime(time_unit='us', time_zone='UTC'), Duration(time_unit='us'),"
                                        + " List(Struct({'quantity': Int64, 'price_cents': Int64}))], True)"),
                        sees(
                                () -> python.arrowTable(rows),
                                "[str(t) for t in x.drop_columns('amount').schema.types]",
                                "['int64', 'int64', 'float', 'double', 'bool', 'string', 'date32[day]', 'timestamp[us]',"
                                        + " 'timestamp[us, tz=UTC]', 'duration[us]',"
                                        + " 'list<item: struct<quantity: int64, price_cents: int64>>']")));
    }

    @Test
    void aTableOfAnyLibraryComesBackAsItsRows() {
        List<Wide> rows = List.of(FULL, EMPTY);
        assertThat(python.polarsFrame(rows).to(Wide[].class)).containsExactlyElementsOf(rows);
        assertThat(python.arrowTable(rows).to(Wide[].class)).containsExactlyElementsOf(rows);
        assertThat(python.wide(List.of(FULL)).to(Wide[].class)).containsExactly(FULL);
    }

    @TestFactory
    Stream<DynamicTest> frames() {
        ZonedDateTime repeated =
                ZonedDateTime.of(2024, 10, 27, 2, 30, 0, 0, PARIS).withLaterOffsetAtOverlap();
        List<Zoned> zoned = List.of(new Zoned(repeated));
        String later = "'2024-10-27T02:30:00+01:00'";
        List<Box<BigDecimal>> amounts = List.of(new Box<>(new BigDecimal("1E+2")), new Box<>(new BigDecimal("0.125")));
        return Stream.of(
                sees(
                        () -> python.lines(List.of(new Line(50_000, 50_000))),
                        "(x.quantity * x.price_cents).tolist()",
                        "[2500000000]"),
                sees(() -> python.boxes(List.of()), DTYPES, "['Int64']"),
                sees(() -> python.maps(List.of(Collections.singletonMap("a", null))), DTYPES, "['float64']"),
                sees(() -> python.frame(List.of(new Line(1, 2), new Box<>(3))), DTYPES, "['Int64', 'Int64', 'Int64']"),
                sees(() -> python.frame(Map.of("n", new int[] {1})), DTYPES, "['int64']"),
                sees(
                        () -> python.frame(Map.of("n", list((1L << 53) + 1, null))),
                        "x.n.tolist()",
                        "[9007199254740993, <NA>]"),
                sees(() -> python.frame(Map.of("n", Map.of("row", 1))), "x.n.to_dict()", "{'row': 1}"),
                sees(() -> python.frame(zoned), "x['at'][0].isoformat()", later),
                sees(() -> python.anyPolarsFrame(zoned), "x['at'][0].isoformat()", later),
                sees(
                        () -> python.anyPolarsFrame(List.of(new Box<>(zoned))),
                        "x['content'][0][0]['at'].isoformat()",
                        later),
                sees(
                        () -> python.anyArrowTable(List.of(new Box<>(zoned))),
                        "x.to_pylist()[0]['content'][0]['at'].isoformat()",
                        later),
                sees(() -> python.anyArrowTable(zoned), "x['at'][0].as_py().isoformat()", later),
                sees(
                        () -> python.frame(
                                List.of(zoned.get(0), new Zoned(Instant.EPOCH.atZone(ZoneOffset.ofHours(2))))),
                        DTYPES,
                        "['datetime64[us, UTC]']"),
                sees(
                        () -> python.anyPolarsFrame(amounts),
                        "x['content'].to_list()",
                        "[Decimal('100.000'), Decimal('0.125')]"),
                sees(
                        () -> python.anyArrowTable(amounts),
                        "x['content'].to_pylist()",
                        "[Decimal('100.000'), Decimal('0.125')]"),
                sees(
                        () -> python.anyPolarsFrame(List.of(new Box<>(List.of(1)), new Box<>(List.of(1.5)))),
                        "x['content'].to_list()",
                        "[[1.0], [1.5]]"),
                sees(
                        () -> python.anyPolarsFrame(List.of(new Box<>(new Box<>(Set.of(1))))),
                        "x['content'].to_list()",
                        "[{'content': [1]}]"),
                refused(
                        () -> python.anyPolarsFrame(List.of(new Box<>(List.of(BigInteger.TEN.pow(38))))),
                        "",
                        "the column 'content' cannot be built: it needs more than 38 digits"),
                sees(() -> python.anyPolarsFrame(Map.of("n", List.of(1))), "x.to_dicts()", "[{'n': 1}]"),
                sees(
                        () -> python.frames(Map.of("k", Arrays.asList(List.of(), null))),
                        "x['k'][0].columns.tolist(), x['k'][1]",
                        "(['quantity', 'price_cents'], None)"),
                sees(() -> python.unimported(List.of(List.of(new Line(1, 2)))), "x[0].dtypes", "[Int64, Int64]"),
                refused(
                        () -> python.frame(Map.of("a", List.of(1), "b", List.of())),
                        "",
                        "its columns differ in length"),
                refused(
                        () -> python.anyArrowTable(List.of(new Box<>(1), new Box<>("a"))),
                        "",
                        "the column 'content' cannot be built: its values are not of one type that Arrow has"));
    }

    @TestFactory
    Stream<DynamicTest> series() {
        return Stream.of(
                holds(() -> python.series(new int[] {1}), "('int32', [1])"),
                holds(() -> python.counts(Arrays.asList(1, null)), "('Int64', [1, <NA>])"),
                holds(() -> python.floatSeries(Arrays.asList(1, null)), "('float64', [1.0, nan])"),
                sees(() -> python.series(Map.of("a", .5)), "x.to_dict()", "{'a': 0.5}"),
                sees(() -> python.polarsSeries(new short[] {1}), "x.dtype, x.to_list()", "(Int16, [1])"),
                sees(() -> python.arrowArray(List.of()), "str(x.type)", "'string'"));
    }

    @TestFactory
    Stream<DynamicTest> arrays() {
        String unfit = "it does not fit the hinted dtype, ";
        return Stream.of(
                holds(() -> python.floats(new double[] {.1}), "('float32', [0.10000000149011612])"),
                holds(() -> python.unimportedFloats(new double[] {.5}), "('float32', [0.5])"),
                holds(() -> python.floats(list(1, null, new BigDecimal("0.5"))), "('float32', [1.0, nan, 0.5])"),
                holds(() -> python.anyFloats(new float[] {1}), "('float32', [1.0])"),
                holds(() -> python.anyFloats(new int[] {1}), "('float64', [1.0])"),
                holds(() -> python.rows(List.of(new float[] {1}, new float[] {2})), "('float32', [[1.0], [2.0]])"),
                sees(() -> python.rows(List.of()), "str(x.dtype), x.shape", "('float32', (0, 0))"),
                holds(() -> python.array(List.of(new float[] {1}, new double[] {.1})), "('float64', [[1.0], [0.1]])"),
                holds(() -> python.array(List.of(new byte[] {'a'})), "('object', [b'a'])"),
                holds(() -> python.unsigned(new byte[] {(byte) 255}), "('uint8', [255])"),
                holds(() -> python.unsigned(List.of(new byte[] {(byte) 255})), "('uint8', [[255]])"),
                holds(() -> python.longs(new double[] {3}), "('int64', [3])"),
                holds(
                        () -> python.days(Arrays.asList(LocalDate.of(2030, 1, 2), null)),
                        "('datetime64[D]', [datetime.date(2030, 1, 2), None])"),
                holds(
                        () -> python.floats(context.getBean(Python.class).eval("__import__('numpy').ones(1)")),
                        "('float64', [1.0])"),
                refused(() -> python.unsigned(new int[][] {{1, 256}}), "values[0][1]", unfit + "uint8"),
                refused(() -> python.unsigned(List.of(-1)), "values[0]", unfit + "uint8"),
                refused(() -> python.longs(new double[] {1, .5}), "values[1]", unfit + "int64"),
                refused(() -> python.longs(new double[] {Double.NaN}), "values[0]", unfit + "int64"),
                refused(() -> python.longs(new double[] {0x1p63}), "values[0]", unfit + "int64"),
                refused(() -> python.longs(list(1, null)), "values[1]", unfit + "int64"),
                refused(() -> python.longs(List.of("1")), "values[0]", unfit + "int64"),
                refused(() -> python.floats(new double[] {1e300}), "values[0]", unfit + "float32"),
                refused(() -> python.floats(new int[] {(1 << 24) + 1}), "values[0]", unfit + "float32"),
                refused(() -> python.floats(List.of(.5, (1 << 24) + 1)), "values[1]", unfit + "float32"),
                refused(() -> python.words(Arrays.asList("a", null)), "values[1]", unfit + "str"),
                refused(
                        () -> python.rows(List.of(new float[] {1}, new float[0])),
                        "rows",
                        "its rows differ in length"));
    }

    @TestFactory
    Stream<DynamicTest> classesAndTuples() {
        Node node = new Node();
        node.next = new Node();
        node.next.extra = URI.create("file:///a");
        Node ring = new Node();
        ring.next = ring;
        Batch batch = new Batch(List.of(new Line(1, 2)), Optional.of(List.of(.5)));
        String ofBatch = "[str(t) for t in x.lines.dtypes], str(x.weights.dtype)";
        return Stream.of(
                sees(
                        () -> python.edges(List.of(new Edge("a", "b"), List.of("c", "d"), Map.entry("e", "f"))),
                        "x",
                        "[('a', 'b'), ('c', 'd'), ('e', 'f')]"),
                sees(() -> python.weighted(Map.of(new Edge("a", "b"), .5)), "x", "{('a', 'b'): 0.5}"),
                refused(
                        () -> python.edges(List.of(new Box<>(1))),
                        "edges[0]",
                        "it has 1 components, and the hinted tuple 2"),
                sees(
                        () -> python.visit(new Visit(7, new double[] {1}, "o")),
                        "x",
                        "{'userId': 7, 'weights': array([1.], dtype=float32), 'other': 'o'}"),
                refused(
                        () -> python.visit(new Visit(7, new double[] {1e300}, "o")),
                        "visit.weights[0]",
                        "it does not fit the hinted dtype, float32"),
                sees(
                        () -> python.items(List.of(new Item(.5, new Line(1, 2)))),
                        "x",
                        "[Item(unit_price=0.5, size=(1, 2))]"),
                sees(() -> python.batch(batch), ofBatch, "(['int64', 'int64'], 'float32')"),
                sees(() -> python.either(batch), ofBatch, "(['int64', 'int64'], 'float32')"),
                sees(
                        () -> python.batch(new Batch(List.of(), Optional.empty())),
                        "x.lines.shape, x.weights",
                        "((0, 2), None)"),
                sees(
                        () -> python.node(node),
                        "x.label, x.next.label, x.next.extra.getScheme()",
                        "('none', 'none', 'file')"),
                refused(
                        () -> python.node(ring),
                        "node.next",
                        ConversionLimits.CYCLE
                                + ". Put @PyIgnore on the property that leads back, or @JsonBackReference with pyconvert.jackson-annotations=true"));
    }

    @Test
    void datesAreDatetime64OnlyWhenTheApplicationChoseData() {
        TestPython.runner("pyconvert.arguments=data")
                .withUserConfiguration(Application.class)
                .run(other -> {
                    for (List<Wide> rows : List.<List<Wide>>of(List.of(), List.of(EMPTY, FULL))) {
                        assertThat(show(
                                        other.getBean(Python.class),
                                        other.getBean(Functions.class).wide(rows),
                                        "str(x.day.dtype), x.day.dt.year.dropna().tolist()"))
                                .isEqualTo("('datetime64[us]', " + (rows.isEmpty() ? "[])" : "[2030.0])"));
                    }
                });
    }

    @Test
    void viewsStayLiveAndAnApplicationsRulesComeFirst() {
        TestPython.runner("pyconvert.arguments=view")
                .withUserConfiguration(Application.class)
                .withBean(
                        "instant",
                        PyOutboundRule.class,
                        () -> PyOutboundRule.from(Instant.class).convert((at, unused) -> at.toEpochMilli()))
                .run(other -> {
                    Functions functions = other.getBean(Functions.class);
                    List<Integer> numbers = new ArrayList<>();
                    functions.numbers(numbers).attr("append").call(7);

                    assertThat(numbers).containsExactly(7);
                    assertThat(show(other.getBean(Python.class), functions.wide(List.of(FULL)), "x['at'].tolist()"))
                            .isEqualTo("[0]");
                });
        TestPython.runner()
                .withUserConfiguration(Application.class)
                .withBean(
                        PyOutboundRule.class,
                        () -> PyOutboundRule.from(Edge.class).convert((edge, unused) -> edge.from() + edge.to()))
                .run(other -> assertThat(other.getBean(Functions.class).edges(List.of(new Edge("a", "b"))))
                        .hasToString("['ab']"));
    }

    @Test
    void aCurrencyInAFrameIsText() {
        TestPython.runner()
                .withUserConfiguration(Application.class)
                .run(other -> assertThat(show(
                                other.getBean(Python.class),
                                other.getBean(Functions.class).frame(List.of(new Box<>(Currency.getInstance("EUR")))),
                                "x.content.tolist()"))
                        .isEqualTo("['EUR']"));
    }

    @Test
    void whatIsInAFrameOrUnderAHintGoesInDataMode() {
        TestPython.runner()
                .withUserConfiguration(Application.class)
                .withBean(
                        PyOutboundRule.class,
                        () -> PyOutboundRule.from(Currency.class)
                                .when((type, mode) -> mode == PyOptions.Arguments.DATA)
                                .convert((currency, unused) -> "data"))
                .run(other -> {
                    Functions functions = other.getBean(Functions.class);
                    Python owner = other.getBean(Python.class);
                    Currency euro = Currency.getInstance("EUR");
                    Node node = new Node();
                    node.extra = euro;

                    assertThat(show(owner, functions.frame(List.of(new Box<>(euro))), "x.content.tolist()"))
                            .isEqualTo("['data']");
                    assertThat(show(owner, functions.array(List.of(euro)), "x.tolist()"))
                            .isEqualTo("['data']");
                    assertThat(show(owner, functions.edges(List.of(List.of(euro, "b"))), "x"))
                            .isEqualTo("[('data', 'b')]");
                    assertThat(show(owner, functions.node(node), "x.extra.getCurrencyCode()"))
                            .isEqualTo("'EUR'");
                });
    }
}
