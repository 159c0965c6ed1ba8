package io.github.pyconvert.environment;

import io.github.pyconvert.environment.PythonEnvironment.Origin;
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
record ManagedEnvironments(Cache cache, Requirements requested, Host host, boolean embedded) {

    static final String FOLDER = "environments";

    private static final Log logger = LogFactory.getLog(ManagedEnvironments.class);

    /** Keeps our environments apart from those of versions that do not say when they use one. */
    private static final String LAYOUT = "leased";

    PythonEnvironment resolve(@Nullable String base) {
        try {
            if (base != null && !base.isBlank()) {
                return firstUsable(List.of(Installations.named(base, "pyconvert.python.base", host)));
            }
            return firstUsable(Stream.concat(
                            Stream.ofNullable(PackagedPython.find(cache, host)), Installations.onPath(host).stream())
                    .toList());
        } catch (IOException ex) {
            throw cache.unusable(ex);
        }
    }

    private PythonEnvironment firstUsable(List<Path> candidates) throws IOException {
        List<PythonEnvironmentException> rejections = new ArrayList<>();
        Set<Path> tried = new HashSet<>();
        for (Path candidate : candidates) {
            if (!tried.add(candidate.toRealPath())) {
                continue;
            }
            FolderLock.Work<PythonEnvironment> plan;
            try {
                plan = plan(candidate, rejections);
            } catch (UnsuitablePythonException ex) {
                rejections.add(ex);
                continue;
            }
            return plan.run();
        }
        throw noneUsable(rejections);
    }

    /** How to get an environment on the interpreter. A build that fails is no reason to try the next one. */
    private FolderLock.Work<PythonEnvironment> plan(Path candidate, List<PythonEnvironmentException> rejections)
            throws IOException {
        Requirements requirements = requested.on(candidate);
        Path real = candidate.toRealPath();
        PythonEnvironment ready = open(real, requirements);
        if (ready != null) {
            return () -> ready;
        }
        Installation base = Probe.run(candidate, List.of(), host);
        base.check(embedded);
        // Behind a wrapper script, only the interpreter itself knows where it is.
        Path actual = Path.of(base.fact("base")).toRealPath();
        PythonEnvironment behind = actual.equals(real) ? null : open(actual, requirements);
        if (behind != null) {
            return () -> behind;
        }
        JepWheel jep = embedded ? new JepWheel(cache, actual, base) : null;
        BuildTools.check(base, host, embedded || !requirements.text().isEmpty(), jep != null && !jep.isBuilt());
        rejections.forEach(rejection -> logger.info("Passed over: " + rejection.getMessage()));
        VenvBuilder builder =
                new VenvBuilder(cache, base, requirements, new BuildSteps(actual, requirements, host), jep);
        return () -> entry(actual, requirements, embedded).build(builder::build, this::check);
    }

    /** One that was built with Jep serves worker processes too. */
    private @Nullable PythonEnvironment open(Path interpreter, Requirements requirements) throws IOException {
        PythonEnvironment ready = entry(interpreter, requirements, embedded).open(this::check);
        return ready != null || embedded
                ? ready
                : entry(interpreter, requirements, true).open(this::check);
    }

    private PythonEnvironment check(Path venv) {
        return Probe.run(host.pythonIn(venv), List.of(), host).toEnvironment(Origin.BUILT, embedded);
    }

    private CacheEntry entry(Path interpreter, Requirements requirements, boolean withJep) {
        String key = new Digest()
                .add(LAYOUT)
                .add(interpreter.toString())
                .add(System.getProperty("os.arch"))
                .add(withJep ? Installation.JEP_VERSION : "")
                .add(requirements.key())
                .finish();
        return new CacheEntry(cache, FOLDER + "/" + key, "the Python environment");
    }

    private PythonEnvironmentException noneUsable(List<PythonEnvironmentException> rejections) {
        if (rejections.isEmpty()) {
            return new PythonEnvironmentException(
                    "No Python was found on the PATH.",
                    "Install CPython 3.10 or newer, set pyconvert.python.base to an interpreter's path, or add the dependency org.bytedeco:cpython with the classifier "
                            + PackagedPython.classifier(host) + ".");
        }
        if (rejections.size() == 1) {
            return rejections.get(0);
        }
        return new PythonEnvironmentException(
                "No Python that was found is usable:"
                        + bullets(rejections.stream().map(Throwable::getMessage)),
                "Mend one of them:" + bullets(rejections.stream().map(PythonEnvironmentException::getAction)));
    }

    private static String bullets(Stream<String> lines) {
        return lines.distinct().map(line -> "\n  - " + line).collect(Collectors.joining());
    }
}
