package io.github.pyconvert.rules.objects;

import io.github.pyconvert.PyDefault;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.Construction;
import io.github.pyconvert.model.Construction.Input;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.model.Recipe;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One input of a class, and where its value is found among a reader's parts.
 *
 * @param firstPart the part for its first spelling; those for the others follow
 * @param endPart the part after that for its last spelling
 */
record Slot(
        Input input,
        PyTarget target,
        int firstPart,
        int endPart,
        @Nullable PyReader fallback,
        boolean required) {

    private static final String PY = "_pyconvert.rules.objects.parts:";

    static final String UNKNOWN = PY + "unknown";
    static final PyReader AS_DICT = PyReader.of(PY + "as_dicts");
    static final PyReader AS_TEXT = PyReader.of(PY + "as_texts");

    static List<Slot> of(PyTarget whole, List<Input> inputs, Predicate<PyTarget> wanted) {
        List<Slot> slots = new ArrayList<>();
        int part = 0;
        for (Input input : inputs) {
            Property property = input.property();
            PyTarget target = property.target(whole);
            if (wanted.test(target)) {
                PyDefault literal = property.annotation(PyDefault.class);
                PyReader fallback = literal != null ? PyReader.of(PY + "default", literal.value()) : null;
                int end = part + property.spellings().size();
                slots.add(new Slot(input, target, part, end, fallback, input.isRequired(target)));
                part = end;
            }
        }
        return slots;
    }

    /** The reader with a part for each spelling in each group. */
    static PyReader reader(List<List<String>> groups, boolean mapping) {
        return mapping
                ? PyReader.of(PY + "keys", groups.stream().flatMap(List::stream).toList())
                : PyReader.of(PY + "attributes", groups);
    }

    static List<List<String>> spellings(List<Slot> slots) {
        return slots.stream().map(slot -> slot.property().spellings()).toList();
    }

    Property property() {
        return input.property();
    }

    /** @param usual whether its target alone says how it converts */
    Recipe.Argument argument(boolean usual) {
        return new Recipe.Argument(
                target, firstPart, property().spellings(), required, usual && input.way() != Construction.Way.COMPUTED);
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
}
