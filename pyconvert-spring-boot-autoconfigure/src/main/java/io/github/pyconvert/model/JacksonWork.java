package io.github.pyconvert.model;

import io.github.pyconvert.PyTarget;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/**
 * The annotations that only Jackson itself can follow, such as a pattern or a serializer of the application's own. What
 * has one is handed to Jackson: one property where that will do, and otherwise the whole object.
 *
 * @param annotations their names, for messages. None if Jackson is not needed
 * @param custom whether one of them names code of the application's
 * @param classes the classes that Jackson may meet
 * @param versions the packages of the annotations there that only one version of Jackson knows
 */
public record JacksonWork(List<String> annotations, boolean custom, Set<Class<?>> classes, Set<String> versions) {

    private static final JacksonWork NONE = new JacksonWork(List.of(), false, Set.of(), Set.of());

    /** These are followed without Jackson, or change nothing unless a mapper is set up for them. */
    private static final Set<String> OURS = Set.of(
            "JacksonAnnotation",
            "JacksonAnnotationsInside",
            "JacksonStdImpl",
            "JsonAlias",
            "JsonAnyGetter",
            "JsonAnySetter",
            "JsonBackReference",
            "JsonClassDescription",
            "JsonCreator",
            "JsonEnumDefaultValue",
            "JsonGetter",
            "JsonIgnore",
            "JsonIgnoreProperties",
            "JsonIgnoreType",
            "JsonKey",
            "JsonManagedReference",
            "JsonNaming",
            "JsonPOJOBuilder",
            "JsonProperty",
            "JsonPropertyDescription",
            "JsonPropertyOrder",
            "JsonRootName",
            "JsonSubTypes",
            "JsonTypeName",
            "JsonUnwrapped",
            "JsonValue",
            "JsonView");

    private static final Set<String> ONLY_WRITING = Set.of(
            "JsonAppend",
            "JsonFilter",
            "JsonIncludeProperties",
            "JsonInclude",
            "JsonRawValue",
            "JsonSerialize",
            "JsonSerializeAs",
            "JsonTypeId");
    private static final Set<String> ONLY_READING = Set.of(
            "JacksonInject",
            "JsonDeserialize",
            "JsonDeserializeAs",
            "JsonMerge",
            "JsonSetter",
            "JsonValueInstantiator");

    /** On a property, these concern the whole object. */
    private static final Set<String> OF_THE_WHOLE = Set.of("JacksonInject", "JsonMerge", "JsonTypeId");

    private static final ClassValue<JacksonWork> READING = cache(false);
    private static final ClassValue<JacksonWork> WRITING = cache(true);

    /** For the whole of a class. */
    public static JacksonWork of(Class<?> type, boolean writing) {
        return (writing ? WRITING : READING).get(type);
    }

    /** For one property. */
    public static JacksonWork of(Property property, boolean writing) {
        return among(
                annotations(property).filter(each -> !OF_THE_WHOLE.contains(name(each)) && isNeededOnProperty(each)),
                property.type().getType(),
                writing);
    }

    /** For an annotation that we follow ourselves, apart from one question to Jackson. */
    public static JacksonWork asking(String annotation) {
        return new JacksonWork(List.of(annotation), false, Set.of(), Set.of());
    }

    /** Whether Jackson, and no other built-in rule, makes this target. */
    public static boolean decides(PyTarget target) {
        return target.options().jacksonAnnotations() && of(target.type(), false).isNeeded();
    }

    /** The class that {@code @JsonDeserialize(as = ...)} builds in this one's place, if any. */
    public static @Nullable Class<?> implementation(Class<?> type) {
        return annotations(type)
                .filter(each -> name(each).equals("JsonDeserialize"))
                .<Class<?>>map(each -> each.getClass("as"))
                .filter(named -> named != type && type.isAssignableFrom(named))
                .findFirst()
                .orElse(null);
    }

    public boolean isNeeded() {
        return !annotations.isEmpty();
    }

