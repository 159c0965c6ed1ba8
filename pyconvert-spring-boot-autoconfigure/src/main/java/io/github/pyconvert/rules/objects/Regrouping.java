package io.github.pyconvert.rules.objects;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Flattening;
import io.github.pyconvert.model.Property;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Follows {@code @JsonUnwrapped} and {@code @JsonAnySetter}. Python sorts a value's keys into a dict that is nested as
 * the class is, which converts as usual, and a dict of the rest.
 *
 * @param restType that of the rest, if there is a method or a field to take it once the object has been built
 */
record Regrouping(
        PyReader reader,
        PyConversion usual,
        @Nullable AccessibleObject anySetter,
        @Nullable PyTarget restType) implements PyConversion {

    /** @param usual builds the target from a mapping */
    static PyConversion of(PyTarget target, boolean mapping, PyConversion usual) {
        Flattening flat = Flattening.of(target);
        boolean jackson = target.options().jacksonAnnotations();
        List<List<Object>> inner = flat.unwrapped().stream()
                .filter(each -> !each.property().spellings().isEmpty())
                .map(each -> describe(each, target))
                .toList();
        Property rest = flat.rest();
        PyReader reader = PyReader.of(
                "_pyconvert.rules.objects.regrouping:regrouped",
                mapping,
                flat.ownNames(jackson),
                inner,
                flat.takesAny(),
                flat.takesAny() && mapping ? Flattening.spellings(target) : List.of(),
                rest != null ? rest.spellings() : List.of(),
                jackson);
        return new Regrouping(reader, usual, flat.anySetter(), restType(flat.anySetter(), target));
    }

    /** As {@code Inner} in {@code regrouping.py}. */
    private static List<Object> describe(Flattening.Unwrapped unwrapped, PyTarget whole) {
        PyTarget content = unwrapped.content(whole);
        boolean known = Property.hasParts(content.type());
        return List.of(
                unwrapped.property().spellings(),
                unwrapped.prefix(),
                unwrapped.suffix(),
                !known
                        ? List.of()
                        : Stream.concat(
                                        Flattening.spellings(content).stream().flatMap(List::stream),
                                        Flattening.of(content).ownNames(true).stream())
                                .toList(),
                !known || Flattening.of(content).takesAny(),
                ClassModel.of(whole).stored().stream()
                        .anyMatch(input -> input.property()
                                        .javaName()
                                        .equals(unwrapped.property().javaName())
                                && input.isRequired(input.property().target(whole))));
    }

    private static @Nullable PyTarget restType(@Nullable AccessibleObject anySetter, PyTarget whole) {
        if (anySetter instanceof Method method && method.getParameterCount() == 2) {
            return whole.of(
                    Map.class,
                    Stream.of(method.getAnnotatedParameterTypes())
                            .map(type -> whole.resolve(type, method.getDeclaringClass(), List.of()))
                            .map(type -> type.type().isPrimitive() ? type.of(type.boxedType()) : type)
                            .toArray(PyTarget[]::new));
        }
        return anySetter instanceof Field field
                ? whole.resolve(field.getAnnotatedType(), field.getDeclaringClass(), List.of())
                : null;
    }

    @Override
    @SuppressWarnings("unchecked")
    public @Nullable Object convert(Py value, PyContext context) throws Exception {
        PyParts parts = context.read(value, reader);
        if (!parts.has(0)) {
            return context.decline("it has none of the attributes");
        }
        Object made = usual.convert(parts.get(0), context);
        if (!parts.has(1) || !context.target().type().isInstance(made)) {
            return made;
        }
        if (restType == null || !(context.convert(parts.get(1), restType) instanceof Map<?, ?> rest)) {
            throw context.refusal("its @JsonAnySetter takes neither a key and a value nor a Map", null);
        }
        if (anySetter instanceof Field field) {
            if (field.get(made) instanceof Map<?, ?> present) {
                ((Map<Object, Object>) present).putAll(rest);
            } else {
                field.set(made, rest);
            }
            return made;
        }
        try {
            for (Map.Entry<?, ?> entry : rest.entrySet()) {
                ((Method) requireNonNull(anySetter)).invoke(made, entry.getKey(), entry.getValue());
            }
        } catch (InvocationTargetException e) {
            throw Assembly.rejected(e, context);
        }
        return made;
    }
}
