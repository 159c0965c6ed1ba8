package io.github.pyconvert.rules.objects;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Construction;
import io.github.pyconvert.model.Flattening;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.model.Recipe;
import io.github.pyconvert.model.Subtypes;
import io.github.pyconvert.rules.containers.ContainerRules;
import io.github.pyconvert.rules.support.Conditions;
import java.lang.reflect.InvocationTargetException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds and converts the parts of a Python value that a class is built from. */
final class ToObject implements Recipe.Builder {

    private final Slot[] slots;
    private final String[] partNames;
    private final Assembly assembly;

    /** For each slot, how Jackson's annotations have it converted, if they have a say. */
    private final ByJackson.@Nullable Part[] annotated;

    private ToObject(PyTarget target, Construction construction) {
        this.slots = Slot.of(target, construction.inputs(), part -> true).toArray(Slot[]::new);
        this.partNames =
                Slot.spellings(List.of(slots)).stream().flatMap(List::stream).toArray(String[]::new);
        this.assembly = new Assembly(construction, slots);
        this.annotated =
                Arrays.stream(slots).map(slot -> ByJackson.part(target, slot)).toArray(ByJackson.Part[]::new);
    }

    static @Nullable PyConversion byName(PyType type, PyTarget target) {
        if (!Property.hasParts(target.type())
                || JacksonWork.decides(target)
                || (target.options().jacksonAnnotations() && JacksonWork.implementation(target.type()) != null)
                || Delegating.takes(target, whole -> Map.class.isAssignableFrom(whole.type()))) {
            return null;
        }
        ClassModel model = ClassModel.of(target);
        model.warnOfExposed();
        boolean mapping = type.isA("collections.abc:Mapping");
        boolean regrouped = Flattening.isRead(target);
        PyConversion conversion = null;
        for (int i = model.constructions().size() - 1; i >= 0; i--) {
            conversion =
                    new ToObject(target, model.constructions().get(i)).byName(mapping || regrouped, target, conversion);
        }
        conversion =
                regrouped ? Regrouping.of(target, mapping, requireNonNull(conversion)) : requireNonNull(conversion);
        return target.options().jacksonAnnotations()
                ? BackReferences.around(conversion, model)
                : ByJackson.behind(
                        conversion, PyReader.of(Slot.UNKNOWN, Flattening.spellings(target), mapping), target);
    }

    static @Nullable PyConversion byPosition(PyType type, PyTarget target) {
        if (!Property.hasParts(target.type())
                || JacksonWork.decides(target)
                || Delegating.takes(target, Conditions::holdsItems)) {
            return null;
        }
        // A record's last construction is its canonical one.
        List<Construction> constructions = ClassModel.of(target).constructions();
        ToObject builder = new ToObject(target, constructions.get(constructions.size() - 1));
        int count = (int) Arrays.stream(builder.slots)
                .filter(slot -> slot.endPart() > slot.firstPart())
                .count();
        PyReader reader = ContainerRules.positions(count);
        return (value, context) -> builder.byPosition(value, context, context.read(value, reader), count);
    }

