package io.github.pyconvert.rules.outbound;

import static java.util.Map.entry;

import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.value.DateTime64;
import io.github.pyconvert.value.TimeDelta64;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Dates, times and durations. Python has no nanoseconds, so they are cut to microseconds. */
public final class TimeValueRules {

    private static final long MOST_DAYS = 999_999_999;
    private static final String YEARS = "Python's years run from 1 to 9999";

    private TimeValueRules() {}

    public static List<Map.Entry<String, PyOutboundRule>> all() {
        return List.of(
                entry(
                        "from-local-date",
                        PyOutboundRule.from(LocalDate.class)
                                .description("`date`")
                                .convert((value, context) -> Calls.plain(
                                        "datetime:date", date(value, context).toArray()))),
                entry(
                        "from-local-time",
                        PyOutboundRule.from(LocalTime.class)
                                .description("`time`")
                                .convert((value, context) ->
                                        Calls.plain("datetime:time", time(value).toArray()))),
                entry(
                        "from-offset-time",
                        PyOutboundRule.from(OffsetTime.class)
                                .description("aware `time`")
                                .convert((value, context) -> call(
                                        "_pyconvert.build:offset_time",
                                        List.of(value.getOffset().getTotalSeconds()),
                                        time(value.toLocalTime())))),
                entry(
                        "from-local-date-time",
                        PyOutboundRule.from(LocalDateTime.class)
                                .description("naive `datetime`")
                                .convert((value, context) ->
                                        call("datetime:datetime", List.of(), dateTime(value, context)))),
                entry(
                        "from-offset-date-time",
                        PyOutboundRule.from(OffsetDateTime.class)
                                .description("`datetime` with a fixed offset")
                                .convert(TimeValueRules::offset)),
                entry(
                        "from-zoned-date-time",
                        PyOutboundRule.from(ZonedDateTime.class)
                                .description("`datetime` with its `ZoneInfo`")
                                .convert(TimeValueRules::zoned)),
                entry(
                        "from-instant",
                        PyOutboundRule.from(Instant.class)
                                .description("`datetime` in UTC")
                                .convert(TimeValueRules::instant)),
                entry(
                        "from-duration",
                        PyOutboundRule.from(Duration.class)
                                .description("`timedelta`")
                                .convert(TimeValueRules::duration)),
                entry(
                        "from-datetime64",
                        PyOutboundRule.from(DateTime64.class)
                                .description("`numpy.datetime64`")
                                .convert((value, context) -> Calls.plain(
                                        "numpy:datetime64",
                                        value.count(),
                                        value.unit().toString()))),
                entry(
                        "from-timedelta64",
                        PyOutboundRule.from(TimeDelta64.class)
                                .description("`numpy.timedelta64`")
                                .convert((value, context) -> Calls.plain(
                                        "numpy:timedelta64",
                                        value.count(),
                                        value.unit().toString()))));
    }

    private static Object offset(OffsetDateTime value, PyOutboundRule.Context context) {
        return call(
                "_pyconvert.build:offset_datetime",
                List.of(value.getOffset().getTotalSeconds()),
                dateTime(value.toLocalDateTime(), context));
    }

    private static Object zoned(ZonedDateTime value, PyOutboundRule.Context context) {
        String zone = value.getZone().getId();
        return Zones.NAMED.contains(zone)
                ? call(
                        "_pyconvert.build:zoned_datetime",
                        List.of(zone, value.getOffset().getTotalSeconds()),
                        dateTime(value.toLocalDateTime(), context))
                : offset(value.toOffsetDateTime(), context);
    }

    private static Object instant(Instant value, PyOutboundRule.Context context) {
        try {
            return offset(value.atOffset(ZoneOffset.UTC), context);
        } catch (DateTimeException e) {
            throw context.refusal(YEARS);
        }
    }

    private static Object duration(Duration value, PyOutboundRule.Context context) {
        Duration cut = value.truncatedTo(ChronoUnit.MICROS);
        long days = Math.floorDiv(cut.getSeconds(), 86_400);
        if (Math.abs(days) > MOST_DAYS) {
            throw context.refusal("a timedelta has at most " + MOST_DAYS + " days");
        }
        return Calls.plain("datetime:timedelta", days, Math.floorMod(cut.getSeconds(), 86_400), cut.getNano() / 1000);
    }

    private static List<Object> date(LocalDate date, PyOutboundRule.Context context) {
        if (date.getYear() < 1 || date.getYear() > 9999) {
            throw context.refusal(YEARS);
        }
        return List.of(date.getYear(), date.getMonthValue(), date.getDayOfMonth());
    }

    private static List<Object> time(LocalTime time) {
        return List.of(time.getHour(), time.getMinute(), time.getSecond(), time.getNano() / 1000);
    }

    private static List<Object> dateTime(LocalDateTime value, PyOutboundRule.Context context) {
        List<Object> fields = new ArrayList<>(date(value.toLocalDate(), context));
        fields.addAll(time(value.toLocalTime()));
        return fields;
    }

    private static Object call(String callable, List<Object> zone, List<Object> fields) {
        List<Object> arguments = new ArrayList<>(zone);
        arguments.addAll(fields);
        return Calls.plain(callable, arguments.toArray());
    }

    /** Loaded on first use, since it reads the zone database. */
    private static final class Zones {
        static final Set<String> NAMED = ZoneId.getAvailableZoneIds();
    }
}
