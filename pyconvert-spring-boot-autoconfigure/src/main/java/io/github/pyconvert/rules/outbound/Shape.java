package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.model.Proxies;
import io.github.pyconvert.model.Subtypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The properties of a class that go to Python, under their Python names.
 *
 * @param omissions one for each property, or none unless Jackson's annotations decide
 * @param tag the entry that tells the class from its siblings
 * @param fault why the class cannot be sent
 */
@SuppressWarnings("ArrayRecordComponent") // Walked for every value.
record Shape(
        ClassModel model,
        List<Property> properties,
        List<String> names,
        Property[] parts,
        List<Omissions> omissions,
        Map.@Nullable Entry<String, String> tag,
        @Nullable String fault) {

    private static final ClassValue<Shape> USUAL = cache(false);
    private static final ClassValue<Shape> BY_JACKSON = cache(true);

    static Shape of(Class<?> type, Context context) {
        Shape shape = (context.options().jacksonAnnotations() ? BY_JACKSON : USUAL).get(type);
        if (shape.fault != null) {
            throw context.refusal(shape.fault);
        }
        shape.model.warnOfExposed();
        return shape;
    }

    List<@Nullable Object> values(Object source) {
        @Nullable Object[] values = new Object[parts.length];
        for (int i = 0; i < parts.length; i++) {
            values[i] = parts[i].read(source);
        }
        return Arrays.asList(values);
    }

    /** What stands for an object: its dict, or its {@code @JsonValue} where Jackson's annotations decide. */
    static @Nullable Object form(Object source, Context context) {
        return hinted(source, Hint.ANY, context);
    }

    /** As {@link #form}, with the {@code null}s that the hinted class would otherwise replace. */
    static @Nullable Object hinted(Object source, Hint hint, Context context) {
        Shape shape = of(source.getClass(), context);
        if (shape.model.jsonValue() != null && context.options().jacksonAnnotations()) {
            return shape.model.valueOf(source);
        }
        return shape.entries(source, List.of(), hint, context);
    }

    static ToPython dict(Object source, Context context) {
        return dict(source, List.of(), context);
    }

    static ToPython dict(Object source, List<String> without, Context context) {
        Object loaded = Proxies.loaded(source);
        return of(loaded.getClass(), context).entries(loaded, without, Hint.ANY, context);
    }

    /** A JavaBean's {@code null}s are left out, so that Python's defaults apply, unless all arguments are data. */
    private ToPython entries(Object source, List<String> without, Hint hint, Context context) {
        List<@Nullable Object> values = values(source);
        boolean nulls = !model.isBean() || context.options().arguments() == PyOptions.Arguments.DATA;
        if (nulls && omissions.isEmpty() && tag == null) {
            return new SendAs.Fields(names, values);
        }
        List<String> keys = new ArrayList<>();
        List<@Nullable Object> kept = new ArrayList<>();
        if (tag != null) {
            keys.add(tag.getKey());
            kept.add(tag.getValue());
        }
        for (int i = 0; i < values.size(); i++) {
            Object value = values.get(i);
            Omissions own = omissions.isEmpty() ? null : omissions.get(i);
            boolean skipped = own != null
                    && (own.skips(value) || without.contains(names.get(i)) || without.contains(parts[i].javaName()));
            if ((nulls || value != null || hint.keepsNone(names.get(i))) && !skipped) {
                keys.add(names.get(i));
                kept.add(own != null ? own.trim(value, context) : value);
            }
        }
        return new SendAs.Fields(keys, kept);
    }

    private static ClassValue<Shape> cache(boolean jackson) {
        return new ClassValue<>() {
            @Override
            protected Shape computeValue(Class<?> type) {
                ClassModel model = ClassModel.of(type, jackson);
                return create(
                        model,
                        model.properties().stream().filter(Property::sent).toList(),
                        jackson);
            }
        };
    }

    private static Shape create(ClassModel model, List<Property> sent, boolean jackson) {
        List<String> names = sent.stream().map(Property::pythonName).toList();
        Subtypes family = jackson ? model.subtypes() : null;
        String tag = family != null && !names.contains(family.key()) ? family.tagOf(model.type()) : null;
        return new Shape(
                model,
                sent,
                names,
                sent.toArray(Property[]::new),
                jackson
                        ? sent.stream()
                                .map(property -> Omissions.of(model.type(), property))
                                .toList()
                        : List.of(),
                family != null && tag != null ? Map.entry(family.key(), tag) : null,
                Set.copyOf(names).size() < names.size()
                        ? "two properties of " + model.type().getSimpleName() + " have the same Python name"
                        : family != null ? family.unsupported() : null);
    }
}
