package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.sun.jna.Pointer;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyUnit;
import io.github.pyconvert.testing.EmbeddedOnly;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.value.DateTime64;
import io.github.pyconvert.value.Missing;
import io.github.pyconvert.value.TimeDelta64;
import io.github.pyconvert.value.TimeUnit64;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.core.ParameterizedTypeReference;

class NumpyRulesTests {

    private static final List<String> UNITS =
            List.of("Y", "M", "W", "D", "h", "m", "s", "ms", "us", "ns", "ps", "fs", "as", "5m", "3M");

    @TestFactory
    Stream<DynamicTest> scalars() {
        return Stream.of(
                gives("(np.arange(3) > 1).any()", boolean.class, true),
                gives("(np.arange(3) > 1).any()", Object.class, true),
                gives("np.True_", int.class, 1),
                gives(
                        "[np.int8(1), np.int16(1), np.int32(1), np.int64(1), np.longlong(1)]",
                        List.class,
                        list((byte) 1, (short) 1, 1, 1L, 1L)),
                gives(
                        "[np.uint8(255), np.uint16(1), np.uint32(1), np.uint64(1)]",
                        List.class,
                        list((short) 255, 1, 1L, BigInteger.ONE)),
                gives(
                        "[np.float16(.5), np.float32(.5), np.float64(.5), np.complex64(1j), np.complex128(1j)]",
                        List.class,
                        list(.5f, .5f, .5, Complex.I, Complex.I)),
                gives(
                        "[np.int16(7), np.float32(0.25)]",
                        new ParameterizedTypeReference<List<Double>>() {},
                        list(7.0, 0.25)),
                gives("np.str_('a')", Object.class, "a"),
                gives("np.float32('nan')", OptionalInt.class, OptionalInt.empty()),
                refuses("np.int64(300)", byte.class, "above 127"),
                refuses("np.timedelta64(3, 'ns')", long.class, "no rule applies"));
    }

    @TestFactory
    Stream<DynamicTest> times() {
        return Stream.of(
                gives("np.datetime64(3, '5m')", Object.class, DateTime64.of(3, "5m")),
                gives("np.timedelta64(-3, 'as')", Object.class, TimeDelta64.of(-3, "as")),
                gives("np.datetime64('NaT', 's')", Object.class, Missing.VALUE),
                gives("np.timedelta64('NaT', 's')", Duration.class, null),
                gives("np.datetime64('NaT', 's')", Optional.class, Optional.empty()),
                gives("np.datetime64('1969-01-01T00')", Year.class, Year.of(1969)),
                gives("np.datetime64('1969-02')", YearMonth.class, YearMonth.of(1969, 2)),
                gives("np.datetime64('1969')", LocalDate.class, LocalDate.of(1969, 1, 1)),
                gives(
                        "np.datetime64(-1, 'ns')",
                        LocalDateTime.class,
                        LocalDateTime.parse("1969-12-31T23:59:59.999999999")),
                gives("np.datetime64(1, 'W')", Instant.class, Instant.parse("1970-01-08T00:00:00Z")),
                refuses("np.datetime64('2030-01-02')", YearMonth.class, "not the start of a month"),
                refuses("np.datetime64('2030-01-02T01')", LocalDate.class, "not a whole number of D"),
                refuses("np.datetime64(1, 'ps')", Instant.class, "finer than a nanosecond"),
                refuses("np.datetime64(2**40, 'Y')", Year.class, "outside the years that java.time can hold"),
                gives(
                        "np.datetime64(1, 'm')",
                        new ParameterizedTypeReference<@PyUnit("s") DateTime64>() {},
                        DateTime64.of(60, "s")),
                refuses(
                        "np.datetime64(1, 'D')",
                        new ParameterizedTypeReference<@PyUnit("as") DateTime64>() {},
                        "out of range for the unit as"),
                gives(
                        "[np.timedelta64(1, 'Y')]",
                        new ParameterizedTypeReference<List<@PyUnit("3M") TimeDelta64>>() {},
                        list(TimeDelta64.of(4, "3M"))),
                gives("np.timedelta64(3, '5m')", Duration.class, Duration.ofMinutes(15)),
                refuses("np.timedelta64(1, 'M')", Duration.class, "years and months have no fixed length"),
                gives("[np.timedelta64(1, u) for u in 'YMWD']", Period[].class, new Period[] {
                    Period.ofYears(1), Period.ofMonths(1), Period.ofWeeks(1), Period.ofDays(1)
                }),
                refuses("np.timedelta64(25, 'h')", Period.class, "not a whole number of D"));
    }

