package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.environment.EnvironmentRequest;
import io.github.pyconvert.environment.Environments;
import io.github.pyconvert.environment.ModuleFolders;
import io.github.pyconvert.runtime.ProcessSettings;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.runtime.RuntimeSettings;
import io.github.pyconvert.runtime.pool.PoolSettings;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindResult;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.context.ApplicationContext;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.Resource;
import org.springframework.util.StringUtils;

/** Starts Python as the properties describe. */
final class RuntimeFactory {

    private static final Log LOG = LogFactory.getLog(RuntimeFactory.class);

    private final PyConvertProperties properties;
    private final ApplicationContext context;

    /** A seed of 0 would switch the randomisation off. */
    private final long hashSeed = new SecureRandom().nextLong(1, 1L << Integer.SIZE);

    private RuntimeFactory(PyConvertProperties properties, ApplicationContext context) {
        this.properties = properties;
        this.context = context;
    }

    static PythonRuntime start(PyConvertProperties properties, ApplicationContext context) {
        return new RuntimeFactory(properties, context).start();
    }

    private PythonRuntime start() {
        PythonRuntime runtime = new PythonRuntime(
                settings("", properties.processes()),
                properties.groups().entrySet().stream()
                        .map(group -> settings(group.getKey(), group.getValue().processes()))
                        .toList());
        announce(runtime, "");
        runtime.groups().forEach((name, group) -> announce(group, " for the group '" + name + "'"));
        Stream.concat(Stream.of(""), properties.groups().keySet().stream())
                .map(this::python)
                .collect(Collectors.toMap(
                        PythonProperties::cache, PythonProperties::unusedLifetime, RuntimeFactory::longer))
                .forEach(Environments::tidy);
        LOG.info("Values are read by the walker in " + runtime.walker());
        return runtime;
    }

    /** Zero is for ever. */
    private static Duration longer(Duration one, Duration other) {
        return one.isZero() || (!other.isZero() && one.compareTo(other) > 0) ? one : other;
    }

    private static void announce(PythonRuntime runtime, String purpose) {
        LOG.info("Running Python " + runtime.environment().version() + " from "
                + runtime.environment().executable()
                + (runtime.isEmbedded() ? "" : " in " + runtime.processes().size() + " worker process(es)") + purpose);
    }

    /** @param group empty for the application's own Python */
    private RuntimeSettings settings(String group, int processes) {
        PythonProperties python = python(group);
        PyConvertProperties.Pool pool = properties.pool();
        ClassLoader loader =
                Objects.requireNonNullElse(context.getClassLoader(), RuntimeFactory.class.getClassLoader());
        Map<String, String> variables = new TreeMap<>();
        for (String each : group.isEmpty() ? List.of("") : List.of("", group)) {
            variables.putAll(Variables.under(RuntimeSettings.propertyPrefix(each) + ".env", context.getEnvironment()));
        }
        int inGroups = properties.groups().values().stream()
                .mapToInt(PyConvertProperties.Group::processes)
                .sum();
        return new RuntimeSettings(
                group,
                new EnvironmentRequest(
                        given(python.executable()),
                        given(python.base()),
                        python.requirements(),
                        requirementsFile(python.requirementsFile(), namesRequirements(group) ? group : ""),
                        python.cache(),
                        processes == 0,
                        python.installer()),
                ModuleFolders.resolve(python.path(), context, python.cache()),
                variables,
                new PoolSettings(
                        processes > 0 ? processes : pool.size(),
                        pool.queueCapacity(),
                        processes > 0 ? 0 : pool.maxStuck(),
                        pool.shutdownTimeout(),
                        pool.handOffWait(),
                        loader,
                        CallerContexts.forLogging(loader),
                        CallerContexts.forCallbacks(context, loader)),
                new ProcessSettings(
                        processes,
                        properties.processes() + inGroups,
                        hashSeed,
                        pool.killAfter(),
                        pool.retireAfterCalls(),
                        pool.retireAboveMemory().toBytes(),
                        pool.drainTimeout()),
                properties.timeout(),
                pool.startTimeout(),
                logLevels(context));
    }

    private PythonProperties python(String group) {
        PyConvertProperties.Group own = properties.groups().get(group);
        return own == null
                ? properties.python()
                : own.python().over(properties.python(), namesRequirements(group), name -> isSet(group, name));
    }

    private boolean namesRequirements(String group) {
        return isSet(group, "requirements") || isSet(group, "requirements-file");
    }

    private boolean isSet(String group, String name) {
        return bind(group, name, Bindable.listOf(String.class)).isBound();
    }

    private <T> BindResult<T> bind(String group, String name, Bindable<T> type) {
        return Binder.get(context.getEnvironment())
                .bind(ConfigurationPropertyName.adapt(RuntimeSettings.propertyPrefix(group) + "." + name, '.'), type);
    }

    /** Spring binds a plain path to the class path or the servlet context. If it is not there, it may be on disk. */
    private @Nullable Resource requirementsFile(@Nullable Resource bound, String group) {
        if (bound != null && bound.exists()) {
            return bound;
        }
        String location = given(
                bind(group, "requirements-file", Bindable.of(String.class)).orElse(null));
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
