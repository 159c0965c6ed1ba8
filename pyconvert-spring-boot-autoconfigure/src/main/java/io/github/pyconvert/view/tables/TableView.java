package io.github.pyconvert.view.tables;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.model.Names;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.view.PyPandasDataFrame;
import io.github.pyconvert.view.PyTable;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;

public class TableView implements PyTable {

    private static final String PY = "_pyconvert.view.tables:";

    private final Py source;

    /** What is read: the source, or the data that it exported. */
    final Handle table;

    final BoundPython python;

    TableView(Py source, Handle table) {
        this.source = source;
        this.table = table;
        this.python = table.python();
    }

    public static PyTable of(Py table) {
        Handle handle = Handle.of(table);
        return table.type().isA("pandas:DataFrame") ? new DataFrameView(handle) : new TableView(table, handle);
    }

    /** A view of a source that is read once, such as a query, whose rows could come in another order each time. */
    public static PyTable of(Py source, Py contents) {
        return new TableView(source, Handle.of(contents));
    }

    @Override
    public final Py py() {
        return source;
    }

    @Override
    @SuppressWarnings("unchecked")
    public final List<String> columnNames() {
        return List.copyOf((List<String>) requireNonNull(python.ask(PY + "names", table)));
    }

    @Override
    public final long rowCount() {
        return (Long) requireNonNull(python.ask(PY + "row_count", table));
    }

    @Override
    public final <T> List<T> column(String name, Class<T> type) {
        return columnOf(name, type);
    }

    @Override
    public final <T> List<T> column(String name, ParameterizedTypeReference<T> type) {
        return columnOf(name, type);
    }

    @Override
    public final <T> List<T> rows(Class<T> type) {
        return listOf(type, PY + "rows", table);
    }

    @Override
    public final <T> List<T> rows(ParameterizedTypeReference<T> type) {
        return listOf(type, PY + "rows", table);
    }

    private <T> List<T> columnOf(String name, Object type) {
        return python.run("view", () -> {
            List<String> names = columnNames();
            if (!names.contains(name)) {
                throw new NoSuchElementException(
                        "No column '" + name + "'. The nearest names are " + Names.nearest(name, names));
            }
            return listOf(type, PY + "column", table, new SendAs.Plain(names.indexOf(name)));
        });
    }

    @SuppressWarnings("unchecked")
    final <T> List<T> listOf(Object type, String function, Object... arguments) {
        PyTarget element = python.engine().target(type, python.options());
        return (List<T>) requireNonNull(python.callTo(element.of(List.class, element), function, arguments));
    }

    static final class DataFrameView extends TableView implements PyPandasDataFrame {

        DataFrameView(Handle frame) {
            super(frame, frame);
        }

        @Override
        @SuppressWarnings("unchecked")
        public List<@Nullable String> indexNames() {
            return (List<@Nullable String>) requireNonNull(python.ask(PY + "index_names", table));
        }

        @Override
        public <T> List<T> index(Class<T> type) {
            return listOf(type, "builtins:getattr", table, new SendAs.Plain("index"));
        }
    }
}
