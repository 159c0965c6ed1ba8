package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionService;
import io.github.pyconvert.runtime.JepObjects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalGenericConverter;
import org.springframework.core.convert.converter.GenericConverter.ConvertiblePair;
import org.springframework.format.FormatterRegistry;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.reactive.config.WebFluxConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** In a web application a plain {@code ConversionService} is the web stack's own, so that one must pass handles on. */
@Configuration(proxyBeanMethods = false)
final class WebBridges {

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(WebMvcConfigurer.class)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
    record Mvc(ObjectProvider<PyConversionService> service) implements WebMvcConfigurer {

        @Override
        public void addFormatters(FormatterRegistry registry) {
            registry.addConverter(new Bridge(service));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(WebFluxConfigurer.class)
    @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
    record WebFlux(ObjectProvider<PyConversionService> service) implements WebFluxConfigurer {

        @Override
        public void addFormatters(FormatterRegistry registry) {
            registry.addConverter(new Bridge(service));
        }
    }

    /** Has no pairs, so Spring asks it first for every source. Only a handle matches: request text never becomes one. */
    private static final class Bridge implements ConditionalGenericConverter {

        private final Supplier<PyConversionService> service;

        Bridge(ObjectProvider<PyConversionService> service) {
            this.service = SingletonSupplier.of(service::getObject)::obtain;
        }

        @Override
        public @Nullable Set<ConvertiblePair> getConvertibleTypes() {
            return null;
        }

        @Override
        public boolean matches(TypeDescriptor sourceType, TypeDescriptor targetType) {
            return Py.class.isAssignableFrom(sourceType.getType())
                    || JepObjects.handleType().isAssignableFrom(sourceType.getType());
        }

        @Override
        public @Nullable Object convert(@Nullable Object source, TypeDescriptor sourceType, TypeDescriptor targetType) {
            return source == null ? null : service.get().convert(source, sourceType, targetType);
        }
    }
}
