package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.environment.Environments;
import io.github.pyconvert.environment.Installer;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.core.io.Resource;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * The {@code pyconvert.python} properties.
 *
 * @param executable Python to use as it is, with Jep and the requirements already installed.
 * @param base Python to build the environment from. By default, that of org.bytedeco:cpython if it is on the class path, or else the first usable one on the PATH.
 * @param requirements Packages that the application needs, as pip names them.
 * @param requirementsFile Location of a pip requirements file, pyproject.toml, uv.lock or pylock.toml.
 * @param installer What installs the requirements. A lock file is always installed by uv.
 * @param cacheDirectory Folder for built environments and extracted modules. By default, in the user's cache folder.
 * @param deleteUnusedAfter How long an environment that nothing uses stays in the cache, where 0 means for ever. By default, 30 days in the default cache folder and for ever in a configured one.
 * @param path Locations that modules are imported from.
 * @param env Environment variables that Python and native libraries see before the first import. Names keep their case.
 */
record PythonProperties(
        @Nullable String executable,
        @Nullable String base,
        @DefaultValue List<String> requirements,
        @Nullable Resource requirementsFile,
        @DefaultValue("pip") Installer installer,
        @Nullable File cacheDirectory,
        @DurationUnit(ChronoUnit.DAYS) @Nullable Duration deleteUnusedAfter,
        @DefaultValue("classpath:python/") List<String> path,
        @DefaultValue Map<String, String> env) {

    PythonProperties {
        Assert.isTrue(
                deleteUnusedAfter == null || !deleteUnusedAfter.isNegative(),
                "pyconvert.python.delete-unused-after must not be negative");
    }

    /**
     * A group's properties, with the application's in place of those that are not set. Requirements of its own replace all
     * of the application's, and need an environment to be built, which an executable of the application's is the base of.
     *
     * @param needs whether it has requirements of its own
     */
    PythonProperties over(PythonProperties application, boolean needs, Predicate<String> isSet) {
        boolean names = isSet.test("executable") || isSet.test("base");
        String inheritedBase =
                needs && StringUtils.hasText(application.executable) ? application.executable : application.base;
        return new PythonProperties(
                names || needs ? executable : application.executable,
                names ? base : inheritedBase,
                needs ? requirements : application.requirements,
                needs ? requirementsFile : application.requirementsFile,
                isSet.test("installer") ? installer : application.installer,
                cacheDirectory != null ? cacheDirectory : application.cacheDirectory,
                deleteUnusedAfter != null ? deleteUnusedAfter : application.deleteUnusedAfter,
                isSet.test("path") ? path : application.path,
                env);
    }

    Path cache() {
        return cacheDirectory != null ? cacheDirectory.toPath() : Environments.defaultCacheDirectory();
    }

    /** Zero if nothing is to be deleted. */
    Duration unusedLifetime() {
        return Objects.requireNonNullElse(
                deleteUnusedAfter, cacheDirectory == null ? Duration.ofDays(30) : Duration.ZERO);
    }
}
