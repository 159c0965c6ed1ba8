package io.github.pyconvert.environment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Makes a venv and installs into it: a lock file, then the other requirements, then Jep. */
final class VenvBuilder {

    private static final Log logger = LogFactory.getLog(VenvBuilder.class);

    private static final Pattern DISTRIBUTION = Pattern.compile("([^-]+)-([^-]+)\\.dist-info");
    private static final String CORRECT = "Correct pyconvert.python.requirements or the requirements file";

    /**
     * Unlike pip, this uses every core and leaves out packages' own tests, which are most of pandas. As with pip, a file
     * that does not compile is no failure.
     */
    private static final String COMPILE =
            "import compileall, re; compileall.compile_dir('.', quiet=2, workers=0, rx=re.compile(r'\\Wtests\\W'))";

    private final Cache cache;
    private final Installation base;
    private final Requirements requirements;
    private final BuildSteps steps;
    private final @Nullable JepWheel jep;
    private final boolean withPip;

    VenvBuilder(Cache cache, Installation base, Requirements requirements, BuildSteps steps, @Nullable JepWheel jep) {
        this.cache = cache;
        this.base = base;
        this.requirements = requirements;
        this.steps = steps;
        this.jep = jep;
        this.withPip = requirements.installer() == Installer.PIP
                && (requirements.hasOthers() || (jep != null && requirements.forUv() == null));
    }

    /** Fills a new folder, and returns its folder of packages. */
    Path build(Path venv) throws IOException {
        logger.info("Building a Python environment from " + base.command() + " in " + venv
                + ". Later starts will reuse it.");
        Path packages;
        if (jep == null) {
            packages = installRequirements(venv);
        } else {
            try (Alongside<Path> wheel = new Alongside<>(() -> jep.obtain(steps, requirements.indexOptions()))) {
                packages = installRequirements(venv);
                ProcessBuilder command = Pip.withoutHashes(installer(venv));
                command.command()
                        .addAll(List.of(
                                "--no-index",
                                "--no-deps",
                                "--force-reinstall",
                                wheel.get().toString()));
                steps.run(
                        "Installing Jep", command, "", "Mend what the installer reports. The next start tries again.");
            }
        }
        hideRecordedUrls(packages);
        return packages;
    }

    private Path installRequirements(Path venv) throws IOException {
        ProjectFile project = requirements.forUv();
        if (project != null) {
            project.requireFit(requirements.installer());
        }
        Path python = steps.createVenv(venv, withPip);
        Path packages = Path.of(Probe.run(python, List.of(), steps.host()).fact("packages"));
        Path scratch = Files.createDirectory(venv.resolve("scratch"));
        if (project != null) {
            ProcessBuilder command = uv().install(venv, project, project.onDisk(scratch.resolve("project")));
            steps.install("Installing " + project.name() + " with uv", command, "", scratch, CORRECT);
        }
        if (requirements.hasOthers()) {
            ProcessBuilder command = installer(venv);
            if (project != null) {
                command.command()
                        .addAll(List.of(
                                "-c",
                                Files.write(scratch.resolve("locked.txt"), pins(packages))
                                        .toString()));
            }
            requirements.files().forEach(file -> command.command().addAll(List.of("-r", file.toString())));
            command.command().addAll(requirements.entries());
            String step = "Installing the requirements with " + (withPip ? "pip" : "uv");
            steps.install(step, command, requirements.packagedText(), scratch, CORRECT);
        }
        Cache.discard(scratch);
        if (!requirements.text().isEmpty()) {
            writeBytecode(python, packages);
        }
        return packages;
    }

    /** Python can do without it, and some sandboxes allow no pool of processes. */
    private void writeBytecode(Path python, Path packages) {
        try {
            steps.run(
                    "Writing bytecode",
                    steps.command(python, "-I", "-c", COMPILE).directory(packages.toFile()),
                    "",
                    "");
        } catch (PythonEnvironmentException ex) {
            logger.warn("Imports will be slower at first. " + ex.getMessage());
        }
    }

    private ProcessBuilder installer(Path venv) throws IOException {
        return withPip ? Pip.install(steps, venv) : uv().install(venv);
    }

    private Uv uv() throws IOException {
        return Uv.find(cache, base, steps, requirements.indexOptions());
    }

    /** The versions that uv installed, which further requirements may not change. */
    private static List<String> pins(Path packages) throws IOException {
        List<String> pins = new ArrayList<>();
        for (Path folder : Cache.subfolders(packages)) {
            Matcher name = DISTRIBUTION.matcher(folder.getFileName().toString());
            Path installer = folder.resolve("INSTALLER");
            if (name.matches()
                    && Files.exists(installer)
                    && Files.readString(installer).strip().equals("uv")) {
                pins.add(name.group(1) + "==" + name.group(2));
            }
        }
        return pins;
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
