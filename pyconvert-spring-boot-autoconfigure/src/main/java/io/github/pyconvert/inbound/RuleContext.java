package io.github.pyconvert.inbound;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.constraints.Constraints;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.model.OwnClasses;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Callback;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.JepObjects;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.transfer.Cell;
import io.github.pyconvert.transfer.Window;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a rule sees of the visit that it runs in. */
record RuleContext(Traversal traversal, Visit visit) implements PyContext {

    private static final PyReader CLASS_KEY = PyReader.of(PythonType.KEYS);

    private static final PyReader WRAPPER_KEY = PyReader.of(Callback.KEYS);

    @Override
    public PyTarget target() {
        return visit.target;
    }

    @Override
    public Object decline(String reason) {
        visit.declineReason = reason;
        return Visit.DECLINED;
    }

    @Override
    public Object decline() {
        return Visit.DECLINED;
    }

    @Override
    public PyConversionException refusal(String reason, @Nullable Throwable cause) {
        return visit.refusal(reason, cause);
    }

    @Override
    public PyConversionException refusalAt(Object part, String reason) {
        return visit.refusalBelow(
                part instanceof Integer ? "[" + part + "]" : "." + MessageText.value(part.toString()), reason);
    }

    @Override
    public @Nullable Object scalar(Py value) {
        Handle handle = Handle.of(value);
        if (handle.knownScalar() != null || !handle.type().isScalar()) {
            return handle.knownScalar();
        }
        Cell cell = visit.locate(value);
        Object fetched = cell.column().ahead().scalar(cell.index());
        traversal.count(0, visit);
        return fetched;
    }

    @Override
    public @Nullable Object javaObject(Py value) {
        if (value.type().isA(OwnClasses.WRAPPER)) {
            return traversal
                    .python
                    .interpreter()
                    .lentObject(read(value, WRAPPER_KEY).getLong(0));
        }
        return value.type().isA("java.lang:Object") ? JepObjects.unwrap(value) : null;
    }

    @Override
    public PyType asType(Py pythonClass) {
        return traversal.types.get(read(pythonClass, CLASS_KEY).getLong(0));
    }

    @Override
    public @Nullable Object convert(Py value, PyTarget to) {
        return visit.convert(value, to, RuleScope.trailOf(value, visit));
    }

    @Override
    public Attempt attempt(Py value, PyTarget to) {
        return visit.attempt(() -> convert(value, to));
    }

    @Override
    public List<@Nullable Object> toList(Py iterable, PyTarget element) {
        return Copies.toList(visit, visit.locate(iterable), (ResolvedTarget) element, 0);
    }

    @Override
    public Object toArray(Py iterable, PyTarget component) {
        return Copies.toArray(visit, visit.locate(iterable), (ResolvedTarget) component);
    }

    @Override
    public void toMap(Py mapping, PyTarget key, PyTarget value, Map<@Nullable Object, @Nullable Object> map) {
        Copies.toMap(visit, visit.locate(mapping), (ResolvedTarget) key, (ResolvedTarget) value, map);
    }

    @Override
    public PyParts read(Py value, PyReader reader) {
        Cell cell = visit.locate(value);
        Window window = cell.column().ahead().read(cell.index(), reader);
        return new ChunkRow(visit, window.chunk(), window.row(cell.index()));
    }

    @Override
    public void check(@Nullable Object part, PyTarget to, String name) {
        Constraints.Check check = traversal
                .rules
                .dispatch(traversal.types.of(null), (ResolvedTarget) to)
                .check();
        if (check != null) {
            visit.report(check, part, true, "." + name);
        }
    }

    @Override
    public Py keep(Py value) {
        Cell cell = visit.locate(value);
        BoundPython python = traversal.python.with(options -> visit.target.options());
        Handle standIn = traversal.standIn(cell, false);
        return standIn != null
                ? standIn.in(python.beside(standIn.python()))
                : python.handle(
                        cell.type(), cell.knownScalar(), cell.column().ahead().claim(cell.index()));
    }

    @Override
    public boolean isCustomized(PyType type, PyTarget to) {
        return traversal.rules.dispatch((PythonType) type, (ResolvedTarget) to).customized();
    }

    @Override
    public void reserve(long bytes) {
        traversal.reserve(bytes, visit);
    }
}
