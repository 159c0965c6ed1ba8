package io.github.pyconvert.rules.values;

import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.ValueTypes;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.rules.time.TimeRules;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** {@code URI}, {@code Currency}, {@code Date}, {@code JsonNode} and their like. */
public final class ValueTypeRules {

    private static final PyReader ZONE = PyReader.of("_pyconvert.rules.values:zone_ids");

    private ValueTypeRules() {}

    public static void addTo(RuleList rules) {
        rules.add("zone", "datetime:tzinfo", ZoneId.class)
                .order(PyRule.CAST_ORDER)
                .note("a `ZoneInfo` or a fixed offset")
                .convert(TimeRules.exactly((value, context) -> {
                    PyParts id = context.read(value, ZONE);
                    return id.has(0)
                            ? ZoneId.of(id.getString(0))
                            : context.decline("it has no name and no fixed offset");
                }));
        rules.add("value-type", "builtins:object", Object.class)
                .order(PyRule.CAST_ORDER)
                .note(
                        "`URI`, `URL`, `Currency`, `Locale`, `Charset` and `ZoneId` from `text`; `Year` from an `int`; `Date` and the `java.sql` types from times")
                .prepare(ValueTypeRules::value);
        rules.add("json-node", "builtins:object", Object.class)
                .order(PyRule.CAST_ORDER)
                .note("JSON-like data to Jackson's `JsonNode`")
                .when((type, target) -> ValueTypes.isJson(target.type()) && !type.isA("builtins:NoneType"))
                .prepare((type, target) -> new ToJsonNode(target));
    }

    private static @Nullable PyConversion value(PyType type, PyTarget target) {
        List<ValueTypes.Source<?>> sources = ValueTypes.sources(target.type()).stream()
                .filter(source -> suits(type, source, target))
                .toList();
        return sources.isEmpty()
                ? null
                : (value, context) -> {
                    String refusal = "";
                    for (ValueTypes.Source<?> source : sources) {
                        PyContext.Attempt simple = context.attempt(value, target.of(source.type()));
                        if (simple.refusal() == null) {
                            return simple.value() != null ? make(source, simple.value(), context) : null;
                        }
                        refusal = refusal.isEmpty() ? simple.refusal() : refusal;
                    }
                    return context.decline(refusal);
                };
    }

    private static boolean suits(PyType type, ValueTypes.Source<?> source, PyTarget target) {
        if (source.type() == String.class) {
            return type.isA("builtins:str") && target.options().text();
        }
        return source.type() == Integer.class
                ? type.isA("numbers:Real") && !type.isA("builtins:bool")
                : !type.isA("builtins:NoneType");
    }

    private static Object make(ValueTypes.Source<?> source, Object simple, PyContext context) {
        try {
            return source.from(simple);
        } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
            return context.decline(
                    source.example().isEmpty()
                            ? String.valueOf(e.getMessage())
                            : "expected the form " + source.example());
        }
    }
}
