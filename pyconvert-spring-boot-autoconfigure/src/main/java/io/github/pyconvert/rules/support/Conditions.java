package io.github.pyconvert.rules.support;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.model.Optionals;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.function.BiPredicate;
import java.util.stream.BaseStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;

/** Conditions on a rule's target. */
public final class Conditions {

    private Conditions() {}

    public static BiPredicate<PyType, PyTarget> inMode(PyOptions.Untyped mode) {
        return (type, target) -> target.untyped() == mode;
    }

    public static BiPredicate<PyType, PyTarget> targetIs(Class<?> wanted) {
        return (type, target) -> target.boxedType() == wanted;
    }

    /** Whether the target is made of an iterable's items, copied or lazily. A view is not. */
    public static boolean holdsItems(PyTarget target) {
        Class<?> type = target.type();
        return wantsContent(target)
                && (type.isArray()
                        || Stream.of(Collection.class, Iterator.class, BaseStream.class, Map.Entry.class)
                                .anyMatch(kind -> kind.isAssignableFrom(type))
                        || type == Iterable.class);
    }

    public static boolean isFloating(PyTarget target) {
        Class<?> type = target.boxedType();
        return type == Double.class || type == Float.class || type == Complex.class;
    }

    /**
     * Whether the target asks for what a value amounts to, so that a rule may hand over something simpler in its place.
     * The other targets want the object itself, or ask the rules about it again.
     */
    public static boolean wantsContent(PyTarget target) {
        Class<?> type = target.type();
        boolean handle = type == Object.class || type == Py.class || type == AutoCloseable.class;
        return !handle
                && !PyWrapper.class.isAssignableFrom(type)
                && !Optionals.isOptional(target)
                && target.members().isEmpty();
    }
}
