package io.github.pyconvert.environment;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarFile;

/** Commands of pip. */
final class Pip {

    private static final List<String> QUIET =
            List.of("--no-input", "--disable-pip-version-check", "--progress-bar=off");

    private Pip() {}

    /** Installs into a venv with its own pip, leaving the compilation of modules to the caller. */
    static ProcessBuilder install(BuildSteps steps, Path venv) {
        ProcessBuilder command = steps.command(steps.host().pythonIn(venv), "-I", "-u", "-m", "pip", "install");
        command.command().addAll(QUIET);
        // These override a pip.conf that sends packages elsewhere.
        command.command().addAll(List.of("--no-user", "--target=", "--prefix=" + venv));
        command.command().add("--no-compile");
        return command;
    }

    /** Fetches or builds one of our own tools, in a throwaway venv that is ready at once. */
    static ProcessBuilder forTool(BuildSteps steps, Installation base, Path scratch, String... arguments)
            throws IOException {
        Path python = steps.createVenv(scratch, !base.has("pip.wheel"));
        ProcessBuilder command = steps.command(python, "-I", "-u", "-m", "pip");
        if (base.has("pip.wheel")) {
            // Installing pip would compile all of its modules first.
            Path unpacked = scratch.resolve("unpacked");
            try (JarFile wheel = new JarFile(base.fact("pip.wheel"))) {
                new JarFolder(wheel, "").copyTo(unpacked);
            }
            command = steps.command(python, "-I", "-u", unpacked.resolve("pip"));
        }
        command.command().addAll(List.of(arguments));
        command.command().addAll(QUIET);
        command.environment().put("PIP_COMPILE", "0");
        return withoutHashes(command);
    }

    /** A demand for hashes is about the application's requirements, whose author cannot give any for our tools. */
    static ProcessBuilder withoutHashes(ProcessBuilder command) {
        command.environment().put("PIP_REQUIRE_HASHES", "0");
        command.environment().put("UV_REQUIRE_HASHES", "0");
        return command;
    }
}
