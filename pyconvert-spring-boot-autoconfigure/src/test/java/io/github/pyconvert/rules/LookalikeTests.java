package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.PyRule;
import io.github.pyconvert.Python;
import io.github.pyconvert.testing.TestPython;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Values of other libraries that resemble what a general rule takes. */
class LookalikeTests {

    @BeforeAll
    static void libraries() {
        exec("from lookalikes import *");
    }

    @TestFactory
    Stream<DynamicTest> numbersGoByTheirOwnDigits() {
        BigInteger odd = BigInteger.TWO.pow(70).add(BigInteger.ONE);
        return Stream.of(
                gives("wide.mpf(2**70 + 1)", BigInteger.class, odd),
                gives("wide.mpc(2**70 + 1)", BigInteger.class, odd),
                gives("sympy.Float(2**60 + 1, 30)", long.class, (1L << 60) + 1),
                gives(
                        "-1 - wide.mpf(2) ** -60",
                        BigDecimal.class,
                        new BigDecimal(Math.pow(2, -60)).add(BigDecimal.ONE).negate()),
                gives("wide.mpf(1) / 3", double.class, 1.0 / 3),
                gives("wide.mpf(0.1)", BigDecimal.class, new BigDecimal("0.1")),
                gives("[wide.inf, wide.nan, wide.zero, sympy.Float(0.5, 30)]", double[].class, new double[] {
                    Double.POSITIVE_INFINITY, Double.NaN, 0, 0.5
                }),
                gives("wide.mpc(1, 2)", Complex.class, Complex.ofCartesian(1, 2)),
                gives("Approximate(0.5)", double.class, 0.5),
                refuses("1 + wide.mpf(2) ** -60", long.class, "it has a fractional part"),
                refuses("wide.mpf(2) ** 10**9", double.class, "it has no exact ratio, and is not equal to its float"),
                refuses("Approximate(2**53 + 1)", long.class, "it has no exact ratio, and is not equal to its float"));
    }

    @TestFactory
    Stream<DynamicTest> aUnitIsNotDropped() {
        return Stream.of(
                refuses("3.0 * units.km", double.class, "its unit, kilometer, would be lost"),
                refuses("5 * units.percent", int.class, "its unit, percent, would be lost"),
                refuses("np.ones(2) * units.km", double[].class, "its unit, kilometer, would be lost"),
                refuses(
                        "xarray.DataArray(np.ones(2) * units.km)",
                        double[].class,
                        "its unit, kilometer, would be lost"),
                gives("(3.0 * units.km).magnitude", double.class, 3.0),
                gives("3.0 * units.km", Magnitude.class, new Magnitude(3)));
    }

    @TestFactory
    Stream<DynamicTest> aMaskIsNotDropped() {
        return Stream.of("np.ones(2).view(Veiled)", "lazily_masked()")
                .map(masked -> gives(masked, Double[].class, new Double[] {1.0, null}));
    }

    @TestFactory
    Stream<DynamicTest> whatIsStoredIsNotTakenForWhatIsMeant() {
        return Stream.of(
                gives("np.array([(84,), (70,)], [('on', 'i1')]).view(Decoded)", int[][].class, new int[][] {{1}, {0}}),
                gives("wide.mpc(2**53 + 1, 1)", long[].class, new long[] {(1L << 53) + 1, 1}),
                refuses(
                        "Bits([160])",
                        long[].class,
                        "its buffer packs eight of its items into a byte. Call tolist() or tobytes()"),
                refuses("Several(low=1, high=2)", Halves.class, "it has the key 'low' more than once"));
    }

    @Test
    void anArrayOfRankZeroReachesARuleForItsItem() {
        PyRule rule = PyRule.from("builtins:float").to(Halves.class).convert((value, context) -> new Halves(1, 2));

        TestPython.runner()
                .withBean(PyRule.class, () -> rule)
                .run(context -> assertThat(context.getBean(Python.class)
                                .eval("__import__('xarray').DataArray(3.0)")
                                .to(Halves.class))
                        .isEqualTo(new Halves(1, 2)));
    }

    record Halves(double low, double high) {}

