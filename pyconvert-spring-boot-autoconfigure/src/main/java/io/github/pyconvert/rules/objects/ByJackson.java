package io.github.pyconvert.rules.objects;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.Jackson;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.ResolvedTarget;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Has Jackson make a class, or one of its properties, from a plain copy of the value. */
final class ByJackson {

    private ByJackson() {}

    /** {@code null} if the target has nothing that only Jackson can follow. */
    static @Nullable PyConversion whole(PyTarget target) {
        JacksonWork work = JacksonWork.of(target.type(), false);
        PyTarget copy = ((ResolvedTarget) target).plainCopy();
        return !work.isNeeded()
                ? null
                : (value, context) -> {
                    Object plain = context.convert(value, copy);
                    Object made;
                    Object written;
                    try {
                        made = work.mapper().read(plain, typeOf(target));
                        written = made != null && !work.custom() ? work.mapper().write(made) : null;
                    } catch (IOException | RuntimeException e) {
                        throw context.refusal(work.failure(), e);
                    }
                    JacksonChecks.requireSameValues(plain, written, "", context);
                    JacksonChecks.requireConstraints(made, target, "", context);
                    return made;
                };
    }

    /** As {@link #whole}, but it declines, so that the refusal has the other rules' reasons too. */
    static @Nullable PyConversion lastResort(PyTarget target) {
        JacksonWork work = JacksonWork.of(target.type(), false);
        PyConversion jackson = work.custom() || work.annotations().contains("JsonFormat") ? whole(target) : null;
        return jackson == null
                ? null
                : (value, context) -> {
                    try {
                        return jackson.convert(value, context);
                    } catch (PyConversionException e) {
                        if (!e.isRefusal()) {
                            throw e;
                        }
                        return context.decline(e.getReason());
                    }
                };
    }

    /**
     * Where Jackson's annotations do not decide, a class's deserializer takes only what the usual conversion would refuse,
     * or would drop keys of.
     */
    static PyConversion behind(PyConversion usual, PyReader unknown, PyTarget target) {
        PyConversion jackson = JacksonWork.of(target.type(), false).custom() ? whole(target) : null;
        return jackson == null
                ? usual
                : (value, context) -> context.read(value, unknown).has(0)
                        ? firstThatTakes(() -> jackson.convert(value, context), () -> usual.convert(value, context))
                        : firstThatTakes(() -> usual.convert(value, context), () -> jackson.convert(value, context));
    }

    /** How a property's value is converted, or {@code null} if its annotations have no say in that. */
    static @Nullable Part part(PyTarget owner, Slot slot) {
        JacksonWork work = JacksonWork.of(slot.property(), false);
        if (!owner.options().jacksonAnnotations()) {
            return !work.custom() && !work.annotations().contains("JsonFormat")
                    ? null
                    : (parts, part, name, context) -> firstThatTakes(
                            () -> parts.convert(part, slot.target(), name),
                            () -> work.custom() || isSpelt(parts.get(part), slot, context)
                                    ? read(work, owner, slot, parts, part, name, context)
                                    : parts.convert(part, slot.target(), name));
        }
        String nulls = Jackson.nulls(slot.property());
        if (!work.isNeeded() && !List.of("SKIP", "FAIL", "AS_EMPTY").contains(nulls)) {
            return null;
        }
        JacksonWork forNulls = work.isNeeded() ? work : JacksonWork.asking("JsonSetter");
        return (parts, part, name, context) -> {
            PyType type = parts.get(part).type();
            if (type.isA("builtins:NoneType")) {
                return switch (nulls) {
                    case "SKIP" -> ToObject.absent(slot, parts.get(part), context);
                    case "FAIL", "AS_EMPTY" -> read(forNulls, owner, slot, parts, part, name, context);
                    default -> parts.convert(part, slot.target(), name);
                };
            }
            boolean usual = !work.isNeeded()
                    || (work.annotations().equals(List.of("JsonFormat")) && !isSpelt(parts.get(part), slot, context));
            return usual
                    ? parts.convert(part, slot.target(), name)
                    : read(work, owner, slot, parts, part, name, context);
        };
    }

    /**
     * Whether a value is as {@code @JsonFormat} says that the property is written. A real date is not, and needs no format.
     * The rules read numbers and ISO 8601 more exactly than Jackson does.
     */
    private static boolean isSpelt(Py value, Slot slot, PyContext context) {
        PyTarget target = slot.target();
        boolean pattern = !Jackson.format(slot.property(), "pattern").isEmpty();
        boolean numbers = !pattern && Jackson.format(slot.property(), "shape").matches("NUMBER.*|ARRAY");
        boolean readAlike = Number.class.isAssignableFrom(target.boxedType())
                || !(pattern || numbers || Jackson.changesFeatures(slot.property()));
        return !(readAlike && target.options().text())
                && isMadeOf(
                        context.attempt(value, ((ResolvedTarget) target).plainCopy())
                                .value(),
                        numbers);
    }

    /** Whether it has nothing but text, and perhaps numbers. */
    private static boolean isMadeOf(@Nullable Object plain, boolean numbers) {
        if (plain instanceof Collection<?> items) {
            return items.stream().filter(Objects::nonNull).allMatch(item -> isMadeOf(item, numbers));
        }
        return plain instanceof Map<?, ?> map
                ? isMadeOf(map.values(), numbers)
                : plain instanceof String || (numbers && plain instanceof Number);
    }

    private static @Nullable Object read(
            JacksonWork work, PyTarget owner, Slot slot, PyParts parts, int part, String name, PyContext context) {
        Object plain = parts.convert(part, ((ResolvedTarget) owner).plainCopy(), name);
        Object made;
        try {
            made = work.mapper().read(plain, typeOf(owner), slot.property());
        } catch (IOException | RuntimeException e) {
            PyConversionException whole = context.refusal(work.failure(), e);
            throw context.refusalAt(name, whole.getReason());
        }
        // A field may hold what its getter gives in an Optional.
        made = made != null && !slot.target().boxedType().isInstance(made) ? Optionals.unwrap(made) : made;
        if (!work.custom()) {
            JacksonChecks.requireSameValues(plain, made, name, context);
            JacksonChecks.requireSameDay(plain, made, Jackson.format(slot.property(), "pattern"), name, context);
        }
        context.check(made, slot.target(), name);
        JacksonChecks.requireConstraints(made, slot.target(), name, context);
        return made;
    }

    /** If both refuse, the first one's reason counts. */
    private static @Nullable Object firstThatTakes(Callable<@Nullable Object> first, Callable<@Nullable Object> second)
            throws Exception {
        try {
            return first.call();
        } catch (PyConversionException refusal) {
            if (!refusal.isRefusal()) {
                throw refusal;
            }
            try {
                return second.call();
            } catch (PyConversionException again) {
                refusal.addSuppressed(again);
                throw refusal;
            }
        }
    }

    private static Type typeOf(PyTarget target) {
        return target.descriptor().getResolvableType().getType();
    }

    interface Part {
        @Nullable
        Object convert(PyParts parts, int part, String name, PyContext context) throws Exception;
    }
}
