package io.github.pyconvert.schema.internal;

import static java.util.Objects.requireNonNull;

import com.github.victools.jsonschema.generator.SchemaGenerationContext;
import io.github.pyconvert.Literal;
import io.github.pyconvert.PyDefault;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.runtime.BoundPython;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.springframework.beans.BeanUtils;
import org.springframework.util.Assert;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Says in JSON Schema what the built-in rules accept for a target. */
record TargetSchemas(SchemaGenerationContext context, Definitions definitions, BoundPython python) {

    private static final Map<Class<?>, Long> WHOLE = Map.of(
            Byte.class,
            (long) Byte.MAX_VALUE,
            Short.class,
            (long) Short.MAX_VALUE,
            Integer.class,
            (long) Integer.MAX_VALUE,
            Long.class,
            Long.MAX_VALUE);

    /** Victools knows these. Those after the numbers arrive by the {@code text} cast. */
    private static final Set<Class<?>> STANDARD = Set.of(
            Boolean.class,
            String.class,
            CharSequence.class,
            Character.class,
            BigInteger.class,
            BigDecimal.class,
            Double.class,
            Number.class,
            LocalDate.class,
            LocalTime.class,
            OffsetTime.class,
            LocalDateTime.class,
            OffsetDateTime.class,
            ZonedDateTime.class,
            Instant.class,
            Duration.class,
            Period.class,
            UUID.class);

    static ObjectNode node() {
        return JsonNodeFactory.instance.objectNode();
    }

    /** The schema where a target is used: with its nullness, literals and constraints. */
    ObjectNode use(PyTarget target) {
        ObjectNode schema = shape(target);
        Literal literal = target.annotation(Literal.class);
        boolean optional = Optionals.isOptional(target);
        if (literal != null) {
            ArrayNode values = literals(literal, optional ? Optionals.content(target) : target);
            schema = node().set("enum", optional || target.isNullable() ? values.addNull() : values);
        } else if (!target.type().isPrimitive()
                && !optional
                && target.type() != Object.class
                && !ConstraintSchemas.forbidsNull(target)) {
            schema = orNull(schema);
        }
        return ConstraintSchemas.addTo(schema, target);
    }

    /** The definition of a record or a JavaBean. */
    ObjectNode object(PyTarget target) {
        ObjectNode schema = node().put("type", "object");
        ObjectNode properties = schema.putObject("properties");
        ArrayNode required = schema.arrayNode();
        for (Property property : Property.writable(target.type())) {
            PyTarget part = property.target(target);
            ObjectNode described = use(part);
            PyDefault fallback = property.annotation(PyDefault.class);
            if (fallback != null) {
                described.set("default", JsonMapper.shared().readTree((String)
                        python.ask("_pyconvert.schema:default_json", new SendAs.Plain(fallback.value()))));
            } else if (isRequired(property, part, target)) {
                required.add(property.pythonName());
            }
            properties.set(property.pythonName(), described);
        }
        if (!required.isEmpty()) {
            schema.set("required", required);
        }
        return target.options().unknownKeys() == PyOptions.UnknownKeys.FAIL
                ? schema.put("additionalProperties", false)
                : schema;
    }

    private ObjectNode shape(PyTarget target) {
        Class<?> type = target.boxedType();
        Long most = WHOLE.get(type);
        if (type == Object.class) {
            return node();
        } else if (most != null) {
            return standard(Long.class).put("minimum", -most - 1).put("maximum", most);
        } else if (type == Float.class) {
            return standard(type).put("minimum", (double) -Float.MAX_VALUE).put("maximum", (double) Float.MAX_VALUE);
        } else if (STANDARD.contains(type) || type.isEnum()) {
            return standard(type);
        } else if (Optionals.isOptional(target)) {
            return use(Optionals.content(target));
        } else if (!target.members().isEmpty()) {
            return union(target.members());
        } else if (Property.hasParts(target.type())) {
            return definitions.reference(target, context);
        }
        return container(target);
    }

