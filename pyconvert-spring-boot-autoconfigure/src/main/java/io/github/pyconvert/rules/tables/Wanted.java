package io.github.pyconvert.rules.tables;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.Flattening;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.rules.support.Conditions;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.BaseStream;
import java.util.stream.Stream;

/**
 * What a target asks of labelled values, such as a row.
 *
 * @param groups the spellings of each of a class's components
 * @param textKeys whether it is a map with text for keys
 * @param anyValues whether it is a map that takes values of any type, and so labels too
 * @param strict whether a key that no component has is refused
 */
public record Wanted(Kind kind, List<List<String>> groups, boolean textKeys, boolean anyValues, boolean strict) {

    public static Wanted of(PyTarget asked) {
        PyTarget target = content(asked);
        boolean strict = target.options().unknownKeys() == PyOptions.UnknownKeys.FAIL;
        if (Conditions.holdsItems(target)) {
            Kind kind = Map.Entry.class.isAssignableFrom(target.type()) ? Kind.PAIR : Kind.VALUES;
            return new Wanted(kind, List.of(), false, false, strict);
        } else if (JacksonWork.decides(target)) {
            return new Wanted(Kind.MAP, List.of(), true, false, strict);
        } else if (isMap(target)) {
            PyTarget value = target.argument(Map.class, 1);
            boolean any = value.untyped() != null
                    || (Conditions.holdsItems(value) && element(value).untyped() != null);
            return new Wanted(Kind.MAP, List.of(), target.argument(Map.class, 0).type() == String.class, any, strict);
        }
        List<List<String>> groups = Stream.concat(Stream.of(target), target.members().stream())
                .filter(each -> Property.hasParts(each.type()))
                .flatMap(each -> Flattening.spellings(each).stream())
                .distinct()
                .toList();
        // A class that takes any key would get a column twice if that stayed under its label too.
        boolean takesAny = Flattening.isRead(target) && Flattening.of(target).takesAny();
        return new Wanted(
                groups.isEmpty() ? Kind.OTHER : Kind.FIELDS,
                groups,
                false,
                target.untyped() != null,
                strict || takesAny);
    }

    /** What an array, collection, iterator or stream holds. */
    public static PyTarget element(PyTarget target) {
        Class<?> type = target.type();
        if (type.isArray()) {
            return target.component();
        }
        return Stream.of(Iterable.class, Iterator.class, BaseStream.class)
                .filter(kind -> kind.isAssignableFrom(type))
                .findFirst()
                .map(kind -> target.argument(kind, 0))
                .orElseGet(() -> target.of(Object.class));
    }

    /** How many maps are inside each other, starting with this one, each of whose keys is one level of a label. */
    public static int depth(PyTarget target) {
        int depth = 0;
        for (PyTarget map = target; isMap(map) && depth < 32; map = map.argument(Map.class, 1)) {
            PyTarget key = map.argument(Map.class, 0);
            depth++;
            if (Conditions.holdsItems(key) || Property.hasParts(key.type())) {
                break;
            }
        }
        return depth;
    }

    static PyTarget content(PyTarget target) {
        return Optionals.isOptional(target) ? Optionals.content(target) : target;
    }

    static boolean isMap(PyTarget target) {
        return Conditions.wantsContent(target) && Map.class.isAssignableFrom(target.type());
    }

    /** As an argument of a reader. */
    public List<Object> plain() {
        return List.of(kind.name().toLowerCase(Locale.ROOT), groups, textKeys, anyValues, strict);
    }

    public enum Kind {
        /** The values alone, in order. */
        VALUES,
        /** Two values, or a label and a value. */
        PAIR,
        /** The components of a class, by name. */
        FIELDS,
        MAP,
        OTHER
    }
}