    /** An {@link IllegalStateException} if the Jackson that it needs is not on the class path. */
    public JacksonMapper mapper() {
        ClassLoader loader = JacksonWork.class.getClassLoader();
        Assert.state(versions.size() < 2, "there are annotations of both Jackson 2 and Jackson 3");
        if (versions.stream().noneMatch(name -> name.startsWith("com"))
                && ClassUtils.isPresent("tools.jackson.databind.ObjectMapper", loader)) {
            return Jackson3Mapper.INSTANCE;
        }
        Assert.state(
                ClassUtils.isPresent("com.fasterxml.jackson.databind.ObjectMapper", loader),
                "jackson-databind is not on the class path");
        return Jackson2Mapper.INSTANCE;
    }

    /** The start of a refusal's reason. */
    public String failure() {
        return "Jackson could not follow @" + String.join(" and @", annotations);
    }

    private static ClassValue<JacksonWork> cache(boolean writing) {
        return new ClassValue<>() {
            @Override
            protected JacksonWork computeValue(Class<?> given) {
                Class<?> type = Proxies.userClass(given);
                if (Property.isPlatformClass(type) || type.isArray() || ValueTypes.isJson(type)) {
                    return NONE;
                }
                Stream<MergedAnnotation<?>> onProperties = ClassModel.isCandidate(type)
                        ? ClassModel.of(type, true).everyProperty().flatMap(JacksonWork::annotations)
                        : Stream.of();
                return among(
                        Stream.concat(
                                annotations(type).filter(each -> isNeededOnClass(each, type)),
                                onProperties.filter(each -> OF_THE_WHOLE.contains(name(each)))),
                        type,
                        writing);
            }
        };
    }

    private static JacksonWork among(Stream<MergedAnnotation<?>> needed, Type root, boolean writing) {
        List<MergedAnnotation<?>> found = needed.filter(
                        each -> !(writing ? ONLY_READING : ONLY_WRITING).contains(name(each)))
                .toList();
        if (found.isEmpty()) {
            return NONE;
        }
        Set<Class<?>> classes = new HashSet<>();
        collect(ResolvableType.forType(root), classes);
        boolean custom = found.stream()
                .anyMatch(each -> Stream.of("using", "converter", "contentUsing", "contentConverter", "keyUsing")
                        .anyMatch(attribute -> sets(each, attribute)));
        // Code of the application's decides by itself what to do with the classes inside.
        Stream<MergedAnnotation<?>> inside = classes.stream()
                .filter(each -> !custom && ClassModel.isCandidate(each))
                .flatMap(each -> Stream.concat(
                        annotations(each),
                        ClassModel.of(each, true).everyProperty().flatMap(JacksonWork::annotations)));
        return new JacksonWork(
                found.stream().map(JacksonWork::name).distinct().toList(),
                custom,
                classes,
                versions(found.stream(), inside));
    }

    /** An annotation that is on its element in both versions suits either. */
    private static Set<String> versions(Stream<MergedAnnotation<?>> own, Stream<MergedAnnotation<?>> inside) {
        return Stream.concat(own, inside)
                .filter(each -> each.getType().getPackageName().contains("databind"))
                .collect(Collectors.groupingBy(
                        each -> name(each) + " " + each.getSource(),
                        Collectors.mapping(each -> each.getType().getPackageName(), Collectors.toSet())))
                .values()
                .stream()
                .filter(packages -> packages.size() == 1)
                .flatMap(Set::stream)
                .collect(Collectors.toSet());
    }

    private static void collect(ResolvableType type, Set<Class<?>> found) {
        Class<?> raw = type.toClass();
        if (raw.isArray()) {
            collect(type.getComponentType(), found);
        } else if (found.add(raw) && ClassModel.isCandidate(raw)) {
            ClassModel.of(raw, true)
                    .everyProperty()
                    .forEach(each -> collect(ResolvableType.forType(each.type().getType()), found));
        }
        if (type.getType() instanceof ParameterizedType) {
            Stream.of(type.getGenerics())
                    .filter(each -> !(each.getType() instanceof TypeVariable))
                    .forEach(each -> collect(each, found));
        }
    }

    private static boolean isNeededOnProperty(MergedAnnotation<?> annotation) {
        return switch (name(annotation)) {
            case "JsonSetter" -> sets(annotation, "contentNulls");
            case "JsonInclude" -> !List.of("ALWAYS", "USE_DEFAULTS").contains(Jackson.constant(annotation, "content"));
            case "JsonRawValue" -> annotation.getBoolean("value");
            case "JsonFormat", "JsonSerialize", "JsonDeserialize" -> setsAnyBut(annotation);
            default -> !OURS.contains(name(annotation));
        };
    }

