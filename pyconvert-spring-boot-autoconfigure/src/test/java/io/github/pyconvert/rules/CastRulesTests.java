package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyCast;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyType;
import io.github.pyconvert.Python;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.TestPython;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.DoubleBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TimeZone;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.core.ParameterizedTypeReference;

class CastRulesTests {

    private static final String NOT_FINITE = "NaN and infinities are not accepted (pyconvert.cast.accept-nan)";
    private static final String TOO_LARGE = "it is too long or too large to be a number";

    record Count(int n) {}

    record Flag(boolean n) {}

    record Real(double n) {}

    record Seconds(@DurationUnit(ChronoUnit.SECONDS) long n) {}

    record Mixed(
            @PyCast(lossy = true, text = false) List<Count> loose,
            int strict,
            @PyCast(trueStrings = "ja") boolean word) {}

    static class Initialised {
        static {
            System.setProperty("pyconvert.test.initialised", "yes");
        }
    }

    /** A value alone, deep in containers, in an array and in a frame. */
    private static Stream<DynamicTest> everywhere(Cases cases, String value, Class<?> row, Object expectedOrReason) {
        Class<?> item = row.getRecordComponents()[0].getType();
        Object[][] places = {
            {value, item, ""},
            {"[[" + value + "] * 20]", item.arrayType().arrayType(), "[0][0]: "},
            {"np.array([[" + value + "]])", item.arrayType().arrayType(), "[0][0]: "},
            {"pd.Series([" + value + "])", item.arrayType(), "[0]: "},
            {"pd.DataFrame({'n': [" + value + "]})", row.arrayType(), "[0].n: "}
        };
        return Arrays.stream(places)
                .map(place -> expectedOrReason instanceof String reason
                        ? cases.refuse((String) place[0], place[1], place[2] + reason)
                        : DynamicTest.dynamicTest((String) place[0], () -> {
                            Object result = cases.convert((String) place[0], place[1]);
                            while (result.getClass().isArray()) {
                                result = Array.get(result, 0);
                            }
                            assertThat(
                                            result instanceof Record
                                                    ? row.getRecordComponents()[0]
                                                            .getAccessor()
                                                            .invoke(result)
                                                    : result)
                                    .isEqualTo(expectedOrReason);
                        }));
    }

    @TestFactory
    Stream<DynamicTest> eachSwitchHoldsAtEveryDepthAndOnTheFastPaths() {
        Cases strictBools = Cases.with(options -> options.boolIsInt(false));
        Cases lossy = Cases.with(options -> options.lossy(true));
        Cases finite = Cases.with(options -> options.acceptNan(false));
        Cases noText = Cases.with(options -> options.text(false));
        Cases german = Cases.with(options -> options.boolStrings(List.of("Ja"), List.of("nein")));
        return Stream.of(
                        everywhere(Cases.DEFAULT, "True", Count.class, 1),
                        everywhere(strictBools, "True", Count.class, "no rule applies"),
                        everywhere(Cases.DEFAULT, "0", Flag.class, false),
                        everywhere(strictBools, "0", Flag.class, "no rule applies"),
                        everywhere(Cases.DEFAULT, "2", Flag.class, "it is neither 0 nor 1"),
                        everywhere(lossy, "2", Flag.class, true),
                        everywhere(Cases.DEFAULT, "-1.9", Count.class, "it has a fractional part"),
                        everywhere(lossy, "-1.9", Count.class, -1),
                        everywhere(lossy, "2**53 + 1", Real.class, 0x1p53),
                        everywhere(lossy, "2.0**40", Count.class, "above 2147483647"),
                        everywhere(Cases.DEFAULT, "inf", Real.class, Double.POSITIVE_INFINITY),
                        everywhere(finite, "inf", Real.class, NOT_FINITE),
                        everywhere(finite, "nan", Real.class, NOT_FINITE),
                        everywhere(Cases.DEFAULT, "' 1_0 '", Count.class, 10),
                        everywhere(noText, "'1'", Count.class, "no rule applies"),
                        everywhere(Cases.DEFAULT, "' YeS '", Flag.class, true),
                        everywhere(german, "'JA'", Flag.class, true),
                        everywhere(german, "'yes'", Flag.class, "not one of [ja, nein]"),
                        everywhere(
                                Cases.with(options -> options.boolStrings(List.of(), List.of())),
                                "'true'",
                                Flag.class,
                                "no rule applies"))
                .flatMap(tests -> tests);
    }

