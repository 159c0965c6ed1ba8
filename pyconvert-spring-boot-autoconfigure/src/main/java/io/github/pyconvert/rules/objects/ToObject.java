package io.github.pyconvert.rules.objects;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.rules.containers.ContainerRules;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Builds a record or a JavaBean from the parts of a Python value. */
final class ToObject {

    private final Slot[] slots;
    private final String[] partNames;
    private final Constructor<?> constructor;
    private final boolean isRecord;

    private ToObject(PyTarget target) {
        this.slots = Slot.of(target, part -> true).toArray(Slot[]::new);
        this.partNames =
                Slot.spellings(List.of(slots)).stream().flatMap(List::stream).toArray(String[]::new);
        this.isRecord = target.type().isRecord();
        Class<?>[] parameters = isRecord
                ? Arrays.stream(target.type().getRecordComponents())
                        .map(RecordComponent::getType)
                        .toArray(Class<?>[]::new)
                : new Class<?>[0];
        try {
            this.constructor = ReflectionUtils.accessibleConstructor(target.type(), parameters);
        } catch (NoSuchMethodException e) {
            throw new IllegalStateException(e);
        }
    }

    static @Nullable PyConversion byName(PyType type, PyTarget target) {
        if (!Property.hasParts(target.type())) {
            return null;
        }
        ToObject builder = new ToObject(target);
        boolean mapping = type.isA("collections.abc:Mapping");
        PyReader reader = Slot.reader(List.of(builder.slots), mapping);
        PyReader unknown = target.options().unknownKeys() == PyOptions.UnknownKeys.FAIL
                ? PyReader.of(Slot.UNKNOWN, Slot.spellings(List.of(builder.slots)), mapping)
                : null;
        return (value, context) -> builder.byName(value, context, context.read(value, reader), mapping, unknown);
    }

    static @Nullable PyConversion byPosition(PyType type, PyTarget target) {
        if (!Property.hasParts(target.type())) {
            return null;
        }
        ToObject builder = new ToObject(target);
        PyReader reader = ContainerRules.positions(builder.slots.length);
        return (value, context) -> builder.byPosition(context, context.read(value, reader));
    }

    private Object byName(Py value, PyContext context, PyParts parts, boolean mapping, @Nullable PyReader unknown)
            throws ReflectiveOperationException {
        String lack = lack(parts, mapping);
        if (lack != null) {
            return context.decline(lack);
        }
        if (unknown != null && context.read(value, unknown).has(0)) {
            throw context.refusalAt(
                    context.read(value, unknown).getString(0),
                    "no such " + (isRecord ? "component" : "property") + " (pyconvert.cast.unknown-keys)");
        }
        @Nullable Object[] values = new Object[slots.length];
        for (int i = 0; i < slots.length; i++) {
            Slot slot = slots[i];
            PyReader fallback = slot.fallback();
            int part = slot.find(parts);
            if (part >= 0) {
                values[i] = parts.convert(part, slot.target(), partNames[part]);
            } else if (fallback != null) {
                values[i] = context.read(value, fallback)
                        .convert(0, slot.target(), slot.property().pythonName());
            } else if (isRecord) {
                values[i] = Optionals.wrap(slot.target().type(), null);
                context.check(values[i], slot.target(), slot.property().pythonName());
            }
        }
        try {
            return isRecord ? constructor.newInstance(values) : bean(values, parts, context);
        } catch (InvocationTargetException e) {
            throw rejected(e, context);
        }
    }

    private Object byPosition(PyContext context, PyParts parts) throws ReflectiveOperationException {
        if (parts.getLong(0) != slots.length) {
            return context.decline(
                    "it has " + parts.getLong(0) + " items, and the record " + slots.length + " components");
        }
        @Nullable Object[] values = new Object[slots.length];
        for (int i = 0; i < slots.length; i++) {
            values[i] = parts.convert(i + 1, slots[i].target(), i);
        }
        try {
            return constructor.newInstance(values);
        } catch (InvocationTargetException e) {
            throw rejected(e, context);
        }
    }

    /** Why the value will not do without its absent parts, or {@code null} if it will. */
    private @Nullable String lack(PyParts parts, boolean mapping) {
        int present = 0;
        boolean lacking = false;
        for (Slot slot : slots) {
            if (slot.find(parts) >= 0) {
                present++;
            } else {
                lacking |= isRecord && !slot.mayBeAbsent();
            }
        }
        if (!mapping && present == 0 && slots.length > 0) {
            return "it has none of the attributes " + names(slot -> true);
        }
        return lacking ? "it lacks " + names(slot -> slot.find(parts) < 0 && !slot.mayBeAbsent()) : null;
    }

    private String names(Predicate<Slot> chosen) {
        return Arrays.stream(slots)
                .filter(chosen)
                .map(Slot::property)
                .map(p -> "'" + p.pythonName() + "'"
                        + (p.spellings().get(0).equals(p.pythonName()) ? "" : " (or '" + p.javaName() + "')"))
                .collect(Collectors.joining(", "));
    }

    private Object bean(@Nullable Object[] values, PyParts parts, PyContext context)
            throws ReflectiveOperationException {
        Object bean = constructor.newInstance();
        for (int i = 0; i < slots.length; i++) {
            Property property = slots[i].property();
            Method getter = property.getter();
            if (slots[i].find(parts) >= 0 || slots[i].fallback() != null) {
                requireNonNull(property.setter()).invoke(bean, values[i]);
            } else if (getter != null && !slots[i].target().annotations().isEmpty()) {
                context.check(getter.invoke(bean), slots[i].target(), property.pythonName());
            }
        }
        return bean;
    }

    /** A constructor or setter that throws is checking its input, so the value is at fault and not the rule. */
    private static PyConversionException rejected(InvocationTargetException thrown, PyContext context) {
        if (thrown.getCause() instanceof Error error) {
            throw error;
        }
        return context.refusal(context.target().type().getSimpleName() + " rejected it", thrown.getCause());
    }
}
