package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.environment.EnvironmentRequest;
import io.github.pyconvert.environment.Environments;
import io.github.pyconvert.environment.ModuleFolders;
import io.github.pyconvert.runtime.ProcessSettings;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.runtime.RuntimeSettings;
import io.github.pyconvert.runtime.pool.PoolSettings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;
import org.springframework.util.StringUtils;

/** Starts Python as the properties describe. */
final class RuntimeFactory {

    private static final Log LOG = LogFactory.getLog(RuntimeFactory.class);

    private RuntimeFactory() {}

    static PythonRuntime start(PyConvertProperties properties, ApplicationContext context) {
        PythonProperties python = properties.python();
        Path cache = python.cacheDirectory() != null
                ? python.cacheDirectory().toPath()
                : Environments.defaultCacheDirectory();
        PyConvertProperties.Pool pool = properties.pool();
        ClassLoader loader =
                Objects.requireNonNullElse(context.getClassLoader(), RuntimeFactory.class.getClassLoader());
        PythonRuntime runtime = new PythonRuntime(new RuntimeSettings(
                new EnvironmentRequest(
                        given(python.executable()),
                        given(python.base()),
                        python.requirements(),
                        requirementsFile(python.requirementsFile(), context),
                        cache,
                        properties.processes() == 0,
                        python.installer()),
                ModuleFolders.resolve(python.path(), context, cache),
                Variables.under("pyconvert.python.env", context.getEnvironment()),
                new PoolSettings(
                        properties.processes() > 0 ? properties.processes() : pool.size(),
                        pool.queueCapacity(),
                        properties.processes() > 0 ? 0 : pool.maxStuck(),
                        pool.shutdownTimeout(),
                        pool.handOffWait(),
                        loader,
                        CallerContexts.forLogging(loader),
                        CallerContexts.forCallbacks(context, loader)),
                new ProcessSettings(
                        properties.processes(),
                        pool.killAfter(),
                        pool.retireAfterCalls(),
                        pool.retireAboveMemory().toBytes(),
                        pool.drainTimeout()),
                properties.timeout(),
                pool.startTimeout(),
                logLevels(context)));
        LOG.info("Running Python " + runtime.environment().version() + " from "
                + runtime.environment().executable()
                + (runtime.isEmbedded() ? "" : " in " + properties.processes() + " worker process(es)"));
        if (!python.unusedLifetime().isZero()) {
            Environments.tidy(cache, python.unusedLifetime());
        }
        LOG.info("Values are read by the walker in " + runtime.walker());
        return runtime;
    }

    /** Spring binds a plain path to the class path or the servlet context. If it is not there, it may be on disk. */
    private static @Nullable Resource requirementsFile(@Nullable Resource bound, ApplicationContext context) {
        if (bound != null && bound.exists()) {
            return bound;
        }
        String location = given(Binder.get(context.getEnvironment())
                .bind("pyconvert.python.requirements-file", String.class)
                .orElse(null));
        DefaultResourceLoader loader = new DefaultResourceLoader(context.getClassLoader());
        if (context instanceof DefaultResourceLoader own) {
            own.getProtocolResolvers().forEach(loader::addProtocolResolver);
        }
        return location == null ? null : Environments.requirementsFile(location.strip(), loader);
    }

    private static @Nullable String given(@Nullable String value) {
        return StringUtils.hasText(value) ? value : null;
    }

    /** Gives Python's loggers the levels of their Java twins, so that it makes no record that would be dropped. */
    private static Map<String, Integer> logLevels(ApplicationContext context) {
        Map<String, Integer> levels = new HashMap<>(Map.of("", level("python")));
        Binder.get(context.getEnvironment())
                .bind("logging.level", Bindable.mapOf(String.class, String.class))
                .orElseGet(Map::of)
                .keySet()
                .stream()
                .filter(name -> name.startsWith("python."))
                .forEach(name -> levels.put(name.substring("python.".length()), level(name)));
        return levels;
    }

    private static int level(String logger) {
        Log log = LogFactory.getLog(logger);
        if (log.isDebugEnabled()) {
            return log.isTraceEnabled() ? 1 : 10;
        }
        return log.isInfoEnabled() ? 20 : log.isWarnEnabled() ? 30 : 40;
    }
}
