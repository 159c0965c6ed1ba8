package io.github.pyconvert.rules.pandas;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.rules.arrays.Described;
import io.github.pyconvert.rules.arrays.NumericArrayCopy;
import io.github.pyconvert.rules.missing.MissingRules;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.rules.tables.GapRules;
import io.github.pyconvert.rules.tables.TableRules;
import io.github.pyconvert.rules.tables.Wanted;
import java.time.LocalDate;
import java.time.Year;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Missing values, columns and frames. {@code Timestamp} and {@code Timedelta} go by the rules for {@code datetime}. */
public final class PandasRules {

    private static final String PY = "_pyconvert.rules.pandas:";
    private static final PyReader VALUES = PyReader.of(PY + "values");
    private static final PyReader NUMERIC = PyReader.of(PY + "numeric");
    private static final PyReader HAS_LABELS = PyReader.of(PY + "have_labels");
    private static final PyReader TABLE = PyReader.of(PY + "tables");
    private static final PyReader PERIOD = PyReader.of(PY + "periods");
    private static final PyReader TEXT = PyReader.of(PY + "texts");

    private static final String SERIES = "pandas:Series";

    /** The part that {@link #NUMERIC} has after those of {@link Described}. */
    private static final int GAP = Described.PARTS;

    private PandasRules() {}

    public static void addTo(RuleList rules) {
        rules.add("pandas-na", MissingRules.marker("pandas._libs.missing:NAType"))
                .convert(MissingRules::missing);
        rules.add("pandas-nat", MissingRules.marker("pandas._libs.tslibs.nattype:NaTType"))
                .convert(MissingRules::missing);
        GapRules.addTo(rules);
        rules.add("series-rows", SERIES, Object.class)
                .note("rows of a label and a value, for records, maps and entries that the values alone cannot make")
                .when((type, target) -> Conditions.holdsItems(target))
                .prepare((type, target) -> seriesRows(target));
        rules.add("series-copy", SERIES, Map.class, Object.class)
                .note("in `copy` mode, unless its index is of unnamed whole numbers")
                .when(Conditions.inMode(PyOptions.Untyped.COPY))
                .prepare((type, target) -> {
                    PyConversion map = byLabel(target.of(Map.class));
                    return (value, context) ->
                            Boolean.TRUE.equals(context.read(value, HAS_LABELS).scalar(0))
                                    ? map.convert(value, context)
                                    : context.decline();
                });
        rules.add("series", column(SERIES));
        rules.add("pandas-index", column("pandas:Index"));
        rules.add("extension-array", column("pandas.api.extensions:ExtensionArray"));
        rules.add("series-by-label", SERIES, Object.class)
                .note("a map, record or JavaBean, by index label")
                .when((type, target) -> TableRules.wantsNames(target))
                .prepare((type, target) -> byLabel(target));
        rules.add("frame-rows", "pandas:DataFrame", Object.class)
                .note("an array or collection of rows. A named index is a column, except in a row of bare values")
                .when((type, target) -> TableRules.wantsItems(target))
                .convert(PandasRules::table);
        rules.add("frame-columns", "pandas:DataFrame", Object.class)
                .note("a map, record or JavaBean of columns, or a map of records by index label")
                .when((type, target) -> TableRules.wantsNames(target))
                .convert(PandasRules::table);
        rules.add("pandas-period", "pandas:Period", Object.class)
                .note("`Year`, `YearMonth` or `LocalDate` if it is exactly that; its label as text")
                .when((type, target) -> wantsLabel(target)
                        || List.of(Year.class, YearMonth.class, LocalDate.class).contains(target.type()))
                .convert(PandasRules::period);
        rules.add("pandas-interval", "pandas:Interval", String.class, Object.class)
                .note("its label; on request, and in `copy` mode")
                .when((type, target) -> wantsLabel(target))
                .convert((value, context) -> context.read(value, TEXT).getString(0));
    }

    private static PyRule column(String from) {
        return PyRule.from(from)
                .to(Object.class)
                .description("an array or collection of the values; categories by label")
                .when((type, target) -> TableRules.wantsItems(target))
                .prepare((type, asked) -> {
                    PyTarget target = TableRules.itemsTarget(asked);
                    PyTarget item = Wanted.element(target);
                    boolean keepsNaN = Conditions.isFloating(item);
                    return (value, context) -> {
                        PyParts plain = context.read(value, NUMERIC);
                        boolean gapsStay = !plain.has(GAP)
                                || (keepsNaN
                                        && !context.isCustomized(plain.get(GAP).type(), item));
                        Object copied =
                                gapsStay ? NumericArrayCopy.copy(new Described(plain), target, false, context) : null;
                        return copied != null
                                ? copied
                                : context.convert(context.read(value, VALUES).get(0), target);
                    };
                });
    }

    private static @Nullable PyConversion seriesRows(PyTarget target) {
        PyTarget row = Wanted.element(target);
        Wanted wanted = Wanted.of(row);
        if (wanted.kind() == Wanted.Kind.VALUES || wanted.kind() == Wanted.Kind.OTHER) {
            return null;
        }
        PyReader reader = PyReader.of(PY + "series_rows", wanted.plain());
        return (value, context) -> {
            PyParts parts = context.read(value, reader);
            // An application's rule may make the class from a value alone.
            boolean valuesWillDo = !parts.has(0)
                    || (parts.has(1)
                            && context.isCustomized(parts.get(1).type(), row)
                            && context.attempt(parts.get(1), row).refusal() == null);
            return valuesWillDo ? context.decline() : context.convert(parts.get(0), target);
        };
    }

    private static PyConversion byLabel(PyTarget target) {
        PyReader reader = PyReader.of(PY + "labelled", Wanted.of(target).plain(), Wanted.depth(target));
        return (value, context) -> context.convert(context.read(value, reader).get(0), target);
    }

    private static @Nullable Object table(Py frame, PyContext context) {
        return context.convert(context.read(frame, TABLE).get(0), context.target());
    }

    private static boolean wantsLabel(PyTarget target) {
        return target.type() == String.class || target.untyped() == PyOptions.Untyped.COPY;
    }

    private static Object period(Py value, PyContext context) {
        PyParts parts = context.read(value, PERIOD);
        int year = Math.toIntExact(parts.getLong(1));
        int month = (int) parts.getLong(2);
        Object exact =
                switch ((int) parts.getLong(0)) {
                    case 1 -> Year.of(year);
                    case 2 -> YearMonth.of(year, month);
                    case 3 -> LocalDate.of(year, month, (int) parts.getLong(3));
                    default -> null;
                };
        if (exact != null && context.target().type().isInstance(exact)) {
            return exact;
        }
        return wantsLabel(context.target())
                ? context.read(value, TEXT).getString(0)
                : context.decline(
                        "it is not exactly one " + context.target().type().getSimpleName());
    }
}
