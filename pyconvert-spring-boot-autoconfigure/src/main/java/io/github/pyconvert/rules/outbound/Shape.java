package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.EnumForms;
import io.github.pyconvert.model.Flattening;
import io.github.pyconvert.model.Hint;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.model.Proxies;
import io.github.pyconvert.model.Subtypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The properties of a class that go to Python, under their Python names.
 *
 * @param omissions one for each property, or none unless Jackson's annotations decide
 * @param writers one for each property, or none if no property needs one
 * @param flat what adds keys that are not the properties', if anything does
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
        List<@Nullable PropertyWriter> writers,
        @Nullable Flattening flat,
        Map.@Nullable Entry<String, String> tag,
        @Nullable String fault) {

    static final String SAME_KEY = "@JsonUnwrapped or @JsonAnyGetter gives it a key twice";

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

    /** Whether every instance has these very keys, with values of their declared types. */
    boolean isRegular() {
        return tag == null && flat == null && writers.isEmpty();
    }

    /** The names of the properties that are not unwrapped. */
    List<String> ownNames() {
        return properties.stream()
                .filter(property -> flat == null || flat.unwrapping(property) == null)
                .map(Property::pythonName)
                .toList();
    }

    /** Whether Jackson writes a property, so that its declared type says nothing of its values. */
    boolean isRewritten(int index) {
        return !writers.isEmpty() && writers.get(index) instanceof PropertyWriter.ByJackson;
    }

    /** One for each property. {@code null} where {@link #dict} would leave one out. */
    List<@Nullable Object> values(Object source, Context context) {
        List<@Nullable Object> values = written(source, context);
        if (!writers.isEmpty()) {
            values.replaceAll(value -> value == PropertyWriter.LEFT_OUT ? null : value);
        }
        return values;
    }

    private List<@Nullable Object> written(Object source, Context context) {
        @Nullable Object[] values = new Object[parts.length];
        for (int i = 0; i < parts.length; i++) {
            values[i] = parts[i].read(source);
        }
        for (int i = 0; i < writers.size(); i++) {
            PropertyWriter writer = writers.get(i);
            values[i] = writer != null ? writer.write(values[i], source, context) : values[i];
        }
        return Arrays.asList(values);
    }

    /** Gives the entries that an instance has in place of an unwrapped property. False if the property is not one. */
    boolean unwrap(int index, @Nullable Object held, Context context, BiConsumer<String, @Nullable Object> entry) {
        Flattening.Unwrapped mark = flat != null ? flat.unwrapping(parts[index]) : null;
        Object value = mark != null ? Optionals.unwrap(held) : null;
        if (mark == null || value == null) {
            return mark != null;
        }
        Class<?> type = value.getClass();
        if (StandIns.has(type, context) || !ClassModel.isCandidate(type)) {
            return false;
        }
        if (!(form(Proxies.loaded(value), context) instanceof SendAs.Fields inner)) {
            return false;
        }
        for (int i = 0; i < inner.names().size(); i++) {
            entry.accept(mark.outerName(inner.names().get(i)), inner.values().get(i));
        }
        return true;
    }

    /** Gives the entries of {@code @JsonAnyGetter}. */
    void others(Object source, BiConsumer<String, @Nullable Object> entry) {
        if (flat != null) {
            flat.others(source)
                    .forEach((key, value) -> entry.accept(
                            key instanceof Enum<?> constant ? EnumForms.pythonName(constant) : String.valueOf(key),
                            value));
        }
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
        List<@Nullable Object> values = written(source, context);
        boolean nulls = !model.isBean() || context.options().arguments() == PyOptions.Arguments.DATA;
        if (nulls && omissions.isEmpty() && isRegular()) {
            return new SendAs.Fields(names, values);
        }
        List<String> keys = new ArrayList<>();
        List<@Nullable Object> kept = new ArrayList<>();
        BiConsumer<String, @Nullable Object> entry = (key, value) -> {
            keys.add(key);
            kept.add(value);
        };
        if (tag != null) {
            entry.accept(tag.getKey(), tag.getValue());
        }
        for (int i = 0; i < values.size(); i++) {
            Object value = values.get(i);
            Omissions own = omissions.isEmpty() ? null : omissions.get(i);
            boolean skipped = value == PropertyWriter.LEFT_OUT
                    || (own != null
                            && (own.skips(value, source, parts[i], context)
                                    || without.contains(names.get(i))
                                    || without.contains(parts[i].javaName())));
            if ((nulls || value != null || hint.keepsNone(names.get(i)))
                    && !skipped
                    && !unwrap(i, value, context, entry)) {
                entry.accept(names.get(i), own != null ? own.trim(value, context) : value);
            }
        }
        others(source, entry);
        if (flat != null && Set.copyOf(keys).size() < keys.size()) {
            throw context.refusal(SAME_KEY);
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
                        model.properties().stream()
                                .filter(property -> property.sent() && !(jackson && Flattening.isAny(property)))
                                .toList(),
                        jackson);
            }
        };
    }

    private static @Nullable Flattening flattening(ClassModel model) {
        Flattening flat = Flattening.of(model.type(), true);
        return flat.anyGetter() != null || !flat.unwrapped().isEmpty() ? flat : null;
    }

    private static Shape create(ClassModel model, List<Property> sent, boolean jackson) {
        List<String> names = sent.stream().map(Property::pythonName).toList();
        Subtypes family = jackson ? model.subtypes() : null;
        String tag = family != null && !names.contains(family.key()) ? family.tagOf(model.type()) : null;
        List<@Nullable PropertyWriter> writers = sent.stream()
                .<@Nullable PropertyWriter>map(property -> PropertyWriter.of(model.type(), property, jackson))
                .toList();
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
                writers.stream().anyMatch(Objects::nonNull) ? writers : List.of(),
                jackson ? flattening(model) : null,
                family != null && tag != null ? Map.entry(family.key(), tag) : null,
                Set.copyOf(names).size() < names.size()
                        ? "two properties of " + model.type().getSimpleName() + " have the same Python name"
                        : family != null ? family.unsupported() : null);
    }
}
