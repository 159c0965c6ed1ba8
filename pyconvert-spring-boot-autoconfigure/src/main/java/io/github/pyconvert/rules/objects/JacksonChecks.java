package io.github.pyconvert.rules.objects;

import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.rules.tables.Wanted;
import java.math.BigDecimal;
import java.text.ParsePosition;
import java.text.SimpleDateFormat;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** What the rules would have checked in a value that Jackson has made. Each check refuses the value if it fails. */
final class JacksonChecks {

    private JacksonChecks() {}

    /** Jackson wraps a byte around, rounds a long to a double and takes any number for true. What it writes shows that. */
    static void requireSameValues(@Nullable Object given, @Nullable Object written, String path, PyContext context) {
        if (given instanceof Map<?, ?> from && written instanceof Map<?, ?> to) {
            if (from.keySet().stream().map(String::valueOf).distinct().count() < from.size()) {
                throw refusal(path, "two of its keys are the same as text", context);
            }
            from.forEach((key, each) -> requireSameValues(each, to.get(String.valueOf(key)), join(path, key), context));
        } else if (!items(given).isEmpty()
                && items(given).size() == items(written).size()) {
            Iterator<?> others = items(written).iterator();
            items(given).forEach(each -> requireSameValues(each, others.next(), path, context));
        } else if (given instanceof Number number && !isSame(number, written)) {
            throw refusal(path, "Jackson would change the number", context);
        } else if (written instanceof String text
                && (given instanceof byte[]
                        || (given instanceof TemporalAccessor time
                                && time.isSupported(ChronoField.NANO_OF_DAY)
                                && time.getLong(ChronoField.NANO_OF_DAY) != 0
                                && text.matches("[-+\\d]+")))) {
            throw refusal(path, "Jackson would make another kind of value of it", context);
        }
    }

    private static PyConversionException refusal(String path, String reason, PyContext context) {
        return path.isEmpty() ? context.refusal(reason, null) : context.refusalAt(path, reason);
    }

    /** A pattern takes the 31st of February for the 28th, and that of a {@code Date} skips what follows it. */
    static void requireSameDay(
            @Nullable Object given, @Nullable Object made, String pattern, String path, PyContext context) {
        if (given instanceof String text && made instanceof TemporalAccessor time && !pattern.isEmpty()) {
            TemporalAccessor spelt = DateTimeFormatter.ofPattern(pattern).parseUnresolved(text, new ParsePosition(0));
            ChronoField day = ChronoField.DAY_OF_MONTH;
            if (spelt != null
                    && spelt.isSupported(day)
                    && time.isSupported(day)
                    && spelt.getLong(day) > time.range(day).getMaximum()) {
                throw context.refusalAt(path, "its month has no such day");
            }
        } else if (given instanceof String text
                && (made instanceof Date || made instanceof Calendar)
                && !pattern.isEmpty()) {
            ParsePosition end = new ParsePosition(0);
            if (new SimpleDateFormat(pattern).parse(text, end) != null && end.getIndex() < text.length()) {
                throw context.refusalAt(path, "it goes on after the end of the pattern");
            }
        } else if (!items(given).isEmpty() && items(given).size() == items(made).size()) {
            Iterator<?> others = items(made).iterator();
            items(given).forEach(each -> requireSameDay(each, others.next(), pattern, path, context));
        }
    }

    /** The constraints on its properties, at any depth. */
    static void requireConstraints(@Nullable Object made, PyTarget target, String path, PyContext context) {
        check(made, target, path, context, Collections.newSetFromMap(new IdentityHashMap<>()));
    }

    private static void check(
            @Nullable Object held, PyTarget target, String path, PyContext context, Set<Object> seen) {
        Object value = Optionals.unwrap(held);
        if (value == null || !seen.add(value)) {
            return;
        }
        PyTarget type = Optionals.isOptional(target) ? Optionals.content(target) : target;
        Class<?> actual = value.getClass();
        if (value instanceof Map || value instanceof Collection || value instanceof Object[]) {
            PyTarget element = value instanceof Map ? type.argument(Map.class, 1) : Wanted.element(type);
            for (Object item : value instanceof Map<?, ?> map ? map.values() : items(value)) {
                context.check(item, element, path);
                check(item, element, path, context, seen);
            }
        } else if (Property.hasParts(actual)) {
            PyTarget owner = type.type() == actual ? type : type.of(actual);
            for (Property property : ClassModel.of(owner).properties()) {
                if (property.isReadable() && !property.spellings().isEmpty()) {
                    Object part = property.boxed(property.read(value));
                    String below = join(path, property.pythonName());
                    context.check(part, property.target(owner), below);
                    check(part, property.target(owner), below, context, seen);
                }
            }
        }
    }

    private static boolean isSame(Number given, @Nullable Object written) {
        if (written instanceof Boolean truth) {
            return given.doubleValue() == (truth ? 1 : 0);
        }
        if (!(written instanceof Number number)) {
            return true;
        }
        if (!Double.isFinite(given.doubleValue()) || !Double.isFinite(number.doubleValue())) {
            return given.toString().equals(number.toString());
        }
        // The rules round a fraction to a floating type too.
        if (isFloating(number) && (isFloating(given) || given instanceof BigDecimal)) {
            return number.doubleValue() == (number instanceof Float ? given.floatValue() : given.doubleValue());
        }
        return exact(given, !isFloating(number)).compareTo(exact(number, false)) == 0;
    }

    private static BigDecimal exact(Number number, boolean asWritten) {
        return isFloating(number) && !asWritten
                ? new BigDecimal(number.doubleValue())
                : new BigDecimal(number.toString());
    }

    private static boolean isFloating(Number number) {
        return number instanceof Double || number instanceof Float;
    }

    private static Collection<?> items(@Nullable Object value) {
        return value instanceof Collection<?> items
                ? items
                : ObjectUtils.isArray(value) ? Arrays.asList(ObjectUtils.toObjectArray(value)) : List.of();
    }

    private static String join(String path, @Nullable Object name) {
        return path.isEmpty() ? String.valueOf(name) : path + "." + name;
    }
}
