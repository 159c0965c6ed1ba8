package io.github.pyconvert.value;

import java.math.BigInteger;
import java.time.Duration;
import java.time.Period;
import org.springframework.util.Assert;

/**
 * A {@code numpy.timedelta64} other than {@code NaT}. Its conversions are exact, or throw {@link ArithmeticException}.
 * Equality compares the count and the unit, so one minute does not equal sixty seconds.
 */
public record TimeDelta64(long count, TimeUnit64 unit) {

    private static final BigInteger BILLION = BigInteger.valueOf(1_000_000_000);

    public TimeDelta64 {
        Assert.isTrue(count != Long.MIN_VALUE, "numpy keeps Long.MIN_VALUE for NaT");
    }

    /** Takes the unit as numpy spells it: {@code D}, {@code ms}, {@code 5m} */
    public static TimeDelta64 of(long count, String unit) {
        return new TimeDelta64(count, TimeUnit64.parse(unit));
    }

    public TimeDelta64 to(TimeUnit64 other) {
        return new TimeDelta64(other.count(amount(other.isCalendar())), other);
    }

    /** As {@link #to}, but what is finer than the unit is cut toward zero. */
    public TimeDelta64 truncatedTo(TimeUnit64 other) {
        BigInteger amount = amount(other.isCalendar());
        return new TimeDelta64(other.count(amount.subtract(amount.remainder(other.size()))), other);
    }

    public Duration toDuration() {
        BigInteger[] nanos = amount(false).divideAndRemainder(BILLION);
        if (nanos[1].signum() != 0) {
            throw new ArithmeticException("finer than a nanosecond");
        }
        BigInteger[] seconds = nanos[0].divideAndRemainder(BILLION);
        if (seconds[0].bitLength() > 63) {
            throw new ArithmeticException("out of range for Duration");
        }
        return Duration.ofSeconds(seconds[0].longValue(), seconds[1].longValue());
    }

    /** Years for a unit of years, months for a unit of months, and otherwise whole days. */
    public Period toPeriod() {
        TimeUnit64.Base base = unit.isCalendar() ? unit.base() : TimeUnit64.Base.DAYS;
        long whole = to(new TimeUnit64(base, 1)).count;
        if (whole != (int) whole) {
            throw new ArithmeticException("out of range for Period");
        }
        return switch (base) {
            case YEARS -> Period.ofYears((int) whole);
            case MONTHS -> Period.ofMonths((int) whole);
            default -> Period.ofDays((int) whole);
        };
    }

    private BigInteger amount(boolean inMonths) {
        if (inMonths != unit.isCalendar() && count != 0) {
            throw new ArithmeticException("years and months have no fixed length");
        }
        return unit.size().multiply(BigInteger.valueOf(count));
    }
}
