package io.github.pyconvert.model;

import io.github.pyconvert.PyIgnore;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/** Reads Jackson's annotations. They are known by name, so that Jackson 2, Jackson 3 or neither may be present. */
public final class Jackson {

    private static final String PACKAGE = "com.fasterxml.jackson.annotation.";
    private static final List<String> NAMING = List.of(
            "tools.jackson.databind.annotation.JsonNaming", "com.fasterxml.jackson.databind.annotation.JsonNaming");

    private Jackson() {}

    static boolean owns(Annotation annotation) {
        return annotation.annotationType().getName().matches("(tools|com\\.fasterxml)\\.jackson\\..*");
    }

    static MergedAnnotation<?> find(List<Annotation> annotations, String name) {
        return MergedAnnotations.from(annotations.toArray(Annotation[]::new)).get(PACKAGE + name);
    }

    /** On the element, or on what it extends or overrides. */
    static MergedAnnotation<?> find(AnnotatedElement element, String name) {
        return inherited(element).get(PACKAGE + name);
    }

    static MergedAnnotations inherited(AnnotatedElement element) {
        return MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY);
    }

    static String constant(MergedAnnotation<?> annotation, String attribute) {
        return annotation.isPresent()
                ? annotation.getValue(attribute).map(Object::toString).orElse("")
                : "";
    }

    private static boolean isOn(MergedAnnotation<?> flag) {
        return flag.isPresent() && flag.getBoolean("value");
    }

    /** The name that annotations give, or {@code null}. */
    public static @Nullable String name(List<Annotation> annotations) {
        return Stream.of("JsonProperty", "JsonGetter", "JsonSetter")
                .flatMap(kind -> annotations.stream().map(each -> constant(find(List.of(each), kind), "value")))
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElse(null);
    }

    /** As {@link #name(List)}, or else what the class's {@code @JsonNaming} makes of the Java name. */
    static @Nullable String name(Class<?> type, String javaName, List<Annotation> annotations) {
        String given = name(annotations);
        for (int i = 0; given == null && i < NAMING.size(); i++) {
            MergedAnnotation<?> naming = inherited(type).get(NAMING.get(i));
            Method translate = naming.isPresent()
                    ? ReflectionUtils.findMethod(naming.getClass("value"), "translate", String.class)
                    : null;
            if (translate != null && translate.trySetAccessible()) {
                given = (String) ReflectionUtils.invokeMethod(
                        translate, BeanUtils.instantiateClass(naming.getClass("value")), javaName);
            }
        }
        return given;
    }

    public static List<String> aliases(List<Annotation> annotations) {
        MergedAnnotation<?> alias = find(annotations, "JsonAlias");
        return alias.isPresent() ? List.of(alias.getStringArray("value")) : List.of();
    }

    static boolean marksProperty(AnnotatedElement element) {
        return find(element, "JsonProperty").isPresent();
    }

    static boolean marksAccessor(Method method) {
        return Stream.of("JsonProperty", "JsonGetter", "JsonSetter")
                .anyMatch(kind -> find(method, kind).isPresent());
    }

    static boolean isRequired(List<Annotation> annotations) {
        return constant(find(annotations, "JsonProperty"), "required").equals("true");
    }

    /** Whether Jackson leaves a property out, when it writes JSON or when it reads it. */
    static boolean omits(Class<?> type, Declared property, boolean writing) {
        List<Annotation> annotations = property.annotations();
        String name = Objects.requireNonNullElse(name(type, property.name, annotations), property.name);
        MergedAnnotation<?> listed = find(type, "JsonIgnoreProperties");
        MergedAnnotation<?> only = find(type, "JsonIncludeProperties");
        String access = constant(find(annotations, "JsonProperty"), "access");
        Method accessor = writing ? property.getter : property.setter;
        // An accessor that is marked for itself survives a @JsonIgnore on another.
        boolean kept = accessor != null && marksProperty(accessor) && !isOn(find(accessor, "JsonIgnore"));
        return (isOn(find(annotations, "JsonIgnore")) && !kept)
                || access.equals(writing ? "WRITE_ONLY" : "READ_ONLY")
                || (writing && find(annotations, "JsonBackReference").isPresent())
                || isOn(find(property.rawType(), "JsonIgnoreType"))
                || (listed.isPresent()
                        && !listed.getBoolean(writing ? "allowGetters" : "allowSetters")
                        && List.of(listed.getStringArray("value")).contains(name))
                || (only.isPresent() && !List.of(only.getStringArray("value")).contains(name));
    }

    /** The name of the {@code JsonInclude.Include} in force, or the empty string. */
    public static String inclusion(Class<?> type, Property property) {
        String own = constant(find(property.annotations(), "JsonInclude"), "value");
        return own.isEmpty() || own.equals("USE_DEFAULTS") ? constant(find(type, "JsonInclude"), "value") : own;
    }

    /** The name of the {@code Nulls} that {@code @JsonSetter} gives, or the empty string. */
    public static String nulls(Property property) {
        return constant(find(property.annotations(), "JsonSetter"), "nulls");
    }

    /** An attribute of {@code @JsonFormat} as text, which is empty if there is none. */
    public static String format(Property property, String attribute) {
        return constant(find(property.annotations(), "JsonFormat"), attribute);
    }

    /** Whether its {@code @JsonFormat} sets anything but a shape. */
    public static boolean changesFeatures(Property property) {
        MergedAnnotation<?> format = find(property.annotations(), "JsonFormat");
        return format.isPresent()
                && Stream.of("with", "without", "timezone", "locale", "lenient").anyMatch(format::hasNonDefaultValue);
    }

    /** The name of a {@code @JsonManagedReference} or a {@code @JsonBackReference}, or the empty string. */
    public static String reference(Property property, boolean back) {
        return constant(find(property.annotations(), back ? "JsonBackReference" : "JsonManagedReference"), "value");
    }

    /** The names that a property leaves out of its own value. */
    public static List<String> omittedBelow(Property property) {
        MergedAnnotation<?> listed = find(property.annotations(), "JsonIgnoreProperties");
        return listed.isPresent() && !listed.getBoolean("allowGetters")
                ? List.of(listed.getStringArray("value"))
                : List.of();
    }

    /** The method or field that has an annotation, unless that says {@code enabled = false} or it has {@link PyIgnore}. */
    static @Nullable AccessibleObject member(Class<?> type, String annotation) {
        return firstMember(
                type,
                method -> !method.isBridge(),
                member -> isEnabled(find(member, annotation))
                        && !inherited(member).isPresent(PyIgnore.class));
    }

    private static @Nullable AccessibleObject firstMember(
            Class<?> type, ReflectionUtils.MethodFilter methods, Predicate<AccessibleObject> wanted) {
        List<AccessibleObject> members = new ArrayList<>();
        ReflectionUtils.doWithMethods(type, members::add, methods);
        ReflectionUtils.doWithFields(type, members::add);
        return members.stream()
                .filter(member -> !Property.isPlatformClass(((Member) member).getDeclaringClass())
                        && wanted.test(member)
                        && member.trySetAccessible())
                .findFirst()
                .orElse(null);
    }

    static boolean isEnabled(MergedAnnotation<?> annotation) {
        return constant(annotation, "enabled").equals("true");
    }

    /** The method or field with {@code @JsonValue}. */
    static @Nullable AccessibleObject value(Class<?> type) {
        return firstMember(
                type,
                method -> method.getParameterCount() == 0 && !method.isBridge(),
                member -> isOn(find(member, "JsonValue")));
    }

    /** The {@code JsonCreator.Mode} of a constructor or factory, or the empty string. */
    static String creatorMode(Executable creator) {
        return constant(find(creator, "JsonCreator"), "mode");
    }
}
