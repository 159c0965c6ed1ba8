package io.github.pyconvert.rules.time;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.numbers.ExactNumbers;
import io.github.pyconvert.numbers.Inexact;
import io.github.pyconvert.rules.numbers.NumberRules;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Period;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import org.springframework.boot.convert.DurationUnit;

/** Counts a duration in whole units. Each method throws {@link ArithmeticException} with the reason if it cannot. */
public final class Spans {

    private Spans() {}

    /** The count, as the target's number type, in the unit that its {@link DurationUnit} names. */
    public static Object count(Duration span, PyTarget target, boolean lossy) {
        ChronoUnit unit = requireNonNull(target.annotation(DurationUnit.class)).value();
        Object count = requireNonNull(
                        ExactNumbers.to(target.boxedType(), target.options().acceptNan(), false))
                .convert(whole(span, unit, lossy));
        if (count instanceof Inexact inexact) {
            throw new ArithmeticException(inexact.reason());
        }
        return count;
    }

    public static boolean wantsCount(PyTarget target) {
        return target.annotation(DurationUnit.class) != null && NumberRules.isNumber(target);
    }

    static Period period(Duration span, boolean lossy) {
        BigInteger days = whole(span, ChronoUnit.DAYS, lossy);
        if (days.bitLength() >= Integer.SIZE) {
            throw new ArithmeticException("out of range for Period");
        }
        return Period.ofDays(days.intValue());
    }

    private static BigInteger whole(Duration span, ChronoUnit unit, boolean lossy) {
        if (unit.compareTo(ChronoUnit.WEEKS) > 0) {
            throw new ArithmeticException("years and months have no fixed length");
        }
        BigInteger[] division = nanos(span).divideAndRemainder(nanos(unit.getDuration()));
        if (!lossy && division[1].signum() != 0) {
            throw new ArithmeticException(
                    "not a whole number of " + unit.toString().toLowerCase(Locale.ROOT));
        }
        return division[0];
    }

    private static BigInteger nanos(Duration span) {
        return BigInteger.valueOf(span.getSeconds())
                .multiply(BigInteger.valueOf(1_000_000_000))
                .add(BigInteger.valueOf(span.getNano()));
    }
}
