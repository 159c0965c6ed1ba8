package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.PyConversionService;
import io.github.pyconvert.Python;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Import;

/** Publishes {@link Python}, {@link PyConversionService}, the built-in rules and the application's interfaces. */
@AutoConfiguration
@EnableConfigurationProperties(PyConvertProperties.class)
@Import({
    WithPython.class,
    WithoutPython.class,
    PythonModuleRegistrar.class,
    WebBridges.class,
    JsonResults.class,
    Integrations.class
})
public final class PyConvertAutoConfiguration {

    PyConvertAutoConfiguration() {}
}
