package io.github.pyconvert.rules.arrow;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.Handover;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.rules.tables.TableRules;
import io.github.pyconvert.rules.tables.Wanted;
import io.github.pyconvert.view.PyTable;
import io.github.pyconvert.view.tables.TableView;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.BaseStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Whatever exports Arrow data, such as the tables of polars, pyarrow and DuckDB. Python reads it, and Java its chunks. */
public final class ArrowRules {

    private static final String PY = "_pyconvert.rules.arrow.sources:";
    private static final List<String> SOURCES = List.of("polars:LazyFrame", "__arrow_c_array__", "__arrow_c_stream__");
    private static final String TARGETS = "a table as a `DataFrame`, a column as a `Series`; `PyTable`";

    private ArrowRules() {}

    public static void addTo(RuleList rules) {
        rules.add("polars-lazy-frame", source(0, "collected, and then as `arrow-array`"));
        rules.add("arrow-array", source(1, TARGETS));
        rules.add("arrow-stream", source(2, "as `arrow-array`. A reader gives a lazy `Stream`"));
        rules.add("arrow-scalar", "pyarrow.lib:Scalar", Object.class)
                .note("as its value")
                .when((type, target) -> Conditions.wantsContent(target) || target.untyped() == PyOptions.Untyped.COPY)
                .convert(new Handover(PyReader.of(PY + "scalars")));
        ArrowValueRules.addTo(rules);
    }

    private static PyRule source(int index, String description) {
        return PyRule.from(SOURCES.get(index))
                .to(Object.class)
                .description(description)
                .when((type, target) -> SOURCES.stream().limit(index).noneMatch(type::isA)
                        && Stream.of("pandas:DataFrame", "pandas:Series").noneMatch(type::isA)
                        && !isReadAsArray(type, target))
                .prepare((type, target) -> prepare(target));
    }

    /** The Arrow form of an image or an array of any rank is flat, and may be padded. It serves only for rows with labels. */
    private static boolean isReadAsArray(PyType type, PyTarget target) {
        boolean shaped = Stream.of("__array__", "dtype", "ndim").allMatch(type::isA) && !type.isA("iloc");
        return type.isA("__array_interface__")
                || (shaped
                        && TableRules.wantsItems(target)
                        && !TableRules.wantsNames(Wanted.element(TableRules.itemsTarget(target))));
    }

    private static @Nullable PyConversion prepare(PyTarget target) {
        if (TableRules.wantsItems(target)) {
            PyTarget items = TableRules.itemsTarget(target);
            boolean lazy = BaseStream.class.isAssignableFrom(items.type()) || items.type() == Iterator.class;
            PyReader reader = contents(lazy, Wanted.element(items).untyped() != null);
            return (value, context) -> {
                PyParts parts = context.read(value, reader);
                return parts.has(0) ? context.convert(parts.get(0), items) : context.decline();
            };
        }
        boolean view = target.type() == PyTable.class;
        if (!view && !TableRules.wantsNames(target)) {
            return null;
        }
        PyReader reader = contents(false, false);
        BiPredicate<Py, PyContext> hasNothing = TableRules.hasNothingFor(target);
        return (value, context) -> {
            Py table = context.read(value, reader).get(0);
            if (!table.type().isA(TableRules.TABLE)) {
                return context.decline("it is one column, and not a table");
            } else if (view) {
                return TableView.of(context.keep(value), context.keep(table));
            }
            // A class that names no column may be after attributes, such as num_rows.
            return hasNothing.test(table, context) ? Handover.of(table, context) : context.convert(table, target);
        };
    }

    private static PyReader contents(boolean lazy, boolean untyped) {
        return PyReader.of(PY + "contents", lazy, untyped, Runtime.getRuntime().maxMemory());
    }
}
