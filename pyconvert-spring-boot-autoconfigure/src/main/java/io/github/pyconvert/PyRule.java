package io.github.pyconvert;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.convert.ConversionFailedException;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalGenericConverter;
import org.springframework.core.convert.converter.GenericConverter.ConvertiblePair;
import org.springframework.util.ClassUtils;

/**
 * A rule for converting Python values to Java. Declare it as a bean.
 *
 * <p>A rule is a candidate when the value is an instance of From, To and the target overlap, and the target is a
 * subtype of Scope. Candidates are tried by {@code @Order}, then by the specificity of From, then in creation order
 * with the application's rules first. Rules are called from many threads at once.
 */
public interface PyRule extends ConditionalGenericConverter, PyConversion {

    /** The order of a rule that has none. Any usual {@code @Order} goes before it. */
    int DEFAULT_ORDER = Ordered.LOWEST_PRECEDENCE - 2000;

    /** The order of the built-in casts. */
    int CAST_ORDER = Ordered.LOWEST_PRECEDENCE - 1000;

    /**
     * Starts a rule.
     *
     * @param from a class or ABC as {@code module:qualname}, which is never imported; {@code buffer} for the buffer
     *     protocol; or an attribute that the class must have, such as {@code __array__}
     */
    static PyRuleBuilder from(String from) {
        return new PyRuleBuilder(from);
    }

    String getFrom();

    Class<?> getTo();

    /** A supertype of To. */
    default Class<?> getScope() {
        return getTo();
    }

    /** A line for explanations and listings. */
    default String getDescription() {
        return "";
    }

    /**
     * Decides once for a Python type and a target that have passed From, To and Scope.
     *
     * @return what to run for each value, or {@code null} if the rule does not apply after all
     */
    default @Nullable PyConversion prepare(PyType type, PyTarget target) {
        return this;
    }

    @Override
    default Set<ConvertiblePair> getConvertibleTypes() {
        return Set.of(new ConvertiblePair(Py.class, getTo()));
    }

    /** Never true for a plain {@code TypeDescriptor}, so the rule is inert in other conversion services. */
    @Override
    default boolean matches(TypeDescriptor sourceType, TypeDescriptor targetType) {
        return sourceType instanceof PyTypeDescriptor source
                && ClassUtils.resolvePrimitiveIfNecessary(getScope()).isAssignableFrom(targetType.getObjectType())
                && source.getPythonType().isA(getFrom());
    }

    @Override
    default @Nullable Object convert(@Nullable Object source, TypeDescriptor sourceType, TypeDescriptor targetType) {
        if (!(source instanceof Py value && sourceType instanceof PyTypeDescriptor descriptor)) {
            throw new IllegalArgumentException("A rule runs only inside PyConversionService");
        }
        try {
            return convert(value, descriptor.getContext());
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new ConversionFailedException(sourceType, targetType, null, e);
        }
    }
}
