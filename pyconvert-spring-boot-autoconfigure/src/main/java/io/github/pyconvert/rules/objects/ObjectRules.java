package io.github.pyconvert.rules.objects;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyRuleBuilder;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.rules.containers.ContainerRules;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.Handover;
import io.github.pyconvert.rules.support.RuleList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The application's classes, unions, and objects as maps. */
public final class ObjectRules {

    private static final String MAPPING = "collections.abc:Mapping";

    /** Their attributes are not data, however well the names may match. */
    private static final List<String> NOT_OBJECTS = List.of(
            "builtins:str",
            "builtins:bytes",
            "builtins:bytearray",
            "builtins:int",
            "builtins:float",
            "builtins:list",
            "builtins:set",
            "builtins:frozenset",
            "builtins:NoneType",
            "numpy:generic");

    private static final PyReader ROOT = PyReader.attributes("root");

    /** Any rule of the application's for such a class knows better, however wide its From. */
    private static final int AFTER_APPLICATION = PyRule.DEFAULT_ORDER + 1;

    private ObjectRules() {}

    public static void addTo(RuleList rules) {
        rules.add("root-model", "pydantic.root_model:RootModel", Object.class)
                .note("its root converts, unless the target has a property of that name")
                .when((type, target) -> wantsData(target)
                        && !(Property.hasParts(target.type())
                                && Property.writable(target.type()).stream()
                                        .anyMatch(part -> part.spellings().contains("root"))))
                .convert((value, context) ->
                        context.convert(context.read(value, ROOT).get(0), context.target()));
        rules.add("pydantic-url", url("pydantic.networks:_BaseUrl"));
        rules.add("pydantic-multi-host-url", url("pydantic.networks:_BaseMultiHostUrl"));
        rules.add("pydantic-core-url", url("pydantic_core:Url"));
        rules.add("pydantic-core-multi-host-url", url("pydantic_core:MultiHostUrl"));
        rules.add("mapping-to-subtype", MAPPING, Object.class)
                .note("by the tag of `@JsonTypeInfo`")
                .prepare(ToSubtype::of);
        rules.add("object-to-subtype", "builtins:object", Object.class)
                .note("by the tag of `@JsonTypeInfo`, else by class name")
                .when((type, target) -> hasAttributes(type))
                .prepare(ToSubtype::of);
        rules.add("union", "builtins:object", Object.class)
                .note("a sealed type's member: by class name, else by `@Literal`, else the only one that fits")
                .when((type, target) -> !target.members().isEmpty() && !JacksonWork.decides(target))
                .prepare(ToUnion::of);
        rules.add("mapping-to-record", MAPPING, Record.class).note("by name").prepare(ToObject::byName);
        rules.add("mapping-to-bean", bean(MAPPING)).prepare(ToObject::byName);
        rules.add("tuple-to-record", "builtins:tuple", Record.class)
                .note("by position, unless it has names")
                .when((type, target) -> !type.isA("_fields"))
                .prepare(ToObject::byPosition);
        rules.add("list-to-record", "builtins:list", Record.class)
                .note("by position")
                .prepare(ToObject::byPosition);
        rules.add("object-to-record", "builtins:object", Record.class)
                .note("by attribute: dataclasses, attrs, pydantic, named tuples and plain objects")
                .when((type, target) -> hasAttributes(type))
                .prepare(ToObject::byName);
        rules.add("object-to-bean", bean("builtins:object"))
                .when((type, target) -> hasAttributes(type))
                .prepare(ToObject::byName);
        rules.add("jackson", "builtins:object", Object.class)
                .order(AFTER_APPLICATION)
                .note("with `jackson-annotations`: by Jackson, for a class with an annotation that only it can follow")
                .when((type, target) -> JacksonWork.decides(target) && !type.isA("builtins:NoneType"))
                .prepare((type, target) -> ByJackson.whole(target));
        rules.add("jackson-fallback", "builtins:object", Object.class)
                .order(PyRule.CAST_ORDER + 2)
                .note("without it: the same, for a value that no other rule takes")
                .when((type, target) -> !target.options().jacksonAnnotations() && !type.isA("builtins:NoneType"))
                .prepare((type, target) -> ByJackson.lastResort(target));
        GeneratedClassRules.addTo(rules, AFTER_APPLICATION);
        rules.add("json-creator", "builtins:object", Object.class)
                .order(AFTER_APPLICATION)
                .note("the whole value, to a `@JsonCreator` or the constructor for a `@JsonValue`")
                .when((type, target) -> !type.isA("builtins:NoneType"))
                .prepare((type, target) -> Delegating.of(target));
        rules.add("object-to-class", "builtins:object", Object.class)
                .order(AFTER_APPLICATION)
                .note("a mapping or an object, by name, to a class with a constructor, a builder or fields")
                .when((type, target) -> (type.isA(MAPPING) || hasAttributes(type))
                        && ClassModel.isCandidate(target.type())
                        && !target.type().isRecord()
                        && !Property.isBean(target.type()))
                .prepare(ObjectRules::otherClass);
        rules.add("dataclass-to-map", asMap("__dataclass_fields__"));
        rules.add("attrs-to-map", asMap("__attrs_attrs__"));
        rules.add("pydantic-to-map", asMap("pydantic.main:BaseModel"));
        rules.add("named-tuple-to-map", "builtins:tuple", Map.class)
                .note("if it has names")
                .when((type, target) -> type.isA("_fields"))
                .prepare((type, target) -> fieldsAsMap(target));
    }

