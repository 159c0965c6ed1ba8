package io.github.pyconvert.rules.objects;

import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyRuleBuilder;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.rules.containers.ContainerRules;
import io.github.pyconvert.rules.support.RuleList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Records, JavaBeans, unions, and objects as maps. */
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

    private ObjectRules() {}

    public static void addTo(RuleList rules) {
        rules.add("union", "builtins:object", Object.class)
                .note("a sealed type's member: by class name, else by `@Literal`, else the only one that fits")
                .when((type, target) -> !target.members().isEmpty())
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
        rules.add("dataclass-to-map", asMap("__dataclass_fields__"));
        rules.add("attrs-to-map", asMap("__attrs_attrs__"));
        rules.add("pydantic-to-map", asMap("pydantic.main:BaseModel"));
        rules.add("named-tuple-to-map", "builtins:tuple", Map.class)
                .note("if it has names")
                .when((type, target) -> type.isA("_fields"))
                .prepare((type, target) -> fieldsAsMap(target));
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
                : (value, context) ->
                        map.convert(context.read(value, Slot.AS_DICT).get(0), context);
    }
}
