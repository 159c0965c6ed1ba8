package io.github.pyconvert.rules.missing;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyRuleBuilder;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.Nullness;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.rules.numbers.NumberKind;
import io.github.pyconvert.rules.numbers.NumberReaders;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.rules.support.Scalars;
import io.github.pyconvert.value.Missing;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** {@code None}, NaN and optional targets. */
public final class MissingRules {

    private MissingRules() {}

    public static void addTo(RuleList rules) {
        rules.add("none", "builtins:NoneType", Object.class)
                .note("`null`, or `Missing` on request; refused for primitives")
                .when((type, target) -> !Optionals.isOptional(target))
                .convert((value, context) ->
                        context.target().type() == Missing.class ? Missing.VALUE : nothing(context));
        rules.add("nan", nan("builtins:float"));
        rules.add("real-nan", nan("numbers:Real", type -> NumberKind.of(type) == NumberKind.REAL));
        rules.add("optional", optional(Optional.class));
        rules.add("optional-int", optional(OptionalInt.class));
        rules.add("optional-long", optional(OptionalLong.class));
        rules.add("optional-double", optional(OptionalDouble.class));
        rules.add("other-optional", "builtins:object", Object.class)
                .order(PyRule.DEFAULT_ORDER + 1)
                .note("as `optional`, for `JsonNullable`, Guava's `Optional` and Vavr's `Option`")
                .when((type, target) -> Optionals.isLibraryTarget(target.type()))
                .prepare(MissingRules::holding);
    }

    /** A rule for a class whose instances mark a value as missing. */
    public static PyRuleBuilder marker(String from) {
        return PyRule.from(from)
                .to(Object.class)
                .description("`Missing` if the target is that or `Object`, and otherwise as `None`")
                .when((type, target) -> target.type() != Py.class && !Optionals.isOptional(target));
    }

    /** What a marker of a missing value becomes. */
    public static @Nullable Object missing(Py value, PyContext context) {
        PyTarget target = context.target();
        boolean marked = target.type() == Missing.class
                || (target.untyped() != null && target.untyped() != PyOptions.Untyped.COPY);
        return marked ? Missing.VALUE : nothing(context);
    }

    /** A rule for the NaN of a floating class. */
    public static PyRule nan(String from) {
        return nan(from, type -> true);
    }

    private static PyRule nan(String from, Predicate<PyType> condition) {
        return PyRule.from(from)
                .to(Object.class)
                .when((type, target) -> condition.test(type))
                .description("NaN as `Missing`, or as `null` for `Void` and for a nullable type that is not floating")
                .when((type, target) -> target.type() == Missing.class
                        || target.type() == Void.class
                        || (target.isNullable()
                                && !Conditions.isFloating(target)
                                && !Optionals.isOptional(target)
                                && target.type() != Py.class))
                .convert((value, context) -> {
                    if (!((Double) Scalars.read(value, context, NumberReaders.FLOATS)).isNaN()) {
                        return context.decline();
                    }
                    return context.target().type() == Missing.class ? Missing.VALUE : null;
                });
    }

    private static @Nullable Object nothing(PyContext context) {
        if (context.target().annotation(Nullness.NeverNull.class) != null) {
            return context.decline("its Kotlin type is not nullable");
        }
        Class<?> type = context.target().type();
        return type.isPrimitive() && type != void.class ? context.decline("a primitive cannot be null") : null;
    }

    private static PyRule optional(Class<?> optional) {
        return PyRule.from("builtins:object")
                .to(optional)
                .description("empty for a missing value, and otherwise the converted value")
                .prepare(MissingRules::holding);
    }

    private static PyConversion holding(PyType type, PyTarget target) {
        PyTarget content = Optionals.content(target);
        return (value, context) -> {
            Object converted = context.convert(value, content);
            return Optionals.wrap(
                    target.type(), converted == Missing.VALUE && content.type() != Missing.class ? null : converted);
        };
    }
}
