package io.github.pyconvert.schema.internal;

import static java.util.Objects.requireNonNull;

import com.github.victools.jsonschema.generator.SchemaGenerationContext;
import io.github.pyconvert.Literal;
import io.github.pyconvert.PyDefault;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Construction;
import io.github.pyconvert.model.Flattening;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.model.Subtypes;
import io.github.pyconvert.model.ValueTypes;
import io.github.pyconvert.runtime.BoundPython;
import java.lang.reflect.Constructor;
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
import java.time.Year;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.springframework.beans.BeanUtils;
import org.springframework.util.Assert;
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

    /** The definition of a class that is built from named parts. */
    ObjectNode object(PyTarget target) {
        ObjectNode schema = node().put("type", "object");
        ObjectNode properties = schema.putObject("properties");
        ArrayNode required = schema.arrayNode();
        ClassModel model = ClassModel.of(target);
        for (Construction.Input input : model.stored()) {
            Property property = input.property();
            PyTarget part = property.target(target);
            // What Jackson's own code takes cannot be told from outside.
            boolean unknown = target.options().jacksonAnnotations()
                    && JacksonWork.of(property, false).isNeeded();
            ObjectNode described = unknown ? node() : use(part);
            PyDefault fallback = property.annotation(PyDefault.class);
            if (fallback != null) {
                described.set("default", JsonMapper.shared().readTree((String)
                        python.ask("_pyconvert.schema:default_json", new SendAs.Plain(fallback.value()))));
            } else if (isRequired(input, part, model)) {
                required.add(property.pythonName());
            }
            properties.set(property.pythonName(), described);
        }
        Subtypes family = model.subtypes();
        if (family != null && family.unsupported() == null && !properties.has(family.key())) {
            properties.putObject(family.key()).put("type", "string");
        }
        if (!required.isEmpty()) {
            schema.set("required", required);
        }
        return target.options().unknownKeys() == PyOptions.UnknownKeys.FAIL && !Flattening.isRead(target)
                ? schema.put("additionalProperties", false)
                : schema;
    }

    private ObjectNode shape(PyTarget target) {
        Class<?> type = target.boxedType();
        Long most = WHOLE.get(type);
        if (type == Object.class || JacksonWork.decides(target)) {
            return node();
        } else if (most != null) {
            return standard(Long.class).put("minimum", -most - 1).put("maximum", most);
        } else if (type == Float.class) {
            return standard(type).put("minimum", (double) -Float.MAX_VALUE).put("maximum", (double) Float.MAX_VALUE);
        } else if (STANDARD.contains(type) || type.isEnum()) {
            return standard(type);
        } else if (Optionals.isOptional(target)) {
            return use(Optionals.content(target));
        } else if (ValueTypes.isJson(type)) {
            return node();
        } else if (ValueTypes.isValue(type)) {
            return type == Year.class ? standard(Long.class) : standard(String.class);
        } else if (!tagged(target).isEmpty()) {
            ObjectNode schema = node();
            schema.putArray("oneOf").addAll(tagged(target));
            return schema;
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

    /** One schema for each tag of an abstract type with {@code @JsonTypeInfo}. */
    private List<ObjectNode> tagged(PyTarget target) {
        Subtypes family = ClassModel.isCandidate(target.type()) && !Property.hasParts(target.type())
                ? ClassModel.of(target).subtypes()
                : null;
        List<ObjectNode> schemas = new ArrayList<>();
        if (family != null
                && family.unsupported() == null
                && (target.members().isEmpty() || target.options().jacksonAnnotations())) {
            family.byTag().forEach((tag, member) -> {
                if (target.type().isAssignableFrom(member) && Property.hasParts(member)) {
                    ObjectNode schema = node();
                    schema.putArray("required").add(family.key());
                    schema.putObject("properties").putObject(family.key()).put("const", tag);
                    schema.putArray("allOf").add(shape(((ResolvedTarget) target).subtype(member)));
                    schemas.add(schema);
                }
            });
        }
        return schemas;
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

    private static boolean isRequired(Construction.Input input, PyTarget part, ClassModel whole) {
        if (!input.hasDefault()) {
            return input.isRequired(part) || (!Optionals.isOptional(part) && ConstraintSchemas.forbidsNull(part));
        }
        return whole.constructions().get(0).creator() instanceof Constructor<?> creator
                && creator.getParameterCount() == 0
                && input.property().isReadable()
                && ConstraintSchemas.forbidsNull(part)
                && input.property().read(BeanUtils.instantiateClass(creator)) == null;
    }

    private static List<Property> tags(PyTarget member) {
        return Property.hasParts(member.type())
                ? ClassModel.of(member).stored().stream()
                        .map(Construction.Input::property)
                        .filter(property -> property.target(member).annotation(Literal.class) != null)
                        .toList()
                : List.of();
    }
}
