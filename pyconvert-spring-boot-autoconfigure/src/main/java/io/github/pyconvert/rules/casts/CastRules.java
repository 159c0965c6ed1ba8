package io.github.pyconvert.rules.casts;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyRuleBuilder;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.numbers.ExactNumbers;
import io.github.pyconvert.rules.containers.ContainerRules;
import io.github.pyconvert.rules.numbers.NumberConversion;
import io.github.pyconvert.rules.numbers.NumberKind;
import io.github.pyconvert.rules.numbers.NumberReaders;
import io.github.pyconvert.rules.numpy.NumpyRules;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.Handover;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.rules.support.Scalars;
import io.github.pyconvert.rules.time.TimeRules;
import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;

/** The casts that {@code pyconvert.cast} switches. */
public final class CastRules {

    private static final String STR = "builtins:str";
    private static final PyReader SPELLED = PyReader.of("_pyconvert.rules.casts.spelling:spelled");

    private CastRules() {}

    public static void addTo(RuleList rules, TextParsers parsers) {
        rules.add("int-to-boolean", cast("numbers:Integral", Boolean.class))
                .note("`bool-is-int`: 0 and 1; with `lossy`, any")
                .when((type, target) -> target.options().boolIsInt() && NumberKind.of(type) == NumberKind.INTEGRAL)
                .convert(CastRules::truth);
        rules.add("complex-to-pair", cast("numbers:Complex", Object.class))
                .note("an array, collection or entry of the real and imaginary parts")
                .when((type, target) -> NumberKind.of(type) == NumberKind.COMPLEX && Conditions.holdsItems(target))
                .convert(new Handover(NumberReaders.COMPLEX_PAIRS));
        rules.add("pair-to-complex", cast("collections.abc:Sequence", Complex.class))
                .note("from the real and imaginary parts")
                .when((type, target) -> type.isA("builtins:tuple") || type.isA("builtins:list"))
                .prepare((type, target) -> complexOfPair(target.of(double.class)));
        rules.add("text-to-number", text(STR, Object.class))
                .note("`text`: to a number type, as `int()`, `float()` and `complex()` read it")
                .prepare((type, target) -> TextToNumber.of(target));
        rules.add("text-to-boolean", text(STR, Boolean.class))
                .note("`text`: a word of `bool-strings`")
                .when((type, target) -> !target.options().boolStrings().isEmpty())
                .convert(CastRules::word);
        rules.add("text-to-value", text(STR, Object.class))
                .note("`text`: to a `java.time` type from ISO 8601, or to `UUID` or `Path`")
                .prepare((type, target) -> TextToValue.of(target));
        rules.add("number-to-text", spelled("numbers:Number", CastRules::hasSpelling));
        rules.add("date-to-text", spelled("datetime:date", type -> true));
        rules.add("datetime64-to-text", spelled("numpy:datetime64", type -> true));
        rules.add("time-to-text", spelled("datetime:time", type -> true));
        rules.add("uuid-to-text", spelled("uuid:UUID", type -> true));
        rules.add("path-to-text", spelled("pathlib:PurePath", type -> true));
        rules.add("name-to-class", cast(STR, Class.class))
                .note("inside `type-packages`; the bound is checked, and the class is not initialised")
                .prepare((type, target) -> NamedTypes.javaClass(target));
        rules.add("name-to-type", cast(STR, PyType.class))
                .note("inside `type-packages`")
                .prepare((type, target) -> NamedTypes.pythonType(target));
        rules.add("lossy-number", "numbers:Number", Object.class)
                .lossy()
                .note("`lossy`: fractions are cut toward zero, and whole numbers round to floating types")
                .prepare((type, target) -> NumberConversion.of(type, target.boxedType(), target.options(), true));
        rules.add("lossy-int", "__int__", Number.class)
                .lossy()
                .note("`lossy`: to a whole number type, as `int()` gives it")
                .when((type, target) -> Stream.of("numbers:Number", "__index__", "numpy:generic")
                                .noneMatch(type::isA)
                        && List.of(Byte.class, Short.class, Integer.class, Long.class, BigInteger.class)
                                .contains(target.boxedType()))
                .convert(new Handover(NumberReaders.TRUNCATED));
        TimeRules.addLossy(rules);
        NumpyRules.addLossy(rules);
        rules.add("text-to-own-type", text(STR, Object.class))
                .order(PyRule.CAST_ORDER + 1)
                .note(
                        "`text`: by the application's converter or formatter bean, or the target's `valueOf`, `of` or `parse`")
                .prepare((type, target) -> TextToOwnType.of(target, parsers));
    }

    private static PyRuleBuilder cast(String from, Class<?> to) {
        return PyRule.from(from).to(to).order(PyRule.CAST_ORDER);
    }

    private static PyRuleBuilder text(String from, Class<?> to) {
        return cast(from, to).when((type, target) -> target.options().text());
    }

    private static PyRule spelled(String from, Predicate<PyType> condition) {
        return text(from, String.class)
                .description("`text`: as `str()` writes it")
                .when((type, target) -> condition.test(type))
                .convert((value, context) -> {
                    NumberKind kind = NumberKind.of(value.type());
                    if (kind != null
                            && kind != NumberKind.BOOL
                            && !context.target().options().acceptNan()) {
                        String refusal = context.attempt(
                                        value,
                                        context.target().of(kind == NumberKind.COMPLEX ? Complex.class : Number.class))
                                .refusal();
                        if (refusal != null) {
                            return context.decline(refusal);
                        }
                    }
                    PyParts text = context.read(value, SPELLED);
                    return text.has(0) ? text.getString(0) : context.decline("it has too many digits to write out");
                });
    }

    /** The {@code str()} of someone else's number class could be anything. */
    private static boolean hasSpelling(PyType type) {
        NumberKind kind = NumberKind.of(type);
        return kind != null
                && ((kind != NumberKind.REAL && kind != NumberKind.COMPLEX)
                        || type.isA("builtins:complex")
                        || type.isA("numpy:generic"));
    }

    private static PyConversion complexOfPair(PyTarget part) {
        PyReader reader = ContainerRules.positions(2);
        return (value, context) -> {
            PyParts items = context.read(value, reader);
            return items.getLong(0) != 2
                    ? context.decline("it does not have exactly two items")
                    : Complex.ofCartesian((Double) requireNonNull(items.convert(1, part, 0)), (Double)
                            requireNonNull(items.convert(2, part, 1)));
        };
    }

    private static Object truth(Py value, PyContext context) {
        BigInteger number = ExactNumbers.big(Scalars.read(value, context, NumberReaders.INTEGERS));
        if (number.signum() == 0) {
            return false;
        }
        return number.equals(BigInteger.ONE) || context.target().options().lossy()
                ? true
                : context.decline("it is neither 0 nor 1");
    }

    private static Object word(Py value, PyContext context) {
        Map<String, Boolean> words = context.target().options().boolStrings();
        Boolean meaning = words.get(Scalars.string(value, context).strip().toLowerCase(Locale.ROOT));
        return meaning != null ? meaning : context.decline("not one of " + words.keySet());
    }
}
