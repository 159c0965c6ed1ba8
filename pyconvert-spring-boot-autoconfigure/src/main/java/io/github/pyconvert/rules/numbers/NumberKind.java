package io.github.pyconvert.rules.numbers;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyType;
import io.github.pyconvert.numbers.ExactNumbers;
import io.github.pyconvert.numbers.Inexact;
import java.math.BigDecimal;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** The families of Python numbers, each with the way to read one exactly. */
public enum NumberKind {
    BOOL(null),
    INTEGRAL(NumberReaders.INTEGERS),
    RATIONAL(NumberReaders.RATIOS),
    FLOAT(NumberReaders.FLOATS),
    /** Of 32 bits or fewer, and so with a shorter decimal form than the same value as a {@code double}. */
    NARROW_FLOAT(NumberReaders.FLOATS),
    REAL(NumberReaders.REALS),
    DECIMAL(NumberReaders.DECIMALS),
    COMPLEX(NumberReaders.COMPLEXES);

    @SuppressWarnings("ImmutableEnumChecker") // A reader is immutable.
    private final @Nullable PyReader reader;

    NumberKind(@Nullable PyReader reader) {
        this.reader = reader;
    }

    /** The narrowest family of a class, or {@code null} if it is no number. */
    public static @Nullable NumberKind of(PyType type) {
        if (type.isA("builtins:bool")) {
            return BOOL;
        } else if (type.isA("numbers:Integral")) {
            // numpy registers its time spans as integers.
            return type.isA("numpy:timedelta64") ? null : INTEGRAL;
        } else if (type.isA("numbers:Rational")) {
            return RATIONAL;
        } else if (type.isA("builtins:float")) {
            return FLOAT;
        } else if (type.isA("numbers:Real")) {
            return type.isA("numpy:float32") || type.isA("numpy:float16") ? NARROW_FLOAT : REAL;
        } else if (type.isA("decimal:Decimal")) {
            return DECIMAL;
        }
        // Python can only read the widest complex type by rounding it.
        return type.isA("numbers:Complex") && !type.isA("numpy:clongdouble") ? COMPLEX : null;
    }

    /** The value as a source for {@link ExactNumbers}, or an {@link Inexact}. */
    Object read(Py value, PyContext context) {
        Object scalar = context.scalar(value);
        if (scalar != null) {
            return scalar;
        }
        PyParts parts = context.read(value, requireNonNull(reader));
        return switch (this) {
            case BOOL, INTEGRAL, FLOAT ->
                parts.has(0) ? requireNonNull(parts.scalar(0)) : new Inexact("it has no __index__");
            case NARROW_FLOAT -> (float) real(parts, 0);
            case RATIONAL -> ratio(parts);
            case REAL ->
                parts.has(0) && !Long.valueOf(0).equals(parts.scalar(0))
                        ? ratio(parts)
                        : parts.has(2)
                                ? (Object) real(parts, 2)
                                : new Inexact("it has no exact ratio, and is not equal to its float");
            case DECIMAL -> decimal(parts.getString(0));
            case COMPLEX ->
                parts.has(2) ? REAL.read(parts.get(2), context) : Complex.ofCartesian(real(parts, 0), real(parts, 1));
        };
    }

    private static double real(PyParts parts, int part) {
        return (Double) requireNonNull(parts.scalar(part));
    }

    private static BigFraction ratio(PyParts parts) {
        return BigFraction.of(
                ExactNumbers.big(requireNonNull(parts.scalar(0))), ExactNumbers.big(requireNonNull(parts.scalar(1))));
    }

    private static Object decimal(String text) {
        if (text.contains("NaN")) {
            return Double.NaN;
        } else if (text.endsWith("Infinity")) {
            return text.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        try {
            BigDecimal decimal = text.length() <= ExactNumbers.MOST_DIGITS ? new BigDecimal(text) : null;
            return decimal == null
                    ? new Inexact("it has more than " + ExactNumbers.MOST_DIGITS + " digits")
                    : decimal.signum() == 0 && text.startsWith("-") ? new ExactNumbers.NegativeZero(decimal) : decimal;
        } catch (NumberFormatException e) {
            return new Inexact("its exponent is out of range");
        }
    }
}
