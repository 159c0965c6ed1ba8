package io.github.pyconvert.rules.time;

import static java.util.Map.entry;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyRuleBuilder;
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
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The {@code datetime} module's classes, and so pandas' {@code Timestamp} and {@code Timedelta} too. */
public final class TimeRules {

    private static final String DATETIME = "datetime:datetime";
    private static final String TIMEDELTA = "datetime:timedelta";
    private static final PyReader ORDINAL = PyReader.of("_pyconvert.readers:ordinals");
    private static final PyReader SPAN = PyReader.of("_pyconvert.readers:timedeltas");
    private static final long ORDINAL_OF_EPOCH = 719_163;

    private TimeRules() {}

    public static List<Map.Entry<String, PyRule>> all() {
        return List.of(
                entry(
                        "datetime",
                        PyRule.from(DATETIME)
                                .to(Object.class)
                                .description(
                                        "naive: `LocalDateTime`; with `ZoneInfo`: `ZonedDateTime`; otherwise `OffsetDateTime`")
                                .when((type, target) -> (target.type() == Object.class
                                                || target.type().isInterface())
                                        && Stream.of(LocalDateTime.class, ZonedDateTime.class)
                                                .anyMatch(target.type()::isAssignableFrom))
                                .convert(exactly((value, context) -> natural(Moment.ofDateTime(value, context))))),
                entry("datetime-to-local", dateTime(LocalDateTime.class, "naive only", Moment::toLocalDateTime)),
                entry(
                        "datetime-to-zoned",
                        dateTime(ZonedDateTime.class, "aware only; `fold` is honoured", Moment::toZonedDateTime)),
                entry("datetime-to-offset", dateTime(OffsetDateTime.class, "aware only", Moment::toOffsetDateTime)),
                entry(
                        "datetime-to-instant",
                        dateTime(
                                Instant.class,
                                "aware only",
                                moment -> moment.toOffsetDateTime().toInstant())),
                entry(
                        "datetime-to-date",
                        dateTime(LocalDate.class, "naive and at midnight", moment -> moment.toLocalDate(false))),
                entry(
                        "date",
                        PyRule.from("datetime:date")
                                .to(LocalDate.class)
                                .scope(Object.class)
                                .when((type, target) -> !type.isA(DATETIME))
                                .convert((value, context) -> LocalDate.ofEpochDay(
                                        context.read(value, ORDINAL).getLong(0) - ORDINAL_OF_EPOCH))),
                entry(
                        "time",
                        PyRule.from("datetime:time")
                                .to(LocalTime.class)
                                .scope(Object.class)
                                .description("naive only")
                                .convert(exactly((value, context) ->
                                        Moment.ofTime(value, context).toLocalTime()))),
                entry(
                        "time-to-offset",
                        PyRule.from("datetime:time")
                                .to(OffsetTime.class)
                                .scope(Object.class)
                                .description("aware only")
                                .convert(exactly((value, context) ->
                                        Moment.ofTime(value, context).toOffsetTime()))),
                entry(
                        "timedelta",
                        PyRule.from(TIMEDELTA)
                                .to(Duration.class)
                                .scope(Object.class)
                                .convert(TimeRules::span)),
                entry(
                        "timedelta-to-count",
                        count().description("in the unit of `@DurationUnit`; exact only")
                                .convert(toCount(false))),
                entry(
                        "timedelta-to-period",
                        PyRule.from(TIMEDELTA)
                                .to(Period.class)
                                .description("whole days only")
                                .convert(toPeriod(false))));
    }

    /** The rules that cut time off, for {@code lossy}. */
    public static List<Map.Entry<String, PyRule>> lossy(UnaryOperator<PyRuleBuilder> asCast) {
        return List.of(
                entry(
                        "lossy-datetime-to-date",
                        asCast.apply(PyRule.from(DATETIME).to(LocalDate.class))
                                .convert(exactly((value, context) ->
                                        Moment.ofDateTime(value, context).toLocalDate(true)))),
                entry("lossy-timedelta-to-count", asCast.apply(count()).convert(toCount(true))),
                entry(
                        "lossy-timedelta-to-period",
                        asCast.apply(PyRule.from(TIMEDELTA).to(Period.class)).convert(toPeriod(true))));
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
