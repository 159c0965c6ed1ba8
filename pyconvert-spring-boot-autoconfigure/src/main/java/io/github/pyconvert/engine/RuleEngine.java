package io.github.pyconvert.engine;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.Python;
import io.github.pyconvert.constraints.Constraints;
import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.inbound.Inbound;
import io.github.pyconvert.model.Targets;
import io.github.pyconvert.outbound.Outbound;
import io.github.pyconvert.outbound.OutboundTable;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Engine;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.Request;
import io.github.pyconvert.table.NamedRule;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs conversions in both directions for one application context. */
public final class RuleEngine implements Engine {

    private final Constraints constraints;
    private final ConversionLimits limits;
    private final Targets targets;
    private final Supplier<Rules> source;
    private volatile @Nullable Tables tables;

    /** @param source asked on first use, so that a rule bean may itself depend on {@link Python} */
    public RuleEngine(Supplier<Rules> source, Constraints constraints, ConversionLimits limits) {
        this.constraints = constraints;
        this.source = source;
        this.limits = limits;
        this.targets = new Targets(constraints::requireVisible);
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
        return inbound().toJava(value, target);
    }

    @Override
    public @Nullable PyReader firstRead(PythonType type, PyTarget target) {
        return inbound().firstRead(type, target);
    }

    @Override
    public List<@Nullable Object> eachToJava(Handle items, PyTarget element, int first) {
        return inbound().eachToJava(items, element, first);
    }

    @Override
    public @Nullable Object itemToJava(Handle item, PyTarget element, int index) {
        return inbound().itemToJava(item, element, index);
    }

    @Override
    public void eachApart(Handle items, PyTarget element, Consumer<@Nullable Object> converted) {
        inbound().eachApart(items, element, converted);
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
    public boolean hasRuleThatUsesPython(Class<?> type) {
        Stream<Class<?>> made = rules().inbound.stream()
                .filter(NamedRule::usesPython)
                .map(rule -> rule.rule().getTo());
        Stream<Class<?>> taken = rules().outbound.stream()
                .filter(NamedRule::usesPython)
                .map(rule -> rule.rule().getFrom());
        return Stream.concat(made, taken).anyMatch(own -> own.isAssignableFrom(type) || type.isAssignableFrom(own));
    }

    @Override
    public void write(Request request, @Nullable Object value, BoundPython python) {
        if (value instanceof Handle handle) {
            request.handle(handle);
        } else {
            new Outbound(tables().outbound, limits, python, request).writeRoot(value);
        }
    }

    Inbound inbound() {
        return tables().inbound;
    }

    private Tables tables() {
        Tables known = tables;
        if (known == null) {
            Rules rules = source.get();
            tables = known = new Tables(
                    rules, new Inbound(rules.inbound, constraints, limits), new OutboundTable(rules.outbound));
        }
        return known;
    }

    /** Every rule bean, the application's first. */
    public record Rules(List<NamedRule<PyRule>> inbound, List<NamedRule<PyOutboundRule>> outbound) {}

    private record Tables(Rules rules, Inbound inbound, OutboundTable outbound) {}
}
