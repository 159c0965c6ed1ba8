package io.github.pyconvert.rules.time;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyParts;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;

/**
 * A {@code datetime} or a {@code time}, taken apart. Each method gives a Java value, or throws {@link
 * DateTimeException} with the reason why it would not be the same.
 */
record Moment(PyParts parts, boolean hasDate) {

    private static final int HOUR = 0, MINUTE = 1, SECOND = 2, MICROS = 3, OFFSET = 4, ZONE = 5, NAME = 6;
    private static final int YEAR = 7, MONTH = 8, DAY = 9, NANOS = 10;

    static Moment ofTime(Py value, PyContext context) {
        return new Moment(context.read(value, TimeRules.TIME), false);
    }

    static Moment ofDateTime(Py value, PyContext context) {
        return new Moment(context.read(value, TimeRules.DATE_AND_TIME), true);
    }

    boolean isAware() {
        return parts.scalar(ZONE) != null;
    }

    boolean hasNamedZone() {
        return isAware() && !parts.getString(ZONE).isEmpty();
    }

    LocalTime toLocalTime() {
        requireNaive();
        return time();
    }

    OffsetTime toOffsetTime() {
        return OffsetTime.of(time(), offset());
    }

    LocalDateTime toLocalDateTime() {
        requireNaive();
        return dateTime();
    }

    LocalDate toLocalDate(boolean lossy) {
        LocalDateTime local = toLocalDateTime();
        if (!lossy && !local.toLocalTime().equals(LocalTime.MIDNIGHT)) {
            throw new DateTimeException("it is not at midnight");
        }
        return local.toLocalDate();
    }

    OffsetDateTime toOffsetDateTime() {
        return OffsetDateTime.of(dateTime(), offset());
    }

    ZonedDateTime toZonedDateTime() {
        OffsetDateTime fixed = toOffsetDateTime();
        if (!((hasNamedZone() ? parts.scalar(ZONE) : parts.scalar(NAME)) instanceof String name)) {
            throw new DateTimeException("its zone has rules but no name; OffsetDateTime and Instant can hold it");
        } else if (name.isEmpty()) {
            return fixed.toZonedDateTime();
        }
        try {
            return ZonedDateTime.ofStrict(fixed.toLocalDateTime(), fixed.getOffset(), ZoneId.of(name));
        } catch (DateTimeException e) {
            if (!hasNamedZone()) {
                // Adding to a time of pytz keeps its offset, which then is all that it has.
                return fixed.toZonedDateTime();
            }
            throw new DateTimeException(
                    "Java's rules for " + name
                            + " have no such time and offset; OffsetDateTime and Instant can hold it",
                    e);
        }
    }

    private LocalTime time() {
        int nanos = part(MICROS) * 1000 + (hasDate ? part(NANOS) : 0);
        return LocalTime.of(part(HOUR), part(MINUTE), part(SECOND), nanos);
    }

    private LocalDateTime dateTime() {
        return LocalDate.of(part(YEAR), part(MONTH), part(DAY)).atTime(time());
    }

    private ZoneOffset offset() {
        if (!(parts.scalar(OFFSET) instanceof Long micros)) {
            throw new DateTimeException(isAware() ? "its time zone gives it no offset" : "it has no time zone");
        }
        if (micros % 1_000_000 != 0 || Math.abs(micros / 1_000_000) > ZoneOffset.MAX.getTotalSeconds()) {
            throw new DateTimeException("a Java offset is whole seconds, and at most 18 hours");
        }
        return ZoneOffset.ofTotalSeconds((int) (micros / 1_000_000));
    }

    private void requireNaive() {
        if (isAware()) {
            throw new DateTimeException("its time zone would be lost");
        }
    }

    private int part(int part) {
        return (int) parts.getLong(part);
    }
}
