package io.github.pyconvert.inbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.errors.PathStep;
import io.github.pyconvert.model.Recipe;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.transfer.Column;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Converts the values of a column to one target, deciding once what {@link Visit#child} decides for each: scalars are
 * taken as they are, and containers follow a {@link Plan}. Any other value goes to that method.
 */
@SuppressWarnings("ReferenceEquality") // An equal class or decision that is another object only costs time.
final class Siblings {

    /** A level of a plan takes more of the stack than one of the rules, until it is compiled. */
    private static final int DEEPEST_PLAN = 16;

    private final Visit parent;
    private final ResolvedTarget target;
    private Column column;

    /** The step to each value, unless that is its index. */
    private @Nullable String name;

    // What holds for the column. Nothing is decided before a value needs it, so that failures keep their order.
    private boolean examined;
    private boolean asTheyAre;
    private long @Nullable [] ints;
    private double @Nullable [] floats;
    private boolean noneIsNull;
    private boolean chosen;
    private @Nullable PythonType plannedType;

    // Kept for the next column, which is usually of the same class.
    private @Nullable Planned planned;

    Siblings(Visit parent, ResolvedTarget target, Column column) {
        this.parent = parent;
        this.target = target;
        this.column = column;
    }

    void moveTo(Column values, @Nullable String step) {
        column = values;
        name = step;
        examined = false;
        asTheyAre = false;
        ints = null;
        floats = null;
        noneIsNull = false;
        chosen = false;
        plannedType = null;
    }

    boolean isAbsent(int index) {
        return column.isAbsent(index);
    }

    /** @param position the value's index in its container, for the path */
    @Nullable
    Object convert(int index, int position) {
        return asTheyAre ? column.cell(index) : convertOther(index, position);
    }

    long toLong(int index, int position) {
        return ints != null ? ints[index] : (Long) requireNonNull(convert(index, position));
    }

    int toInt(int index, int position) {
        return ints != null && ints[index] == (int) ints[index]
                ? (int) ints[index]
                : (Integer) requireNonNull(convert(index, position));
    }

    double toDouble(int index, int position) {
        return floats != null ? floats[index] : (Double) requireNonNull(convert(index, position));
    }

    private @Nullable Object convertOther(int index, int position) {
        Object cell = column.cell(index);
        if (cell instanceof PythonType type) {
            if (!chosen) {
                choosePlan(type);
            }
            Object result = type == plannedType ? requireNonNull(planned).follow(index, position) : null;
            if (result != null) {
                return result;
            }
        } else if (cell == null && noneIsNull) {
            return null;
        }
        return byRules(index, position, cell == null);
    }

    private @Nullable Object byRules(int index, int position, boolean none) {
        Object result = parent.child(column, index, target, step(), name, position);
        if (!examined) {
            examine();
        }
        if (none && result == null && target.members().isEmpty()) {
            // The built-in rules make the same of every None.
            noneIsNull = !dispatch(column.type(index)).customized();
        }
        return result;
    }

    private void examine() {
        examined = true;
        asTheyAre = parent.takesAsTheyAre(column, target);
        floats = asTheyAre ? column.floats() : null;
        ints = asTheyAre || (column.ints() != null && takesEveryInt()) ? column.ints() : null;
    }

    /** A built-in rule that keeps both ends of the range keeps all that lies between. */
    private boolean takesEveryInt() {
        Dispatch dispatch = dispatch(column.type(0));
        return target.type() == int.class
                && !dispatch.customized()
                && IntStream.of(Integer.MIN_VALUE, Integer.MAX_VALUE)
                        .allMatch(end -> Objects.equals(Visit.shortcut(dispatch, (long) end, target), end));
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
        if (dispatch.customized() || dispatch.candidates().length == 0) {
            return null;
        }
        Dispatch.Candidate first = dispatch.candidates()[0];
        Recipe recipe =
                first.target() == target && first.conversion() instanceof Recipe.Source source ? source.recipe() : null;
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
        return name != null ? PathStep.NAME : PathStep.INDEX;
    }

    private record Planned(Dispatch dispatch, Plan plan, Visit place) {

        @Nullable
        Object follow(int index, int position) {
            place.index = index;
            place.position = position;
            try {
                return plan.follow();
            } catch (RuntimeException e) {
                throw place.failure(e, dispatch.candidates()[0].rule().name());
            }
        }
    }
}
