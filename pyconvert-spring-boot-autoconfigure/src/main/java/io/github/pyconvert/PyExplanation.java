package io.github.pyconvert;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a conversion went.
 *
 * @param candidates the rules that applied, in the order of trial
 * @param skipped all other rules, in table order
 * @param failure why the conversion failed, if it did
 */
public record PyExplanation(
        String pythonType,
        String target,
        List<Step> candidates,
        List<Step> skipped,
        @Nullable PyConversionException failure) {

    public PyExplanation {
        candidates = List.copyOf(candidates);
        skipped = List.copyOf(skipped);
    }

    /** The candidates and the near misses. The other rules are only counted; {@link #skipped()} has them all. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("\n  ").add(pythonType + " to " + target);
        List<Step> near = skipped.stream().filter(Step::isNearMiss).toList();
        Stream.concat(candidates.stream(), near.stream()).forEach(step -> text.add(step.toString()));
        int rest = skipped.size() - near.size();
        return (rest > 0 ? text.add(rest + " other rules are for other types") : text).toString();
    }

    /** What one rule did, and why. */
    public record Step(String rule, Outcome outcome, String reason) {

        /** Whether the rule makes just this target, or fits both sides and was skipped all the same. */
        private boolean isNearMiss() {
            return Stream.of("switched off", " is outside its Scope, ", "its own condition", "its To is the target")
                    .anyMatch(reason::contains);
        }

        @Override
        public String toString() {
            return rule + ": " + outcome + (reason.isEmpty() ? "" : " (" + reason + ")");
        }
    }

    public enum Outcome {
        SKIPPED,
        DECLINED,
        CHOSEN,
        /** The rule took the value, and then refused a part of it or threw. */
        FAILED,
        NOT_REACHED
    }
}
