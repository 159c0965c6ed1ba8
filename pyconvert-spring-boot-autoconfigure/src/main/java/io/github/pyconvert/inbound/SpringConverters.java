package io.github.pyconvert.inbound;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTypeDescriptor;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalConverter;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.convert.converter.GenericConverter;
import org.springframework.core.convert.converter.GenericConverter.ConvertiblePair;
import org.springframework.util.ClassUtils;

/** Makes rules of an application's plain Spring converters that take a {@link Py}. */
public final class SpringConverters {

    private SpringConverters() {}

    /** One rule for each pair whose source is {@code Py}. */
    public static List<PyRule> adapt(GenericConverter converter) {
        Set<ConvertiblePair> pairs = converter.getConvertibleTypes();
        return Stream.ofNullable(pairs)
                .flatMap(Set::stream)
                .filter(pair -> pair.getSourceType() == Py.class)
                .<PyRule>map(pair -> new Adapted(
                        pair.getTargetType(),
                        converter,
                        (value, context) -> converter.convert(
                                value,
                                new PyTypeDescriptor(value.type(), context),
                                context.target().descriptor())))
                .toList();
    }

    /** As in Spring, it applies to its own target type only. */
    public static PyRule adapt(Converter<Py, ?> converter, ResolvableType to) {
        ConditionalConverter condition = (source, target) -> target.getObjectType() == to.toClass()
                && (target.getResolvableType().hasUnresolvableGenerics()
                        || target.getResolvableType().isAssignableFromResolvedPart(to))
                && (!(converter instanceof ConditionalConverter own) || own.matches(source, target));
        return new Adapted(to.toClass(), condition, (value, context) -> converter.convert(value));
    }

    /** Such a converter does not say what its From is, so when it accepts a class, that very class is taken to be it. */
    static boolean isExact(PyRule rule) {
        return rule instanceof Adapted;
    }

    /** As in Spring, a converter never sees the absence of a value. */
    private record Adapted(Class<?> to, Object converter, PyConversion conversion) implements PyRule {

        @Override
        public String getFrom() {
            return "builtins:object";
        }

        @Override
        public Class<?> getTo() {
            return ClassUtils.resolvePrimitiveIfNecessary(to);
        }

        @Override
        public Class<?> getScope() {
            return converter instanceof ConditionalConverter ? Object.class : getTo();
        }

        @Override
        public boolean matches(TypeDescriptor sourceType, TypeDescriptor targetType) {
            return PyRule.super.matches(sourceType, targetType)
                    && !((PyTypeDescriptor) sourceType).getPythonType().isA("builtins:NoneType")
                    && (!(converter instanceof ConditionalConverter condition)
                            || condition.matches(sourceType, targetType));
        }

        @Override
        public @Nullable Object convert(Py value, PyContext context) throws Exception {
            return conversion.convert(value, context);
        }
    }
}
