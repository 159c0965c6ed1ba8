package io.github.pyconvert.inbound;

import io.github.pyconvert.Literal;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.constraints.Constraints;
import io.github.pyconvert.model.Literals;
import io.github.pyconvert.model.Recipe;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.table.NamedRule;
import org.jspecify.annotations.Nullable;

/**
 * All that is decided for one Python class and one target.
 *
 * @param shortcut the first candidate, if a scalar may skip the full path through it
 * @param identity whether that gives back every string, boolean, float, or int of up to 64 bits, as it is
 * @param ruled whether an application's rule has a say, or a built-in one that would is switched off
 */
@SuppressWarnings("ArrayRecordComponent") // Walked for every value.
record Dispatch(
        PythonType source,
        long epoch,
        Candidate[] candidates,
        @Nullable PyConversion shortcut,
        boolean identity,
        @Nullable Literal literal,
        Constraints.@Nullable Check check,
        boolean ruled) {

    /** Whether anything but the built-in rules has a say. */
    boolean customized() {
        return ruled || isChecked();
    }

    boolean isChecked() {
        return literal != null || check != null;
    }

    /** Whether what the first candidate made is within the target's literals and constraints. */
    boolean allows(@Nullable Object result, ResolvedTarget target) {
        return (literal == null || Literals.allows(literal, result, target.isNullable()))
                && (check == null
                        || check.violations(result, !candidates[0].rule.builtIn())
                                .isEmpty());
    }

    /** The recipe of the first candidate, if it has one for the whole target. */
    @Nullable
    @SuppressWarnings("ReferenceEquality") // A member of a union is another object.
    Recipe recipe(ResolvedTarget target) {
        return candidates.length > 0
                        && candidates[0].target == target
                        && candidates[0].conversion instanceof Recipe.Source first
                ? first.recipe()
                : null;
    }

    /** @param target the conversion's target, or the member of it that the rule applies to */
    record Candidate(NamedRule<PyRule> rule, PyConversion conversion, ResolvedTarget target) {}
}
