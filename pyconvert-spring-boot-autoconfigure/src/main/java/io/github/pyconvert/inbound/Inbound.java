package io.github.pyconvert.inbound;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyExplanation;
import io.github.pyconvert.PyExplanation.Outcome;
import io.github.pyconvert.PyExplanation.Step;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.constraints.Constraints;
import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.errors.PathStep;
import io.github.pyconvert.model.Recipe;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.table.NamedRule;
import io.github.pyconvert.transfer.Column;
import io.github.pyconvert.transfer.Heap;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Converts from Python to Java by one table of rules. */
public final class Inbound {

    private final RuleTable table;
    private final ConversionLimits limits;

    public Inbound(List<NamedRule<PyRule>> rules, Constraints constraints, ConversionLimits limits) {
        this.table = new RuleTable(rules, constraints);
        this.limits = limits;
    }

    public @Nullable Object toJava(Handle value, PyTarget target) {
        ResolvedTarget resolved = (ResolvedTarget) target;
        Object result = shortcut(value, resolved);
        return result != null ? result : value.python().run("convert", () -> convert(value, resolved, null));
    }

    public @Nullable Object itemToJava(Handle item, PyTarget element, int index) {
        Object result = shortcut(item, (ResolvedTarget) element);
        return result != null
                ? result
                : inConversion(item, (ResolvedTarget) element, root -> {
                    root.step = PathStep.INDEX;
                    root.position = index;
                    root.depth = 1;
                    return root.run(item.type(), null);
                });
    }

    /** A scalar that came with its handle may need no lane. */
    private static @Nullable Object shortcut(Handle value, ResolvedTarget target) {
        Object scalar = value.knownScalar();
        Dispatch known = scalar != null ? RuleTable.recent(value.type(), target) : null;
        return scalar != null && known != null && known.check() == null && value.address() != null
                ? Visit.shortcut(known, scalar, target)
                : null;
    }

    public List<@Nullable Object> eachToJava(Handle items, PyTarget element, int first) {
        ResolvedTarget each = (ResolvedTarget) element;
        return inConversion(
                items,
                (ResolvedTarget) each.of(List.class, each),
                root -> Copies.toList(root, root.borrowed(), each, first));
    }

    public void eachApart(Handle items, PyTarget element, Consumer<@Nullable Object> converted) {
        inConversion(items, (ResolvedTarget) element, root -> {
            Copies.apart(root, root.borrowed(), (ResolvedTarget) element, converted);
            return true;
        });
    }

    /** The reader with which a built-in rule starts on a value of the class, if it has a recipe that says so. */
    public @Nullable PyReader firstRead(PythonType type, PyTarget target) {
        return table.dispatch(type, (ResolvedTarget) target).recipe((ResolvedTarget) target)
                        instanceof Recipe.OfParts parts
                ? parts.reader()
                : null;
    }

    public PyExplanation explain(Handle value, PyTarget target) {
        return value.python().run("convert", () -> {
            List<Step> skipped = new ArrayList<>();
            Dispatch dispatch = table.decide(
                    value.type(),
                    (ResolvedTarget) target,
                    (rule, reason) -> skipped.add(new Step(rule.name(), Outcome.SKIPPED, reason.get())));
            List<Step> steps = new ArrayList<>();
            PyConversionException failure = null;
            try {
                convert(value, (ResolvedTarget) target, steps);
            } catch (PyConversionException e) {
                failure = e;
                int last = steps.size() - 1;
                if (last >= 0 && steps.get(last).outcome() == Outcome.FAILED) {
                    steps.set(last, new Step(steps.get(last).rule(), Outcome.FAILED, e.getMessage()));
                }
            }
            for (int i = steps.size(); i < dispatch.candidates().length; i++) {
                steps.add(new Step(dispatch.candidates()[i].rule().name(), Outcome.NOT_REACHED, ""));
            }
            return new PyExplanation(value.type().name(), target.toString(), steps, skipped, failure);
        });
    }

    private @Nullable Object convert(Handle value, ResolvedTarget target, @Nullable List<Step> trace) {
        return inConversion(value, target, root -> root.run(root.borrowed().type(), trace));
    }

    private <T extends @Nullable Object> T inConversion(Handle value, ResolvedTarget target, Function<Visit, T> work) {
        try (Traversal traversal = new Traversal(table, limits, value.python())) {
            Column column = Column.of(traversal.transfer, value);
            Visit root = new Visit(traversal, column, target);
            try {
                T result = work.apply(root);
                PyConversionException violations = traversal.takeViolations(0, root);
                if (violations != null) {
                    throw violations;
                }
                return result;
            } catch (OutOfMemoryError e) {
                // One allocation was too large. What had been built is unreachable by now.
                throw root.refusal(Heap.FULL, null);
            } finally {
                column.release();
                Reference.reachabilityFence(value);
            }
        }
    }
}
