package io.github.pyconvert.inbound;

import io.github.pyconvert.Literal;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyExplanation;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.constraints.Constraints;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.errors.PathStep;
import io.github.pyconvert.model.Literals;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Failures;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.JepObjects;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.transfer.Cell;
import io.github.pyconvert.transfer.Column;
import io.github.pyconvert.transfer.Window;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One value on its way to one target: it tries the candidates in turn, and is the context that each of them sees. */
final class Visit implements PyContext {

    private static final Object DECLINED = new Object();
    private static final PyReader CLASS_KEY = PyReader.of("_pyconvert.readers:class_keys");
    private static final PyReader WRAPPER_KEY = PyReader.of("_pyconvert.java.bridge:keys");

    final Traversal traversal;
    int depth;

    private final @Nullable Visit parent;
    private final int height;
    private PathStep step = PathStep.SAME;
    private @Nullable Object label;
    private int position;
    private Column column;
    private int index;
    private ResolvedTarget asked;

    /** The target as the running rule sees it: the one asked for, or a member of that union. */
    private ResolvedTarget target;

    /** Present while an application's rule runs. */
    private @Nullable RuleScope scope;

    private @Nullable String declineReason;
    private @Nullable List<Column> temporaries;

    // Used again for each value at their level, since a visit and a cell for each would outweigh the result.
    private @Nullable Visit below;
    private @Nullable Cell lastBorrowed;

    Visit(Traversal traversal, Column column, ResolvedTarget target) {
        this(traversal, null, column, target);
    }

    private Visit(Traversal traversal, @Nullable Visit parent, Column column, ResolvedTarget target) {
        this.traversal = traversal;
        this.parent = parent;
        this.height = parent == null ? 0 : parent.height + 1;
        this.column = column;
        this.asked = target;
        this.target = target;
    }

    /** Converts a value inside or in place of this one. */
    @Nullable
    Object child(Column values, int at, ResolvedTarget to, PathStep by, @Nullable Object name, int number) {
        Object cell = values.cell(at);
        PythonType type = cell instanceof PythonType stayed ? stayed : traversal.types.of(cell);
        Object result = null;
        if (cell != type && cell != null && depth < traversal.limits.maxDepth()) {
            result = shortcut(traversal.rules.dispatch(type, to), cell, to);
        } else if (PlainTrees.mayApply(type, to)) {
            result = traversal.trees.copy(this, values, at, to);
        }
        if (result != null) {
            return result;
        }
        Visit next = below != null ? below : new Visit(traversal, this, values, to);
        below = null;
        next.depth = by == PathStep.SAME ? depth : depth + 1;
        next.step = by;
        next.label = name;
        next.position = number;
        next.column = values;
        next.index = at;
        next.asked = to;
        next.target = to;
        result = next.run(type, null);
        below = next;
        return result;
    }

    /** Whether every value of a column is already what it would convert to. */
    boolean takesAsTheyAre(Column values, ResolvedTarget to) {
        if (values.isAcceptedBy(to)) {
            return true;
        }
        PythonType type = values.scalarType();
        if (type == null
                || depth >= traversal.limits.maxDepth()
                || !traversal.rules.dispatch(type, to).identity()) {
            return false;
        }
        values.acceptAsTheyAre(to);
        return true;
    }

    static @Nullable Object shortcut(Dispatch dispatch, Object scalar, ResolvedTarget target) {
        if (dispatch.identity() && !(scalar instanceof BigInteger)) {
            return scalar;
        }
        PyConversion shortcut = dispatch.shortcut();
        Object result = shortcut != null ? shortcut.shortcut(scalar) : null;
        return target.boxedType().isInstance(result) ? result : null;
    }

    /** @param trace told what each candidate did, if the conversion is being explained */
    @Nullable
    Object run(PythonType type, @Nullable List<PyExplanation.Step> trace) {
        if (depth > traversal.limits.maxDepth() || height > traversal.limits.maxHandovers()) {
            throw traversal.stop(this, traversal.limits.tooDeep());
        }
        Dispatch dispatch = traversal.rules.dispatch(type, asked);
        String reasons = null;
        try {
            for (Dispatch.Candidate candidate : dispatch.candidates()) {
                declineReason = null;
                note(trace, candidate, PyExplanation.Outcome.FAILED);
                Object result = apply(candidate);
                if (result != DECLINED && fits(result, candidate)) {
                    note(trace, candidate, PyExplanation.Outcome.CHOSEN);
                    return verify(result, dispatch, candidate);
                }
                note(trace, candidate, PyExplanation.Outcome.DECLINED);
                if (declineReason != null && (reasons == null || !reasons.contains(declineReason))) {
                    reasons = reasons == null ? declineReason : reasons + "; " + declineReason;
                }
            }
            throw refusal(reasons != null ? reasons : "no rule applies", null);
        } finally {
            if (temporaries != null) {
                temporaries.forEach(Column::release);
                temporaries = null;
            }
        }
    }

