package io.github.pyconvert.numbers;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * Converts numbers to one Java type. A whole number must arrive exactly, a fractional one may round to the nearest
 * floating value, and nothing wraps around or becomes infinite.
 *
 * <p>A source is a {@code Boolean}, {@code Long}, {@code BigInteger}, {@code Float}, {@code Double}, {@code
 * BigDecimal}, {@code BigFraction} or {@code Complex}.
 */
public final class ExactNumbers {

    /** Longer decimals take seconds to turn into binary. */
    public static final int MOST_DIGITS = 100_000;

    /** Beyond this every {@code double} is whole, which then says nothing about the quantity that it measures. */
    private static final double LAST_COUNTING_DOUBLE = 0x1p53;

    private static final Inexact FRACTIONAL = new Inexact("it has a fractional part");
    private static final Inexact NOT_ACCEPTED =
            new Inexact("NaN and infinities are not accepted (pyconvert.cast.accept-nan)");

    private final Kind kind;
    private final boolean lossy;
    private final boolean acceptNan;

    private ExactNumbers(Kind kind, boolean lossy, boolean acceptNan) {
        this.kind = kind;
        this.lossy = lossy;
        this.acceptNan = acceptNan;
    }

    /** {@code null} if the type is not one of the number types. */
    public static @Nullable ExactNumbers to(Class<?> boxed, boolean acceptNan, boolean lossy) {
        for (Kind kind : Kind.values()) {
            if (kind.type == boxed) {
                return new ExactNumbers(kind, lossy, acceptNan);
            }
        }
        return null;
    }

    public static boolean isSource(Object value) {
        return value instanceof Long
                || value instanceof Double
                || value instanceof Float
                || value instanceof Boolean
                || value instanceof BigInteger
                || value instanceof BigDecimal
                || value instanceof BigFraction
                || value instanceof Complex;
    }

    /** The number, or an {@link Inexact}. */
    public Object convert(Object source) {
        if (source instanceof Long whole) {
            return fromLong(whole);
        } else if (source instanceof Double real) {
            return kind == Kind.DOUBLE && (acceptNan || Double.isFinite(real)) ? real : fromFloating(real, false);
        } else if (source instanceof Float real) {
            return fromFloating(real, true);
        } else if (source instanceof Boolean flag) {
            return fromLong(flag ? 1L : 0L);
        } else if (source instanceof BigInteger big) {
            return big.bitLength() < Long.SIZE ? fromLong(big.longValue()) : fromBig(big);
        } else if (source instanceof BigDecimal decimal) {
            return fromDecimal(decimal);
        } else if (source instanceof BigFraction fraction) {
            return fromFraction(fraction);
        } else if (source instanceof NegativeZero zero) {
            return kind.isFloating() ? fromFloating(-0.0, false) : fromDecimal(zero.decimal);
        }
        return source instanceof Complex complex ? fromComplex(complex) : source;
    }

    /** Whether the value was turned away by an option, rather than for not fitting. */
    public static boolean isForbidden(Inexact inexact) {
        return inexact.equals(NOT_ACCEPTED);
    }

    public static BigInteger big(Object whole) {
        return whole instanceof Long small ? BigInteger.valueOf(small) : (BigInteger) whole;
    }

    private Object fromLong(Long boxed) {
        long value = boxed;
        if (value < kind.least || value > kind.most) {
            return outOfRange(value > 0);
        }
        return switch (kind) {
            case BYTE -> (Object) (byte) value;
            case SHORT -> (Object) (short) value;
            case INT -> (Object) (int) value;
            case LONG, NUMBER -> boxed;
            case BIG_INTEGER -> BigInteger.valueOf(value);
            case BIG_DECIMAL -> BigDecimal.valueOf(value);
            case BIG_FRACTION -> BigFraction.of(value);
            case FLOAT, DOUBLE, COMPLEX -> {
                double near = kind == Kind.FLOAT ? (double) (float) value : (double) value;
                yield lossy || (near != 0x1p63 && (long) near == value) ? floating(near) : notExact();
            }
        };
    }

    private Object fromBig(BigInteger value) {
        return switch (kind) {
            case BYTE, SHORT, INT, LONG -> outOfRange(value.signum() > 0);
            case BIG_INTEGER, NUMBER -> value;
            case BIG_DECIMAL -> new BigDecimal(value);
            case BIG_FRACTION -> BigFraction.of(value);
            case FLOAT, DOUBLE, COMPLEX -> {
                double near = kind == Kind.FLOAT ? (double) value.floatValue() : value.doubleValue();
                if (Double.isInfinite(near)) {
                    yield tooLarge();
                }
                yield lossy || new BigDecimal(near).toBigInteger().equals(value) ? floating(near) : notExact();
            }
        };
    }

    private Object fromFloating(double value, boolean narrow) {
        if (!Double.isFinite(value)) {
            if (!kind.isFloating() && kind != Kind.NUMBER) {
                return new Inexact(Double.isNaN(value) ? "it is NaN" : "it is infinite");
            }
            return acceptNan ? floating(value) : NOT_ACCEPTED;
        }
        boolean whole = value == Math.rint(value);
        return switch (kind) {
            case DOUBLE, COMPLEX, NUMBER -> floating(value);
            case FLOAT -> {
                float near = (float) value;
                if (Float.isInfinite(near)) {
                    yield tooLarge();
                }
                yield !lossy && whole && near != value && Math.abs(value) <= LAST_COUNTING_DOUBLE
                        ? notExact()
                        : (Object) near;
            }
            case BIG_DECIMAL -> ShortestDecimal.of(value, narrow);
            case BIG_FRACTION -> BigFraction.from(value);
            case BYTE, SHORT, INT, LONG, BIG_INTEGER -> {
                if (!whole && !lossy) {
                    yield FRACTIONAL;
                }
                yield Math.abs(value) < 0x1p63 ? fromLong((long) value) : convert(new BigDecimal(value).toBigInteger());
            }
        };
    }

