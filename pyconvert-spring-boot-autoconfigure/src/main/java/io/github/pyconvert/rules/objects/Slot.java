package io.github.pyconvert.rules.objects;

import io.github.pyconvert.PyDefault;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A record component or a writable property, and where its value is found among a reader's parts.
 *
 * @param firstPart the part for its first spelling; those for the others follow
 * @param endPart the part after that for its last spelling
 */
record Slot(
        Property property,
        PyTarget target,
        int firstPart,
        int endPart,
        @Nullable PyReader fallback) {

    private static final String PY = "_pyconvert.rules.objects:";
    static final String UNKNOWN = PY + "unknown";
    static final PyReader AS_DICT = PyReader.of(PY + "as_dicts");

    static List<Slot> of(PyTarget whole, Predicate<PyTarget> wanted) {
        List<Slot> slots = new ArrayList<>();
        int part = 0;
        for (Property property : Property.writable(whole.type())) {
            PyTarget target = property.target(whole);
            if (wanted.test(target)) {
                PyDefault literal = property.annotation(PyDefault.class);
                PyReader fallback = literal != null ? PyReader.of(PY + "default", literal.value()) : null;
                int end = part + property.spellings().size();
                slots.add(new Slot(property, target, part, end, fallback));
                part = end;
            }
        }
        return slots;
    }

    /** The reader whose parts these slots number. */
    static PyReader reader(List<Slot> slots, boolean mapping) {
        return mapping
                ? PyReader.of(
                        PY + "keys",
                        slots.stream()
                                .flatMap(slot -> slot.property.spellings().stream())
                                .toList())
                : PyReader.of(PY + "attributes", spellings(slots));
    }

    static List<List<String>> spellings(List<Slot> slots) {
        return slots.stream().map(slot -> slot.property.spellings()).toList();
    }

    /** The part that holds the value, or -1. */
    int find(PyParts parts) {
        for (int part = firstPart; part < endPart; part++) {
            if (parts.has(part)) {
                return part;
            }
        }
        return -1;
    }

    boolean mayBeAbsent() {
        return fallback != null || target.isNullable() || Optionals.isOptional(target);
    }
}
