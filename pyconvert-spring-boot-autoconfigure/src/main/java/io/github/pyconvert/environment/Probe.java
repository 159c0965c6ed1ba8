package io.github.pyconvert.environment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.core.io.ClassPathResource;

/** Questions an interpreter in a child process, under the variables that it would see when embedded. */
final class Probe {

    private static final String PREFIX = "pyconvert:";

    private static final Duration LIMIT = Duration.ofSeconds(30);

    private Probe() {}

    /**
     * Describes the interpreter, and checks the given requirements against what it has installed.
     *
     * @throws PythonEnvironmentException if it does not start, or does not answer as a Python would
     */
    static Installation run(Path python, List<String> requirements, Host host) {
        Map<String, String> facts = Collections.synchronizedMap(new HashMap<>());
        try {
            ProcessBuilder command = host.command(List.of(python.toString(), "-"));
            command.environment().remove("PYTHONINSPECT");
            command.environment().put("PYCONVERT_PROBE", script("probe.py"));
            if (!requirements.isEmpty()) {
                command.environment().put("PYCONVERT_CHECK", script("check_requirements.py"));
                command.environment().put("PYCONVERT_REQUIREMENTS", String.join("\n", requirements));
            }
            new ChildProcess(Credentials.UNKNOWN, line -> collect(line, facts))
                    .run(command, script("launch.py"), LIMIT);
            if (!facts.containsKey("version")) {
                throw new IOException("it did not report a version.");
            }
        } catch (IOException ex) {
            String home = host.variable("PYTHONHOME");
            throw new PythonEnvironmentException(
                    python + " does not run as a Python interpreter: " + ex.getMessage(),
                    home.isEmpty()
                            ? "Repair that installation, or choose another with pyconvert.python.executable or pyconvert.python.base."
                            : "Unset PYTHONHOME, which is '" + home
                                    + "' and overrides where Python looks for its library.",
                    ex);
        }
        return new Installation(python, Map.copyOf(facts));
    }

    /** Other lines are noise, from {@code sitecustomize} for one. */
    private static void collect(String line, Map<String, String> facts) {
        int equals = line.indexOf('=');
        if (line.startsWith(PREFIX) && equals > 0) {
            facts.merge(
                    line.substring(PREFIX.length(), equals),
                    line.substring(equals + 1),
                    (first, next) -> first + "; " + next);
        }
    }

    private static String script(String name) throws IOException {
        return new ClassPathResource(name, Probe.class).getContentAsString(UTF_8);
    }
}
