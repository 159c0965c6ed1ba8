package io.github.pyconvert.rules.support;

import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyRuleBuilder;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Built-in rules under their names, in table order. */
public final class RuleList {

    public final List<Map.Entry<String, PyRule>> inbound = new ArrayList<>();
    public final List<Map.Entry<String, PyOutboundRule>> outbound = new ArrayList<>();

    /** Starts a rule whose Scope is its To. */
    public Row add(String name, String from, Class<?> to) {
        return add(name, from, to, to);
    }

    public Row add(String name, String from, Class<?> to, Class<?> scope) {
        return add(name, PyRule.from(from).to(to).scope(scope));
    }

    public Row add(String name, PyRuleBuilder started) {
        return new Row(this, name, started);
    }

    public void add(String name, PyRule rule) {
        inbound.add(Map.entry(name, rule));
    }

    public <T> OutboundRow<T> add(String name, Class<T> from, String note) {
        return add(name, PyOutboundRule.from(from).description(note));
    }

    public <T> OutboundRow<T> add(String name, PyOutboundRule.Builder<T> started) {
        return new OutboundRow<>(this, name, started);
    }

    public void add(String name, PyOutboundRule rule) {
        outbound.add(Map.entry(name, rule));
    }

    /** An inbound rule being written, as by {@link PyRuleBuilder}. {@link #convert} or {@link #prepare} adds it. */
    public record Row(RuleList list, String name, PyRuleBuilder rule) {

        public Row order(int order) {
            return new Row(list, name, rule.order(order));
        }

        /** Makes it a cast that cuts time off. */
        public Row lossy() {
            return order(PyRule.CAST_ORDER)
                    .note("`lossy`: what is finer than the target's unit is cut")
                    .when((type, target) -> target.options().lossy());
        }

        public Row note(String description) {
            return new Row(list, name, rule.description(description));
        }

        public Row when(BiPredicate<PyType, PyTarget> condition) {
            return new Row(list, name, rule.when(condition));
        }

        public void convert(PyConversion conversion) {
            list.add(name, rule.convert(conversion));
        }

        public void prepare(BiFunction<PyType, PyTarget, @Nullable PyConversion> factory) {
            list.add(name, rule.prepare(factory));
        }
    }

    /** The same for an outbound rule. */
    public record OutboundRow<T>(RuleList list, String name, PyOutboundRule.Builder<T> rule) {

        public OutboundRow<T> order(int order) {
            return new OutboundRow<>(list, name, rule.order(order));
        }

        public OutboundRow<T> when(BiPredicate<Class<?>, PyOptions.Arguments> condition) {
            return new OutboundRow<>(list, name, rule.when(condition));
        }

        public void convert(PyOutboundRule.Conversion<T> conversion) {
            list.add(name, rule.convert(conversion));
        }
    }
}
