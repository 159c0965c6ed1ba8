package io.github.pyconvert.rules.tables;

import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.rules.missing.MissingRules;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.RuleList;

/** Cells that hold no value. */
public final class GapRules {

    private static final String PY = "_pyconvert.rules.tables.gaps:";
    private static final PyReader IS_NAN = PyReader.of(PY + "are_nan");
    private static final PyReader REASON = PyReader.attributes("reason");

    private GapRules() {}

    public static void addTo(RuleList rules) {
        rules.add("pandas-nan", MissingRules.marker(PY + "NaN"))
                .note("NaN in a column is missing, unless the target is floating")
                .when((type, target) ->
                        !Conditions.isFloating(target) && !target.type().isPrimitive())
                .convert(MissingRules::missing);
        rules.add("nan-to-text", notText("builtins:float"));
        rules.add("numpy-nan-to-text", notText("numpy:floating"));
        rules.add("decimal-nan-to-text", notText("decimal:Decimal"));
        rules.add("unreadable-cell", PY + "Unreadable", Object.class)
                .note("refused, with the reason")
                .convert((value, context) -> {
                    throw context.refusal(context.read(value, REASON).getString(0), null);
                });
    }

    /** Outside its column a missing string is a bare NaN, which the cast to text would spell out. */
    private static PyRule notText(String from) {
        return PyRule.from(from)
                .to(String.class)
                .description("NaN is never text: `null` if the target is nullable, and otherwise refused")
                .when((type, target) ->
                        target.options().text() && target.options().acceptNan())
                .convert((value, context) -> {
                    boolean nan = context.scalar(value) instanceof Double number
                            ? number.isNaN()
                            : Boolean.TRUE.equals(context.read(value, IS_NAN).scalar(0));
                    if (nan && !context.target().isNullable()) {
                        throw context.refusal("it is NaN, which only a nullable String takes, as null", null);
                    }
                    return nan ? null : context.decline();
                });
    }
}
