package io.github.pyconvert.model;

import io.github.pyconvert.PyIgnore;
import io.github.pyconvert.PyTarget;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.util.ReflectionUtils;

/**
 * The keys of an object that are not its own properties': those of {@code @JsonUnwrapped} values, and any others.
 *
 * @param anyGetter the method or field with {@code @JsonAnyGetter}
 * @param anySetter the method or field with {@code @JsonAnySetter}
 * @param rest the input that has it instead, such as a creator's parameter
 */
public record Flattening(
        ClassModel model,
        List<Unwrapped> unwrapped,
        @Nullable AccessibleObject anyGetter,
        @Nullable AccessibleObject anySetter,
        @Nullable Property rest) {

    private static final int DEEPEST = 8;
    private static final ClassValue<Flattening> USUAL = cache(false);
    private static final ClassValue<Flattening> BY_JACKSON = cache(true);

    public static Flattening of(Class<?> type, boolean jackson) {
        return (jackson ? BY_JACKSON : USUAL).get(type);
    }

    public static Flattening of(PyTarget target) {
        return of(target.type(), target.options().jacksonAnnotations());
    }

    /** Whether a Python value's keys have to be sorted out before the class can be built. */
    public static boolean isRead(PyTarget target) {
        return ClassModel.isCandidate(target.type())
                && (!of(target).unwrapped.isEmpty() || of(target).takesAny());
    }

    public boolean takesAny() {
        return anySetter != null || rest != null;
    }

    /** {@code null} unless the property is unwrapped. */
    public @Nullable Unwrapped unwrapping(Property property) {
        return unwrapped.stream()
                .filter(each -> each.property.javaName().equals(property.javaName()))
                .findFirst()
                .orElse(null);
    }

    /** Whether a property is only the map behind those annotations. */
    public static boolean isAny(Property property) {
        return Stream.of("JsonAnyGetter", "JsonAnySetter")
                .anyMatch(name -> Jackson.isEnabled(Jackson.find(property.annotations(), name)));
    }

    /** The spellings of each value that a target takes by name, with those of unwrapped values at any depth. */
    public static List<List<String>> spellings(PyTarget target) {
        return spellings(target, 0);
    }

    /** The names that belong to the class, even if it ignores them, and so go to no other place. */
    public List<String> ownNames(boolean jackson) {
        MergedAnnotation<?> listed = Jackson.find(model.type(), "JsonIgnoreProperties");
        Subtypes family = model.subtypes();
        return Stream.of(
                        model.everyProperty()
                                .filter(property -> !(jackson && isAny(property)))
                                .flatMap(property -> property.spellings().isEmpty()
                                        ? Stream.concat(
                                                Names.spellings(property.javaName()).stream(),
                                                Stream.of(property.pythonName()))
                                        : property.spellings().stream()),
                        listed.isPresent() ? Stream.of(listed.getStringArray("value")) : Stream.<String>of(),
                        family != null ? Stream.of(family.key()) : Stream.<String>of())
                .flatMap(names -> names)
                .distinct()
                .toList();
    }

    /** The entries of {@link #anyGetter}, unless they are those of a field with {@link PyIgnore}. */
    public Map<?, ?> others(Object instance) {
        Object found = anyGetter instanceof Method method
                ? ReflectionUtils.invokeMethod(method, instance)
                : anyGetter instanceof Field field ? ReflectionUtils.getField(field, Proxies.target(instance)) : null;
        if (!(found instanceof Map<?, ?> map) || map.isEmpty()) {
            return Map.of();
        }
        boolean ignored = Declared.fields(model.type()).stream()
                .filter(field -> field.isAnnotationPresent(PyIgnore.class) && field.trySetAccessible())
                .anyMatch(field -> Objects.equals(found, ReflectionUtils.getField(field, Proxies.target(instance))));
        return ignored ? Map.of() : map;
    }

    private static List<List<String>> spellings(PyTarget target, int depth) {
        List<List<String>> all = new ArrayList<>();
        ClassModel.of(target).stored().forEach(input -> all.add(input.property().spellings()));
        for (Unwrapped each : depth < DEEPEST ? of(target).unwrapped : List.<Unwrapped>of()) {
            for (List<String> inner : spellings(each.content(target), depth + 1)) {
                all.add(inner.stream().map(each::outerName).toList());
            }
        }
        return all;
    }

    private static ClassValue<Flattening> cache(boolean jackson) {
        return new ClassValue<>() {
            @Override
            protected Flattening computeValue(Class<?> type) {
                return read(ClassModel.of(type, jackson));
            }
        };
    }

    private static Flattening read(ClassModel model) {
        Map<String, Unwrapped> unwrapped = new LinkedHashMap<>();
        model.everyProperty().forEach(property -> {
            MergedAnnotation<?> mark = Jackson.find(property.annotations(), "JsonUnwrapped");
            // Jackson unwraps only what has properties.
            if (Jackson.isEnabled(mark)
                    && mayHaveProperties(JavaType.of(property.type(), Map.of()).raw())) {
                unwrapped.put(
                        property.javaName(),
                        new Unwrapped(property, mark.getString("prefix"), mark.getString("suffix")));
            }
        });
        Property rest = model.stored().stream()
                .map(Construction.Input::property)
                .filter(property -> Jackson.isEnabled(Jackson.find(property.annotations(), "JsonAnySetter")))
                .findFirst()
                .orElse(null);
        boolean own = ClassModel.isCandidate(model.type());
        return new Flattening(
                model,
                List.copyOf(unwrapped.values()),
                own ? Jackson.member(model.type(), "JsonAnyGetter") : null,
                own && rest == null ? Jackson.member(model.type(), "JsonAnySetter") : null,
                rest);
    }

    private static boolean mayHaveProperties(Class<?> declared) {
        return declared == Object.class || declared == Optional.class || ClassModel.isCandidate(declared);
    }

    public record Unwrapped(Property property, String prefix, String suffix) {

        public String outerName(String inner) {
            return prefix + inner + suffix;
        }

        /** The type whose properties these are. */
        public PyTarget content(PyTarget whole) {
            PyTarget target = property.target(whole);
            return Optionals.isOptional(target) ? Optionals.content(target) : target;
        }
    }
}
