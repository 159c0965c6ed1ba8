package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.rules.support.RuleList;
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
import java.util.Set;

/** Dates, times and durations. Python has no nanoseconds, so they are cut to microseconds. */
public final class TimeValueRules {

    private static final String PY = "_pyconvert.rules.outbound.times:";

    private static final long MOST_DAYS = 999_999_999;
    private static final String YEARS = "Python's years run from 1 to 9999";

    private TimeValueRules() {}

    public static void addTo(RuleList rules) {
        rules.add("from-local-date", LocalDate.class, "`date`")
                .convert((value, context) ->
                        SendAs.plainCall("datetime:date", date(value, context).toArray()));
        rules.add("from-local-time", LocalTime.class, "`time`")
                .convert((value, context) ->
                        SendAs.plainCall("datetime:time", time(value).toArray()));
        rules.add("from-offset-time", OffsetTime.class, "aware `time`")
                .convert((value, context) -> call(
                        PY + "offset_time", List.of(value.getOffset().getTotalSeconds()), time(value.toLocalTime())));
        rules.add("from-local-date-time", LocalDateTime.class, "naive `datetime`")
                .convert((value, context) -> call("datetime:datetime", List.of(), dateTime(value, context)));
        rules.add("from-offset-date-time", OffsetDateTime.class, "`datetime` with a fixed offset")
                .convert(TimeValueRules::offset);
        rules.add("from-zoned-date-time", ZonedDateTime.class, "`datetime` with its `ZoneInfo`")
                .convert(TimeValueRules::zoned);
        rules.add("from-instant", Instant.class, "`datetime` in UTC").convert(TimeValueRules::instant);
        rules.add("from-duration", Duration.class, "`timedelta`").convert(TimeValueRules::duration);
        rules.add("from-datetime64", DateTime64.class, "`numpy.datetime64`")
                .convert((value, context) -> SendAs.plainCall(
                        "numpy:datetime64", value.count(), value.unit().toString()));
        rules.add("from-timedelta64", TimeDelta64.class, "`numpy.timedelta64`")
                .convert((value, context) -> SendAs.plainCall(
                        "numpy:timedelta64", value.count(), value.unit().toString()));
    }

    private static Object offset(OffsetDateTime value, Context context) {
        return call(
                PY + "offset_datetime",
                List.of(value.getOffset().getTotalSeconds()),
                dateTime(value.toLocalDateTime(), context));
    }

    private static Object zoned(ZonedDateTime value, Context context) {
        String zone = value.getZone().getId();
        return Zones.NAMED.contains(zone)
                ? call(
                        PY + "zoned_datetime",
                        List.of(zone, value.getOffset().getTotalSeconds()),
                        dateTime(value.toLocalDateTime(), context))
                : offset(value.toOffsetDateTime(), context);
    }

    private static Object instant(Instant value, Context context) {
        try {
            return offset(value.atOffset(ZoneOffset.UTC), context);
        } catch (DateTimeException e) {
            throw context.refusal(YEARS);
        }
    }

    private static Object duration(Duration value, Context context) {
        Duration cut = value.truncatedTo(ChronoUnit.MICROS);
        long days = Math.floorDiv(cut.getSeconds(), 86_400);
        if (Math.abs(days) > MOST_DAYS) {
            throw context.refusal("a timedelta has at most " + MOST_DAYS + " days");
        }
        return SendAs.plainCall(
                "datetime:timedelta", days, Math.floorMod(cut.getSeconds(), 86_400), cut.getNano() / 1000);
    }

    private static List<Object> date(LocalDate date, Context context) {
        if (date.getYear() < 1 || date.getYear() > 9999) {
            throw context.refusal(YEARS);
        }
        return List.of(date.getYear(), date.getMonthValue(), date.getDayOfMonth());
    }

    private static List<Object> time(LocalTime time) {
        return List.of(time.getHour(), time.getMinute(), time.getSecond(), time.getNano() / 1000);
    }

    private static List<Object> dateTime(LocalDateTime value, Context context) {
        List<Object> fields = new ArrayList<>(date(value.toLocalDate(), context));
        fields.addAll(time(value.toLocalTime()));
        return fields;
    }

    private static Object call(String callable, List<Object> zone, List<Object> fields) {
        List<Object> arguments = new ArrayList<>(zone);
        arguments.addAll(fields);
        return SendAs.plainCall(callable, arguments.toArray());
    }

    /** Loaded on first use, since it reads the zone database. */
    private static final class Zones {
        static final Set<String> NAMED = ZoneId.getAvailableZoneIds();
    }
}
