package io.github.pyconvert.value;

import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.util.Assert;

/**
 * A unit of numpy's time types: a base such as minutes, and a multiple of it.
 *
 * @param multiple at least 1
 */
public record TimeUnit64(Base base, int multiple) {

    private static final Pattern SPELLING = Pattern.compile("(\\d{0,10})(\\D+)");

    public TimeUnit64 {
        Assert.isTrue(multiple > 0, "The multiple of a unit must be positive");
    }

    /** Reads numpy's spelling: {@code D}, {@code ms}, {@code 5m}. */
    public static TimeUnit64 parse(String text) {
        Matcher match = SPELLING.matcher(text);
        if (match.matches()) {
            for (Base base : Base.values()) {
                if (base.symbol.equals(match.group(2))) {
                    return new TimeUnit64(base, match.group(1).isEmpty() ? 1 : Integer.parseInt(match.group(1)));
                }
            }
        }
        throw new IllegalArgumentException("'" + text + "' is not a numpy time unit, such as D, ms or 5m");
    }

    /** Whether this counts years or months, which have no fixed length. */
    public boolean isCalendar() {
        return base == Base.YEARS || base == Base.MONTHS;
    }

    /** The length in months for a calendar unit, and in attoseconds for any other. */
    BigInteger size() {
        return base.size.multiply(BigInteger.valueOf(multiple));
    }

    /** How many of this unit make an amount that is measured as {@link #size()} is. */
    long count(BigInteger amount) {
        BigInteger[] parts = amount.divideAndRemainder(size());
        if (parts[1].signum() != 0) {
            throw new ArithmeticException("not a whole number of " + this);
        }
        if (parts[0].abs().bitLength() > 63) {
            throw new ArithmeticException("out of range for the unit " + this);
        }
        return parts[0].longValue();
    }

    /** numpy's spelling. */
    @Override
    public String toString() {
        return multiple == 1 ? base.symbol : multiple + base.symbol;
    }

    public enum Base {
        YEARS("Y", 12, 0),
        MONTHS("M", 1, 0),
        WEEKS("W", 604_800, 18),
        DAYS("D", 86_400, 18),
        HOURS("h", 3_600, 18),
        MINUTES("m", 60, 18),
        SECONDS("s", 1, 18),
        MILLISECONDS("ms", 1, 15),
        MICROSECONDS("us", 1, 12),
        NANOSECONDS("ns", 1, 9),
        PICOSECONDS("ps", 1, 6),
        FEMTOSECONDS("fs", 1, 3),
        ATTOSECONDS("as", 1, 0);

        private final String symbol;
        private final BigInteger size;

        Base(String symbol, long factor, int exponent) {
            this.symbol = symbol;
            this.size = BigInteger.TEN.pow(exponent).multiply(BigInteger.valueOf(factor));
        }
    }
}
