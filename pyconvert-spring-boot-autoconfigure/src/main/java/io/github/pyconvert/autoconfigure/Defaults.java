package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.PyOptions;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** The properties' own defaults are those of the first level. This puts the second's in place of those that are not set. */
record Defaults(PyConvertProperties properties, Environment environment) {

    PyOptions options() {
        PyOptions bound = properties.options();
        PyOptions usual = PyOptions.defaults(properties.defaults());
        return bound.arguments((isSet("arguments") ? bound : usual).arguments())
                .jacksonAnnotations((isSet("jackson-annotations") ? bound : usual).jacksonAnnotations())
                .untypedValue((isSet("untyped.value") ? bound : usual).untypedValue());
    }

    Contracts.Policy contracts() {
        return properties.defaults() == 1 || isSet("contracts") ? properties.contracts() : Contracts.Policy.FAIL;
    }

    private boolean isSet(String name) {
        return StringUtils.hasText(
                Binder.get(environment).bind("pyconvert." + name, String.class).orElse(""));
    }
}
