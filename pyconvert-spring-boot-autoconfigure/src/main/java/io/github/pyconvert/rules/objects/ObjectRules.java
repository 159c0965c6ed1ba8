package io.github.pyconvert.rules.objects;

import static java.util.Map.entry;

import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyRuleBuilder;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.rules.containers.ContainerRules;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Records, JavaBeans, unions, and objects as maps. */
public final class ObjectRules {

    private static final String MAPPING = "collections.abc:Mapping";
    private static final PyReader AS_DICT = PyReader.of("_pyconvert.fields:as_dicts");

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

    private ObjectRules() {}

    public static List<Map.Entry<String, PyRule>> all() {
        return List.of(
                entry(
                        "union",
                        PyRule.from("builtins:object")
                                .to(Object.class)
                                .description(
                                        "a sealed type's member: by class name, else by `@Literal`, else the only one that fits")
                                .when((type, target) -> !target.members().isEmpty())
                                .prepare(ToUnion::of)),
                entry(
                        "mapping-to-record",
                        PyRule.from(MAPPING)
                                .to(Record.class)
                                .description("by name")
                                .prepare(ToObject::byName)),
                entry("mapping-to-bean", bean(MAPPING).prepare(ToObject::byName)),
                entry(
                        "tuple-to-record",
                        PyRule.from("builtins:tuple")
                                .to(Record.class)
                                .description("by position, unless it has names")
                                .when((type, target) -> !type.isA("_fields"))
                                .prepare(ToObject::byPosition)),
                entry(
                        "list-to-record",
                        PyRule.from("builtins:list")
                                .to(Record.class)
                                .description("by position")
                                .prepare(ToObject::byPosition)),
                entry(
                        "object-to-record",
                        PyRule.from("builtins:object")
                                .to(Record.class)
                                .description(
                                        "by attribute: dataclasses, attrs, pydantic, named tuples and plain objects")
                                .when((type, target) -> hasAttributes(type))
                                .prepare(ToObject::byName)),
                entry(
                        "object-to-bean",
                        bean("builtins:object")
                                .when((type, target) -> hasAttributes(type))
                                .prepare(ToObject::byName)),
                entry("dataclass-to-map", asMap("__dataclass_fields__")),
                entry("attrs-to-map", asMap("__attrs_attrs__")),
                entry("pydantic-to-map", asMap("pydantic.main:BaseModel")),
                entry(
                        "named-tuple-to-map",
                        PyRule.from("builtins:tuple")
                                .to(Map.class)
                                .description("if it has names")
                                .when((type, target) -> type.isA("_fields"))
                                .prepare((type, target) -> fieldsAsMap(target))));
    }

    static boolean hasAttributes(PyType type) {
        return !type.isA(MAPPING)
                && NOT_OBJECTS.stream().noneMatch(type::isA)
                && (!type.isA("builtins:tuple") || type.isA("_fields"));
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
        return map == null
                ? null
                : (value, context) -> map.convert(context.read(value, AS_DICT).get(0), context);
    }
}
