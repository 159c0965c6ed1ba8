package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyTuple;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.numbers.Primitives;
import io.github.pyconvert.outbound.OutboundSettings;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Collection;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The type of a column, from the declared type of its values. {@code column_types.py} has the meanings of the names. */
final class ColumnTypes {

    static final String UNKNOWN = "";

    private static final int DEEPEST = 4;

    private static final Map<Class<?>, String> NAMES = names(Map.ofEntries(
            Map.entry("bool", List.of(boolean.class)),
            Map.entry("bool?", List.of(Boolean.class)),
            Map.entry("int64", List.of(byte.class, short.class, int.class, long.class)),
            Map.entry("int64?", List.of(Byte.class, Short.class, Integer.class, Long.class, Year.class)),
            Map.entry("big", List.of(BigInteger.class)),
            Map.entry("float32", List.of(float.class)),
            Map.entry("float64", List.of(double.class, Double.class, Float.class)),
            Map.entry("decimal", List.of(BigDecimal.class)),
            Map.entry(
                    "text",
                    List.of(
                            String.class,
                            char.class,
                            Character.class,
                            URI.class,
                            URL.class,
                            Currency.class,
                            Locale.class,
                            ZoneId.class,
                            ZoneOffset.class,
                            YearMonth.class,
                            Charset.class,
                            Period.class)),
            Map.entry("bytes", List.of(byte[].class)),
            Map.entry("uuid", List.of(UUID.class)),
            Map.entry("date", List.of(LocalDate.class)),
            Map.entry("time", List.of(LocalTime.class)),
            Map.entry("datetime", List.of(LocalDateTime.class)),
            Map.entry("instant", List.of(Instant.class, Date.class)),
            Map.entry("zoned", List.of(OffsetDateTime.class, ZonedDateTime.class)),
            Map.entry("duration", List.of(Duration.class))));

    private ColumnTypes() {}

    private static Map<Class<?>, String> names(Map<String, List<Class<?>>> classes) {
        Map<Class<?>, String> names = new HashMap<>();
        classes.forEach((name, types) -> types.forEach(type -> names.put(type, name)));
        return names;
    }

    /** @param maker what is being built. Only Arrow and polars have types for lists and structs */
    static Object of(@Nullable PyTarget declared, String maker, Context context) {
        boolean nested = maker.startsWith("polars:") || maker.startsWith("pyarrow:");
        Object type = declared != null ? named(declared, nested ? 0 : DEEPEST, context) : UNKNOWN;
        return type.equals("date") && context.options().arguments() == PyOptions.Arguments.DATA ? "midnight" : type;
    }

    /** The type of a primitive array that keeps its width. */
    static Object ofWidth(Class<?> primitive) {
        String name = NAMES.getOrDefault(primitive, UNKNOWN);
        return name.equals("int64") ? "int" + Primitives.bytes(primitive) * Byte.SIZE : name;
    }

    /** The type for when some rows may not have the column. */
    static Object nullable(Object type) {
        return type.equals("bool") || type.equals("int64") ? type + "?" : type;
    }

    /** What an array or an iterable is declared to hold. */
    static PyTarget element(PyTarget container) {
        return container.type().isArray() ? container.component() : container.argument(Iterable.class, 0);
    }

    /** The declared type if it is this very class, since it has the type arguments. */
    static PyTarget exactly(Class<?> type, @Nullable PyTarget declared, Context context) {
        return declared != null && declared.type() == type ? declared : OutboundSettings.target(type, context);
    }

    private static Object named(PyTarget declared, int depth, Context context) {
        PyTarget target = Optionals.isOptional(declared) ? Optionals.content(declared) : declared;
        Class<?> type = target.type();
        if (NAMES.containsKey(type) || type.isEnum() || depth == DEEPEST) {
            return NAMES.getOrDefault(type, type.isEnum() ? "text" : UNKNOWN);
        } else if (type.isArray() || Collection.class.isAssignableFrom(type)) {
            return List.of("list", named(element(target), depth + 1, context));
        } else if (!(type.isRecord() && Property.hasParts(type)) && !DataRules.hasProperties(type, context)) {
            return UNKNOWN;
        }
        Shape shape = Shape.of(type, context);
        if (!shape.isRegular()
                || type.isAnnotationPresent(PyTuple.class)
                || StandIns.has(type, context)
                || (context.options().jacksonAnnotations() && shape.model().jsonValue() != null)) {
            return UNKNOWN;
        }
        return List.of(
                "struct",
                shape.names(),
                shape.properties().stream()
                        .map(property -> named(property.target(target), depth + 1, context))
                        .toList());
    }
}
