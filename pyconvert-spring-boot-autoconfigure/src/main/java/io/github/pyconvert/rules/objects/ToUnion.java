package io.github.pyconvert.rules.objects;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Literal;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyClass;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Property;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Picks the member of a sealed type that a value is. */
record ToUnion(List<PyTarget> members, List<Tagged> tagged) implements PyConversion {

    static PyConversion of(PyType type, PyTarget target) {
        List<PyTarget> named = named(type, target.members());
        if (named.size() == 1) {
            return (value, context) -> context.convert(value, named.get(0));
        }
        boolean mapping = type.isA("collections.abc:Mapping");
        List<Tagged> tagged = mapping || ObjectRules.hasAttributes(type)
                ? target.members().stream()
                        .flatMap(member -> Tagged.of(member, mapping).stream())
                        .toList()
                : List.of();
        return new ToUnion(target.members(), tagged);
    }

    /** The members for this very class or, failing those, for a class that it extends. */
    private static List<PyTarget> named(PyType type, List<PyTarget> members) {
        List<PyTarget> exact = members.stream()
                .filter(member -> pythonClass(member).isEmpty()
                        ? pythonName(member).equals(type.simpleName())
                        : pythonClass(member).equals(type.name()))
                .toList();
        return !exact.isEmpty()
                ? exact
                : members.stream()
                        .filter(member -> !pythonClass(member).isEmpty() && type.isA(pythonClass(member)))
                        .toList();
    }

    private static String pythonClass(PyTarget member) {
        PyClass named = member.type().getAnnotation(PyClass.class);
        return named != null ? named.value() : "";
    }

    private static String pythonName(PyTarget member) {
        PyName renamed = member.type().getAnnotation(PyName.class);
        return renamed != null ? renamed.value() : member.type().getSimpleName();
    }

    @Override
    public @Nullable Object convert(Py value, PyContext context) {
        List<PyTarget> marked = new ArrayList<>(1);
        for (Tagged candidate : tagged) {
            if (candidate.matches(value, context)) {
                marked.add(candidate.member);
            }
        }
        return marked.size() == 1
                ? context.convert(value, marked.get(0))
                : onlyFit(value, context, marked.isEmpty() ? members : marked);
    }

    private static @Nullable Object onlyFit(Py value, PyContext context, List<PyTarget> candidates) {
        StringJoiner reasons = new StringJoiner("; ");
        Object result = null;
        int fits = 0;
        for (PyTarget member : candidates) {
            PyContext.Attempt attempt = context.attempt(value, member);
            String refusal = attempt.refusal();
            if (refusal == null) {
                result = attempt.value();
                fits++;
            }
            reasons.add(member + (refusal == null ? " fits" : ": " + refusal));
        }
        return fits == 1
                ? result
                : context.decline((fits == 0 ? "no member fits (" : "several members fit (") + reasons + ")");
    }

    /** A member with {@link Literal} components. */
    private record Tagged(PyTarget member, List<Slot> tags, PyReader reader) {

        static Optional<Tagged> of(PyTarget member, boolean mapping) {
            List<Slot> tags = Property.hasParts(member.type())
                    ? Slot.of(member, ClassModel.of(member).stored(), part -> part.annotation(Literal.class) != null)
                    : List.of();
            return tags.isEmpty()
                    ? Optional.empty()
                    : Optional.of(new Tagged(member, tags, Slot.reader(Slot.spellings(tags), mapping)));
        }

        boolean matches(Py value, PyContext context) {
            PyParts parts = context.read(value, reader);
            for (Slot tag : tags) {
                int part = tag.find(parts);
                if (part < 0 || !allows(tag.target(), parts, part, context)) {
                    return false;
                }
            }
            return true;
        }

        private static boolean allows(PyTarget tag, PyParts parts, int part, PyContext context) {
            // The usual tag is plain text, for which a failed attempt would be a costly way to compare.
            if (tag.type() == String.class && parts.scalar(part) instanceof String text) {
                return Arrays.asList(
                                requireNonNull(tag.annotation(Literal.class)).value())
                        .contains(text);
            }
            PyContext.Attempt attempt = context.attempt(parts.get(part), tag);
            return attempt.refusal() == null && attempt.value() != null;
        }
    }
}
