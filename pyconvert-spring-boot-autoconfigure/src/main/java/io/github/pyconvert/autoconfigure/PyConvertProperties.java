package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.generator.Generator;
import io.github.pyconvert.model.CastAnnotations;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.util.unit.DataSize;

/**
 * The {@code pyconvert} properties.
 *
 * @param enabled Whether Python is started. Without it, interfaces and the Python bean fail when they are called.
 * @param defaults Which defaults apply: 1 keeps those of the first release, and 2 turns on all the better ones. A property that is set wins.
 * @param contracts What happens at start-up when a type hint and a Java type cannot work together.
 * @param timeout Longest time for one call or conversion, including the wait for a lane. 0 means no limit.
 * @param processes Worker processes to run Python in. 0 embeds it in the JVM.
 * @param groups Worker processes of their own, by name, for the modules that name them.
 * @param arguments Whether Java arguments are copied, wrapped, or sent as plain data wherever they have such a form.
 * @param jacksonAnnotations Whether Jackson's annotations decide names, tags and omissions, in both directions.
 */
@ConfigurationProperties(prefix = "pyconvert", ignoreUnknownFields = false)
record PyConvertProperties(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("1") int defaults,
        @DefaultValue("warn") Contracts.Policy contracts,
        @DefaultValue @NestedConfigurationProperty PythonProperties python,

        @DefaultValue("60s") @DurationUnit(ChronoUnit.SECONDS)
        Duration timeout,

        @DefaultValue("copy") PyOptions.Arguments arguments,
        @DefaultValue("0") int processes,
        @DefaultValue Map<String, Group> groups,
        @DefaultValue("false") boolean jacksonAnnotations,
        @DefaultValue Untyped untyped,
        @DefaultValue Cast cast,
        @DefaultValue Rules rules,
        @DefaultValue Pool pool,
        @DefaultValue Limits limits,
        @DefaultValue Errors errors,
        @DefaultValue Generate generate) {

    /** A lane's stack has room for this many levels. */
    private static final int DEEPEST = 5000;

    PyConvertProperties {
        require(defaults == 1 || defaults == 2, "defaults", defaults, "It must be 1 or 2.");
        require(processes >= 0, "processes", processes, "It must not be negative.");
        groups.forEach((name, group) -> require(
                group.processes > 0, "groups." + name + ".processes", group.processes, "It must be at least 1."));
        require(!timeout.isNegative(), "timeout", timeout, "It must not be negative.");
    }

    PyOptions options() {
        PyOptions options = PyOptions.defaults(defaults)
                .arguments(arguments)
                .jacksonAnnotations(jacksonAnnotations)
                .untypedValue(untyped.value)
                .untypedElement(untyped.element)
                .boolIsInt(cast.boolIsInt)
                .lossy(cast.lossy)
                .acceptNan(cast.acceptNan)
                .text(cast.text)
                .unknownKeys(cast.unknownKeys);
        PyOptions typed =
                checked("cast.type-packages", cast.typePackages, () -> options.typePackages(cast.typePackages));
        Map<String, Boolean> words = cast.boolStrings;
        return words == null
                ? typed
                : checked(
                        "cast.bool-strings",
                        words,
                        () -> typed.boolStrings(
                                CastAnnotations.words(words, true), CastAnnotations.words(words, false)));
    }

    ConversionLimits conversionLimits() {
        return new ConversionLimits(limits.depth, limits.elements, errors.showValues);
    }

    private static PyOptions checked(String name, Object value, Supplier<PyOptions> change) {
        try {
            return change.get();
        } catch (IllegalArgumentException e) {
            throw new InvalidConfigurationPropertyValueException("pyconvert." + name, value, e.getMessage());
        }
    }

    private static void require(boolean valid, String name, Object value, String reason) {
        if (!valid) {
            throw new InvalidConfigurationPropertyValueException("pyconvert." + name, value, reason);
        }
    }

    /**
     * @param processes Worker processes of the group.
     * @param python The group's Python. What is not set here is as in pyconvert.python.
     */
    record Group(
            @DefaultValue("1") int processes,
            @DefaultValue @NestedConfigurationProperty PythonProperties python) {}

    /**
     * @param value What a mutable Python container becomes when the target is Object.
     * @param element What it becomes in an Object slot of something that is being copied.
     */
    record Untyped(
            @DefaultValue("handle") PyOptions.Untyped value,
            @DefaultValue("copy") PyOptions.Untyped element) {}

    /**
     * @param boolIsInt Whether bool converts to numbers, and 0 and 1 to boolean.
     * @param lossy Whether fractions and sub-unit time may be cut, and big whole numbers rounded.
     * @param acceptNan Whether NaN and the infinities are accepted.
     * @param text Whether str converts to and from numbers, booleans, dates, times, UUIDs and paths.
     * @param boolStrings Words that convert to boolean, each with its meaning. By default 1, t, true, y, yes and on, and
     *     0, f, false, n, no and off. An empty table turns the cast off.
     * @param typePackages Java packages and Python modules in which a name may resolve to a type.
     * @param unknownKeys What happens to a key that the record or JavaBean does not have.
     */
    record Cast(
            @DefaultValue("true") boolean boolIsInt,
            @DefaultValue("false") boolean lossy,
            @DefaultValue("true") boolean acceptNan,
            @DefaultValue("true") boolean text,
            @Nullable Map<String, Boolean> boolStrings,
            @DefaultValue({"java.lang", "builtins"}) List<String> typePackages,
            @DefaultValue("ignore") PyOptions.UnknownKeys unknownKeys) {}

    /** @param disabled Names of rules to switch off: a built-in rule's name, or the bean name of one's own. */
    record Rules(@DefaultValue List<String> disabled) {}

    /**
     * @param size Most calls that run at once. They share one GIL, so more help only while some of them wait.
     * @param queueCapacity Most calls that wait for a lane. Further ones are rejected.
     * @param maxStuck Most threads to replace while they are stuck in native code after a timeout.
     * @param shutdownTimeout Longest time that closing the context waits for running calls.
     * @param startTimeout Longest time for Python to start and import the modules. 0 means no limit.
     * @param handOffWait Time for which callbacks may hold up every lane before waiting calls run on spare threads. 0 means never.
     * @param killAfter Time that a call has to stop, once its time limit has passed, before its worker process is killed.
     * @param drainTimeout Time for which a retired worker process waits for its open streams to be used. 0 means no limit.
     * @param retireAfterCalls Calls after which a worker process is replaced. 0 means never.
     * @param retireAboveMemory Resident memory above which a worker process is replaced. 0 means never.
     */
    record Pool(
            @DefaultValue("4") int size,
            @DefaultValue("1000") int queueCapacity,
            @DefaultValue("8") int maxStuck,

            @DefaultValue("5s") @DurationUnit(ChronoUnit.SECONDS)
            Duration shutdownTimeout,

            @DefaultValue("10m") @DurationUnit(ChronoUnit.SECONDS)
            Duration startTimeout,

            @DefaultValue("1s") @DurationUnit(ChronoUnit.SECONDS)
            Duration handOffWait,

            @DefaultValue("3s") @DurationUnit(ChronoUnit.SECONDS)
            Duration killAfter,

            @DefaultValue("1m") @DurationUnit(ChronoUnit.SECONDS)
            Duration drainTimeout,

            @DefaultValue("0") long retireAfterCalls,
            @DefaultValue("0") DataSize retireAboveMemory) {

        Pool {
            require(!startTimeout.isNegative(), "pool.start-timeout", startTimeout, "It must not be negative.");
            require(!handOffWait.isNegative(), "pool.hand-off-wait", handOffWait, "It must not be negative.");
            require(!drainTimeout.isNegative(), "pool.drain-timeout", drainTimeout, "It must not be negative.");
            require(!killAfter.isNegative(), "pool.kill-after", killAfter, "It must not be negative.");
            require(retireAfterCalls >= 0, "pool.retire-after-calls", retireAfterCalls, "It must not be negative.");
            require(
                    !retireAboveMemory.isNegative(),
                    "pool.retire-above-memory",
                    retireAboveMemory,
                    "It must not be negative.");
            require(size > 0, "pool.size", size, "It must be at least 1.");
            require(queueCapacity >= 0, "pool.queue-capacity", queueCapacity, "It must not be negative.");
            require(maxStuck >= 0, "pool.max-stuck", maxStuck, "It must not be negative.");
            require(
                    !shutdownTimeout.isNegative(),
                    "pool.shutdown-timeout",
                    shutdownTimeout,
                    "It must not be negative.");
        }
    }

    /**
     * @param depth Deepest nesting that is copied.
     * @param elements Most elements in one copy, at all levels. Arrays and frames do not count.
     */
    record Limits(
            @DefaultValue("500") int depth,
            @DefaultValue("20000000") long elements) {

        Limits {
            require(depth > 0 && depth <= DEEPEST, "limits.depth", depth, "It must be from 1 to " + DEEPEST + ".");
            require(elements > 0, "limits.elements", elements, "It must be at least 1.");
        }
    }

    /** @param showValues Whether conversion errors quote values and map keys. */
    record Errors(@DefaultValue("true") boolean showValues) {}

    /**
     * @param modules Python modules to write Java sources for. The application then exits, without starting its beans.
     * @param directory Root of the sources, such as src/main/java.
     * @param packageName Java package of the sources.
     * @param group Group of worker processes that the modules live in, if any.
     * @param check Whether to write nothing, and to start as usual unless the sources are stale.
     */
    record Generate(
            @DefaultValue List<String> modules,
            @DefaultValue("src/main/java") String directory,
            @Name("package") @DefaultValue("") String packageName,
            @DefaultValue("") String group,
            @DefaultValue("false") boolean check) {

        Generate {
            require(!check || !modules.isEmpty(), "generate.modules", modules, "It must name the modules to check.");
            require(
                    modules.isEmpty() || Generator.isPackage(packageName),
                    "generate.package",
                    packageName,
                    "It must be the name of a Java package, such as com.example.python.");
        }
    }
}
