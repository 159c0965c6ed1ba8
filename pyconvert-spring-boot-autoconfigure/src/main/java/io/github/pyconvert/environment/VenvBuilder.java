package io.github.pyconvert.environment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Runs {@code venv} and pip. */
final class VenvBuilder {

    private static final Log logger = LogFactory.getLog(VenvBuilder.class);

    private static final Duration LIMIT = Duration.ofHours(1);

    private static final Pattern PROGRESS = Pattern.compile(
            "\\s*(Collecting|Processing|Downloading|Building wheel for|Installing|Successfully|WARNING) ?.*");

    /** These would make pip see, or write to, packages outside the venv. */
    private static final Set<String> REDIRECTING =
            Set.of("PYTHONPATH", "PYTHONHOME", "PIP_TARGET", "PIP_PREFIX", "PIP_ROOT", "PIP_USER", "PIP_PYTHON");

    private final Path base;

    private final Requirements requirements;

    private final Host host;
    private final boolean withJep;

    private final Credentials credentials;

    VenvBuilder(Path base, Requirements requirements, Host host, boolean withJep) {
        this.withJep = withJep;
        this.base = base;
        this.requirements = requirements;
        this.host = host;
        this.credentials = new Credentials(String.join(
                "\n", requirements.text(), host.variable("PIP_INDEX_URL"), host.variable("PIP_EXTRA_INDEX_URL")));
    }

    /** Fills an empty folder, and returns what the new interpreter reports. */
    Installation build(Path venv) throws IOException {
        logger.info("Building a Python environment from " + base + " in " + venv + ". Later starts will reuse it.");
        List<String> create = new ArrayList<>(List.of(base.toString(), "-I", "-m", "venv", venv.toString()));
        if (!withJep && requirements.text().isEmpty()) {
            create.add("--without-pip");
        }
        run("Creating a venv", create, "", "Check that '" + base + " -m venv' works and that the disk has room.");
        installRequirements(venv);
        if (withJep) {
            installJep(venv);
        }
        Installation interpreter = Probe.run(host.pythonIn(venv), List.of(), host);
        hideRecordedUrls(Path.of(interpreter.fact("packages")));
        return interpreter;
    }

    private void installRequirements(Path venv) throws IOException {
        if (requirements.text().isEmpty()) {
            return;
        }
        List<String> arguments = new ArrayList<>();
        requirements.files().forEach(file -> arguments.addAll(List.of("-r", file.toString())));
        arguments.add("--");
        arguments.addAll(requirements.entries());
        install(
                "the requirements",
                venv,
                requirements.packagedText(),
                arguments,
                "Correct pyconvert.python.requirements or the requirements file");
    }

    /** A Jep wheel in pip's cache would load the libpython of whichever installation first built it. */
    private void installJep(Path venv) throws IOException {
        List<String> arguments = List.of("--no-cache-dir", "--force-reinstall", "jep==" + Installation.JEP_VERSION);
        install("Jep", venv, requirements.indexOptions(), arguments, "Mend what pip or the compiler reports");
    }

    private void install(String what, Path venv, String fileText, List<String> arguments, String action)
            throws IOException {
        List<String> command =
                new ArrayList<>(List.of(host.pythonIn(venv).toString(), "-I", "-u", "-m", "pip", "install"));
        command.addAll(List.of("--no-input", "--disable-pip-version-check", "--progress-bar=off"));
        // These override a pip.conf that sends packages elsewhere.
        command.addAll(List.of("--no-user", "--target=", "--prefix=" + venv));
        // The text may hold credentials, so it touches the disk only where there is no /dev/stdin.
        Path copy = venv.resolve("requirements.txt");
        if (!fileText.isEmpty()) {
            command.addAll(List.of(
                    "-r", host.isWindows() ? Files.writeString(copy, fileText).toString() : "/dev/stdin"));
        }
        command.addAll(arguments);
        run(
                "Installing " + what + " with pip",
                command,
                fileText,
                action + ", and check that pip can reach its package index. The next start tries again.");
        Files.deleteIfExists(copy);
    }

    private void run(String step, List<String> arguments, String input, String action) {
        logger.info(step);
        ProcessBuilder command = host.command(arguments);
        command.environment().keySet().removeAll(REDIRECTING);
        if (withJep) {
            command.environment().put("JAVA_HOME", BuildTools.jdk(host).toString());
        }
        if (!requirements.files().isEmpty()) {
            // pip takes the paths of packages in a requirements file as relative to its working directory.
            command.directory(requirements.files().get(0).toFile().getParentFile());
        }
        try {
            new ChildProcess(credentials, VenvBuilder::log).run(command, input, LIMIT);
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

    /** pip records where a package came from, dropping a password but not a token in the query. */
    private static void hideRecordedUrls(Path packages) throws IOException {
        try (Stream<Path> files = Files.walk(packages, 2)) {
            for (Path file :
                    files.filter(path -> path.endsWith("direct_url.json")).toList()) {
                Files.writeString(file, Credentials.hideInUrls(Files.readString(file)));
            }
        }
    }
}
