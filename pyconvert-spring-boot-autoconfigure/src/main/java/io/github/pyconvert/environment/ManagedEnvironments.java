package io.github.pyconvert.environment;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Reuses or builds our own venv, on the first interpreter that allows either. */
record ManagedEnvironments(Cache cache, Requirements requirements, Host host, boolean embedded) {

    private static final Log logger = LogFactory.getLog(ManagedEnvironments.class);

    PythonEnvironment resolve(@Nullable String base) {
        List<Path> candidates = base == null || base.isBlank()
                ? Installations.onPath(host)
                : List.of(Installations.named(base, "pyconvert.python.base", host));
        try {
            return firstUsable(candidates);
        } catch (IOException ex) {
            throw cache.unusable(ex);
        }
    }

    private PythonEnvironment firstUsable(List<Path> candidates) throws IOException {
        List<PythonEnvironmentException> rejections = new ArrayList<>();
        Set<Path> tried = new HashSet<>();
        for (Path candidate : candidates) {
            Path real = candidate.toRealPath();
            if (!tried.add(real)) {
                continue;
            }
            PythonEnvironment ready = open(real);
            if (ready != null) {
                return ready;
            }
            Installation base;
            try {
                base = Probe.run(candidate, List.of(), host);
                base.check(embedded);
            } catch (PythonEnvironmentException ex) {
                rejections.add(ex);
                continue;
            }
            // Behind a wrapper script, only the interpreter itself knows where it is.
            Path actual = Path.of(base.fact("base")).toRealPath();

            ready = actual.equals(real) ? null : open(actual);
            if (ready != null) {
                return ready;
            }
            try {
                BuildTools.check(base, host, embedded, !requirements.text().isEmpty());
            } catch (PythonEnvironmentException ex) {
                rejections.add(ex);
                continue;
            }
            rejections.forEach(rejection -> logger.info("Passed over: " + rejection.getMessage()));
            return slot(actual, embedded).build(new VenvBuilder(actual, requirements, host, embedded));
        }
        throw noneUsable(rejections);
    }

    /** One that was built with Jep serves worker processes too. */
    private @Nullable PythonEnvironment open(Path interpreter) throws IOException {
        PythonEnvironment ready = slot(interpreter, embedded).open();
        return ready != null || embedded ? ready : slot(interpreter, true).open();
    }

    /** The JDK and the patch version are left out of the key, because a built Jep depends on neither. */
    private VenvSlot slot(Path interpreter, boolean withJep) {
        String key = new Digest()
                .add(interpreter.toString())
                .add(System.getProperty("os.arch"))
                .add(withJep ? Installation.JEP_VERSION : "")
                .add(requirements.key())
                .finish();
        return new VenvSlot(cache, "environments/" + key, host, embedded);
    }

    private static PythonEnvironmentException noneUsable(List<PythonEnvironmentException> rejections) {
        if (rejections.isEmpty()) {
            return new PythonEnvironmentException(
                    "No Python was found on the PATH.",
                    "Install CPython 3.10 or newer, or set pyconvert.python.base to an interpreter's path.");
        }
        if (rejections.size() == 1) {
            return rejections.get(0);
        }
        return new PythonEnvironmentException(
                "No Python on the PATH is usable:" + bullets(rejections.stream().map(Throwable::getMessage)),
                "Mend one of them:" + bullets(rejections.stream().map(PythonEnvironmentException::getAction)));
    }

    private static String bullets(Stream<String> lines) {
        return lines.distinct().map(line -> "\n  - " + line).collect(Collectors.joining());
    }
}
