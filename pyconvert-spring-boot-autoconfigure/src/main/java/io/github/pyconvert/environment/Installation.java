package io.github.pyconvert.environment;

import io.github.pyconvert.environment.PythonEnvironment.Origin;
import java.nio.file.Path;
import java.util.Map;
import org.springframework.util.StringUtils;

/** What an interpreter reported about itself, and whether that is good enough. */
record Installation(Path command, Map<String, String> facts) {

    static final String JEP_VERSION = "4.3.1";

    static final String OR_PROCESSES = " Or set pyconvert.processes=1 or more: worker processes need only a python3.";

    static final String CHOOSE =
            " and put it on the PATH, or name it in pyconvert.python.base (to build an environment from) or pyconvert.python.executable (to use as it is).";

    /** A value from {@code probe.py}, or the empty string. */
    String fact(String name) {
        return facts.getOrDefault(name, "");
    }

    boolean has(String name) {
        return !fact(name).isEmpty();
    }

    /** Such as {@code 3.12}. */
    String series() {
        return StringUtils.stripFilenameExtension(fact("version"));
    }

    PythonEnvironmentException problem(String predicate, String action) {
        return new UnsuitablePythonException(
                "Python " + fact("version") + " at " + command + " " + predicate + ".", action, null);
    }

    /** A lack that matters only for embedding. */
    PythonEnvironmentException embeddingProblem(String predicate, String action) {
        return problem(predicate, action + OR_PROCESSES);
    }

    /** Checks what no installation of packages could mend. */
    void check(boolean embedded) {
        // launch.py runs the probe only on a supported version.
        if (!has("implementation")) {
            throw problem("is too old: 3.10 or newer is needed", "Install CPython 3.10 or newer" + CHOOSE);
        }
        if (!fact("implementation").equals("cpython")) {
            throw problem("is " + fact("implementation") + ", not CPython", "Install CPython" + CHOOSE);
        }
        if (has("free-threaded")) {
            throw problem("is a free-threaded build", "Install a standard CPython build, with the GIL," + CHOOSE);
        }
        if (embedded && !has("libpython")) {
            throw embeddingProblem(
                    "has no shared libpython",
                    "Install it (Debian and Ubuntu: apt install libpython" + series()
                            + "), or rebuild Python with --enable-shared.");
        }
        if (!has("ctypes")) {
            throw problem(
                    "has no ctypes module",
                    "Install libffi and its headers (Debian and Ubuntu: apt install libffi-dev), then rebuild Python.");
        }
    }

    /** Checks the interpreter, its Jep and the requirements that it was asked about. */
    PythonEnvironment toEnvironment(Origin origin, boolean embedded) {
        check(embedded);
        if (embedded) {
            checkJep();
        }
        if (has("unmet")) {
            throw problem(
                    "does not meet the requirements: " + fact("unmet"),
                    "Install them with " + install("", "")
                            + ", or remove pyconvert.python.executable to have an environment built.");
        }
        return new PythonEnvironment(
                Path.of(fact("executable")),
                fact("version"),
                Path.of(fact("prefix")),
                Path.of(fact("libpython")),
                Path.of(fact("jep.library")),
                origin);
    }

    /** The quoted command that installs into this environment, which may have no pip. */
    private String install(String pipArguments, String uvArguments) {
        String pip = "'" + command + " -m pip install" + pipArguments + "'";
        if (has("pip")) {
            return pip;
        }
        return has("uv")
                ? "'uv pip install --python " + command + uvArguments + "'"
                : "'" + command + " -m ensurepip' and then " + pip;
    }

    private void checkJep() {
        String jep = " jep==" + JEP_VERSION;
        String install = "Run " + install(" --force-reinstall --no-cache-dir" + jep, " --reinstall --no-cache" + jep)
                + ", or remove pyconvert.python.executable to have an environment built.";
        if (!has("jep.version")) {
            throw embeddingProblem("does not have Jep", install);
        }
        if (!fact("jep.version").equals(JEP_VERSION)) {
            throw embeddingProblem("has Jep " + fact("jep.version") + ", but " + JEP_VERSION + " is needed", install);
        }
        if (!has("jep.library")) {
            throw embeddingProblem("has Jep without a native library for this Python", install);
        }
        if (has("jep.python") && !fact("jep.python").equals(series())) {
            throw embeddingProblem("has a Jep that was built for Python " + fact("jep.python"), install);
        }
        if (has("jep.foreign")) {
            throw embeddingProblem(
                    "has a Jep that was built for another installation, and would load " + fact("jep.foreign"),
                    install);
        }
    }
}
