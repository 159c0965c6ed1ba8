package io.github.pyconvert.rules.casts;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.rules.support.Scalars;
import io.github.pyconvert.rules.text.TextRules;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** Reads dates, times, UUIDs and paths from text, in one spelling whatever the locale. */
record TextToValue(Function<String, Object> parser, String example) implements PyConversion {

    private static final int LONGEST = 200;
    private static final Pattern SPACE_BEFORE_TIME = Pattern.compile("(?<=\\d) (?=\\d\\d:)");
    private static final Pattern UUID_DIGITS = Pattern.compile(
            "(\\p{XDigit}{8})-?(\\p{XDigit}{4})-?(\\p{XDigit}{4})-?(\\p{XDigit}{4})-?(\\p{XDigit}{12})");

    private static final Map<Class<?>, TextToValue> BY_TYPE = Map.ofEntries(
            by(LocalDate.class, LocalDate::parse, "2030-04-03"),
            by(LocalTime.class, LocalTime::parse, "14:30:00"),
            by(OffsetTime.class, OffsetTime::parse, "14:30:00+01:00"),
            by(LocalDateTime.class, LocalDateTime::parse, "2030-04-03T14:30:00"),
            by(OffsetDateTime.class, OffsetDateTime::parse, "2030-04-03T14:30:00+01:00"),
            by(ZonedDateTime.class, ZonedDateTime::parse, "2030-04-03T14:30:00+02:00[Europe/Paris]"),
            by(Instant.class, text -> OffsetDateTime.parse(text).toInstant(), "2030-04-03T14:30:00Z"),
            by(Year.class, text -> Year.parse(text, DateTimeFormatter.ofPattern("uuuu", Locale.ROOT)), "2030"),
            by(YearMonth.class, YearMonth::parse, "2030-04"),
            by(Duration.class, Duration::parse, "PT1H30M"),
            by(Period.class, Period::parse, "P1Y2M3D"),
            by(UUID.class, TextToValue::uuid, "123e4567-e89b-12d3-a456-426614174000"));

    static @Nullable PyConversion of(PyTarget target) {
        return target.type() == Path.class
                ? (value, context) -> TextRules.path(Scalars.string(value, context), context)
                : BY_TYPE.get(target.type());
    }

    private static Map.Entry<Class<?>, TextToValue> by(Class<?> type, Function<String, Object> parser, String example) {
        return Map.entry(type, new TextToValue(parser, example));
    }

    @Override
    public Object convert(Py value, PyContext context) {
        Object parsed = shortcut(Scalars.string(value, context));
        return parsed != null ? parsed : context.decline("expected the form " + example);
    }

    @Override
    public @Nullable Object shortcut(Object scalar) {
        String text = ((String) scalar).strip();
        if (text.length() > LONGEST) {
            return null;
        }
        try {
            // Python's str() puts a space where ISO 8601 has a T.
            return parser.apply(
                    text.indexOf(' ') < 0
                            ? text
                            : SPACE_BEFORE_TIME.matcher(text).replaceFirst("T"));
        } catch (DateTimeException | IllegalArgumentException | ArithmeticException e) {
            return null;
        }
    }

    /** {@code UUID.fromString} alone would take {@code 1-1-1-1-1}. */
    private static UUID uuid(String text) {
        Matcher digits = UUID_DIGITS.matcher(text);
        Assert.isTrue(digits.matches(), "Not a UUID");
        return UUID.fromString(digits.replaceFirst("$1-$2-$3-$4-$5"));
    }
}
