package io.github.pyconvert.inbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.errors.PathStep;
import io.github.pyconvert.model.Recipe;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.wire.Tape;
import io.github.pyconvert.transfer.Column;
import java.math.BigInteger;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Converts the values of a column to one target, deciding once what {@link Visit#child} decides for each: scalars are
 * taken as they are, and containers follow a {@link Plan}. Any other value goes to that method.
 */
@SuppressWarnings("ReferenceEquality") // An equal class or decision that is another object only costs time.
final class Siblings {

    /** A level of a plan takes more of the stack than one of the rules, until it is compiled. */
    private static final int DEEPEST_PLAN = 16;

    /** Fewer values than this do not repay setting a loop up. */
    private static final int SHORTEST_RUN = 8;

    private final Visit parent;
    private final ResolvedTarget target;
    private Column column;

    /** The step to each value, unless that is its index. Empty if paths show none. */
    private @Nullable String name;

    // What holds for the column. Nothing is decided before a value needs it, so that failures keep their order.
    private boolean examined;
    private @Nullable Tape tape;
    /** The kinds of the tape's values that convert to themselves. */
    private int kept;
    /** The kinds that an {@code int} takes as they are, where they fit. */
    private int narrowed;
    /** The class of the scalars that {@link #shortcut} is for. */
    private @Nullable Class<?> cut;

    private @Nullable Dispatch shortcut;
    /** The decision for {@code None}, once that is known to become {@code null}. */
    private @Nullable Dispatch none;

    private boolean chosen;
    private @Nullable PythonType plannedType;

    // Kept for the next column, which is usually of the same class.
    private @Nullable Planned planned;

    Siblings(Visit parent, ResolvedTarget target, Column column) {
        this.parent = parent;
        this.target = target;
        this.column = column;
        this.tape = column.tape();
    }

    void moveTo(Column values, @Nullable String step) {
        column = values;
        name = step;
        examined = false;
        tape = values.tape();
        kept = 0;
        narrowed = 0;
        cut = null;
        none = null;
        chosen = false;
        plannedType = null;
    }

    boolean isAbsent(int index) {
        return column.isAbsent(index);
    }

    /** Whether a value is known to convert to what the {@link #tape} has for it. */
    boolean keeps(int index) {
        return kept != 0 && tape().is(index, kept);
    }

    boolean keepsAll() {
        return tape != null && tape.isAll(kept);
    }

    boolean keepsAsInt(int index) {
        return narrowed != 0 && tape().is(index, narrowed) && tape().whole(index) == (int) tape().whole(index);
    }

    Tape tape() {
        return requireNonNull(tape);
    }

    /** @param position the value's index in its container, for the path */
    @Nullable
    Object convert(int index, int position) {
        Object cell = column.cell(index);
        if (keeps(index)) {
            return cell;
        } else if (cell == null) {
            return none != null && none.allows(null, target) ? null : byRules(index, position, null);
        }
        Object result = null;
        if (cell instanceof PythonType type) {
            if (!chosen) {
                choosePlan(type);
            }
            result = type == plannedType ? requireNonNull(planned).follow(index, position) : null;
        } else if (cell.getClass() == cut) {
            result = Visit.shortcut(requireNonNull(shortcut), cell, target);
        }
        return result != null ? result : byRules(index, position, cell);
    }

    /** Adds a run of the values to a list. The first of them has this position in its container. */
    void addTo(List<@Nullable Object> list, int from, int to, int position) {
        int index = from;
        for (; index < to && !isUniform(); index++) {
            list.add(convert(index, position++));
        }
        if (index < to && plannedType == null) {
            for (Tape values = tape(); index < to; index++) {
                list.add(values.value(index));
            }
        }
        while (index < to) {
            int done = to - index > SHORTEST_RUN ? requireNonNull(planned).followRun(list, index, to, position) : 0;
            if (done == 0) {
                Object made = requireNonNull(planned).follow(index, position);
                list.add(made != null ? made : byRules(index, position, plannedType));
            }
            index += Math.max(done, 1);
            position += Math.max(done, 1);
        }
    }

    /** Whether it is known by now that all the values are kept, or that all follow the plan. */
    private boolean isUniform() {
        return tape != null && (plannedType != null ? !column.mayBeMixed() : tape.isAll(kept));
    }

    private @Nullable Object byRules(int index, int position, @Nullable Object cell) {
        Object result = parent.child(column, index, target, step(), name, position);
        if (cell == null && result == null && target.members().isEmpty()) {
            // The built-in rules make the same of every None.
            Dispatch dispatch = dispatch(column.type(index));
            none = dispatch.ruled() ? null : dispatch;
            kept |= !dispatch.customized() && tape != null ? Tape.NONES : 0;
        } else if (!examined && cell != null && !(cell instanceof PythonType) && !(cell instanceof BigInteger)) {
            examine(cell, dispatch(column.type(index)));
        }
        return result;
    }

    /** Decides for the class of the first scalar. */
    private void examine(Object scalar, Dispatch dispatch) {
        examined = true;
        if (parent.depth >= parent.traversal.limits.maxDepth() || dispatch.ruled()) {
            return;
        }
        cut = scalar.getClass();
        shortcut = dispatch;
        if (tape != null && !dispatch.isChecked()) {
            kept |= dispatch.identity() ? Tape.kindOf(scalar) : 0;
            narrowed = takesEveryInt(scalar, dispatch) ? Tape.INTS : 0;
        }
    }

    /** A built-in rule that keeps both ends of the range keeps all that lies between. */
    private boolean takesEveryInt(Object scalar, Dispatch dispatch) {
        return target.type() == int.class
                && scalar instanceof Long
                && Objects.equals(Visit.shortcut(dispatch, (long) Integer.MIN_VALUE, target), Integer.MIN_VALUE)
                && Objects.equals(Visit.shortcut(dispatch, (long) Integer.MAX_VALUE, target), Integer.MAX_VALUE);
    }

    /** Plans for the class of the first value that is no scalar. */
    private void choosePlan(PythonType type) {
        chosen = true;
        ConversionLimits limits = parent.traversal.limits;
        if (target.untyped() != null
                || parent.depth >= Math.min(limits.maxDepth(), DEEPEST_PLAN)
                || parent.height >= limits.maxHandovers()) {
            return;
        }
        Dispatch dispatch = dispatch(type);
        if (planned == null || planned.dispatch != dispatch) {
            planned = plan(dispatch);
        }
        if (planned != null) {
            planned.place.column = column;
            planned.place.label = name;
            planned.plan.reset();
            plannedType = type;
        }
    }

    private @Nullable Planned plan(Dispatch dispatch) {
        Recipe recipe = dispatch.ruled() ? null : dispatch.recipe(target);
        if (recipe == null) {
            return null;
        }
        Visit place = parent.placeBelow(column, target, step());
        Plan plan = Plan.of(recipe, dispatch.source(), place);
        return plan != null ? new Planned(dispatch, plan, place) : null;
    }

    private Dispatch dispatch(PythonType type) {
        return parent.traversal.rules.dispatch(type, target);
    }

    private PathStep step() {
        return name == null ? PathStep.INDEX : name.isEmpty() ? PathStep.TRAIL : PathStep.NAME;
    }

    private record Planned(Dispatch dispatch, Plan plan, Visit place) {

        /** Returns how many values it has added. */
        int followRun(List<@Nullable Object> list, int from, int to, int position) {
            place.index = from;
            place.position = position;
            try {
                if (!dispatch.isChecked()) {
                    plan.followRun(list, to);
                }
            } catch (Exception e) {
                throw place.failure(e, dispatch.candidates()[0].rule().name());
            }
            return place.index - from;
        }

        @Nullable
        Object follow(int index, int position) {
            place.index = index;
            place.position = position;
            Object made;
            try {
                made = plan.follow();
            } catch (Exception e) {
                throw place.failure(e, dispatch.candidates()[0].rule().name());
            }
            if (!place.target.boxedType().isInstance(made)) {
                return null;
            }
            return dispatch.isChecked() ? place.verify(made, dispatch, dispatch.candidates()[0]) : made;
        }
    }
}
