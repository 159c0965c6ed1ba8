package io.github.pyconvert.generator;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** What had no hint that Java could use, and what had to be left out. */
final class Summary {

    private final Map<String, Set<String>> untyped = new TreeMap<>();
    private final Set<String> leftOut = new TreeSet<>();

    void note(TypeMapper mapper, String place, String part) {
        if (mapper.isIncomplete()) {
            note(place, part);
        }
    }

    /** @param part a parameter, a field or an attribute, or {@code the result} */
    void note(String place, String part) {
        untyped.computeIfAbsent(place.replace(':', '.'), key -> new LinkedHashSet<>())
                .add(part);
    }

    void leaveOut(String what) {
        leftOut.add(what.replace(':', '.'));
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(
                untyped.isEmpty()
                        ? "Everything had a hint that Java can use."
                        : "These have no hint that Java can use, in whole or in part. A result is then Py, and a parameter"
                                + " Object:\n");
        untyped.forEach((place, parts) ->
                text.append("\n    ").append(place).append(": ").append(String.join(", ", parts)));
        if (!leftOut.isEmpty()) {
            text.append("\n\nThese are left out:\n");
            leftOut.forEach(each -> text.append("\n    ").append(each));
        }
        return text.toString();
    }
}
