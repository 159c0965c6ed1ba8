package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.TestPython.eval;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyName;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.value.DateTime64;
import io.github.pyconvert.value.Missing;
import io.github.pyconvert.value.NamedTuple;
import io.github.pyconvert.value.Range;
import io.github.pyconvert.value.TimeDelta64;
import io.github.pyconvert.value.Tuple;
import io.github.pyconvert.value.UnitRange;
import java.io.ByteArrayInputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.fraction.BigFraction;
import org.apache.commons.numbers.fraction.Fraction;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class OutboundRulesTests {

    enum Color {
        RED
    }

    record Line(
            String sku, BigDecimal unitPrice, @PyName("n") int count) {}

    record Due(List<LocalDate> dueDates) {}

    static class Bean {
        private String firstName = "Ada";
        private String lastName;

        public String getFirstName() {
            return firstName;
        }

        public void setFirstName(String firstName) {
            this.firstName = firstName;
        }

        public String getLastName() {
            return lastName;
        }
    }

    private static DynamicTest sends(Object value, String repr) {
        return DynamicTest.dynamicTest(
                repr,
                () -> assertThat(eval("ascii").call(value).to(String.class)).isEqualTo(repr));
    }

    private static DynamicTest refuses(Object value, String message) {
        return DynamicTest.dynamicTest(
                message,
                () -> assertThatExceptionOfType(PyConversionException.class)
                        .isThrownBy(() -> eval("ascii").call(value))
                        .withMessage(message));
    }

    @TestFactory
    Stream<DynamicTest> scalars() {
        return Stream.of(
                sends(null, "None"),
                sends(Missing.VALUE, "None"),
                sends(Optional.empty(), "None"),
                sends(Optional.of(Optional.of(1)), "1"),
                sends(OptionalLong.of(1), "1"),
                sends(OptionalInt.empty(), "None"),
                sends(OptionalDouble.of(1), "1.0"),
                sends(true, "True"),
                sends((byte) -1, "-1"),
                sends((short) 2, "2"),
                sends(Long.MIN_VALUE, "-9223372036854775808"),
                sends(BigInteger.TWO.pow(64).negate(), "-18446744073709551616"),
                sends(0.5f, "0.5"),
                sends(Double.NaN, "nan"),
                sends(BigFraction.of(1, -3), "Fraction(-1, 3)"),
                sends(Fraction.of(1, 2), "Fraction(1, 2)"),
                sends(Complex.ofCartesian(1, -2), "(1-2j)"),
                sends(new BigDecimal("19.90"), "Decimal('19.90')"),
                sends("k\0v\uD83D\uDE80\ud800", "'k\\x00v\\U0001f680\\ud800'"),
                sends("'); import os; ('", "\"'); import os; ('\""),
                sends('c', "'c'"),
                sends(Color.RED, "'RED'"),
                sends(new UUID(0, 1), "UUID('00000000-0000-0000-0000-000000000001')"),
                sends(Path.of("a/b"), "PosixPath('a/b')"));
    }

    @TestFactory
    Stream<DynamicTest> times() {
        return Stream.of(
                sends(LocalDate.of(2030, 1, 2), "datetime.date(2030, 1, 2)"),
                sends(LocalTime.of(1, 2, 3, 4999), "datetime.time(1, 2, 3, 4)"),
                sends(OffsetTime.parse("01:00Z"), "datetime.time(1, 0, tzinfo=datetime.timezone.utc)"),
                sends(LocalDateTime.parse("2030-01-02T03:04"), "datetime.datetime(2030, 1, 2, 3, 4)"),
                sends(
                        Instant.ofEpochSecond(0, 1999),
                        "datetime.datetime(1970, 1, 1, 0, 0, 0, 1, tzinfo=datetime.timezone.utc)"),
                sends(
                        OffsetDateTime.parse("2030-01-02T03:04+01:00"),
                        "datetime.datetime(2030, 1, 2, 3, 4, tzinfo=datetime.timezone(datetime.timedelta(seconds=3600)))"),
                sends(
                        ZonedDateTime.parse("2024-10-27T02:30+01:00[Europe/Paris]"),
                        "datetime.datetime(2024, 10, 27, 2, 30, fold=1, tzinfo=zoneinfo.ZoneInfo(key='Europe/Paris'))"),
                sends(Duration.ofNanos(-1999), "datetime.timedelta(days=-1, seconds=86399, microseconds=999999)"),
                sends(DateTime64.of(3, "D"), "np.datetime64('1970-01-04')"),
                sends(TimeDelta64.of(3, "5m"), "np.timedelta64(3,'5m')"),
                refuses(
                        new Due(List.of(LocalDate.of(10_000, 1, 1))),
                        "args[0].due_dates[0]: cannot convert LocalDate +10000-01-01 to Python: Python's years run from 1 to 9999"),
                refuses(
                        Instant.MAX,
                        "args[0]: cannot convert Instant +1000000000-12-31T23:59:59.999999999Z to Python: Python's years run from 1 to 9999"),
                refuses(
                        Duration.ofDays(1_000_000_000),
                        "args[0]: cannot convert Duration PT24000000000H to Python: a timedelta has at most 999999999 days"));
    }

    @TestFactory
    Stream<DynamicTest> copies() {
        List<Object> cycle = new ArrayList<>();
        cycle.add(Map.of("self", cycle));
        List<Integer> shared = List.of(1);
        return Stream.of(
                sends(List.of(1, 2), "[1, 2]"),
                sends(new ArrayDeque<>(List.of(1)), "[1]"),
                sends(List.of(shared, shared), "[[1], [1]]"),
                sends(Set.of(List.of(1, Set.of(2))), "{(1, frozenset({2}))}"),
                sends(Cases.map("z", 1, "a", null), "{'z': 1, 'a': None}"),
                sends(Cases.map(List.of(1), 1, null, 2), "{(1,): 1, None: 2}"),
                sends(new byte[] {-1}, "b'\\xff'"),
                sends(new int[][] {{1}, {}}.clone()[0], "[1]"),
                sends(List.of(new double[][] {{1}, {}}, new char[] {'c'}), "[[[1.0], []], ['c']]"),
                sends(Tuple.of(1, null), "(1, None)"),
                sends(Map.entry("k", 1), "('k', 1)"),
                sends(new NamedTuple(List.of("x"), List.of(1)), "NamedTuple(x=1)"),
                sends(new NamedTuple(List.of("x", "_1"), List.of(1, 2)), "NamedTuple(x=1, _1=2)"),
                sends(ToPython.instance("shop:Address", Map.of("line1", "a")), "Address(line_1='a')"),
                sends(new Range(0, 10, 3), "range(0, 10, 3)"),
                sends(new UnitRange(0, 2), "range(0, 2)"),
                sends(new Line("a", BigDecimal.ONE, 2), "{'sku': 'a', 'unit_price': Decimal('1'), 'n': 2}"),
                sends(new Bean(), "{'first_name': 'Ada'}"),
                refuses(cycle, "args[0][0]['self']: cannot convert ArrayList to Python: it contains itself (a cycle)"),
                refuses(
                        List.of(Cases.map(1, "a", 1.0, "b")),
                        "args[0][0]: cannot convert to Python: two keys become equal in Python"),
                refuses(Set.of(1, true), "args[0]: cannot convert to Python: two elements become equal in Python"),
                refuses(
                        Map.of(new Due(List.of()), 1),
                        "args[0].keys()[0]: cannot convert Due to Python: a dict cannot be a key or an element of a set"));
    }

    @TestFactory
    Stream<DynamicTest> explicitCopies() {
        return Stream.of(
                sends(ToPython.list(Stream.of(1, 2)), "[1, 2]"),
                sends(ToPython.tuple(new int[] {1}), "(1,)"),
                sends(ToPython.set(List.of(1, 1)), "{1}"),
                sends(ToPython.dict(new Bean()), "{'first_name': 'Ada'}"),
                sends(ToPython.bytes(new ByteArrayInputStream(new byte[] {65})), "b'A'"),
                sends(ToPython.bytes(ByteBuffer.wrap(new byte[] {65, 66}).position(1)), "b'B'"),
                sends(ToPython.call("pricing:Money", 5), "Money(cents=5)"),
                refuses(
                        ToPython.list(5),
                        "args[0]: cannot convert Integer to Python: it is not an iterable, iterator, stream or array"));
    }

    @Test
    void aLargeListGoesOverInAFewCrossingsAndKeepsItsPaths() {
        Py check = eval("lambda rows: rows == [{'due_dates': [date.fromordinal(n + 1)]} for n in range(100_000)]");
        List<Due> rows = new ArrayList<>(IntStream.range(0, 100_000)
                .mapToObj(n -> new Due(List.of(LocalDate.of(1, 1, 1).plusDays(n))))
                .toList());

        assertThat(TestPython.crossings(
                        () -> assertThat(check.call(rows).to(boolean.class)).isTrue()))
                .isLessThan(50);

        rows.add(new Due(List.of(LocalDate.MAX)));
        assertThatThrownBy(() -> check.call(rows)).hasMessageStartingWith("args[0][100000].due_dates[0]: ");
    }

    @Test
    void aValueLargerThanTheSharedBufferArrivesWhole() {
        String text = "0123456789".repeat(500_000);

        assertThat(eval("lambda text: text").call(text).to(String.class)).isEqualTo(text);
    }
}