    @Test
    void everyUnitComesAndGoesUnchanged() {
        for (String unit : UNITS) {
            for (Object value : List.of(DateTime64.of(-7, unit), TimeDelta64.of(Long.MAX_VALUE, unit))) {
                assertThat(eval("lambda value: value").call(value).to(Object.class))
                        .isEqualTo(value);
            }
        }
    }

    @Test
    void unitChangesAgreeWithNumpy() {
        Random random = new Random(3);
        List<String> units = List.of("Y", "3M", "M", "W", "D", "h", "5m", "s", "us");
        Py cast = eval("lambda value, unit: value.astype(f'M8[{unit}]')");
        for (int i = 0; i < 1000; i++) {
            DateTime64 value = DateTime64.of(random.nextInt(20_000) - 10_000, units.get(random.nextInt(units.size())));
            TimeUnit64 unit = TimeUnit64.parse(units.get(random.nextInt(units.size())));
            DateTime64 cut = cast.call(value, unit.toString()).to(DateTime64.class);

            assertThat(value.truncatedTo(unit)).as("%s to %s", value, unit).isEqualTo(cut);
            if (cut.toInstant().equals(value.toInstant())) {
                assertThat(value.to(unit)).isEqualTo(cut);
            } else {
                assertThatExceptionOfType(ArithmeticException.class).isThrownBy(() -> value.to(unit));
            }
        }
    }

    @TestFactory
    Stream<DynamicTest> ctypes() {
        return Stream.of(
                gives("ctypes.c_short(-3)", short.class, (short) -3),
                gives("ctypes.c_uint32(-1)", long.class, 4294967295L),
                refuses("ctypes.c_uint32(-1)", int.class, "above 2147483647"),
                gives("ctypes.c_float(0.5)", double.class, 0.5),
                gives("ctypes.c_bool(True)", boolean.class, true),
                gives("ctypes.c_char(b'\\xff')", byte.class, (byte) -1),
                gives("ctypes.c_char(b'\\xff')", int.class, 255),
                gives("ctypes.c_char(b'A')", char.class, 'A'),
                gives("ctypes.c_wchar('\\xe9')", char.class, '\u00e9'),
                TestPython.EMBEDDED
                        ? gives("ctypes.c_void_p(16)", Pointer.class, new Pointer(16))
                        : refuses("ctypes.c_void_p(16)", Pointer.class, "its address is in a worker process"),
                gives("ctypes.c_void_p()", Pointer.class, null),
                refuses("ctypes.c_void_p(16)", long.class, "no rule applies"),
                gives("ctypes.c_char_p('\\xe9'.encode() * 1000)", String.class, "\u00e9".repeat(1000)),
                gives("ctypes.c_char_p(b'\\xff')", byte[].class, new byte[] {-1}),
                gives("ctypes.c_char_p()", String.class, null),
                gives("ctypes.c_wchar_p('a\\U0001F680')", String.class, "a\uD83D\uDE80"),
                refuses("ctypes.c_char_p(16)", String.class, "it points to memory that cannot be read"));
    }

    @Test
    @EmbeddedOnly
    void aPointerKeepsWhatItPointsTo() {
        Pointer text;
        try (Py source = eval("ctypes.c_wchar_p('kept ' * 2)")) {
            text = source.to(Pointer.class);
        }
        TestPython.exec("gc.collect(); _ = ['other' * n for n in range(1000)]");

        assertThat(text.getWideString(0)).isEqualTo("kept kept ");
        assertThat(eval("ctypes.pointer(ctypes.c_int(7))").to(Pointer.class).getInt(0))
                .isEqualTo(7);
    }
}