    private ObjectNode container(PyTarget target) {
        Class<?> type = target.type();
        if (type.isArray()
                || (Collection.class.isAssignableFrom(type) && !PyWrapper.class.isAssignableFrom(type))
                || type == Iterable.class) {
            ObjectNode array = node().put("type", "array")
                    .set("items", use(type.isArray() ? target.component() : target.argument(Iterable.class, 0)));
            if (type == byte[].class || type == char[].class) {
                array.putArray("type").add("array").add("string");
            }
            return array;
        }
        Assert.isTrue(Map.class.isAssignableFrom(type), () -> target + " has no JSON form");
        PyTarget key = target.argument(Map.class, 0);
        ObjectNode map = node().put("type", "object").set("additionalProperties", use(target.argument(Map.class, 1)));
        Assert.isTrue(
                key.type().isAssignableFrom(String.class)
                        || standard(key.type()).path("type").asString("").equals("string"),
                () -> "The keys of " + target + " are not text");
        return key.type().isAssignableFrom(String.class) && key.annotations().isEmpty()
                ? map
                : map.set("propertyNames", use(key));
    }

    /** A member's literals decide first. Failing that, exactly one member must fit. */
    private ObjectNode union(List<PyTarget> members) {
        List<PyTarget> tagged =
                members.stream().filter(member -> !tags(member).isEmpty()).toList();
        if (tagged.isEmpty() || tagged.size() == members.size()) {
            return oneOf(members);
        }
        ObjectNode schema = node();
        ArrayNode marks = schema.putObject("if").putArray("anyOf");
        for (PyTarget member : tagged) {
            ObjectNode mark = marks.addObject().put("type", "object");
            for (Property tag : tags(member)) {
                PyTarget part = tag.target(member);
                mark.withArrayProperty("required").add(tag.pythonName());
                mark.withObjectProperty("properties")
                        .putObject(tag.pythonName())
                        .set("enum", literals(requireNonNull(part.annotation(Literal.class)), part));
            }
        }
        return schema.set("then", oneOf(tagged)).set("else", oneOf(members));
    }

    private ObjectNode oneOf(List<PyTarget> members) {
        ObjectNode schema = node();
        members.forEach(member -> schema.withArrayProperty("oneOf").add(shape(member)));
        return schema;
    }

    private ObjectNode standard(Class<?> type) {
        ObjectNode schema =
                context.createStandardDefinition(context.getTypeContext().resolve(type), null);
        return type == Character.class ? schema.put("minLength", 1).put("maxLength", 1) : schema;
    }

    private static ObjectNode orNull(ObjectNode schema) {
        JsonNode type = schema.get("type");
        if (type == null || schema.has("enum")) {
            ObjectNode either = node();
            either.putArray("anyOf").add(schema).add(node().put("type", "null"));
            return either;
        }
        return schema.set(
                "type",
                (type instanceof ArrayNode several
                                ? several
                                : schema.arrayNode().add(type))
                        .add("null"));
    }

    private static ArrayNode literals(Literal literal, PyTarget target) {
        ArrayNode values = JsonNodeFactory.instance.arrayNode();
        for (String text : literal.value()) {
            if (Number.class.isAssignableFrom(target.boxedType())) {
                values.add(new BigDecimal(text));
            } else if (target.boxedType() == Boolean.class) {
                values.add(Boolean.parseBoolean(text));
            } else {
                values.add(text);
            }
        }
        return values;
    }

    private static boolean isRequired(Property property, PyTarget part, PyTarget whole) {
        if (whole.type().isRecord()) {
            return !Optionals.isOptional(part) && (!part.isNullable() || ConstraintSchemas.forbidsNull(part));
        }
        Method getter = property.getter();
        return getter != null
                && ConstraintSchemas.forbidsNull(part)
                && ReflectionUtils.invokeMethod(getter, BeanUtils.instantiateClass(whole.type())) == null;
    }

    private static List<Property> tags(PyTarget member) {
        return Property.hasParts(member.type())
                ? Property.writable(member.type()).stream()
                        .filter(property -> property.target(member).annotation(Literal.class) != null)
                        .toList()
                : List.of();
    }
}
