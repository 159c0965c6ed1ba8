package io.github.pyconvert.rules.time;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyRuleBuilder;
import io.github.pyconvert.model.Recipe;
import io.github.pyconvert.rules.support.RuleList;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.function.Function;
import java.util.stream.Stream;

/** The {@code datetime} module's classes, and so pandas' {@code Timestamp} and {@code Timedelta} too. */
public final class TimeRules {

    private static final String PY = "_pyconvert.rules.time:";

    static final PyReader TIME = PyReader.of(PY + "times");
    private static final String DATETIME = "datetime:datetime";
    private static final String TIMEDELTA = "datetime:timedelta";
    static final PyReader DATE_AND_TIME = PyReader.of(PY + "datetimes");
    private static final PyReader ORDINAL = PyReader.of(PY + "ordinals");
    private static final PyReader SPAN = PyReader.of(PY + "timedeltas");
    private static final long ORDINAL_OF_EPOCH = 719_163;

    private TimeRules() {}

    public static void addTo(RuleList rules) {
        rules.add("datetime", DATETIME, Object.class)
                .note("naive: `LocalDateTime`; with `ZoneInfo`: `ZonedDateTime`; otherwise `OffsetDateTime`")
                .when((type, target) ->
                        (target.type() == Object.class || target.type().isInterface())
                                && Stream.of(LocalDateTime.class, ZonedDateTime.class)
                                        .anyMatch(target.type()::isAssignableFrom))
                .convert(exactly((value, context) -> natural(Moment.ofDateTime(value, context))));
        rules.add("datetime-to-local", dateTime(LocalDateTime.class, "naive only", Moment::toLocalDateTime));
        rules.add(
                "datetime-to-zoned",
                dateTime(ZonedDateTime.class, "aware only; `fold` is honoured", Moment::toZonedDateTime));
        rules.add("datetime-to-offset", dateTime(OffsetDateTime.class, "aware only", Moment::toOffsetDateTime));
        rules.add(
                "datetime-to-instant",
                dateTime(
                        Instant.class,
                        "aware only",
                        moment -> moment.toOffsetDateTime().toInstant()));
        rules.add(
                "datetime-to-date",
                dateTime(LocalDate.class, "naive and at midnight", moment -> moment.toLocalDate(false)));
        rules.add("date", "datetime:date", LocalDate.class, Object.class)
                .when((type, target) -> !type.isA(DATETIME))
                .convert(new Recipe.With(
                        (value, context) -> date(context.read(value, ORDINAL).getLong(0)),
                        new Recipe.OfScalar(ORDINAL, ordinal -> date((Long) ordinal))));
        rules.add("time", "datetime:time", LocalTime.class, Object.class)
                .note("naive only")
                .convert(exactly(
                        (value, context) -> Moment.ofTime(value, context).toLocalTime()));
        rules.add("time-to-offset", "datetime:time", OffsetTime.class, Object.class)
                .note("aware only")
                .convert(exactly(
                        (value, context) -> Moment.ofTime(value, context).toOffsetTime()));
        rules.add("timedelta", TIMEDELTA, Duration.class, Object.class).convert(TimeRules::span);
        rules.add("timedelta-to-count", count())
                .note("in the unit of `@DurationUnit`; exact only")
                .convert(toCount(false));
        rules.add("timedelta-to-period", TIMEDELTA, Period.class)
                .note("whole days only")
                .convert(toPeriod(false));
    }

    /** The rules that cut time off, for {@code lossy}. */
    public static void addLossy(RuleList rules) {
        rules.add("lossy-datetime-to-date", DATETIME, LocalDate.class)
                .lossy()
                .convert(exactly(
                        (value, context) -> Moment.ofDateTime(value, context).toLocalDate(true)));
        rules.add("lossy-timedelta-to-count", count()).lossy().convert(toCount(true));
        rules.add("lossy-timedelta-to-period", TIMEDELTA, Period.class).lossy().convert(toPeriod(true));
    }

    /** Declines where {@code java.time}, or our own arithmetic, finds that the value would change. */
    public static PyConversion exactly(PyConversion conversion) {
        return (value, context) -> {
            try {
                return conversion.convert(value, context);
            } catch (DateTimeException | ArithmeticException e) {
                return context.decline(String.valueOf(e.getMessage()));
            }
        };
    }

    private static LocalDate date(long ordinal) {
        return LocalDate.ofEpochDay(ordinal - ORDINAL_OF_EPOCH);
    }

    private static Temporal natural(Moment moment) {
        if (!moment.hasNamedZone()) {
            return moment.isAware() ? moment.toOffsetDateTime() : moment.toLocalDateTime();
        }
        try {
            return moment.toZonedDateTime();
        } catch (DateTimeException notInJavasRules) {
            return moment.toOffsetDateTime();
        }
    }

    private static PyRule dateTime(Class<?> to, String description, Function<Moment, Object> form) {
        return PyRule.from(DATETIME)
                .to(to)
                .description(description)
                .convert(exactly((value, context) -> form.apply(Moment.ofDateTime(value, context))));
    }

    private static PyRuleBuilder count() {
        return PyRule.from(TIMEDELTA).to(Number.class).when((type, target) -> Spans.wantsCount(target));
    }

    private static PyConversion toCount(boolean lossy) {
        return exactly((value, context) -> Spans.count(span(value, context), context.target(), lossy));
    }

    private static PyConversion toPeriod(boolean lossy) {
        return exactly((value, context) -> Spans.period(span(value, context), lossy));
    }

    private static Duration span(Py value, PyContext context) {
        PyParts parts = context.read(value, SPAN);
        return Duration.ofDays(parts.getLong(0))
                .plusSeconds(parts.getLong(1))
                .plusNanos(parts.getLong(2) * 1000 + parts.getLong(3));
    }
}
