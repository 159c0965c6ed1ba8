package io.github.pyconvert.rules.objects;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.model.Subtypes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Picks the subclass that a value's tag names. Where that is the target itself, the other rules build it. */
record ToSubtype(
        Subtypes family,
        Map<Class<?>, PyTarget> below,
        PyReader reader,
        @Nullable PyTarget named) implements PyConversion {

    static @Nullable PyConversion of(PyType type, PyTarget target) {
        Subtypes family =
                ClassModel.isCandidate(target.type()) ? ClassModel.of(target).subtypes() : null;
        if (family == null || JacksonWork.decides(target)) {
            return null;
        }
        Map<Class<?>, PyTarget> below = new LinkedHashMap<>();
        Stream.concat(family.byTag().values().stream(), Stream.ofNullable(family.fallback()))
                .filter(member -> member != target.type() && target.type().isAssignableFrom(member))
                .forEach(member -> below.put(member, ((ResolvedTarget) target).subtype(member)));
        String unsupported = family.unsupported();
        if (unsupported != null) {
            return below.isEmpty() || !target.members().isEmpty()
                    ? null
                    : (value, context) -> {
                        throw context.refusal(unsupported, null);
                    };
        }
        PyTarget named = below.values().stream()
                .filter(member -> member.type().getSimpleName().equals(type.simpleName()))
                .findFirst()
                .orElse(null);
        return new ToSubtype(
                family, below, Slot.reader(List.of(List.of(family.key())), type.isA("collections.abc:Mapping")), named);
    }

    @Override
    public @Nullable Object convert(Py value, PyContext context) {
        PyTarget target = context.target();
        PyParts parts = context.read(value, reader);
        String tag = parts.has(0) ? (String) parts.convert(0, target.of(String.class), family.key()) : null;
        Class<?> tagged = tag != null ? family.byTag().get(tag) : null;
        Class<?> chosen = tagged != null ? tagged : tag == null && named != null ? named.type() : family.fallback();
        PyTarget member = below.get(chosen);
        if (member != null) {
            return context.convert(value, member);
        } else if (chosen == target.type() || (chosen == null && below.isEmpty())) {
            return context.decline();
        }
        List<String> tags = family.byTag().entrySet().stream()
                .filter(each -> target.type().isAssignableFrom(each.getValue()) && Property.hasParts(each.getValue()))
                .map(Map.Entry::getKey)
                .toList();
        String reason = tag == null
                ? "it lacks the tag '" + family.key() + "', one of " + tags
                : "its '" + family.key() + "' is not one of " + tags;
        // A sealed type has other ways to tell, and a concrete one may be meant itself.
        if (chosen == null
                && (tag == null || !target.members().isEmpty())
                && !target.options().jacksonAnnotations()) {
            return context.decline(reason);
        }
        throw context.refusal(reason, null);
    }
}