    private Object fromDecimal(BigDecimal value) {
        if (kind == Kind.BIG_DECIMAL || kind == Kind.NUMBER) {
            return value;
        } else if (value.signum() == 0) {
            return fromLong(0L);
        }
        long magnitude = (long) value.precision() - value.scale();
        if (magnitude > MOST_DIGITS) {
            return kind.isFloating()
                    ? tooLarge()
                    : kind.isBounded() ? outOfRange(value.signum() > 0) : new Inexact("its exponent is out of range");
        } else if (magnitude < -MOST_DIGITS) {
            if (kind.isFloating()) {
                return floating(Math.copySign(0.0, (double) value.signum()));
            }
            return kind == Kind.BIG_FRACTION
                    ? new Inexact("its exponent is out of range")
                    : lossy ? fromLong(0L) : FRACTIONAL;
        }
        BigInteger power = BigInteger.TEN.pow(Math.abs(value.scale()));
        return value.scale() <= 0
                ? convert(value.unscaledValue().multiply(power))
                : fromRatio(value.unscaledValue(), power);
    }

    private Object fromFraction(BigFraction value) {
        BigInteger sign = BigInteger.valueOf(value.getDenominator().signum());
        return kind == Kind.BIG_FRACTION || kind == Kind.NUMBER
                ? value
                : fromRatio(
                        value.getNumerator().multiply(sign),
                        value.getDenominator().abs());
    }

    private Object fromRatio(BigInteger numerator, BigInteger denominator) {
        BigInteger[] division = numerator.divideAndRemainder(denominator);
        if (division[1].signum() == 0) {
            return convert(division[0]);
        }
        return switch (kind) {
            case BYTE, SHORT, INT, LONG, BIG_INTEGER -> lossy ? convert(division[0]) : FRACTIONAL;
            case BIG_FRACTION, NUMBER -> BigFraction.of(numerator, denominator);
            case BIG_DECIMAL -> decimal(new BigDecimal(numerator), new BigDecimal(denominator));
            case FLOAT, DOUBLE, COMPLEX -> {
                BigFraction exact = BigFraction.of(numerator, denominator);
                double near = kind == Kind.FLOAT ? (double) exact.floatValue() : exact.doubleValue();
                yield Double.isInfinite(near) ? tooLarge() : floating(near);
            }
        };
    }

    private Object decimal(BigDecimal numerator, BigDecimal denominator) {
        try {
            return numerator.divide(denominator);
        } catch (ArithmeticException endless) {
            return lossy
                    ? numerator.divide(
                            denominator, new MathContext(MathContext.DECIMAL128.getPrecision(), RoundingMode.DOWN))
                    : new Inexact("its decimal form has no end");
        }
    }

    private Object fromComplex(Complex value) {
        if (kind == Kind.COMPLEX) {
            return acceptNan || value.isFinite() ? value : NOT_ACCEPTED;
        }
        return value.getImaginary() == 0
                ? fromFloating(value.getReal(), false)
                : new Inexact("it has an imaginary part");
    }

    private Object floating(double value) {
        if (kind == Kind.COMPLEX) {
            return Complex.ofCartesian(value, 0);
        }
        return kind == Kind.FLOAT ? (Object) (float) value : (Object) value;
    }

    private Inexact outOfRange(boolean above) {
        return new Inexact(above ? "above " + kind.most : "below " + kind.least);
    }

    private Inexact notExact() {
        return new Inexact("a " + floatingName() + " cannot hold this whole number exactly");
    }

    private Inexact tooLarge() {
        return new Inexact("too large for a " + floatingName());
    }

    private String floatingName() {
        return kind == Kind.FLOAT ? "float" : "double";
    }

    /** {@code Decimal('-0')}, whose sign only a floating type can keep. */
    public record NegativeZero(BigDecimal decimal) {}

    private enum Kind {
        BYTE(Byte.class, Byte.MAX_VALUE),
        SHORT(Short.class, Short.MAX_VALUE),
        INT(Integer.class, Integer.MAX_VALUE),
        LONG(Long.class, Long.MAX_VALUE),
        FLOAT(Float.class, Long.MAX_VALUE),
        DOUBLE(Double.class, Long.MAX_VALUE),
        COMPLEX(Complex.class, Long.MAX_VALUE),
        BIG_INTEGER(BigInteger.class, Long.MAX_VALUE),
        BIG_DECIMAL(BigDecimal.class, Long.MAX_VALUE),
        BIG_FRACTION(BigFraction.class, Long.MAX_VALUE),
        NUMBER(Number.class, Long.MAX_VALUE);

        final Class<?> type;
        final long least;
        final long most;

        Kind(Class<?> type, long most) {
            this.type = type;
            this.least = -most - 1;
            this.most = most;
        }

        boolean isFloating() {
            return this == FLOAT || this == DOUBLE || this == COMPLEX;
        }

        boolean isBounded() {
            return this == BYTE || this == SHORT || this == INT || this == LONG;
        }
    }
}
