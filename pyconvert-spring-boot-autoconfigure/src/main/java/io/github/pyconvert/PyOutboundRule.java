package io.github.pyconvert;

import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalGenericConverter;
import org.springframework.core.convert.converter.GenericConverter.ConvertiblePair;
import org.springframework.util.ClassUtils;

/**
 * A rule for converting Java values to Python. Declare it as a bean.
 *
 * <p>Rules whose From the value is an instance of are tried by {@code @Order}, then by the specificity of From, then in
 * creation order with the application's rules first.
 */
public interface PyOutboundRule extends ConditionalGenericConverter {

    static <T> Builder<T> from(Class<T> from) {
        return new Builder<>(from);
    }

    Class<?> getFrom();

    /** A line for listings. */
    default String getDescription() {
        return "";
    }

    /** Decides once for a class and an arguments mode. */
    default boolean appliesTo(Class<?> type, PyOptions.Arguments mode) {
        return true;
    }

    /**
     * Returns what to send in the value's place: a {@link ToPython} form, any other Java value, or {@link
     * Context#decline()}. A string, boolean, whole number, float or {@code byte[]} that is returned unchanged is sent as
     * it is. Any other result of the value's own class goes on to the next rule.
     */
    @Nullable
    Object convert(Object value, Context context) throws Exception;

    @Override
    default Set<ConvertiblePair> getConvertibleTypes() {
        return Set.of(new ConvertiblePair(getFrom(), Py.class));
    }

    /** Never true for a plain {@code TypeDescriptor}, so that request text cannot become a handle. */
    @Override
    default boolean matches(TypeDescriptor sourceType, TypeDescriptor targetType) {
        return targetType instanceof PyTypeDescriptor && getFrom().isAssignableFrom(sourceType.getObjectType());
    }

    @Override
    default @Nullable Object convert(@Nullable Object source, TypeDescriptor sourceType, TypeDescriptor targetType) {
        throw new IllegalArgumentException("A rule runs only inside PyConversionService");
    }

    /** A rule's view of the conversion in progress. Not for applications to implement. */
    interface Context {

        /** The options of the call. A {@link ToPython} form around the value does not change them. */
        PyOptions options();

        /** Return this to pass the value to the next rule. */
        Object decline();

        /** Throw this to refuse the value. */
        PyConversionException refusal(String reason);
    }

    /** The work of a rule: see {@link PyOutboundRule#convert(Object, Context)}. */
    @FunctionalInterface
    interface Conversion<T> {

        @Nullable
        Object convert(T value, Context context) throws Exception;
    }

    /** Builds a rule. */
    final class Builder<T> {

        private final Class<T> from;
        private int order = PyRule.DEFAULT_ORDER;
        private String description = "";
        private BiPredicate<Class<?>, PyOptions.Arguments> condition = (type, mode) -> true;

        private Builder(Class<T> from) {
            this.from = from;
        }

        /** As {@code @Order} on the bean, which wins if both are given. */
        public Builder<T> order(int order) {
            this.order = order;
            return this;
        }

        public Builder<T> description(String description) {
            this.description = description;
            return this;
        }

        /** Adds a condition, which is asked once for each class and arguments mode. */
        public Builder<T> when(BiPredicate<Class<?>, PyOptions.Arguments> condition) {
            this.condition = this.condition.and(condition);
            return this;
        }

        public PyOutboundRule convert(Conversion<T> conversion) {
            return new BuiltOutboundRule<>(
                    ClassUtils.resolvePrimitiveIfNecessary(from), order, description, condition, conversion);
        }

        private record BuiltOutboundRule<T>(
                Class<?> getFrom,
                int getOrder,
                String getDescription,
                BiPredicate<Class<?>, PyOptions.Arguments> condition,
                Conversion<T> conversion)
                implements PyOutboundRule, Ordered {

            @Override
            public boolean appliesTo(Class<?> type, PyOptions.Arguments mode) {
                return condition.test(type, mode);
            }

            @Override
            @SuppressWarnings("unchecked") // The engine calls a rule only with instances of its From.
            public @Nullable Object convert(Object value, Context context) throws Exception {
                return conversion.convert((T) value, context);
            }

            @Override
            public String toString() {
                return getFrom.getTypeName() + " to Python";
            }
        }
    }
}
