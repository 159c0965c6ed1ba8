package io.github.pyconvert.rules.objects;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.model.AvroRecords;
import io.github.pyconvert.model.Calls;
import io.github.pyconvert.model.Construction;
import io.github.pyconvert.model.Construction.Way;
import io.github.pyconvert.model.KotlinValues;
import io.github.pyconvert.model.Libraries;
import io.github.pyconvert.model.Nullness;
import io.github.pyconvert.model.Property;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Carries out a {@link Construction}. Each value is stored, or the whole is refused. */
final class Assembly {

    /** In place of a value for which the class has a default. */
    static final Object ABSENT = new Object();

    private final Construction construction;
    private final Slot[] slots;
    private final int arguments;

    private final boolean avro;

    /** Whether some value is of a Kotlin value class. */
    private final boolean unboxes;

    /** The constructor, if the values are just its arguments. */
    private final @Nullable Constructor<?> direct;

    /** Whether a slot's own initial value may break a constraint. */
    private final boolean[] checked;

    private final @Nullable MethodChain builderMethods;
    private final @Nullable MethodChain setters;

    /** Whether there is more to do once the methods have been called. */
    private final boolean finishes;

    Assembly(Construction construction, Slot[] slots) {
        this.construction = construction;
        this.slots = slots;
        this.arguments = construction.creator().getParameterCount();
        this.avro =
                arguments == 0 && Libraries.isAvroRecord(construction.creator().getDeclaringClass());
        this.unboxes = Arrays.stream(slots)
                .anyMatch(slot -> KotlinValues.isValueClass(slot.target().type()));
        this.direct = arguments == slots.length
                        && construction.withDefaults() == null
                        && !unboxes
                        && construction.creator() instanceof Constructor<?> only
                ? only
                : null;
        this.checked = new boolean[slots.length];
        for (int i = 0; i < slots.length; i++) {
            checked[i] = slots[i].input().way() != Way.COMPUTED
                    && slots[i].property().isReadable()
                    && !slots[i].property().spellings().isEmpty()
                    && slots[i].target().annotations().stream().anyMatch(each -> !(each instanceof Nullness.NeverNull));
        }
        this.builderMethods = MethodChain.of(slots, Way.BUILDER);
        this.setters = MethodChain.of(slots, Way.SETTER);
        this.finishes = IntStream.range(0, slots.length)
                .anyMatch(i -> checked[i] || slots[i].input().way().compareTo(Way.FIELD) >= 0);
    }

    @Nullable
    Constructor<?> direct() {
        return direct;
    }

    /** @param values one for each slot */
    Object build(@Nullable Object[] values, PyContext context) throws ReflectiveOperationException {
        try {
            if (direct != null) {
                return direct.newInstance(values);
            }
            @Nullable Object[] passed = unboxes ? unboxed(values) : values;
            Object instance = create(passed, context);
            if (setters != null) {
                setters.apply(instance, passed);
            }
            return finishes ? finish(instance, values, context) : instance;
        } catch (InvocationTargetException e) {
            throw rejected(e, context);
        }
    }

    /** The values as the creator and the setters take them. */
    private @Nullable Object[] unboxed(@Nullable Object[] given) throws ReflectiveOperationException {
        @Nullable Object[] values = given.clone();
        for (int i = 0; i < slots.length; i++) {
            Method setter =
                    slots[i].input().way() == Way.SETTER ? slots[i].input().method() : null;
            if (i < arguments) {
                values[i] = KotlinValues.unboxedFor(construction.creator().getParameterTypes()[i], given[i]);
            } else if (setter != null
                    && given[i] != ABSENT
                    && slots[i].property().isUnboxed()) {
                values[i] = KotlinValues.unboxedFor(setter.getParameterTypes()[0], given[i]);
            }
        }
        return values;
    }

