package io.github.pyconvert.model;

import static java.util.Objects.requireNonNull;

import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import java.util.Currency;
import java.util.Date;
import java.util.IllformedLocaleException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/** Classes that stand for one simple value, for which Python has no class of its own. */
public final class ValueTypes {

    private static final Map<Class<?>, ValueType<?>> KNOWN = new LinkedHashMap<>();

    static {
        text(URI.class, URI::toString, URI::create, "https://example.com/a");
        text(URL.class, URL::toString, ValueTypes::url, "https://example.com/a");
        text(Currency.class, Currency::getCurrencyCode, Currency::getInstance, "EUR");
        text(Locale.class, ValueTypes::tag, ValueTypes::locale, "en-GB");
        text(Charset.class, Charset::name, Charset::forName, "UTF-8");
        text(ZoneId.class, ZoneId::getId, ZoneId::of, "Europe/Paris");
        add(YearMonth.class, YearMonth::toString, List.of());
        add(Period.class, Period::toString, List.of());
        add(Year.class, Year::getValue, List.of(new Source<>(Integer.class, Year::of, "")));
        if (ClassUtils.isPresent("java.sql.Date", null)) {
            Sql.addAll();
        }
        add(
                Date.class,
                ValueTypes::instant,
                List.of(new Source<>(Instant.class, instant -> Date.from(inMillis(instant)), "")));
    }

    private ValueTypes() {}

    public static boolean isValue(Class<?> type) {
        return known(type) != null;
    }

    /** Whether it is a {@code JsonNode} of Jackson 2 or 3. */
    public static boolean isJson(Class<?> type) {
        return Libraries.isA(type, "tools.jackson.databind.JsonNode")
                || Libraries.isA(type, "com.fasterxml.jackson.databind.JsonNode");
    }

    /** The {@code JsonNode} class above this one. */
    public static @Nullable Class<?> jsonBase(@Nullable Class<?> type) {
        return type == null || type.getName().matches("(tools|com\\.fasterxml)\\.jackson\\.databind\\.JsonNode")
                ? type
                : jsonBase(type.getSuperclass());
    }

    /**
     * The simpler Java value that it stands for.
     *
     * @throws IllegalArgumentException if that would not be exact
     */
    public static Object plain(Object value) {
        return requireNonNull(known(value.getClass())).plainOf(value);
    }

    /** What a class can be made from, best first. */
    public static List<Source<?>> sources(Class<?> type) {
        ValueType<?> found = known(type);
        return found != null ? found.sources : List.of();
    }

    private static @Nullable ValueType<?> known(Class<?> type) {
        for (Class<?> each = type; each != null; each = each.getSuperclass()) {
            ValueType<?> found = KNOWN.get(each);
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    private static <T> void text(
            Class<T> type, Function<T, Object> plain, Function<String, Object> parser, String example) {
        add(type, plain, List.of(new Source<>(String.class, parser, example)));
    }

    private static <T> void add(Class<T> type, Function<T, Object> plain, List<Source<?>> sources) {
        KNOWN.put(type, new ValueType<>(type, plain, sources));
    }

    private static URL url(String text) {
        try {
            return URI.create(text).toURL();
        } catch (MalformedURLException e) {
            throw new IllegalArgumentException(e);
        }
    }

    private static String tag(Locale locale) {
        Assert.isTrue(Locale.forLanguageTag(locale.toLanguageTag()).equals(locale), "no language tag stands for it");
        return locale.toLanguageTag();
    }

    /** {@code Locale.forLanguageTag} alone would skip what it cannot read. */
    private static Locale locale(String text) {
        try {
            return new Locale.Builder().setLanguageTag(text.replace('_', '-')).build();
        } catch (IllformedLocaleException e) {
            throw new IllegalArgumentException(e);
        }
    }

    @SuppressWarnings("JavaUtilDate")
    private static Instant instant(Date date) {
        return Instant.ofEpochMilli(date.getTime());
    }

    private static <T extends Temporal> T inMillis(T time) {
        Assert.isTrue(time.get(ChronoField.NANO_OF_SECOND) % 1_000_000 == 0, "it is finer than a millisecond");
        return time;
    }

    /**
     * One way to make a value from a simpler one.
     *
     * @param make throws if the result would not be exact
     * @param example of the text, if the source is text
     */
    public record Source<S>(Class<S> type, Function<S, Object> make, String example) {

        public Object from(Object simple) {
            return make.apply(type.cast(simple));
        }
    }

    private record ValueType<T>(Class<T> type, Function<T, Object> plain, List<Source<?>> sources) {

        Object plainOf(Object value) {
            return plain.apply(type.cast(value));
        }
    }

    /** JDBC's dates and times are local to the JVM's zone. A runtime image may lack their module. */
    @SuppressWarnings("JavaUtilDate")
    private static final class Sql {

        private static final String SKIPPED = "the JVM's calendar and time zone have no such time";

        static void addAll() {
            add(java.sql.Date.class, Sql::day, List.of(new Source<>(LocalDate.class, Sql::date, "")));
            add(Time.class, Sql::timeOfDay, List.of(new Source<>(LocalTime.class, Sql::time, "")));
            add(
                    Timestamp.class,
                    Timestamp::toInstant,
                    List.of(
                            new Source<>(Instant.class, Timestamp::from, ""),
                            new Source<>(LocalDateTime.class, Sql::timestamp, "")));
        }

        private static LocalDate day(java.sql.Date date) {
            Assert.isTrue(
                    java.sql.Date.valueOf(date.toLocalDate()).equals(date),
                    "it is not at midnight in the JVM's time zone");
            return date.toLocalDate();
        }

        private static java.sql.Date date(LocalDate day) {
            Assert.isTrue(java.sql.Date.valueOf(day).toLocalDate().equals(day), SKIPPED);
            return java.sql.Date.valueOf(day);
        }

        private static LocalTime timeOfDay(Time time) {
            return time.toLocalTime().with(ChronoField.MILLI_OF_SECOND, Math.floorMod(time.getTime(), 1000));
        }

        private static Time time(LocalTime time) {
            return new Time(Time.valueOf(inMillis(time)).getTime() + time.get(ChronoField.MILLI_OF_SECOND));
        }

        private static Timestamp timestamp(LocalDateTime local) {
            Assert.isTrue(Timestamp.valueOf(local).toLocalDateTime().equals(local), SKIPPED);
            return Timestamp.valueOf(local);
        }
    }
}
