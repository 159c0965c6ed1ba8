package io.github.pyconvert;

import java.util.List;
import java.util.StringJoiner;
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

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("\n  ").add(pythonType + " to " + target);
        candidates.forEach(step -> text.add(step.toString()));
        skipped.forEach(step -> text.add(step.toString()));
        return text.toString();
    }

    /** What one rule did, and why. */
    public record Step(String rule, Outcome outcome, String reason) {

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