    private static boolean isNeededOnClass(MergedAnnotation<?> annotation, Class<?> type) {
        return switch (name(annotation)) {
            case "JsonInclude" -> isNeededOnProperty(annotation) && Map.class.isAssignableFrom(type);
            case "JsonIncludeProperties", "JsonTypeInfo" -> false;
            case "JsonAutoDetect" -> !detectsTheUsual(type);
            case "JsonFormat" ->
                sets(annotation, "with") || sets(annotation, "without") || hasOtherShape(annotation, type);
            case "JsonSerialize" ->
                setsAnyBut(annotation, "as", "keyUsing", "nullsUsing", "typing")
                        || (sets(annotation, "as") && !type.isAssignableFrom(annotation.getClass("as")));
            case "JsonDeserialize" ->
                setsAnyBut(annotation, "as", "builder", "keyUsing")
                        || (sets(annotation, "builder") && !isUsualBuilder(annotation.getClass("builder"), type));
            default -> !OURS.contains(name(annotation)) && (annotation.asMap().isEmpty() || setsAnyBut(annotation));
        };
    }

    private static boolean hasOtherShape(MergedAnnotation<?> format, Class<?> type) {
        String usual = type.isEnum() ? "STRING" : ClassModel.isCandidate(type) ? "OBJECT" : "";
        return sets(format, "shape") && !Jackson.constant(format, "shape").equals(usual);
    }

    /** Whether Jackson sees just the properties that we do. */
    private static boolean detectsTheUsual(Class<?> type) {
        ClassModel model = ClassModel.of(type, true);
        try {
            return !model.constructions().isEmpty()
                    && asking("JsonAutoDetect")
                            .mapper()
                            .names(type)
                            .equals(model.properties().stream()
                                    .filter(Property::sent)
                                    .map(Property::pythonName)
                                    .collect(Collectors.toSet()));
        } catch (IOException | RuntimeException cannotTell) {
            // The conversion will fail in the same way, and say why.
            return false;
        }
    }

    /** Whether we would use that builder ourselves, and it has no annotations that its class's properties lack. */
    private static boolean isUsualBuilder(Class<?> builder, Class<?> type) {
        Class<?> built = Objects.requireNonNullElse(Libraries.immutableOf(type), type);
        Method factory = Builders.factory(built);
        if (factory == null || !builder.isAssignableFrom(factory.getReturnType())) {
            return false;
        }
        Set<Annotation> known = ClassModel.of(built, true)
                .everyProperty()
                .flatMap(property -> property.annotations().stream())
                .collect(Collectors.toSet());
        return Libraries.isImmutables(built)
                || Arrays.stream(builder.getDeclaredMethods())
                        .flatMap(method -> Stream.of(method.getAnnotations()))
                        .allMatch(each -> !Jackson.owns(each) || known.contains(each));
    }

    private static boolean sets(MergedAnnotation<?> annotation, String attribute) {
        return annotation.getValue(attribute).isPresent() && annotation.hasNonDefaultValue(attribute);
    }

    private static boolean setsAnyBut(MergedAnnotation<?> annotation, String... harmless) {
        return annotation.filterDefaultValues().asMap().keySet().stream()
                .anyMatch(name -> !List.of(harmless).contains(name));
    }

    private static Stream<MergedAnnotation<?>> annotations(Property property) {
        return ofJackson(MergedAnnotations.from(
                property.owner() + "." + property.javaName(),
                property.annotations().toArray(Annotation[]::new)));
    }

    /** Where a class repeats an annotation of its parent's, its own counts. */
    private static Stream<MergedAnnotation<?>> annotations(Class<?> type) {
        Set<String> seen = new HashSet<>();
        return ofJackson(Jackson.inherited(type))
                .filter(each -> seen.add(each.getType().getName()));
    }

    private static Stream<MergedAnnotation<?>> ofJackson(MergedAnnotations all) {
        return all.stream()
                .<MergedAnnotation<?>>map(each -> each)
                .filter(each -> each.getType()
                        .getName()
                        .matches("(tools|com\\.fasterxml)\\.jackson\\.(databind\\.)?annotation\\..*"));
    }

    private static String name(MergedAnnotation<?> annotation) {
        return annotation.getType().getSimpleName();
    }
}
