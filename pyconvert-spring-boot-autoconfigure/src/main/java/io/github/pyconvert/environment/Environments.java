package io.github.pyconvert.environment;

import io.github.pyconvert.environment.PythonEnvironment.Origin;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;

/** Chooses the Python environment. Nothing native is loaded here: interpreters are questioned in child processes. */
public final class Environments {

    private static final Log logger = LogFactory.getLog(Environments.class);

    private Environments() {}

    /**
     * Returns the configured environment, else a suitable active one, else one of our own, which is built if need be.
     * Only the last kind is ever installed into.
     *
     * @throws PythonEnvironmentException if there is no usable environment and none can be built
     */
    public static PythonEnvironment resolve(EnvironmentRequest request) {
        return resolve(request, Host.current());
    }

    /** The {@code pyconvert} folder in the user's cache folder. It may not exist yet. */
    public static Path defaultCacheDirectory() {
        return Host.current().cacheDirectory();
    }

    /** The requirements file at a location. A plain name means a file, or else a class path resource. */
    public static Resource requirementsFile(String location, ResourceLoader loader) {
        return Requirements.locate(location, loader);
    }

    /** Deletes what nothing has used for the given time and nothing is using, unless the folder is read-only. */
    public static void tidy(Path cacheDirectory, Duration unusedFor) {
        if (!unusedFor.isZero()) {
            new Tidying(new Cache(cacheDirectory), Instant.now().minus(unusedFor)).run();
        }
    }

    static PythonEnvironment resolve(EnvironmentRequest request, Host host) {
        Requirements requirements = Requirements.of(request, host);
        String executable = request.executable();
        if (executable != null && !executable.isBlank()) {
            Path python = Installations.named(executable, "pyconvert.python.executable", host);
            return Probe.run(python, requirements.on(python).specifiers(), host)
                    .toEnvironment(Origin.CONFIGURED, request.embedded());
        }
        for (String variable : List.of("VIRTUAL_ENV", "CONDA_PREFIX")) {
            String prefix = host.variable(variable);
            if (!prefix.isEmpty()) {
                try {
                    Path python = host.pythonIn(Path.of(prefix));
                    return Probe.run(python, requirements.on(python).specifiers(), host)
                            .toEnvironment(Origin.ACTIVE, request.embedded());
                } catch (UnsuitablePythonException ex) {
                    logger.info("Not using the active environment (" + variable + "): " + ex.getMessage());
                }
            }
        }
        return new ManagedEnvironments(new Cache(request.cacheDirectory()), requirements, host, request.embedded())
                .resolve(request.base());
    }
}
