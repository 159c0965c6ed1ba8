package io.github.pyconvert.schema.internal;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.constraints.ConstraintAnnotations;
import io.github.pyconvert.model.Nullness;
import java.lang.annotation.Annotation;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.util.ObjectUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Constraints as JSON Schema keywords. They are known by name, so that the validation API need not be present. */
final class ConstraintSchemas {

    private static final Set<String> PACKAGES =
            Set.of("jakarta.validation.constraints", "org.hibernate.validator.constraints", "io.github.pyconvert");
    private static final Set<String> NEVER_NULL = Set.of("NotNull", "NotEmpty", "NotBlank");

    private ConstraintSchemas() {}

    static boolean forbidsNull(PyTarget target) {
        return target.annotation(Nullness.NeverNull.class) != null
                || constraints(target.annotations()).anyMatch(constraint -> NEVER_NULL.contains(name(constraint)));
    }

    static ObjectNode addTo(ObjectNode schema, PyTarget target) {
        constraints(target.annotations())
                .map(constraint ->
                        name(constraint).equals("NotNull") && schema.has("type") ? null : keywords(constraint, target))
                .filter(Objects::nonNull)
                .forEach(keywords -> merge(keywords, schema));
        return schema;
    }

    /** {@code null} for a constraint that JSON Schema cannot express. */
    private static @Nullable ObjectNode keywords(Annotation constraint, PyTarget target) {
        ObjectNode node = TargetSchemas.node();
        Map<String, @Nullable Object> given = AnnotationUtils.getAnnotationAttributes(constraint);
        boolean inclusive = !Boolean.FALSE.equals(given.get("inclusive"));
        return switch (name(constraint)) {
            case "Min", "DecimalMin" -> node.put(inclusive ? "minimum" : "exclusiveMinimum", number(given, "value"));
            case "Max", "DecimalMax" -> node.put(inclusive ? "maximum" : "exclusiveMaximum", number(given, "value"));
            case "Range" -> node.put("minimum", number(given, "min")).put("maximum", number(given, "max"));
            case "Positive" -> node.put("exclusiveMinimum", 0);
            case "PositiveOrZero" -> node.put("minimum", 0);
            case "Negative" -> node.put("exclusiveMaximum", 0);
            case "NegativeOrZero" -> node.put("maximum", 0);
            case "MultipleOf" -> node.put("multipleOf", number(given, "value"));
            case "Finite" -> node;
            case "Size", "Length" ->
                size(
                        node,
                        target,
                        number(given, "min").intValue(),
                        number(given, "max").intValue());
            case "NotNull" -> notNull(node);
            case "NotEmpty" -> size(notNull(node), target, 1, Integer.MAX_VALUE);
            case "NotBlank" -> notNull(node).put("pattern", "\\S");
            case "Null" -> node.put("type", "null");
            case "AssertTrue" -> node.set("not", TargetSchemas.node().put("const", false));
            case "AssertFalse" -> node.set("not", TargetSchemas.node().put("const", true));
            // Java matches the whole text. In some dialects $ also matches before a last line end.
            case "Pattern" ->
                ObjectUtils.isEmpty(given.get("flags"))
                        ? node.put("pattern", "^(?:" + given.get("regexp") + ")$(?!\\n)")
                        : null;
            case "" -> composed(constraint, target);
            default -> null;
        };
    }

    /** An application's constraint that is made of others, combined as Hibernate's {@code @ConstraintComposition} says. */
    private static @Nullable ObjectNode composed(Annotation constraint, PyTarget target) {
        List<Annotation> meta = List.of(constraint.annotationType().getAnnotations());
        String kind = meta.stream()
                .filter(each -> name(each).equals("ConstraintComposition"))
                .map(each -> String.valueOf(AnnotationUtils.getValue(each)))
                .findFirst()
                .orElse("AND");
        boolean opaque =
                meta.stream().anyMatch(each -> !ObjectUtils.isEmpty(AnnotationUtils.getValue(each, "validatedBy")))
                        || Arrays.stream(constraint.annotationType().getDeclaredMethods())
                                .anyMatch(attribute -> attribute.getAnnotations().length > 0);
        List<@Nullable ObjectNode> parts = constraints(meta)
                .<@Nullable ObjectNode>map(part -> keywords(part, target))
                .toList();
        if (opaque || parts.isEmpty() || parts.stream().anyMatch(Objects::isNull)) {
            return null;
        }
        ObjectNode node = TargetSchemas.node();
        (kind.equals("ALL_FALSE") ? node.putObject("not") : node)
                .putArray(kind.equals("AND") ? "allOf" : "anyOf")
                .addAll(parts);
        return node;
    }

    private static ObjectNode size(ObjectNode node, PyTarget target, int least, int most) {
        String unit = CharSequence.class.isAssignableFrom(target.type())
                ? "Length"
                : Map.class.isAssignableFrom(target.type()) ? "Properties" : "Items";
        if (least > 0) {
            node.put("min" + unit, least);
        }
        return most < Integer.MAX_VALUE ? node.put("max" + unit, most) : node;
    }

    private static ObjectNode notNull(ObjectNode node) {
        return node.set("not", TargetSchemas.node().put("type", "null"));
    }

    /** Beside the schema's own keywords where possible, keeping the tighter of two bounds. */
    private static void merge(ObjectNode keywords, ObjectNode schema) {
        keywords.properties().forEach(keyword -> {
            String name = keyword.getKey();
            JsonNode value = keyword.getValue();
            JsonNode present = schema.get(name);
            if (present == null) {
                schema.set(name, value);
            } else if (!name.startsWith("min") && !name.startsWith("max")) {
                schema.withArrayProperty("allOf").addObject().set(name, value);
            } else if (value.decimalValue().compareTo(present.decimalValue()) > 0 == name.startsWith("min")) {
                schema.set(name, value);
            }
        });
    }

    /** Only those of the default group are checked. */
    private static Stream<Annotation> constraints(List<Annotation> annotations) {
        return ConstraintAnnotations.among(annotations).stream()
                .filter(constraint -> !(AnnotationUtils.getValue(constraint, "groups") instanceof Class<?>[] groups)
                        || groups.length == 0
                        || Arrays.stream(groups)
                                .anyMatch(group -> group.getName().equals("jakarta.validation.groups.Default")));
    }

    /** Empty for an application's own annotation. */
    private static String name(Annotation annotation) {
        return PACKAGES.contains(annotation.annotationType().getPackageName())
                ? annotation.annotationType().getSimpleName()
                : "";
    }

    private static BigDecimal number(Map<String, @Nullable Object> given, String attribute) {
        return new BigDecimal(String.valueOf(given.get(attribute)));
    }
}
