package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.PyConversionService;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonProcesses;
import io.github.pyconvert.model.Interfaces;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Fallback;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.util.ReflectionUtils;

/** The same public beans for {@code pyconvert.enabled=false}. They fail when they are used, and say why. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnBooleanProperty(name = WithoutPython.ENABLED, havingValue = false)
final class WithoutPython {

    static final String ENABLED = "pyconvert.enabled";

    static <T> T standIn(Class<T> type) {
        return proxy(type, (proxy, method, arguments) -> {
            throw switchedOff(type, method);
        });
    }

    @Bean
    @ConditionalOnMissingBean
    Python pyconvertPython() {
        return standIn(Python.class);
    }

    @Bean
    @ConditionalOnMissingBean
    PythonProcesses pyconvertProcesses() {
        return standIn(PythonProcesses.class);
    }

    /** It may be the application's only {@code ConversionService}, so it still converts among Java's types. */
    @Bean
    @Fallback
    @ConditionalOnMissingBean
    PyConversionService pyConversionService() {
        return proxy(PyConversionService.class, (proxy, method, arguments) -> {
            ConversionService shared = ApplicationConversionService.getSharedInstance();
            if (arguments.length == 2
                    && arguments[1] instanceof ParameterizedTypeReference<?> type
                    && method.getName().equals("convert")) {
                return shared.convert(arguments[0], new TypeDescriptor(ResolvableType.forType(type), null, null));
            } else if (method.getDeclaringClass() != ConversionService.class) {
                throw switchedOff(PyConversionService.class, method);
            }
            return ReflectionUtils.invokeMethod(method, shared, arguments);
        });
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(Interfaces.proxy(type.getSimpleName() + " without Python", handler, type));
    }

    private static IllegalStateException switchedOff(Class<?> type, Method method) {
        return new IllegalStateException(type.getSimpleName() + "." + method.getName() + " needs Python, but " + ENABLED
                + " is false. Mock " + type.getSimpleName() + ", as with @MockitoBean, or set the property to true");
    }
}
