package io.github.pyconvert.model;

import static java.util.Objects.requireNonNull;

import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.util.StringUtils;

/**
 * A family of classes that {@code @JsonTypeInfo} tells apart. A tag only ever picks a listed class; none is loaded by name.
 *
 * @param key the key that holds the tag
 * @param byTag the whole family, with each class's own tag before its other ones
 * @param fallback the class for a value without a known tag
 * @param unsupported why the tags can be neither read nor written
 */
public record Subtypes(
        String key,
        Map<String, Class<?>> byTag,
        @Nullable Class<?> fallback,
        @Nullable String unsupported) {

    private static final Map<String, String> KEYS = Map.of("NAME", "@type", "SIMPLE_NAME", "@type", "CLASS", "@class");

    static @Nullable Subtypes of(Class<?> type) {
        MergedAnnotation<?> info = Jackson.find(type, "JsonTypeInfo");
        String use = Jackson.constant(info, "use");
        if (use.isEmpty() || use.equals("NONE")) {
            return null;
        }
        Map<Class<?>, List<String>> family = new LinkedHashMap<>();
        collect((Class<?>) requireNonNull(info.getSource()), List.of(), family);
        collect(type, List.of(), family);
        Map<String, Class<?>> byTag = new LinkedHashMap<>();
        family.forEach((member, names) -> tags(member, names, use).forEach(tag -> byTag.putIfAbsent(tag, member)));
        String include = Jackson.constant(info, "include");
        boolean supported = KEYS.containsKey(use)
                && List.of("PROPERTY", "EXISTING_PROPERTY").contains(include);
        Class<?> fallback = info.getClass("defaultImpl");
        return new Subtypes(
                info.getString("property").isEmpty() ? KEYS.getOrDefault(use, "") : info.getString("property"),
                byTag,
                type.isAssignableFrom(fallback) ? fallback : null,
                supported
                        ? null
                        : "@JsonTypeInfo(use = " + use + ", include = " + include
                                + ") is not supported; the tag must be a name in a property");
    }

    private static void collect(Class<?> type, List<String> names, Map<Class<?>, List<String>> family) {
        boolean seen = family.containsKey(type);
        family.computeIfAbsent(type, key -> new ArrayList<>()).addAll(names);
        if (seen) {
            return;
        }
        MergedAnnotation<?> listed = Jackson.find(type, "JsonSubTypes");
        if (listed.isPresent()) {
            for (Object each : (Object[]) requireNonNull(AnnotationUtils.getValue(listed.synthesize()))) {
                MergedAnnotation<?> member = MergedAnnotation.from((Annotation) each);
                collect(
                        member.getClass("value"),
                        Stream.concat(Stream.of(member.getString("name")), Stream.of(member.getStringArray("names")))
                                .toList(),
                        family);
            }
        }
        if (type.isSealed()) {
            Arrays.stream(type.getPermittedSubclasses()).forEach(member -> collect(member, List.of(), family));
        }
    }

    private static List<String> tags(Class<?> member, List<String> listed, String use) {
        if (use.equals("CLASS")) {
            return List.of(member.getName());
        }
        String own = Jackson.constant(Jackson.find(List.of(member.getDeclaredAnnotations()), "JsonTypeName"), "value");
        List<String> given = Stream.concat(Stream.of(own), listed.stream())
                .filter(name -> !name.isEmpty())
                .toList();
        String unqualified = use.equals("NAME") ? StringUtils.unqualify(member.getName()) : member.getSimpleName();
        return given.isEmpty() ? List.of(unqualified) : given;
    }

    /** The tag that a class is written with. */
    public @Nullable String tagOf(Class<?> type) {
        return byTag.keySet().stream()
                .filter(tag -> byTag.get(tag) == type)
                .findFirst()
                .orElse(null);
    }
}