    private Object create(@Nullable Object[] values, PyContext context) throws ReflectiveOperationException {
        Constructor<?> withDefaults = construction.withDefaults();
        Object made = withDefaults != null
                ? withDefaults.newInstance(masked(values, withDefaults.getParameterTypes()))
                : Calls.create(construction.creator(), Arrays.copyOf(values, arguments));
        Method build = construction.build();
        if (builderMethods != null) {
            made = builderMethods.apply(requireNonNull(made), values);
        }
        Object instance = build != null ? build.invoke(made) : made;
        if (instance == null) {
            throw context.refusal("its creator gave null", null);
        } else if (avro) {
            AvroRecords.fillDefaults(
                    instance,
                    IntStream.range(0, slots.length)
                            .filter(i -> values[i] == ABSENT)
                            .mapToObj(i -> slots[i].property().javaName())
                            .toList());
        }
        return instance;
    }

    private @Nullable Object[] masked(@Nullable Object[] values, Class<?>[] types) {
        @Nullable Object[] all = new Object[types.length];
        int[] masks = new int[types.length - arguments - 1];
        for (int i = 0; i < arguments; i++) {
            all[i] = values[i] == ABSENT ? Calls.zero(types[i]) : values[i];
            masks[i / Integer.SIZE] |= values[i] == ABSENT ? 1 << (i % Integer.SIZE) : 0;
        }
        for (int i = 0; i < masks.length; i++) {
            all[arguments + i] = masks[i];
        }
        return all;
    }

    private Object finish(Object instance, @Nullable Object[] values, PyContext context)
            throws ReflectiveOperationException {
        for (int i = arguments; i < slots.length; i++) {
            if (values[i] != ABSENT) {
                store(slots[i], instance, values[i]);
            }
        }
        for (int i = 0; i < slots.length; i++) {
            Property property = slots[i].property();
            Way way = slots[i].input().way();
            if (values[i] == ABSENT) {
                if (checked[i]) {
                    context.check(initial(slots[i], instance), slots[i].target(), property.pythonName());
                }
            } else if (way.compareTo(Way.FIELD) >= 0 && !Sameness.same(read(property, instance), values[i])) {
                throw context.refusalAt(
                        property.pythonName(),
                        instance.getClass().getSimpleName()
                                + " has no way to store it, and gives another value for it");
            }
        }
        return instance;
    }

    private static void store(Slot slot, Object instance, @Nullable Object value) throws ReflectiveOperationException {
        Field field = slot.property().field();
        switch (slot.input().way()) {
            case FIELD -> requireNonNull(field).set(instance, value);
            case CONTENTS -> {
                Object present = initial(slot, instance);
                if (!Sameness.same(present, value) && !fill(present, value) && field != null) {
                    field.set(instance, value);
                }
            }
            default -> {}
        }
    }

    /** Only an empty container is filled: one with contents may be shared, or a view of something else. */
    @SuppressWarnings("unchecked")
    private static boolean fill(@Nullable Object present, @Nullable Object value) {
        try {
            if (present instanceof Collection<?> items && items.isEmpty() && value instanceof Collection<?> given) {
                return ((Collection<Object>) items).addAll(given);
            } else if (present instanceof Map<?, ?> map && map.isEmpty() && value instanceof Map<?, ?> given) {
                ((Map<Object, Object>) map).putAll(given);
                return true;
            }
            return false;
        } catch (UnsupportedOperationException immutable) {
            return false;
        } catch (NullPointerException | ClassCastException | IllegalArgumentException | IllegalStateException refused) {
            // What is missing from it shows when it is read back.
            return true;
        }
    }

    /** As the slot's target has it, which is the field's type unless there is a setter. */
    private static @Nullable Object initial(Slot slot, Object instance) throws ReflectiveOperationException {
        Field field = slot.property().field();
        return field != null && slot.property().setter() == null
                ? field.get(instance)
                : read(slot.property(), instance);
    }

    private static @Nullable Object read(Property property, Object instance) throws ReflectiveOperationException {
        Method getter = property.getter();
        return getter != null ? property.boxed(getter.invoke(instance)) : property.read(instance);
    }

    /** A constructor or setter that throws is checking its input, so the value is at fault and not the rule. */
    static PyConversionException rejected(InvocationTargetException thrown, PyContext context) {
        if (thrown.getCause() instanceof Error error) {
            throw error;
        }
        return context.refusal(context.target().type().getSimpleName() + " rejected it", thrown.getCause());
    }
}
