package io.github.pyconvert.environment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;

/** Questions an interpreter in a child process, under the variables that it would see when embedded. */
final class Probe {

    private static final String PREFIX = "pyconvert:";

    private static final Duration LIMIT = Duration.ofSeconds(30);

    private Probe() {}

    /**
     * Describes the interpreter, and checks the given requirements against what it has installed.
     *
     * @throws UnsuitablePythonException if it does not start, or does not answer as a Python would
     */
    static Installation run(Path python, List<String> requirements, Host host) {
        return run(
                python,
                requirements.isEmpty() ? List.of() : List.of("vendored", "check_requirements"),
                requirements,
                host);
    }

    /** Describes the interpreter, and has it read a project or lock file. The folder is empty for one in a jar. */
    static Installation readProject(Path python, String name, String text, String folder, Host host) {
        return run(python, List.of("vendored", "read_project"), List.of(name, text, folder), host);
    }

    private static Installation run(Path python, List<String> modules, List<String> arguments, Host host) {
        Map<String, String> facts = Collections.synchronizedMap(new HashMap<>());
        try {
            ProcessBuilder command = host.command(List.of(python.toString(), "-"));
            command.environment().remove("PYTHONINSPECT");
            new ChildProcess(Credentials.UNKNOWN, line -> collect(line, facts))
                    .run(command, program(modules, arguments), LIMIT);
            if (!facts.containsKey("version")) {
                throw new IOException("it did not report a version.");
            }
        } catch (IOException ex) {
            String home = host.variable("PYTHONHOME");
            throw new UnsuitablePythonException(
                    python + " does not run as a Python interpreter: " + ex.getMessage(),
                    home.isEmpty()
                            ? "Repair that installation, or choose another with pyconvert.python.executable or pyconvert.python.base."
                            : "Unset PYTHONHOME, which is '" + home
                                    + "' and overrides where Python looks for its library.",
                    ex);
        }
        return new Installation(python, Map.copyOf(facts));
    }

    /** Everything goes through standard input, since a lock file is too long for an argument or a variable. */
    private static String program(List<String> modules, List<String> arguments) throws IOException {
        StringBuilder program = new StringBuilder(script("launch.py"));
        arguments.forEach(argument -> program.append("sys.argv.append(%s)\n".formatted(literal(argument))));
        for (String module : Stream.concat(Stream.of("probe"), modules.stream()).toList()) {
            program.append("run('%s', %s)\n".formatted(module, literal(script(module + ".py"))));
        }
        return program.toString();
    }

    private static String literal(String text) {
        return "decode('" + Base64.getEncoder().encodeToString(text.getBytes(UTF_8)) + "')";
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

    static String script(String name) throws IOException {
        return new ClassPathResource(name, Probe.class).getContentAsString(UTF_8);
    }
}
