package io.github.pyconvert.rules.objects;

import io.github.pyconvert.PyDefault;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.value.internal.Property;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A record component or a writable property, and where its value is found among a reader's parts.
 *
 * @param firstPart the part for its first spelling; those for the others follow
 */
record Slot(
        Property property,
        PyTarget target,
        int firstPart,
        @Nullable PyReader fallback) {

    static List<Slot> of(PyTarget whole) {
        List<Slot> slots = new ArrayList<>();
        int part = 0;
        for (Property property : Property.of(whole.type())) {
            if (whole.type().isRecord() || property.setter() != null) {
                PyDefault literal = property.annotation(PyDefault.class);
                PyReader fallback = literal != null ? PyReader.of("_pyconvert.fields:default", literal.value()) : null;
                slots.add(new Slot(property, property.target(whole), part, fallback));
                part += property.spellings().size();
            }
        }
        return slots;
    }

    /** The reader whose parts these slots number. */
    static PyReader reader(List<Slot> slots, boolean mapping) {
        return PyReader.of(mapping ? "_pyconvert.fields:keys" : "_pyconvert.fields:attributes", spellings(slots));
    }

    static List<List<String>> spellings(List<Slot> slots) {
        return slots.stream().map(slot -> slot.property.spellings()).toList();
    }

    /** The part that holds the value, or -1. */
    int find(PyParts parts) {
        int end = firstPart + property.spellings().size();
        for (int part = firstPart; part < end; part++) {
            if (parts.has(part)) {
                return part;
            }
        }
        return -1;
    }

    String nameOf(int part) {
        return property.spellings().get(part - firstPart);
    }

    boolean mayBeAbsent() {
        return fallback != null || target.isNullable() || Conditions.isOptional(target);
    }

    /** What a record gets for an absent component that has no default. */
    @Nullable
    Object empty() {
        Class<?> type = target.type();
        if (type == Optional.class) {
            return Optional.empty();
        } else if (type == OptionalInt.class) {
            return OptionalInt.empty();
        } else if (type == OptionalLong.class) {
            return OptionalLong.empty();
        }
        return type == OptionalDouble.class ? OptionalDouble.empty() : null;
    }
}
