package io.github.pyconvert.runtime;

import io.github.pyconvert.environment.EnvironmentRequest;
import io.github.pyconvert.runtime.pool.PoolSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * What one application context asks of the runtime.
 *
 * @param variables those that Python gets in its environment. They may be secret
 * @param logLevels Python's numeric level for each logger name; the root logger's name is empty
 */
public record RuntimeSettings(
        EnvironmentRequest environment,
        List<Path> modulePath,
        Map<String, String> variables,
        PoolSettings pool,
        ProcessSettings processes,
        Duration timeout,
        Duration startTimeout,
        Map<String, Integer> logLevels) {}
