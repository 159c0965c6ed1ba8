package io.github.pyconvert.engine;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyExplanation;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.Python;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Engine;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.runtime.Request;
import io.github.pyconvert.transfer.Column;
import io.github.pyconvert.transfer.Heap;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs conversions in both directions for one application context. */
public final class RuleEngine implements Engine {

    private final PythonRuntime runtime;
    private final ConversionLimits settings;
    private final Targets targets;
    private final Supplier<Rules> source;
    private volatile @Nullable Tables tables;

    /** @param source asked on first use, so that a rule bean may itself depend on {@link Python} */
    public RuleEngine(
            PythonRuntime runtime, Supplier<Rules> source, Constraints constraints, ConversionLimits settings) {
        this.runtime = runtime;
        this.source = source;
        this.settings = settings;
        this.targets = new Targets(constraints);
    }

    /** The rules in creation order. */
    public Rules rules() {
        return tables().rules;
    }

    @Override
    public void prepare() {
        tables();
    }

    @Override
    public PyTarget target(Object type, PyOptions options) {
        prepare();
        return targets.root(type, options);
    }

    @Override
    public @Nullable Object toJava(Handle value, PyTarget target) {
        ResolvedTarget resolved = (ResolvedTarget) target;
        Object scalar = value.knownScalar();
        Dispatch known =
                scalar != null ? resolved.recent(value.type(), runtime.types().epoch()) : null;
        if (scalar != null && known != null && value.address() != null) {
            // A scalar that came with its handle needs no worker.
            Object result = Visit.shortcut(known, scalar, resolved);
            if (result != null) {
                return result;
            }
        }
        return value.python().run("convert", () -> convert(value, resolved, null));
    }

    @Override
    public @Nullable Object toJava(Handle value, PyTarget target, @Nullable Object fallback) {
        return value.python().run("convert", () -> {
            try {
                return toJava(value, target);
            } catch (PyConversionException e) {
                if (e.isRefusal()) {
                    return fallback;
                }
                throw e;
            }
        });
    }

    @Override
    public List<@Nullable Object> eachToJava(Handle items, PyTarget element, int first) {
        ResolvedTarget each = (ResolvedTarget) element;
        return inConversion(
                items,
                (ResolvedTarget) each.of(List.class, each),
                root -> Copies.toList(root, root.borrowed(), each, first));
    }

    @Override
    public void write(Request request, @Nullable Object value, BoundPython python) {
        if (value instanceof Handle handle) {
            request.handle(handle);
        } else {
            new Outbound(tables().outbound, settings, python, request).writeRoot(value);
        }
    }

    PyExplanation explain(Handle value, PyTarget target) {
        return value.python().run("convert", () -> {
            List<PyExplanation.Step> skipped = new ArrayList<>();
            Dispatch dispatch = tables().inbound
                    .decide(
                            value.type(),
                            (ResolvedTarget) target,
                            (rule, reason) -> skipped.add(
                                    new PyExplanation.Step(rule.name(), PyExplanation.Outcome.SKIPPED, reason.get())));
            List<PyExplanation.Step> steps = new ArrayList<>();
            PyConversionException failure = null;
            try {
                convert(value, (ResolvedTarget) target, steps);
            } catch (PyConversionException e) {
                failure = e;
                int last = steps.size() - 1;
                if (last >= 0 && steps.get(last).outcome() == PyExplanation.Outcome.FAILED) {
                    steps.set(
                            last,
                            new PyExplanation.Step(
                                    steps.get(last).rule(), PyExplanation.Outcome.FAILED, e.getMessage()));
                }
            }
            for (int i = steps.size(); i < dispatch.candidates().length; i++) {
                steps.add(new PyExplanation.Step(
                        dispatch.candidates()[i].rule().name(), PyExplanation.Outcome.NOT_REACHED, ""));
            }
            return new PyExplanation(value.type().name(), target.toString(), steps, skipped, failure);
        });
    }

    private @Nullable Object convert(Handle value, ResolvedTarget target, @Nullable List<PyExplanation.Step> trace) {
        return inConversion(value, target, root -> root.run(root.borrowed().type(), trace));
    }

    private <T extends @Nullable Object> T inConversion(Handle value, ResolvedTarget target, Function<Visit, T> work) {
        try (Traversal traversal = new Traversal(tables().inbound, settings, value.python())) {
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

    private Tables tables() {
        Tables known = tables;
        if (known == null) {
            Rules rules = source.get();
            tables = known =
                    new Tables(rules, new RuleTable(rules.inbound, runtime.types()), new OutboundTable(rules.outbound));
        }
        return known;
    }

    /** Every rule bean, the application's first. */
    public record Rules(List<NamedRule<PyRule>> inbound, List<NamedRule<PyOutboundRule>> outbound) {}

    private record Tables(Rules rules, RuleTable inbound, OutboundTable outbound) {}
}