    /** @param otherwise for a value that lacks something */
    private PyConversion byName(boolean mapping, PyTarget target, @Nullable PyConversion otherwise) {
        List<List<String>> groups = Slot.spellings(List.of(slots));
        PyReader reader = Slot.reader(groups, mapping);
        Subtypes family = ClassModel.of(target).subtypes();
        List<List<String>> known = family == null
                ? groups
                : Stream.concat(groups.stream(), Stream.of(List.of(family.key())))
                        .toList();
        PyReader unknown = target.options().unknownKeys() == PyOptions.UnknownKeys.FAIL
                ? PyReader.of(Slot.UNKNOWN, known, mapping)
                : null;
        PyConversion conversion = (value, context) -> {
            PyParts parts = context.read(value, reader);
            String lack = lack(parts, mapping);
            if (lack != null) {
                return otherwise != null ? otherwise.convert(value, context) : context.decline(lack);
            }
            if (unknown != null && context.read(value, unknown).has(0)) {
                throw context.refusalAt(
                        context.read(value, unknown).getString(0),
                        "no such " + (target.type().isRecord() ? "component" : "property")
                                + " (pyconvert.cast.unknown-keys)");
            }
            @Nullable Object[] values = new Object[slots.length];
            for (int i = 0; i < slots.length; i++) {
                values[i] = argument(i, value, parts, context);
            }
            return build(values, context);
        };
        List<Recipe.Argument> arguments = IntStream.range(0, slots.length)
                .mapToObj(i -> slots[i].argument(annotated[i] == null))
                .toList();
        return new Recipe.With(
                conversion,
                unknown == null ? new Recipe.OfParts(reader, arguments, !mapping, this, assembly.direct()) : null);
    }

    @Override
    public @Nullable Object argument(int index, Py value, PyParts parts, PyContext context) throws Exception {
        Slot slot = slots[index];
        int part = slot.find(parts);
        ByJackson.Part special = annotated[index];
        if (part < 0) {
            return absent(slot, value, context);
        }
        return special != null
                ? special.convert(parts, part, partNames[part], context)
                : parts.convert(part, slot.target(), partNames[part]);
    }

    @Override
    public Object build(@Nullable Object[] arguments, PyContext context) throws ReflectiveOperationException {
        return assembly.build(arguments, context);
    }

    @Override
    public PyConversionException rejection(InvocationTargetException thrown, PyContext context) {
        return Assembly.rejected(thrown, context);
    }

    private @Nullable Object byPosition(Py value, PyContext context, PyParts parts, int count) throws Exception {
        if (parts.getLong(0) != count) {
            return context.decline("it has " + parts.getLong(0) + " items, and the record " + count + " components");
        }
        @Nullable Object[] values = new Object[slots.length];
        int position = 0;
        for (int i = 0; i < slots.length; i++) {
            Slot slot = slots[i];
            ByJackson.Part special = annotated[i];
            values[i] = slot.endPart() == slot.firstPart()
                    ? absent(slot, value, context)
                    : special != null
                            ? special.convert(parts, ++position, slot.property().pythonName(), context)
                            : parts.convert(position + 1, slot.target(), position++);
        }
        return assembly.build(values, context);
    }

    static @Nullable Object absent(Slot slot, Py value, PyContext context) {
        PyReader fallback = slot.fallback();
        String name = slot.property().pythonName();
        if (fallback != null) {
            return context.read(value, fallback).convert(0, slot.target(), name);
        } else if (slot.input().hasDefault()) {
            return Assembly.ABSENT;
        }
        Object nothing = Optionals.absent(slot.target().type());
        context.check(nothing, slot.target(), name);
        return nothing;
    }

    /** Why the value will not do without its absent parts, or {@code null} if it will. */
    private @Nullable String lack(PyParts parts, boolean mapping) {
        boolean any = mapping;
        boolean lacking = false;
        for (Slot slot : slots) {
            if (slot.find(parts) < 0) {
                lacking |= slot.required();
            } else if (!any) {
                any = slot.input().way() != Construction.Way.COMPUTED;
            }
        }
        if (!any && slots.length > 0) {
            return "it has none of the attributes " + names(slot -> slot.input().way() != Construction.Way.COMPUTED);
        }
        return lacking ? "it lacks " + names(slot -> slot.find(parts) < 0 && slot.required()) : null;
    }

    private String names(Predicate<Slot> chosen) {
        return Arrays.stream(slots)
                .filter(chosen)
                .map(Slot::property)
                .filter(p -> !p.spellings().isEmpty())
                .map(p -> "'" + p.pythonName() + "'"
                        + (p.spellings().get(0).equals(p.pythonName()) ? "" : " (or '" + p.javaName() + "')"))
                .collect(Collectors.joining(", "));
    }
}
