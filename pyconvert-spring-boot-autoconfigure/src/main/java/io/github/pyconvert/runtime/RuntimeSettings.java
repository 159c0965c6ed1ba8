package io.github.pyconvert.runtime;

import io.github.pyconvert.environment.EnvironmentRequest;
import io.github.pyconvert.runtime.pool.PoolSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * What one application context, or one of its groups, asks of the runtime.
 *
 * @param group empty for the application's own Python
 * @param variables those that Python gets in its environment. They may be secret
 * @param logLevels Python's numeric level for each logger name; the root logger's name is empty
 */
public record RuntimeSettings(
        String group,
        EnvironmentRequest environment,
        List<Path> modulePath,
        Map<String, String> variables,
        PoolSettings pool,
        ProcessSettings processes,
        Duration timeout,
        Duration startTimeout,
        Map<String, Integer> logLevels) {

    public static String propertyPrefix(String group) {
        return group.isEmpty() ? "pyconvert.python" : "pyconvert.groups." + group + ".python";
    }
}
