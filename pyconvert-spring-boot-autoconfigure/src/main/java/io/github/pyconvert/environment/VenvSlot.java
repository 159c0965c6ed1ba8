package io.github.pyconvert.environment;

import io.github.pyconvert.environment.PythonEnvironment.Origin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * The cache folder for one interpreter and one set of requirements.
 *
 * <p>A venv cannot be moved, so each attempt builds in a new subfolder, and an atomically written file names the
 * finished one. A pip that outlives a killed JVM can therefore only write to a folder that nobody will use.
 */
record VenvSlot(Cache cache, String name, Host host, boolean embedded) {

    private static final Log logger = LogFactory.getLog(VenvSlot.class);

    private static final String READY = "ready";

    private static final String ATTEMPT = "venv-";

    /** The finished environment, or null if there is none or it is damaged. Writes nothing. */
    @Nullable
    PythonEnvironment open() throws IOException {
        Path folder = cache.find(name);
        if (!Files.exists(folder.resolve(READY))) {
            return null;
        }
        try {
            List<String> lines = Files.readAllLines(folder.resolve(READY));
            if (lines.size() < 2) {
                throw new IOException("its list of files is empty");
            }
            Path venv = folder.resolve(lines.get(0));
            for (String line : lines.subList(1, lines.size())) {
                Path file = venv.resolve(line.substring(line.indexOf(' ') + 1));
                if (!Files.exists(file) || !line.equals(describe(venv, file))) {
                    throw new IOException(file + " is missing or has changed");
                }
            }
            return Probe.run(host.pythonIn(venv), List.of(), host).toEnvironment(Origin.BUILT, embedded);
        } catch (IOException | InvalidPathException | PythonEnvironmentException ex) {
            logger.warn("Cannot reuse the Python environment in " + folder + ": " + ex.getMessage());
            return null;
        }
    }

    /** Builds the environment, unless someone else does so while we wait for the lock. */
    PythonEnvironment build(VenvBuilder builder) throws IOException {
        Path folder = cache.create(name);
        return FolderLock.holding(folder, () -> {
            PythonEnvironment ready = open();
            return ready != null ? ready : attempt(folder, builder);
        });
    }

    private PythonEnvironment attempt(Path folder, VenvBuilder builder) throws IOException {
        Path venv = Files.createTempDirectory(folder, ATTEMPT);
        PythonEnvironment environment;
        try {
            Installation interpreter = builder.build(venv);
            environment = interpreter.toEnvironment(Origin.BUILT, embedded);
            publish(folder, venv, Path.of(interpreter.fact("packages")));
        } catch (IOException | RuntimeException ex) {
            Cache.discard(venv);
            throw ex;
        }
        try (Stream<Path> siblings = Files.list(folder)) {
            siblings.filter(path -> path.getFileName().toString().startsWith(ATTEMPT) && !path.equals(venv))
                    .forEach(Cache::discard);
        }
        logger.info("The Python environment is ready");
        return environment;
    }

    /** Lists only the top level of each package, so that checking the list stays quick however large they are. */
    private static void publish(Path folder, Path venv, Path packages) throws IOException {
        List<String> lines = new ArrayList<>(List.of(venv.getFileName().toString()));
        try (Stream<Path> files = Files.walk(packages, 2)) {
            for (Path file : files.filter(path -> !path.toString().contains("__pycache__"))
                    .toList()) {
                lines.add(describe(venv, file));
            }
        }
        Path draft = Files.write(venv.resolve(READY), lines);
        Cache.seal(venv);
        Files.move(draft, folder.resolve(READY), StandardCopyOption.ATOMIC_MOVE);
    }

    private static String describe(Path venv, Path file) throws IOException {
        return (Files.isDirectory(file) ? 0 : Files.size(file)) + " " + venv.relativize(file);
    }
}
