package io.github.pyconvert.environment;

import io.github.pyconvert.environment.PythonEnvironment.Origin;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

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

    static PythonEnvironment resolve(EnvironmentRequest request, Host host) {
        Requirements requirements = Requirements.of(request);
        String executable = request.executable();
        if (executable != null && !executable.isBlank()) {
            Path python = Installations.named(executable, "pyconvert.python.executable", host);
            return Probe.run(python, requirements.specifiers(), host)
                    .toEnvironment(Origin.CONFIGURED, request.embedded());
        }
        for (String variable : List.of("VIRTUAL_ENV", "CONDA_PREFIX")) {
            String prefix = host.variable(variable);
            if (!prefix.isEmpty()) {
                try {
                    return Probe.run(host.pythonIn(Path.of(prefix)), requirements.specifiers(), host)
                            .toEnvironment(Origin.ACTIVE, request.embedded());
                } catch (PythonEnvironmentException ex) {
                    logger.info("Not using the active environment (" + variable + "): " + ex.getMessage());
                }
            }
        }
        return new ManagedEnvironments(new Cache(request.cacheDirectory()), requirements, host, request.embedded())
                .resolve(request.base());
    }
}
