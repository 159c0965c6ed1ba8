package io.github.pyconvert.environment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Runs the commands that build something from one interpreter, logging their progress without credentials. */
final class BuildSteps {

    private static final Log logger = LogFactory.getLog(BuildSteps.class);

    private static final Duration LIMIT = Duration.ofHours(1);
    private static final Pattern PROGRESS = Pattern.compile(
            "\\s*(Collecting|Processing|Downloading|Building wheel for|Install(ing|ed)|Successfully|WARNING) ?.*");

    /** These would make an installer see, or write to, packages outside the venv. */
    private static final Set<String> REDIRECTING = Set.of(
            "PYTHONPATH",
            "PYTHONHOME",
            "PIP_TARGET",
            "PIP_PREFIX",
            "PIP_ROOT",
            "PIP_USER",
            "PIP_PYTHON",
            "UV_SYSTEM_PYTHON",
            "VIRTUAL_ENV");

    private static final List<String> INDEXES = List.of(
            "PIP_INDEX_URL",
            "PIP_EXTRA_INDEX_URL",
            "UV_INDEX",
            "UV_DEFAULT_INDEX",
            "UV_INDEX_URL",
            "UV_EXTRA_INDEX_URL");

    private final Path base;
    private final Host host;
    private final Credentials credentials;
    private final @Nullable Path directory;

    BuildSteps(Path base, Requirements requirements, Host host) {
        this.base = base;
        this.host = host;
        this.credentials = new Credentials(requirements.text() + "\n"
                + INDEXES.stream().map(host::variable).collect(Collectors.joining("\n")));
        // The paths of packages in a requirements file are relative to the installer's working directory.
        this.directory = requirements.files().isEmpty()
                ? null
                : requirements.files().get(0).getParent();
    }

    Host host() {
        return host;
    }

    /** Returns the new interpreter. */
    Path createVenv(Path venv, boolean withPip) {
        ProcessBuilder command = command(base, "-I", "-m", "venv", venv);
        if (!withPip) {
            command.command().add("--without-pip");
        }
        run("Creating a venv", command, "", "Check that '" + base + " -m venv' works and that the disk has room.");
        return host.pythonIn(venv);
    }

    /** A command whose arguments and variables can still be added to. */
    ProcessBuilder command(Object... arguments) {
        ProcessBuilder command = host.command(
                Stream.of(arguments).map(Object::toString).collect(Collectors.toCollection(ArrayList::new)));
        command.environment().keySet().removeIf(name -> REDIRECTING.contains(name.toUpperCase(Locale.ROOT)));
        BuildTools.findJdk(host).ifPresent(jdk -> command.environment().put("JAVA_HOME", jdk.toString()));
        return directory == null ? command : command.directory(directory.toFile());
    }

    /** Runs an installer, with the text as one more requirements file. The scratch folder is private. */
    void install(String step, ProcessBuilder command, String fileText, Path scratch, String action) throws IOException {
        // The text may hold credentials, so it touches the disk only where there is no /dev/stdin.
        Path copy = scratch.resolve("requirements.txt");
        if (!fileText.isEmpty()) {
            String file = host.isWindows() ? Files.writeString(copy, fileText).toString() : "/dev/stdin";
            command.command().addAll(List.of("-r", file));
        }
        run(
                step,
                command,
                fileText,
                action + ", and check that the package index can be reached. The next start tries again.");
        Files.deleteIfExists(copy);
    }

    void run(String step, ProcessBuilder command, String input, String action) {
        logger.info(step);
        try {
            new ChildProcess(credentials, BuildSteps::log).run(command, input, LIMIT);
        } catch (IOException ex) {
            throw new PythonEnvironmentException(step + " failed: " + ex.getMessage(), action, ex);
        }
    }

    private static void log(String line) {
        if (PROGRESS.matcher(line).matches()) {
            logger.info(line.strip());
        } else {
            logger.debug(line);
        }
    }
}
