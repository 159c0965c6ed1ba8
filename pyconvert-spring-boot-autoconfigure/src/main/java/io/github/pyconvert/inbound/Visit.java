package io.github.pyconvert.inbound;

import io.github.pyconvert.Literal;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyConversionException.Problem;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyExplanation.Outcome;
import io.github.pyconvert.PyExplanation.Step;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.constraints.Constraints;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.errors.PathStep;
import io.github.pyconvert.model.Literals;
import io.github.pyconvert.model.Nullness;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.runtime.Failures;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.transfer.Cell;
import io.github.pyconvert.transfer.Column;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One value on its way to one target: it tries the candidates in turn. */
final class Visit extends Place {

    static final Object DECLINED = new Object();

    final RuleContext context;
    final int height;
    private ResolvedTarget asked;

    /** Present while an application's rule runs. */
    private @Nullable RuleScope scope;

    @Nullable
    String declineReason;

    private @Nullable List<Column> temporaries;

    /** Used again for each value at its level, since a visit for each would outweigh the result. */
    private @Nullable Visit below;

    Visit(Traversal traversal, Column column, ResolvedTarget target) {
        this(traversal, null, column, target);
    }

    private Visit(Traversal traversal, @Nullable Visit parent, Column column, ResolvedTarget target) {
        super(traversal, parent, column, target);
        this.context = new RuleContext(traversal, this);
        this.height = parent == null ? 0 : parent.height + 1;
        this.asked = target;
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

    /** The place of the values that a {@link Plan} converts one level down. It runs no rule itself. */
    Visit placeBelow(Column values, ResolvedTarget to, PathStep by) {
        Visit place = new Visit(traversal, this, values, to);
        place.depth = depth + 1;
        place.step = by;
        return place;
    }

    /** Whether every value of a column is already what it would convert to. */
    boolean takesAsTheyAre(Column values, ResolvedTarget to) {
        PythonType type = values.scalarType();
        return type != null
                && depth < traversal.limits.maxDepth()
                && traversal.rules.dispatch(type, to).identity();
    }

    static @Nullable Object shortcut(Dispatch dispatch, Object scalar, ResolvedTarget target) {
        if (dispatch.identity() && !(scalar instanceof BigInteger)) {
            return scalar;
        }
        PyConversion shortcut = dispatch.shortcut();
        Object result = shortcut != null ? shortcut.shortcut(scalar) : null;
        return target.boxedType().isInstance(result) && dispatch.allows(result, target) ? result : null;
    }

    /** @param trace told what each candidate did, if the conversion is being explained */
    @Nullable
    Object run(PythonType type, @Nullable List<Step> trace) {
        if (depth > traversal.limits.maxDepth() || height > traversal.limits.maxHandovers()) {
            throw traversal.stop(this, traversal.limits.tooDeep());
        }
        Dispatch dispatch = traversal.rules.dispatch(type, asked);
        String reasons = null;
        try {
            for (Dispatch.Candidate candidate : dispatch.candidates()) {
                declineReason = null;
                note(trace, candidate, Outcome.FAILED);
                Object result = apply(candidate);
                if (result != DECLINED && fits(result, candidate)) {
                    note(trace, candidate, Outcome.CHOSEN);
                    return verify(result, dispatch, candidate);
                }
                note(trace, candidate, Outcome.DECLINED);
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
                return candidate.conversion().convert(borrowed(), context);
            }
            try (RuleScope opened = new RuleScope(this)) {
                scope = opened;
                return candidate.conversion().convert(handle(column, index, ""), context);
            } finally {
                scope = null;
            }
        } catch (Exception e) {
            throw failure(e, candidate.rule().name());
        } finally {
            target = asked;
        }
    }

    RuntimeException failure(Exception thrown, String rule) {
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
                ? (asked.type().isPrimitive() && asked.type() != void.class)
                        || asked.annotation(Nullness.NeverNull.class) != null
                : !asked.boxedType().isInstance(result)) {
            declineReason = "the rule '" + candidate.rule().name() + "' gave "
                    + (result == null ? "null" : "a " + result.getClass().getSimpleName());
            return false;
        }
        return true;
    }

    @Nullable
    Object verify(@Nullable Object result, Dispatch dispatch, Dispatch.Candidate candidate) {
        Literal literal = dispatch.literal();
        if (literal != null && !Literals.allows(literal, result, asked.isNullable())) {
            throw refusal("not one of " + Arrays.toString(literal.value()), null);
        }
        // An application's rule builds the value itself, so its parts have not been checked yet.
        boolean withParts = !candidate.rule().builtIn();
        report(dispatch.check(), result, withParts, "");
        if (candidate.target() != asked) {
            report(traversal.rules.constraints.checkFor(candidate.target()), result, withParts, "");
        }
        return result;
    }

    void report(Constraints.@Nullable Check check, @Nullable Object value, boolean withParts, String suffix) {
        if (check != null) {
            for (Problem problem : check.violations(value, withParts)) {
                traversal.violated(
                        () -> new Problem(path(suffix + problem.path()), MessageText.reason(problem.reason())));
            }
        }
    }

    private void note(@Nullable List<Step> trace, Dispatch.Candidate candidate, Outcome outcome) {
        if (trace != null) {
            String reason = outcome == Outcome.DECLINED && declineReason != null ? declineReason : "";
            if (outcome != Outcome.FAILED) {
                trace.remove(trace.size() - 1);
            }
            trace.add(new Step(candidate.rule().name(), outcome, reason));
        }
    }

    /** A value as the running rule gets it. An application's rule may hold on to one, so it gets a reference. */
    Cell handle(Column values, int at, String trail) {
        return scope == null
                ? new Cell(traversal.python, values, at, null)
                : new Cell(scope.python(trail), values, at, values.ahead().claim(at));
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

    PyContext.Attempt attempt(Supplier<@Nullable Object> work) {
        int violations = traversal.violationCount;
        traversal.attempts++;
        traversal.recorders++;
        try {
            traversal.count(1, this);
            Object value = work.get();
            PyConversionException broken = traversal.takeViolations(violations, this);
            return broken == null ? new PyContext.Attempt(value, null) : refused(broken);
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

    private PyContext.Attempt refused(PyConversionException refusal) {
        String here = path();
        String below = refusal.getPath().startsWith(here) ? refusal.getPath().substring(here.length()) : "";
        return new PyContext.Attempt(null, MessageText.at(MessageText.path(below), refusal.getReason()));
    }
}
