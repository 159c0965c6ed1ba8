package io.github.pyconvert;

import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/** Builds a {@link PyRule}. Start with {@link PyRule#from(String)}. */
public final class PyRuleBuilder {

    private static final Pattern FROM = Pattern.compile("(?U)[\\w.]+:[\\w.<>]+|buffer|_\\w+");

    private final String from;
    private @Nullable Class<?> to;
    private @Nullable Class<?> scope;
    private int order = PyRule.DEFAULT_ORDER;
    private String description = "";
    private BiPredicate<PyType, PyTarget> condition = (type, target) -> true;

    PyRuleBuilder(String from) {
        Assert.isTrue(
                FROM.matcher(from).matches(),
                () -> "From must be 'module:qualname' (such as 'builtins:int'), 'buffer' or a protocol attribute"
                        + " (such as '__array__'), but is '" + from + "'");
        this.from = from;
    }

    public PyRuleBuilder to(Class<?> to) {
        this.to = ClassUtils.resolvePrimitiveIfNecessary(to);
        return this;
    }

    /** How wide a target may be; by default, To. With {@code Object}, the rule also applies to untyped targets. */
    public PyRuleBuilder scope(Class<?> scope) {
        this.scope = ClassUtils.resolvePrimitiveIfNecessary(scope);
        return this;
    }

    /** As {@code @Order} on the bean, which wins if both are given. */
    public PyRuleBuilder order(int order) {
        this.order = order;
        return this;
    }

    public PyRuleBuilder description(String description) {
        this.description = description;
        return this;
    }

    /** Adds a condition, which is asked once for each Python type and target. */
    public PyRuleBuilder when(BiPredicate<PyType, PyTarget> condition) {
        this.condition = this.condition.and(condition);
        return this;
    }

    public PyRule convert(PyConversion conversion) {
        return prepare((type, target) -> conversion);
    }

    /** As {@link #convert}, for a rule that works something out in {@link PyRule#prepare}. */
    public PyRule prepare(BiFunction<PyType, PyTarget, @Nullable PyConversion> factory) {
        Assert.state(to != null, "A rule needs a To: call to(...) first");
        Class<?> wide = scope != null ? scope : to;
        Assert.isTrue(wide.isAssignableFrom(to), "Scope " + wide.getName() + " is no supertype of " + to.getName());
        return new BuiltRule(from, to, wide, order, description, condition, factory);
    }

    private record BuiltRule(
            String getFrom,
            Class<?> getTo,
            Class<?> getScope,
            int getOrder,
            String getDescription,
            BiPredicate<PyType, PyTarget> condition,
            BiFunction<PyType, PyTarget, @Nullable PyConversion> factory)
            implements PyRule, Ordered {

        @Override
        public @Nullable PyConversion prepare(PyType type, PyTarget target) {
            return condition.test(type, target) ? factory.apply(type, target) : null;
        }

        @Override
        public @Nullable Object convert(Py value, PyContext context) throws Exception {
            PyConversion conversion = prepare(value.type(), context.target());
            return conversion != null ? conversion.convert(value, context) : context.decline();
        }

        @Override
        public String toString() {
            return getFrom + " to " + getTo.getTypeName();
        }
    }
}
