package io.github.pyconvert;

import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;

record BuiltOutboundRule<T>(
        Class<?> getFrom,
        int getOrder,
        String getDescription,
        BiPredicate<Class<?>, PyOptions.Arguments> condition,
        PyOutboundRule.Conversion<T> conversion)
        implements PyOutboundRule, Ordered {

    @Override
    public boolean appliesTo(Class<?> type, PyOptions.Arguments mode) {
        return condition.test(type, mode);
    }

    @Override
    @SuppressWarnings("unchecked") // The engine calls a rule only with instances of its From.
    public @Nullable Object convert(Object value, PyOutboundRule.Context context) throws Exception {
        return conversion.convert((T) value, context);
    }

    @Override
    public String toString() {
        return getFrom.getTypeName() + " to Python";
    }
}
