package io.github.pyconvert.rules.pandas;

import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyRuleBuilder;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.rules.arrays.Described;
import io.github.pyconvert.rules.arrays.NumericArrayCopy;
import io.github.pyconvert.rules.missing.MissingRules;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.view.memory.DType;
import java.util.List;
import java.util.Map;

/** Missing values, columns and frames. {@code Timestamp} and {@code Timedelta} go by the rules for {@code datetime}. */
public final class PandasRules {

    private static final String PY = "_pyconvert.rules.pandas:";

    private static final PyReader VALUES = PyReader.of(PY + "values");
    private static final PyReader NUMERIC = PyReader.of(PY + "numeric");
    private static final PyReader LABELLED = PyReader.of(PY + "labelled");
    private static final PyReader ROWS = PyReader.of(PY + "rows");
    private static final PyReader COLUMNS = PyReader.of(PY + "columns");

    private PandasRules() {}

    public static void addTo(RuleList rules) {
        rules.add("pandas-na", MissingRules.marker("pandas._libs.missing:NAType"))
                .convert(MissingRules::missing);
        rules.add("pandas-nat", MissingRules.marker("pandas._libs.tslibs.nattype:NaTType"))
                .convert(MissingRules::missing);
        rules.add("pandas-nan", MissingRules.marker(PY + "NaN"))
                .note("NaN in a column is missing, unless the target is floating")
                .when((type, target) ->
                        !Conditions.isFloating(target) && !target.type().isPrimitive())
                .convert(MissingRules::missing);
        rules.add("series", column("pandas:Series"));
        rules.add("pandas-index", column("pandas:Index"));
        rules.add("extension-array", column("pandas.api.extensions:ExtensionArray"));
        rules.add("series-by-label", byName("pandas:Series", "a map, record or JavaBean, by index label", LABELLED));
        rules.add("frame-rows", items("pandas:DataFrame"))
                .note("an array or collection of rows. A named index is a column")
                .prepare((type, target) -> rows(target));
        rules.add("frame-columns", byName("pandas:DataFrame", "a map, record or JavaBean of columns", COLUMNS));
    }

    private static PyRuleBuilder items(String from) {
        return PyRule.from(from)
                .to(Object.class)
                .when((type, target) -> Conditions.holdsItems(target) || target.untyped() == PyOptions.Untyped.COPY);
    }

    private static PyRule column(String from) {
        return items(from)
                .description("an array or collection of the values; categories by label")
                .prepare((type, asked) -> {
                    PyTarget target = asked.untyped() != null ? asked.of(List.class) : asked;
                    PyTarget item = target.type().isArray() ? target.component() : target.argument(Iterable.class, 0);
                    boolean keepsNaN = Conditions.isFloating(item);
                    return (value, context) -> {
                        Described plain = new Described(context.read(value, NUMERIC));
                        DType dtype = plain.dtype();
                        Object copied = dtype != null && (keepsNaN || dtype.kind() != 'f')
                                ? NumericArrayCopy.copy(plain, target, false, context)
                                : null;
                        return copied != null
                                ? copied
                                : context.convert(context.read(value, VALUES).get(0), target);
                    };
                });
    }

    private static PyConversion rows(PyTarget asked) {
        PyTarget target = asked.untyped() != null ? asked.of(List.class) : asked;
        return (value, context) -> context.convert(context.read(value, ROWS).get(0), target);
    }

    private static PyRule byName(String from, String description, PyReader asDict) {
        return PyRule.from(from)
                .to(Object.class)
                .description(description)
                .when((type, target) -> Conditions.wantsContent(target)
                        && (Map.class.isAssignableFrom(target.type()) || Property.hasParts(target.type())))
                .convert((value, context) ->
                        context.convert(context.read(value, asDict).get(0), context.target()));
    }
}
