package io.github.pyconvert.environment;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;

/**
 * The environment that an application asks for.
 *
 * @param executable path or command name of an interpreter to use as it is
 * @param base path or command name of the interpreter to build a venv from; by default the PATH is searched
 * @param requirements pip requirements, or locations of requirements files
 * @param requirementsFile a requirements, project or lock file, in addition to {@code requirements}
 * @param cacheDirectory where built environments are kept
 * @param embedded false for worker processes, which need neither Jep nor libpython
 * @param installer what fills a new environment
 */
public record EnvironmentRequest(
        @Nullable String executable,
        @Nullable String base,
        List<String> requirements,
        @Nullable Resource requirementsFile,
        Path cacheDirectory,
        boolean embedded,
        Installer installer) {

    public EnvironmentRequest {
        requirements = List.copyOf(requirements);
    }

    public EnvironmentRequest(
            @Nullable String executable,
            @Nullable String base,
            List<String> requirements,
            @Nullable Resource requirementsFile,
            Path cacheDirectory) {
        this(executable, base, requirements, requirementsFile, cacheDirectory, true, Installer.PIP);
    }

    @Override
    public String toString() {
        return Credentials.hideInUrls(
                "EnvironmentRequest[executable=%s, base=%s, requirements=%s, requirementsFile=%s, cacheDirectory=%s]"
                        .formatted(executable, base, requirements, requirementsFile, cacheDirectory));
    }
}
