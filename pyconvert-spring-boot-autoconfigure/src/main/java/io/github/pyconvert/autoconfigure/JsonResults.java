package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.view.PyIO;
import io.github.pyconvert.view.PyIterable;
import io.github.pyconvert.view.PyMemory;
import io.github.pyconvert.view.PyObjectArray;
import io.github.pyconvert.view.PyRef;
import io.github.pyconvert.view.PyTable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Has Jackson write a handle or a view as its plain copy, rather than as a bean. One that has none is an error. */
@Configuration(proxyBeanMethods = false)
final class JsonResults {

    /** The views that are no Java collections. */
    private static final List<Class<?>> TYPES = List.of(
            Py.class, PyRef.class, PyMemory.class, PyObjectArray.class, PyTable.class, PyIterable.class, PyIO.class);

    private static @Nullable Object plain(Object value) {
        Py py = value instanceof PyWrapper view ? view.py() : (Py) value;
        return py.with(options -> options.untypedValue(PyOptions.Untyped.COPY)).to(Object.class);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(tools.jackson.databind.JacksonModule.class)
    static class Jackson3 {

        @Bean
        tools.jackson.databind.JacksonModule pyconvertJacksonModule() {
            var module = new tools.jackson.databind.module.SimpleModule("pyconvert");
            var serializer = new tools.jackson.databind.ValueSerializer<Object>() {
                @Override
                public void serialize(
                        Object value,
                        tools.jackson.core.JsonGenerator json,
                        tools.jackson.databind.SerializationContext context) {
                    context.writeValue(json, plain(value));
                }
            };
            TYPES.forEach(type -> module.addSerializer(type, serializer));
            return module;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(com.fasterxml.jackson.databind.Module.class)
    static class Jackson2 {

        @Bean
        com.fasterxml.jackson.databind.Module pyconvertJackson2Module() {
            var module = new com.fasterxml.jackson.databind.module.SimpleModule("pyconvert");
            var serializer = new com.fasterxml.jackson.databind.JsonSerializer<Object>() {
                @Override
                public void serialize(
                        Object value,
                        com.fasterxml.jackson.core.JsonGenerator json,
                        com.fasterxml.jackson.databind.SerializerProvider provider)
                        throws IOException {
                    provider.defaultSerializeValue(plain(value), json);
                }
            };
            TYPES.forEach(type -> module.addSerializer(type, serializer));
            return module;
        }
    }
}