    @TestFactory
    Stream<DynamicTest> nanAndLossInOtherTypes() {
        Cases finite = Cases.with(options -> options.acceptNan(false));
        Cases lossy = Cases.with(options -> options.lossy(true));
        return Stream.of(
                finite.refuse("nan", Object.class, NOT_FINITE),
                finite.refuse("complex(1, inf)", Complex.class, NOT_FINITE),
                finite.refuse("Decimal('NaN')", double.class, NOT_FINITE),
                finite.refuse("'nan'", double.class, NOT_FINITE),
                finite.refuse("inf", String.class, NOT_FINITE),
                finite.refuse("np.array([0, nan])", DoubleBuffer.class, "[1]: " + NOT_FINITE),
                lossy.give("Fraction(-7, 2)", long.class, -3L),
                lossy.give("Decimal('2.9')", BigInteger.class, BigInteger.TWO),
                lossy.refuse("1e300", float.class, "too large for a float"),
                lossy.refuse("1j", double.class, "it has an imaginary part"),
                lossy.give("[timedelta(seconds=-1.5)]", Seconds.class, new Seconds(-1)),
                lossy.give("[np.timedelta64(1500, 'ms')]", Seconds.class, new Seconds(1)),
                lossy.give("timedelta(hours=25)", Period.class, Period.ofDays(1)),
                lossy.give("datetime(2030, 1, 2, 3)", LocalDate.class, LocalDate.of(2030, 1, 2)),
                lossy.give("np.datetime64('1969-12-31T23')", YearMonth.class, YearMonth.of(1969, 12)),
                lossy.give("np.timedelta64(-1500, 'ps')", Duration.class, Duration.ofNanos(-1)));
    }

    @TestFactory
    Stream<DynamicTest> forOneComponent() {
        return Stream.of(
                gives(
                        "{'loose': [{'n': 1.5}], 'strict': '2', 'word': 'ja'}",
                        Mixed.class,
                        new Mixed(List.of(new Count(1)), 2, true)),
                refuses(
                        "{'loose': [{'n': '1'}], 'strict': 2, 'word': 'no'}",
                        Mixed.class,
                        "loose[0].n: no rule applies"),
                refuses("{'loose': [], 'strict': 2.5, 'word': 'no'}", Mixed.class, "strict: it has a fractional part"));
    }

    @TestFactory
    Stream<DynamicTest> unknownKeys() {
        Cases fail = Cases.with(options -> options.unknownKeys(PyOptions.UnknownKeys.FAIL));
        String reason = "no such component (pyconvert.cast.unknown-keys)";
        return Stream.of(
                gives("{'n': 1, 'm': 2}", Count.class, new Count(1)),
                fail.give("[{'n': 1}, SimpleNamespace(n=2, _private=0)]", Count[].class, new Count[] {
                    new Count(1), new Count(2)
                }),
                fail.refuse("[{'n': 1}, {'n': 1, 'm': 2}]", Count[].class, "[1].m: " + reason),
                fail.refuse("SimpleNamespace(n=1, m=2)", Count.class, "m: " + reason),
                fail.refuse("pd.DataFrame({'n': [1], 'm': [2]})", Count[].class, "[0].m: " + reason));
    }

    private static Stream<DynamicTest> textCases() {
        return Stream.of(
                gives("'1.5e3'", double.class, 1500.0),
                gives("'INFINITY'", float.class, Float.POSITIVE_INFINITY),
                gives("'19.90'", BigDecimal.class, new BigDecimal("19.90")),
                gives("'3/4'", BigFraction.class, BigFraction.of(3, 4)),
                gives("'(1+2j)'", Complex.class, Complex.ofCartesian(1, 2)),
                gives("['1', '1.5']", Number[].class, new Number[] {1L, 1.5}),
                refuses("'1,5'", double.class, "expected a number such as 1500.25 or 1.5e3"),
                refuses("'3.0'", int.class, "expected a whole number such as 1500 or -7"),
                refuses("'300'", byte.class, "above 127"),
                refuses("'9' * 10**6", BigInteger.class, TOO_LARGE),
                refuses("'1e999999999'", BigDecimal.class, TOO_LARGE),
                refuses("'1e999999999'", BigFraction.class, TOO_LARGE),
                refuses("'1e400'", double.class, TOO_LARGE),
                refuses("10**5000", String.class, "it has too many digits to write out"),
                gives("'ON'", boolean.class, true),
                gives("' 2030-04-03 '", LocalDate.class, LocalDate.of(2030, 4, 3)),
                refuses("'03/04/2030'", LocalDate.class, "expected the form 2030-04-03"),
                refuses("'2030-02-30'", LocalDate.class, "expected the form 2030-04-03"),
                gives("'2030-04-03 14:30:00'", LocalDateTime.class, LocalDateTime.of(2030, 4, 3, 14, 30)),
                gives("'2030-04-03T14:30+01:00'", Instant.class, Instant.parse("2030-04-03T13:30:00Z")),
                refuses("'2030-04-03T14:30'", Instant.class, "expected the form 2030-04-03T14:30:00Z"),
                gives("'14:30'", LocalTime.class, LocalTime.of(14, 30)),
                gives("'PT1M'", Duration.class, Duration.ofMinutes(1)),
                gives("UUID(int=10).hex.upper()", UUID.class, new UUID(0, 10)),
                refuses("'1-1-1-1-1'", UUID.class, "expected the form 123e4567-e89b-12d3-a456-426614174000"),
                gives("'a/b'", Path.class, Path.of("a/b")),
                gives(
                        "[True, 1234.5, 1e22, 1j, Fraction(1, 2), Decimal('1.0'), np.float32(.1), Level.LOW]",
                        String[].class,
                        new String[] {"True", "1234.5", "1e+22", "1j", "1/2", "1.0", "0.1", "1"}),
                gives(
                        "[date(2030, 4, 3), datetime(2030, 4, 3), time(1), UUID(int=0), pathlib.Path('a')]",
                        String[].class,
                        new String[] {"2030-04-03", "2030-04-03 00:00:00", "01:00:00", new UUID(0, 0).toString(), "a"}),
                gives("type('Odd', (float,), {'__str__': lambda self: 'odd'})(1)", String.class, "1.0"),
                refuses("[1]", String.class, "no rule applies"));
    }

