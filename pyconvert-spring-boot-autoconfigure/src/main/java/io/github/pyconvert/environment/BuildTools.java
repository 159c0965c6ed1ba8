package io.github.pyconvert.environment;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks for what a venv and Jep's compilation need, so that a lack is named before pip buries it in its output. */
final class BuildTools {

    private BuildTools() {}

    static void check(Installation base, Host host, boolean installs, boolean compiles) {
        if (installs && !base.has("venv")) {
            throw base.problem(
                    "has no venv or ensurepip module",
                    "Install them (Debian and Ubuntu: apt install python" + base.series() + "-venv).");
        }
        if (!compiles) {
            return;
        }
        if (!base.has("headers")) {
            throw base.embeddingProblem(
                    "has no C headers (Python.h), which Jep's build needs",
                    "Install them (Debian and Ubuntu: apt install python" + base.series()
                            + "-dev; Fedora: dnf install python3-devel).");
        }
        String compiler = (host.variable("CC").isBlank() ? base.fact("compiler") : host.variable("CC"))
                .strip()
                .split("\\s", 2)[0];
        // On Windows, setuptools finds Visual C++ through the registry.
        if (!host.isWindows() && host.find(compiler).isEmpty()) {
            throw base.embeddingProblem(
                    "needs the C compiler '" + compiler + "' to build Jep, and it is not on the PATH",
                    "Install a C compiler (Debian and Ubuntu: apt install build-essential; macOS: xcode-select --install) or name one in CC, or prepare the cache where there is one.");
        }
        if (findJdk(host).isEmpty()) {
            throw new UnsuitablePythonException(
                    "Jep's build needs a JDK, but the Java at " + host.javaHome() + " has no include/jni.h.",
                    "Run on a JDK or point JAVA_HOME at one, or prepare the cache where there is one."
                            + Installation.OR_PROCESSES,
                    null);
        }
    }

    /** The running JDK, or else the one in JAVA_HOME. */
    static Optional<Path> findJdk(Host host) {
        return Stream.of(host.javaHome(), Path.of(host.variable("JAVA_HOME")))
                .filter(home -> home.isAbsolute() && Files.exists(home.resolve("include/jni.h")))
                .findFirst();
    }
}
