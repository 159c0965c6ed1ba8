package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.environment.PythonEnvironmentException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/**
 * Reads the entries of {@code python.env} from the property sources themselves. Binding them would not do: it takes
 * {@code http_proxy} and {@code HTTP_PROXY} for one name, and gives {@code hf.home} for {@code ..._ENV_HF_HOME}.
 */
final class Variables {

    private Variables() {}

    /** The variables under a property such as {@code pyconvert.python.env}. No message has a value in it. */
    static Map<String, String> under(String property, Environment environment) {
        ConfigurationPropertyName parent = ConfigurationPropertyName.adapt(property, '.');
        Map<String, String> variables = new TreeMap<>();
        for (PropertySource<?> source : ((ConfigurableEnvironment) environment).getPropertySources()) {
            if (source instanceof EnumerablePropertySource<?> listed) {
                for (String key : listed.getPropertyNames()) {
                    String name = nameIn(key, source instanceof SystemEnvironmentPropertySource, parent);
                    Object value = name != null ? source.getProperty(key) : null;
                    if (name != null && value != null && !variables.containsKey(name)) {
                        variables.put(name, checked(property, name, value.toString(), environment));
                    }
                }
            }
        }
        return variables;
    }

    private static @Nullable String nameIn(String key, boolean ofSystem, ConfigurationPropertyName parent) {
        int depth = parent.getNumberOfElements();
        String separators = ofSystem ? "[._]" : "[.\\[]";
        List<String> parts = List.of(key.split(separators, depth + 1));
        boolean below = parts.size() > depth
                && ConfigurationPropertyName.adapt(String.join(".", parts.subList(0, depth)), '.')
                        .equals(parent);
        return below ? parts.get(depth).replaceAll("^\\[|]$", "") : null;
    }

    private static String checked(String property, String name, String given, Environment environment) {
        String value;
        try {
            value = environment.resolveRequiredPlaceholders(given);
        } catch (IllegalArgumentException quotesTheValue) {
            throw refusal(property, name, "has a placeholder that cannot be resolved");
        }
        if (name.isEmpty() || name.contains("=") || (name + value).contains("\0")) {
            throw refusal(property, name, "has no name, an equals sign in its name, or a null character");
        }
        return value;
    }

    private static PythonEnvironmentException refusal(String property, String name, String fault) {
        return new PythonEnvironmentException(property + "." + name + " " + fault + ".", "Correct that property.");
    }
}