    /** Whether a class is there to hold named values. */
    static boolean isData(PyType type) {
        return Stream.of(
                        MAPPING,
                        "__dataclass_fields__",
                        "__attrs_attrs__",
                        "pydantic.main:BaseModel",
                        "_fields",
                        "types:SimpleNamespace")
                .anyMatch(type::isA);
    }

    static boolean hasAttributes(PyType type) {
        return !type.isA(MAPPING)
                && NOT_OBJECTS.stream().noneMatch(type::isA)
                && (!type.isA("builtins:tuple") || type.isA("_fields"));
    }

    private static @Nullable PyConversion otherClass(PyType type, PyTarget target) {
        ClassModel model = ClassModel.of(target);
        String lack = model.lack();
        if (lack == null) {
            return ToObject.byName(type, target);
        }
        return isData(type) && target.members().isEmpty() && model.subtypes() == null
                ? (value, context) -> context.decline(target.type().getSimpleName() + " cannot be built: " + lack)
                : null;
    }

    private static boolean wantsData(PyTarget target) {
        return Conditions.wantsContent(target) || target.untyped() == PyOptions.Untyped.COPY;
    }

    private static PyRule url(String from) {
        return PyRule.from(from)
                .to(Object.class)
                .description("its text converts")
                .when((type, target) -> wantsData(target))
                .convert(new Handover(Slot.AS_TEXT));
    }

    private static PyRuleBuilder bean(String from) {
        return PyRule.from(from)
                .to(Object.class)
                .description("a JavaBean, by name")
                .when((type, target) -> Property.isBean(target.type()));
    }

    private static PyRule asMap(String from) {
        return PyRule.from(from)
                .to(Map.class)
                .scope(Object.class)
                .description("its fields; on request, and in `copy` mode")
                .when((type, target) ->
                        !type.isA(MAPPING) && (target.untyped() == null || target.untyped() == PyOptions.Untyped.COPY))
                .prepare((type, target) -> fieldsAsMap(target.untyped() != null ? target.of(Map.class) : target));
    }

    private static @Nullable PyConversion fieldsAsMap(PyTarget target) {
        PyConversion map = ContainerRules.map(target);
        if (map == null && Property.isPlatformClass(target.type())) {
            return null;
        }
        return (value, context) -> {
            Py fields = context.read(value, Slot.AS_DICT).get(0);
            // A model's own serializer may give anything.
            return map != null && fields.type().isA(MAPPING)
                    ? map.convert(fields, context)
                    : Handover.of(fields, context);
        };
    }
}
