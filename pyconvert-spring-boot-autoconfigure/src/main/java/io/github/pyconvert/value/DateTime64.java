package io.github.pyconvert.value;

import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.function.Supplier;
import org.springframework.util.Assert;

/**
 * A {@code numpy.datetime64} other than {@code NaT}: a count of units since 1970-01-01T00:00. Its conversions are
 * exact, or throw {@link ArithmeticException}. Equality compares the count and the unit.
 */
public record DateTime64(long count, TimeUnit64 unit) {

    private static final TimeUnit64 YEAR = TimeUnit64.parse("Y");
    private static final TimeUnit64 MONTH = TimeUnit64.parse("M");
    private static final TimeUnit64 DAY = TimeUnit64.parse("D");

    // The calendar repeats every 400 years, which carries it beyond the years that java.time can hold.
    private static final BigInteger MONTHS_IN_CYCLE = BigInteger.valueOf(4_800);
    private static final BigInteger DAYS_IN_CYCLE = BigInteger.valueOf(146_097);

    public DateTime64 {
        Assert.isTrue(count != Long.MIN_VALUE, "numpy keeps Long.MIN_VALUE for NaT");
    }

    /** Takes the unit as numpy spells it: {@code D}, {@code ms}, {@code 5m} */
    public static DateTime64 of(long count, String unit) {
        return new DateTime64(count, TimeUnit64.parse(unit));
    }

    public DateTime64 to(TimeUnit64 other) {
        return convert(other, false);
    }

    /** As {@link #to}, but gives the start of the unit that this moment lies in. */
    public DateTime64 truncatedTo(TimeUnit64 other) {
        return convert(other, true);
    }

    private DateTime64 convert(TimeUnit64 other, boolean cut) {
        BigInteger amount = unit.size().multiply(BigInteger.valueOf(count));
        if (unit.isCalendar() != other.isCalendar()) {
            amount = unit.isCalendar() ? monthsToAttoseconds(amount) : attosecondsToMonths(amount, cut);
        }
        return new DateTime64(other.count(cut ? amount.subtract(amount.mod(other.size())) : amount), other);
    }

    public Year toYear() {
        long years = to(YEAR).count;
        return inRange(() -> Year.of(1970).plusYears(years));
    }

    public YearMonth toYearMonth() {
        long months = to(MONTH).count;
        return inRange(() -> YearMonth.of(1970, 1).plusMonths(months));
    }

    public LocalDate toLocalDate() {
        long days = to(DAY).count;
        return inRange(() -> LocalDate.ofEpochDay(days));
    }

    public LocalDateTime toLocalDateTime() {
        Instant instant = toInstant();
        return inRange(() -> LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
    }

    /** Reads the value as UTC. */
    public Instant toInstant() {
        DateTime64 fixed = unit.isCalendar() ? to(DAY) : this;
        Duration sinceEpoch = new TimeDelta64(fixed.count, fixed.unit).toDuration();
        return inRange(() -> Instant.EPOCH.plus(sinceEpoch));
    }

    private static BigInteger monthsToAttoseconds(BigInteger months) {
        BigInteger[] cycles = months.divideAndRemainder(MONTHS_IN_CYCLE);
        long days = LocalDate.EPOCH.plusMonths(cycles[1].longValue()).toEpochDay();
        return cycles[0].multiply(DAYS_IN_CYCLE).add(BigInteger.valueOf(days)).multiply(DAY.size());
    }

    private static BigInteger attosecondsToMonths(BigInteger attoseconds, boolean cut) {
        BigInteger[] days =
                (cut ? attoseconds.subtract(attoseconds.mod(DAY.size())) : attoseconds).divideAndRemainder(DAY.size());
        BigInteger[] cycles = days[0].divideAndRemainder(DAYS_IN_CYCLE);
        LocalDate date = LocalDate.ofEpochDay(cycles[1].longValue());
        if (!cut && (days[1].signum() != 0 || date.getDayOfMonth() != 1)) {
            throw new ArithmeticException("not the start of a month");
        }
        long months = ChronoUnit.MONTHS.between(LocalDate.EPOCH, date.withDayOfMonth(1));
        return cycles[0].multiply(MONTHS_IN_CYCLE).add(BigInteger.valueOf(months));
    }

    private static <T> T inRange(Supplier<T> value) {
        try {
            return value.get();
        } catch (DateTimeException | ArithmeticException e) {
            throw new ArithmeticException("outside the years that java.time can hold");
        }
    }
}