    private @Nullable Object apply(Dispatch.Candidate candidate) {
        target = candidate.target();
        try {
            if (candidate.rule().builtIn()) {
                return candidate.conversion().convert(borrowed(), this);
            }
            try (RuleScope opened = new RuleScope(this)) {
                scope = opened;
                return candidate.conversion().convert(handle(column, index, ""), this);
            } finally {
                scope = null;
            }
        } catch (Exception e) {
            throw failure(e, candidate.rule().name());
        } finally {
            target = asked;
        }
    }

    private RuntimeException failure(Exception thrown, String rule) {
        if (thrown instanceof CancellationException cancelled) {
            return cancelled;
        } else if (thrown instanceof Failures.Refused refused) {
            return refusal(refused.reason(), null);
        } else if (thrown instanceof PyConversionException failure) {
            return traversal.owns(failure)
                    ? failure
                    : traversal.own(Refusals.of(this, path(), failure.getMessage(), failure.isRefusal(), failure));
        }
        String name = thrown instanceof PyException python
                ? python.getPythonType()
                : thrown.getClass().getName();
        String detail = thrown instanceof PyException ? thrown.getMessage() : thrown.toString();
        String reason = "the rule '" + rule + "' failed with " + (traversal.limits.showValues() ? detail : name);
        return traversal.own(Refusals.of(this, path(), reason, false, thrown));
    }

    private boolean fits(@Nullable Object result, Dispatch.Candidate candidate) {
        if (result == null
                ? asked.type().isPrimitive() && asked.type() != void.class
                : !asked.boxedType().isInstance(result)) {
            declineReason = "the rule '" + candidate.rule().name() + "' gave "
                    + (result == null ? "null" : "a " + result.getClass().getSimpleName());
            return false;
        }
        return true;
    }

    private @Nullable Object verify(@Nullable Object result, Dispatch dispatch, Dispatch.Candidate candidate) {
        Literal literal = dispatch.literal();
        if (literal != null && !Literals.allows(literal, result, asked.isNullable())) {
            throw refusal(Literals.expectation(literal), null);
        }
        // An application's rule builds the value itself, so its parts have not been checked yet.
        boolean withParts = !candidate.rule().builtIn();
        report(dispatch.check(), result, withParts, "");
        if (candidate.target() != asked) {
            report(traversal.rules.constraints.checkFor(candidate.target()), result, withParts, "");
        }
        return result;
    }

    private void report(Constraints.@Nullable Check check, @Nullable Object value, boolean withParts, String suffix) {
        if (check != null) {
            for (PyConversionException.Problem problem : check.violations(value, withParts)) {
                traversal.violated(() -> new PyConversionException.Problem(
                        path(suffix + problem.path()), MessageText.reason(problem.reason())));
            }
        }
    }

    private void note(
            @Nullable List<PyExplanation.Step> trace, Dispatch.Candidate candidate, PyExplanation.Outcome outcome) {
        if (trace != null) {
            String reason = outcome == PyExplanation.Outcome.DECLINED && declineReason != null ? declineReason : "";
            if (outcome != PyExplanation.Outcome.FAILED) {
                trace.remove(trace.size() - 1);
            }
            trace.add(new PyExplanation.Step(candidate.rule().name(), outcome, reason));
        }
    }

    /** The value, for use while this visit runs. */
    Cell borrowed() {
        if (lastBorrowed == null || !lastBorrowed.moveTo(column, index)) {
            lastBorrowed = new Cell(traversal.python, column, index, null);
        }
        return lastBorrowed;
    }

    /** A value as the running rule gets it. An application's rule may hold on to one, so it gets a reference. */
    Cell handle(Column values, int at, String trail) {
        return scope == null
                ? new Cell(traversal.python, values, at, null)
                : new Cell(scope.python(trail), values, at, values.claim(at));
    }

    /** Where a handle's value is among this conversion's columns. Any other handle becomes a column of one. */
    Cell locate(Py value) {
        if (value instanceof Cell cell && cell.column().isOpenIn(traversal.transfer)) {
            return cell;
        }
        Column alone = Column.of(traversal.transfer, Handle.of(value));
        if (temporaries == null) {
            temporaries = new ArrayList<>();
        }
        temporaries.add(alone);
        return new Cell(traversal.python, alone, 0, null);
    }

    Handle.Address address() {
        return column.address(index);
    }

    List<Visit> fromRoot() {
        List<Visit> visits = new ArrayList<>();
        for (Visit visit = this; visit != null; visit = visit.parent) {
            visits.add(visit);
        }
        Collections.reverse(visits);
        return visits;
    }

    /** The first visit at this path, whose value and target are the ones that the caller knows. */
    Visit outermost() {
        return step == PathStep.SAME && parent != null ? parent.outermost() : this;
    }

    String path() {
        return path("");
    }

