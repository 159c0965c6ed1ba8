package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.refuses;

import java.io.Serializable;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.boot.convert.DurationUnit;

class TimeRulesTests {

    private static final String SECOND_HALF_PAST_TWO =
            "datetime(2024, 10, 27, 2, 30, fold=1, tzinfo=ZoneInfo('Europe/Paris'))";
    private static final String OFFSET = "datetime(2030, 1, 2, 3, 4, 5, 6, timezone(timedelta(hours=-3)))";

    record Millis(@DurationUnit(ChronoUnit.MILLIS) long value) {}

    record Seconds(@DurationUnit(ChronoUnit.SECONDS) Optional<Long> value) {}

    record Micros(@DurationUnit(ChronoUnit.MICROS) OptionalLong value) {}

    record Nanos(@DurationUnit(ChronoUnit.NANOS) long value) {}

    @TestFactory
    Stream<DynamicTest> datetimes() {
        OffsetDateTime offset = OffsetDateTime.parse("2030-01-02T03:04:05.000006-03:00");
        return Stream.of(
                gives("datetime(2030, 1, 2, 3, 4, 5, 6)", Object.class, offset.toLocalDateTime()),
                gives(OFFSET, Object.class, offset),
                gives(OFFSET, Serializable.class, offset),
                gives(OFFSET, Instant.class, offset.toInstant()),
                gives(OFFSET, ZonedDateTime.class, offset.toZonedDateTime()),
                gives(SECOND_HALF_PAST_TWO, Object.class, ZonedDateTime.parse("2024-10-27T02:30+01:00[Europe/Paris]")),
                gives(
                        SECOND_HALF_PAST_TWO + ".replace(fold=0)",
                        ZonedDateTime.class,
                        ZonedDateTime.parse("2024-10-27T02:30+02:00[Europe/Paris]")),
                gives(SECOND_HALF_PAST_TWO, OffsetDateTime.class, OffsetDateTime.parse("2024-10-27T02:30+01:00")),
                refuses(SECOND_HALF_PAST_TWO, LocalDateTime.class, "its time zone would be lost"),
                refuses(
                        "datetime(2024, 3, 31, 2, 30, tzinfo=ZoneInfo('Europe/Paris'))",
                        ZonedDateTime.class,
                        "Java's rules for Europe/Paris have no such time and offset; OffsetDateTime and Instant can hold it"),
                refuses("datetime(2030, 1, 2)", Instant.class, "it has no time zone"),
                refuses(
                        "datetime(2030, 1, 2, tzinfo=timezone(timedelta(hours=23)))",
                        Instant.class,
                        "a Java offset is whole seconds, and at most 18 hours"),
                gives("datetime(2030, 1, 2)", LocalDate.class, LocalDate.of(2030, 1, 2)),
                refuses("datetime(2030, 1, 2, 0, 0, 0, 1)", LocalDate.class, "it is not at midnight"),
                refuses("datetime(2030, 1, 2, tzinfo=timezone.utc)", LocalDate.class, "its time zone would be lost"),
                gives(
                        "[datetime(2030, 1, 2, 3, 4, 5, 6), " + OFFSET + "]",
                        List.class,
                        list(offset.toLocalDateTime(), offset)));
    }

    @TestFactory
    Stream<DynamicTest> datesAndTimes() {
        return Stream.of(
                gives("date.min", Object.class, LocalDate.of(1, 1, 1)),
                gives("date.max", LocalDate.class, LocalDate.of(9999, 12, 31)),
                refuses("date.max", LocalDateTime.class, "no rule applies"),
                gives("time(1, 2, 3, 4)", Object.class, LocalTime.of(1, 2, 3, 4000)),
                gives("time(1, tzinfo=timezone.utc)", Object.class, OffsetTime.parse("01:00Z")),
                refuses("time(1, tzinfo=timezone.utc)", LocalTime.class, "its time zone would be lost"),
                refuses(
                        "time(1, tzinfo=ZoneInfo('Europe/Paris'))",
                        OffsetTime.class,
                        "its time zone gives it no offset"));
    }

    @TestFactory
    Stream<DynamicTest> durations() {
        return Stream.of(
                gives("timedelta(microseconds=-1)", Object.class, Duration.ofNanos(-1000)),
                gives(
                        "timedelta.max",
                        Duration.class,
                        Duration.ofDays(1_000_000_000).minusNanos(1000)),
                gives("[timedelta(seconds=1.5)]", Millis.class, new Millis(1500)),
                gives("[timedelta(minutes=-1)]", Seconds.class, new Seconds(Optional.of(-60L))),
                refuses("[timedelta(seconds=1.5)]", Seconds.class, "[0]: not a whole number of seconds"),
                refuses("[timedelta.max]", Nanos.class, "[0]: above 9223372036854775807"),
                gives("[timedelta(milliseconds=1)]", Micros.class, new Micros(OptionalLong.of(1000))),
                refuses("'P400000000W'", Period.class, "expected the form P1Y2M3D"),
                refuses("timedelta(1)", long.class, "no rule applies"),
                gives("timedelta(weeks=-2)", Period.class, Period.ofDays(-14)),
                refuses("timedelta(hours=25)", Period.class, "not a whole number of days"));
    }
}
