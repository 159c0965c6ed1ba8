package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.testing.TestPython;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class NumberRulesTests {

    @TestFactory
    Stream<DynamicTest> untyped() {
        return Stream.of(
                gives("True", Object.class, true),
                gives("5", Object.class, 5L),
                gives("-2**63", Object.class, Long.MIN_VALUE),
                gives("2**63", Object.class, BigInteger.TWO.pow(63)),
                gives("-10**5000", Object.class, BigInteger.TEN.pow(5000).negate()),
                gives("Level.LOW", Object.class, 1L),
                gives("Fraction(-1, 3)", Object.class, BigFraction.of(-1, 3)),
                gives("-0.0", Object.class, -0.0),
                gives("nan", Object.class, Double.NaN),
                gives("1+2j", Object.class, Complex.ofCartesian(1, 2)),
                gives("Decimal('19.90')", Object.class, new BigDecimal("19.90")),
                gives("5", Number.class, 5L),
                gives("5", Comparable.class, 5L),
                gives("2.5", Number.class, 2.5));
    }

    @TestFactory
    Stream<DynamicTest> wholeNumbersArriveExactly() {
        return Stream.of(
                gives("127", byte.class, (byte) 127),
                refuses("300", byte.class, "above 127"),
                refuses("-32769", Short.class, "below -32768"),
                refuses("2**32 + 5", int.class, "above 2147483647"),
                refuses("2**63", long.class, "above 9223372036854775807"),
                gives("10**5000", BigInteger.class, BigInteger.TEN.pow(5000)),
                refuses("10**5000", double.class, "too large for a double"),
                gives("2**53", double.class, 0x1p53),
                gives("2**70", double.class, 0x1p70),
                refuses("2**53 + 1", double.class, "a double cannot hold this whole number exactly"),
                refuses("2**63 - 1", double.class, "a double cannot hold this whole number exactly"),
                refuses("2**24 + 1", float.class, "a float cannot hold this whole number exactly"),
                refuses("16777217.0", float.class, "a float cannot hold this whole number exactly"),
                gives("3.0", int.class, 3),
                refuses("3.5", int.class, "it has a fractional part"),
                refuses("2.0**63", long.class, "above 9223372036854775807"),
                gives("-2.0**63", long.class, Long.MIN_VALUE),
                gives("1e22", BigInteger.class, BigInteger.TEN.pow(22)),
                refuses("nan", int.class, "it is NaN"),
                refuses("inf", BigDecimal.class, "it is infinite"),
                gives("Fraction(6, 2)", short.class, (short) 3),
                gives("Decimal('3.00')", long.class, 3L),
                refuses("Decimal('1e999999999')", long.class, "above 9223372036854775807"),
                refuses("Decimal('1e999999999')", BigInteger.class, "its exponent is out of range"),
                refuses("Decimal('1e-999999999')", int.class, "it has a fractional part"),
                gives("4+0j", int.class, 4),
                refuses("4+1j", double.class, "it has an imaginary part"),
                gives("True", int.class, 1),
                gives("Seven()", double.class, 7.0),
                gives("7", BigFraction.class, BigFraction.of(7)),
                gives("7", Complex.class, Complex.ofCartesian(7, 0)),
                refuses("7", AtomicInteger.class, "no rule applies"));
    }

    @TestFactory
    Stream<DynamicTest> fractionalNumbersRoundToTheNearest() {
        return Stream.of(
                gives("0.1", float.class, 0.1f),
                gives("6.02214076e23", float.class, (float) 6.02214076e23),
                refuses("1e300", float.class, "too large for a float"),
                gives("inf", float.class, Float.POSITIVE_INFINITY),
                gives("Fraction(1, 3)", double.class, 1.0 / 3),
                gives("Decimal('0.1')", double.class, 0.1),
                gives("Decimal('-0')", double.class, -0.0),
                gives("Decimal('NaN')", double.class, Double.NaN),
                refuses("Decimal('NaN')", BigDecimal.class, "it is NaN"),
                refuses("Decimal('1e400') + Decimal('0.5')", double.class, "too large for a double"),
                gives("Fraction(1, 8)", BigDecimal.class, new BigDecimal("0.125")),
                refuses("Fraction(1, 3)", BigDecimal.class, "its decimal form has no end"),
                gives("0.375", BigFraction.class, BigFraction.of(3, 8)),
                gives("Decimal('0.10')", BigFraction.class, BigFraction.of(1, 10)),
                gives("0.1", BigDecimal.class, new BigDecimal("0.1")),
                gives("2e23", BigDecimal.class, new BigDecimal("2e23")),
                gives("5e-324", BigDecimal.class, new BigDecimal("5e-324")));
    }

    @Test
    void aFloatBecomesTheDecimalThatPythonShows() {
        TestPython.exec("""
                import random, struct
                rng = random.Random(1)
                floats = [struct.unpack('d', rng.randbytes(8))[0] for _ in range(3000)] + [2.0**n for n in range(-1074, 1024)]
                floats = [f for f in floats if math.isfinite(f)] + [0.0, 100.0, 1e15, 1e16]
                """);

        assertThat(eval("floats").to(BigDecimal[].class))
                .isEqualTo(eval("[Decimal(repr(f)) for f in floats]").to(BigDecimal[].class));
    }

    @Test
    void aRatioRoundsAsInPython() {
        TestPython.exec("""
                import random
                rng = random.Random(2)
                ratios = [Fraction(rng.getrandbits(rng.randint(1, 200)), rng.getrandbits(rng.randint(1, 1200)) + 2) for _ in range(2000)]
                ratios = [r for r in ratios if r.denominator > 1]
                """);

        assertThat(eval("ratios").to(double[].class))
                .isEqualTo(eval("[float(r) for r in ratios]").to(double[].class));
    }
}
