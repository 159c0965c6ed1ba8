package io.github.pyconvert.rules.tables;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.constraints.ConstraintAnnotations;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.RuleList;
import java.util.List;
import java.util.Map;
import java.util.function.BiPredicate;

/** A table of any library, to rows, to columns and to rows by label. Each library's rules hand their tables to these. */
public final class TableRules {

    private static final String PY = "_pyconvert.rules.tables.table:";
    public static final String TABLE = PY + "Table";

    private static final int RESULT = 0, USELESS = 1, EMPTY_ROW = 2;

    private TableRules() {}

    public static void addTo(RuleList rules) {
        rules.add("table-rows", TABLE, Object.class)
                .note("the rows of a frame or an Arrow table")
                .when((type, target) -> wantsItems(target))
                .prepare((type, target) -> rows(itemsTarget(target)));
        rules.add("table-by-name", TABLE, Object.class)
                .note("its columns by name, or its rows by label")
                .when((type, target) -> wantsNames(target))
                .prepare((type, target) -> byName(target));
    }

    public static boolean wantsItems(PyTarget target) {
        return Conditions.holdsItems(target) || target.untyped() == PyOptions.Untyped.COPY;
    }

    /** A list in place of a target that does not say. */
    public static PyTarget itemsTarget(PyTarget target) {
        return target.untyped() != null ? target.of(List.class) : target;
    }

    public static boolean wantsNames(PyTarget target) {
        return Wanted.isMap(target) || (Conditions.wantsContent(target) && Property.hasParts(target.type()));
    }

    /** Whether a table has no column for any component of a class. */
    public static BiPredicate<Py, PyContext> hasNothingFor(PyTarget target) {
        PyReader reader = columns(target, false);
        return (table, context) -> context.read(table, reader).has(USELESS);
    }

    private static PyConversion rows(PyTarget target) {
        PyTarget row = Wanted.element(target);
        return shaped(PyReader.of(PY + "rows", Wanted.of(row).plain()), target, row);
    }

    private static PyConversion byName(PyTarget target) {
        if (!Wanted.isMap(target)) {
            return shaped(columns(target, false), target, target);
        }
        PyTarget value = target.argument(Map.class, 1);
        Wanted.Kind kind = Wanted.of(value).kind();
        if (kind != Wanted.Kind.FIELDS && kind != Wanted.Kind.MAP) {
            return shaped(columns(target, value.untyped() == PyOptions.Untyped.COPY), target, target);
        }
        int depth = Wanted.depth(target);
        PyTarget innermost = target;
        for (int level = 0; level < depth; level++) {
            innermost = innermost.argument(Map.class, 1);
        }
        PyReader reader = PyReader.of(
                PY + "by_label",
                Wanted.of(innermost).plain(),
                depth,
                Wanted.of(target).textKeys(),
                Number.class.isAssignableFrom(target.argument(Map.class, 0).type()));
        return shaped(reader, target, innermost);
    }

    private static PyReader columns(PyTarget target, boolean copied) {
        return PyReader.of(PY + "columns", Wanted.of(target).plain(), copied);
    }

    /**
     * A class that has none of the columns would be made of its defaults. One that has no defaults refuses in its own
     * words, and an application's rule may know other names.
     */
    private static PyConversion shaped(PyReader reader, PyTarget target, PyTarget named) {
        PyTarget made = Wanted.content(named);
        // Constraints count as customizing too, and are far more usual on a class than a rule of its own.
        boolean constrained = Property.hasParts(made.type())
                && Property.writable(made.type()).stream()
                        .anyMatch(property -> !ConstraintAnnotations.among(property.annotations())
                                .isEmpty());
        return (table, context) -> {
            PyParts parts = context.read(table, reader);
            if (parts.has(USELESS)) {
                Py empty = parts.get(EMPTY_ROW);
                if ((constrained || !context.isCustomized(empty.type(), made.of(made.type())))
                        && context.attempt(empty, made).refusal() == null) {
                    throw context.refusal(parts.getString(USELESS), null);
                }
            }
            return context.convert(parts.get(RESULT), target);
        };
    }
}