    @TestFactory
    Stream<DynamicTest> aZoneKeepsItsRules() {
        return Stream.of(
                gives(
                        "pytz.timezone('Europe/Berlin').localize(datetime(2024, 3, 30, 12))",
                        ZonedDateTime.class,
                        ZonedDateTime.parse("2024-03-30T12:00+01:00[Europe/Berlin]")),
                gives(
                        "pytz.timezone('Europe/Berlin').localize(datetime(2024, 10, 27, 2, 30), is_dst=False)",
                        ZonedDateTime.class,
                        ZonedDateTime.parse("2024-10-27T02:30+02:00[Europe/Berlin]")
                                .withLaterOffsetAtOverlap()),
                gives(
                        "pytz.timezone('Europe/Berlin').localize(datetime(2024, 3, 30)) + timedelta(2)",
                        ZonedDateTime.class,
                        ZonedDateTime.parse("2024-04-01T00:00+01:00")),
                gives("Signed(hours=-1)", Duration.class, Duration.ofHours(-1)),
                gives("pytz.timezone('Asia/Tokyo')", ZoneId.class, ZoneId.of("Asia/Tokyo")),
                gives(
                        "datetime(2024, 1, 1, tzinfo=pytz.FixedOffset(60))",
                        ZonedDateTime.class,
                        ZonedDateTime.parse("2024-01-01T00:00+01:00")),
                gives(
                        "datetime(2024, 1, 1, tzinfo=Summer())",
                        OffsetDateTime.class,
                        OffsetDateTime.parse("2024-01-01T00:00Z")),
                refuses(
                        "datetime(2024, 1, 1, tzinfo=Summer())",
                        ZonedDateTime.class,
                        "its zone has rules but no name; OffsetDateTime and Instant can hold it"));
    }

    @TestFactory
    Stream<DynamicTest> anArrayKeepsItsShape() {
        return Stream.of(
                gives("Image.new('RGB', (2, 1), (1, 2, 3))", int[][][].class, new int[][][] {{{1, 2, 3}, {1, 2, 3}}}),
                gives("Image.new('I;16', (1, 2), 50000)", int[][].class, new int[][] {{50000}, {50000}}),
                gives("Image.new('1', (2, 1), 1)", boolean[][].class, new boolean[][] {{true, true}}),
                gives("xarray.DataArray([[1., 2.], [3., 4.]])", double[][].class, new double[][] {{1, 2}, {3, 4}}),
                gives(
                        "xarray.DataArray([1.], coords={'x': [5]}, name='magnitude')",
                        Magnitude[].class,
                        new Magnitude[] {new Magnitude(1)}),
                refuses(
                        "xarray.DataArray(pd.array([2**60 + 1, None], dtype='Int64'))",
                        Object[].class,
                        "it is not one array of a numpy dtype"),
                gives("pa.array(pd.interval_range(0, 1))", Span[].class, new Span[] {new Span(0, 1)}),
                gives("tensors([[[1, 2, 3], [4, 5, 6]]])", int[][][].class, new int[][][] {{{1, 2, 3}, {4, 5, 6}}}),
                refuses(
                        "pa.table({'x': opaque([1])})",
                        int[][].class,
                        "[0][0]: its Arrow extension type, arrow.opaque, is not known. Return its storage"),
                refuses(
                        "tensors(np.zeros((1, 2, 3)).transpose(0, 2, 1))",
                        int[][][].class,
                        "[0]: it is a tensor with permuted axes, on whose meaning libraries disagree"),
                gives("pa.table({'x': opaque([1]), 'magnitude': [2.]})", Magnitude[].class, new Magnitude[] {
                    new Magnitude(2)
                }));
    }

    @Test
    void anArrayIsNotComputedForATargetThatCannotUseIt() {
        assertThat(eval("Lazy()").to(Sized.class).size()).isEqualTo(4);
        assertThat(eval("Lazy()").to(Outline.class)).isEqualTo(new Outline(2, "lazy"));
    }

    record Magnitude(double magnitude) {}

    record Span(long left, long right) {}

    record Outline(int rank, String name) {}

    interface Sized {
        int size();
    }
}