    @ParameterizedTest
    @CsvSource({"en-US, UTC", "tr-TR, Asia/Istanbul", "de-DE, Europe/Berlin"})
    void textIsReadAndWrittenAlikeInAnyLocaleAndZone(String language, String zone) throws Throwable {
        Locale locale = Locale.getDefault();
        TimeZone timeZone = TimeZone.getDefault();
        Locale.setDefault(Locale.forLanguageTag(language));
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        try {
            for (DynamicTest test : textCases().toList()) {
                test.getExecutable().execute();
            }
            assertThat(eval("'SI'")
                            .with(options -> options.boolStrings(List.of("si"), List.of()))
                            .to(boolean.class))
                    .isTrue();
        } finally {
            Locale.setDefault(locale);
            TimeZone.setDefault(timeZone);
        }
    }

    @Test
    void textAgreesWithTheInterpreter() {
        exec(
                "def reading(parser, text):\n    try:\n        return parser(text)\n    except ValueError:\n        return None");
        List<String> pieces = List.of(
                "1", "25", "0", "_", ".", "e", "-", "+", " ", "\t", "\u0663", "j", "inf", "NaN", "x", ",", "(", ")",
                "\u2003");
        Map<String, Class<?>> parsers =
                Map.of("int", BigInteger.class, "float", Double.class, "complex", Complex.class);
        Random random = new Random(5);
        int accepted = 0;
        for (int i = 0; i < 1500; i++) {
            String text = random.ints(1 + random.nextInt(4), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining());
            Py sent = eval("str").call(text);
            for (Map.Entry<String, Class<?>> parser : parsers.entrySet()) {
                Py read = eval("lambda text: reading(" + parser.getKey() + ", text)")
                        .call(text);

                assertThat((Object) sent.to(parser.getValue(), null))
                        .as("%s('%s')", parser.getKey(), text)
                        .isEqualTo(read.to(parser.getValue()));
                if (!read.isNone()) {
                    // NaN is a gap, and is never text.
                    assertThat(read.to(String.class, "refused"))
                            .isEqualTo(read.toString().equals("nan") ? "refused" : read.toString());
                    accepted++;
                }
            }
        }
        assertThat(accepted).isGreaterThan(400);
    }

    @TestFactory
    Stream<DynamicTest> classesByName() {
        Object numbers = new ParameterizedTypeReference<Class<? extends Number>>() {};
        String outside = "no class of that name inside [java.lang, builtins] (pyconvert.cast.type-packages)";
        return Stream.of(
                gives("'java.lang.Integer'", numbers, Integer.class),
                refuses("'java.lang.String'", numbers, "that class is not a Number"),
                refuses("'java.math.BigInteger'", numbers, outside),
                refuses("'java.language.X'", Class.class, outside),
                Cases.with(options -> options.typePackages(List.of("java.math")))
                        .give("'java.math.BigInteger'", numbers, BigInteger.class),
                refuses("'decimal.Decimal'", PyType.class, outside),
                refuses("'len'", PyType.class, outside),
                Cases.with(options -> options.typePackages(List.of("shop")))
                        .refuse(
                                "'shop.threading.Thread'",
                                PyType.class,
                                "no class of that name inside [shop] (pyconvert.cast.type-packages)"));
    }

    @Test
    void aNamedClassIsNotInitialisedAndANamedPythonTypeGoesBackAsItself() {
        Python python = TestPython.python()
                .with(options -> options.typePackages(List.of(getClass().getPackageName(), "builtins", "decimal")));

        assertThat(python.eval("'" + Initialised.class.getName() + "'").to(Class.class))
                .isEqualTo(Initialised.class);
        assertThat(System.getProperty("pyconvert.test.initialised")).isNull();
        PyType[] types =
                python.eval("['int', 'builtins.int', 'decimal.Decimal']").to(PyType[].class);
        assertThat(eval("lambda types: types == [int, int, Decimal]")
                        .call(List.of(types))
                        .to(boolean.class))
                .isTrue();
    }

    @TestFactory
    Stream<DynamicTest> complexAsAPair() {
        return Stream.of(
                gives("1+2j", double[].class, new double[] {1, 2}),
                gives("1+2j", List.class, list(1.0, 2.0)),
                gives("(1, 2.5)", Complex.class, Complex.ofCartesian(1, 2.5)),
                refuses("[1, 2, 3]", Complex.class, "it does not have exactly two items"));
    }
}