    private String path(String suffix) {
        StringBuilder path = new StringBuilder();
        fromRoot()
                .forEach(visit ->
                        path.append(visit.step.text(visit.label, visit.position, traversal.limits.showValues())));
        return MessageText.path(path.append(suffix));
    }

    /** Converts a handle for a rule, by a trail of steps such as {@code .cents}. */
    @Nullable
    Object convert(Py value, PyTarget to, String trail) {
        Cell cell = locate(value);
        return child(
                cell.column(),
                cell.index(),
                (ResolvedTarget) to,
                trail.isEmpty() ? PathStep.SAME : PathStep.TRAIL,
                trail,
                0);
    }

    Attempt attempt(Supplier<@Nullable Object> work) {
        int violations = traversal.violationCount();
        traversal.attempts++;
        traversal.recorders++;
        try {
            traversal.count(1, this);
            Object value = work.get();
            PyConversionException broken = traversal.takeViolations(violations, this);
            return broken == null ? new Attempt(value, null) : refused(broken);
        } catch (PyConversionException e) {
            if (!traversal.isSwallowable(e)) {
                throw e;
            }
            traversal.takeViolations(violations, this);
            return refused(e);
        } finally {
            traversal.attempts--;
            traversal.recorders--;
        }
    }

    private Attempt refused(PyConversionException refusal) {
        String here = path();
        String below = refusal.getPath().startsWith(here) ? refusal.getPath().substring(here.length()) : "";
        return new Attempt(null, MessageText.at(MessageText.path(below), refusal.getReason()));
    }

    @Override
    public PyTarget target() {
        return target;
    }

    @Override
    public Object decline(String reason) {
        declineReason = reason;
        return DECLINED;
    }

    @Override
    public Object decline() {
        return DECLINED;
    }

    @Override
    public PyConversionException refusal(String reason, @Nullable Throwable cause) {
        String detail = cause != null && cause.getMessage() != null && traversal.limits.showValues()
                ? ": " + cause.getMessage()
                : "";
        return traversal.own(Refusals.of(this, path(), reason + detail, true, cause));
    }

    @Override
    public PyConversionException refusalAt(Object part, String reason) {
        return refusalBelow(
                part instanceof Integer ? "[" + part + "]" : "." + MessageText.value(part.toString()), reason);
    }

    PyConversionException refusalBelow(String suffix, String reason) {
        return traversal.own(Refusals.of(this, path(suffix), reason, true, null));
    }

    @Override
    public @Nullable Object scalar(Py value) {
        Handle handle = Handle.of(value);
        if (handle.knownScalar() != null || !handle.type().isScalar()) {
            return handle.knownScalar();
        }
        Cell cell = locate(value);
        Object fetched = cell.column().scalar(cell.index());
        traversal.count(0, this);
        return fetched;
    }

    @Override
    public @Nullable Object javaObject(Py value) {
        if (value.type().isA("_pyconvert.java.bridge:Wrapper")) {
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
        return convert(value, to, RuleScope.trailOf(value, this));
    }

    @Override
    public Attempt attempt(Py value, PyTarget to) {
        return attempt(() -> convert(value, to));
    }

    @Override
    public List<@Nullable Object> toList(Py iterable, PyTarget element) {
        return Copies.toList(this, locate(iterable), (ResolvedTarget) element, 0);
    }

    @Override
    public Object toArray(Py iterable, PyTarget component) {
        return Copies.toArray(this, locate(iterable), (ResolvedTarget) component);
    }

    @Override
    public void toMap(Py mapping, PyTarget key, PyTarget value, Map<@Nullable Object, @Nullable Object> map) {
        Copies.toMap(this, locate(mapping), (ResolvedTarget) key, (ResolvedTarget) value, map);
    }

    @Override
    public PyParts read(Py value, PyReader reader) {
        Cell cell = locate(value);
        Window window = cell.column().read(cell.index(), reader);
        return new ChunkRow(this, window.chunk(), window.row(cell.index()));
    }

    @Override
    public void check(@Nullable Object part, PyTarget to, String name) {
        Constraints.Check check = traversal
                .rules
                .dispatch(traversal.types.of(null), (ResolvedTarget) to)
                .check();
        if (check != null) {
            report(check, part, true, "." + name);
        }
    }

    @Override
    public Py keep(Py value) {
        Cell cell = locate(value);
        BoundPython python = traversal.python.with(options -> target.options());
        Handle standIn = traversal.standIn(cell, false);
        return standIn != null
                ? standIn.in(python)
                : new Handle(
                        python, cell.type(), cell.knownScalar(), cell.column().claim(cell.index()));
    }

    @Override
    public boolean isCustomized(PyType type, PyTarget to) {
        return traversal.rules.dispatch((PythonType) type, (ResolvedTarget) to).customized();
    }

    @Override
    public void reserve(long bytes) {
        traversal.reserve(bytes, this);
    }
}
