package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.rules.casts.TextParsers;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalConverter;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.convert.converter.ConverterFactory;
import org.springframework.core.convert.converter.GenericConverter;
import org.springframework.format.Parser;

/**
 * The application's converter and formatter beans that read text. Spring's default converters are not among them, and a
 * bean is not created until text needs it.
 */
record ParserBeans(ConfigurableListableBeanFactory beans) implements TextParsers {

    private static final TypeDescriptor TEXT = TypeDescriptor.valueOf(String.class);

    @Override
    @SuppressWarnings("unchecked")
    public TextParsers.@Nullable Reading find(PyTarget target) {
        for (String name : names(Converter.class)) {
            ResolvableType type = RuleBeans.typeAs(beans, name, Converter.class);
            if (readsText(type) && gives(type.getGeneric(1), target)) {
                return text -> beans.getBean(name, Converter.class).convert(text);
            }
        }
        for (String name : names(Parser.class)) {
            if (gives(RuleBeans.typeAs(beans, name, Parser.class).getGeneric(0), target)) {
                return text -> beans.getBean(name, Parser.class).parse(text, Locale.ROOT);
            }
        }
        for (String name : names(ConverterFactory.class)) {
            ResolvableType type = RuleBeans.typeAs(beans, name, ConverterFactory.class);
            Class<?> range = type.resolveGeneric(1);
            if (readsText(type) && range != null && range.isAssignableFrom(target.boxedType())) {
                return text -> beans.getBean(name, ConverterFactory.class)
                        .getConverter(target.boxedType())
                        .convert(text);
            }
        }
        for (String name : names(GenericConverter.class)) {
            GenericConverter converter = beans.getBean(name, GenericConverter.class);
            if (!(converter instanceof PyOutboundRule) && handles(converter, target)) {
                return text -> converter.convert(text, TEXT, target.descriptor());
            }
        }
        return null;
    }

    private String[] names(Class<?> kind) {
        return beans.getBeanNamesForType(kind, false, false);
    }

    private static boolean readsText(ResolvableType converter) {
        return converter.resolveGeneric(0) == String.class || converter.resolveGeneric(0) == CharSequence.class;
    }

    private static boolean gives(ResolvableType result, PyTarget target) {
        return result.resolve() == target.boxedType()
                && (!result.hasGenerics()
                        || target.descriptor().getResolvableType().isAssignableFromResolvedPart(result));
    }

    private static boolean handles(GenericConverter converter, PyTarget target) {
        return Stream.ofNullable(converter.getConvertibleTypes())
                        .flatMap(Set::stream)
                        .anyMatch(pair -> pair.getSourceType() == String.class
                                && pair.getTargetType().isAssignableFrom(target.boxedType()))
                && (!(converter instanceof ConditionalConverter condition)
                        || condition.matches(TEXT, target.descriptor()));
    }
}
