package io.github.pyconvert.environment;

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
import org.springframework.util.StringUtils;

/**
 * The cache folder for one thing that takes time to make, such as a venv.
 *
 * <p>A venv cannot be moved, so each attempt builds in a new subfolder, and an atomically written file names the
 * finished one. A pip that outlives a killed JVM can therefore only write to a folder that nobody will use.
 *
 * @param what its name in messages
 */
record CacheEntry(Cache cache, String name, String what) {

    static final String READY = "ready";

    private static final Log logger = LogFactory.getLog(CacheEntry.class);

    interface Step<T> {
        T apply(Path build) throws IOException;
    }

    /** What the check makes of the finished build, or null if there is none or it is damaged. Creates no file. */
    <T> @Nullable T open(Step<T> check) throws IOException {
        Path folder = cache.find(name);
        if (!Files.exists(folder.resolve(READY))) {
            return null;
        }
        try {
            List<String> lines = Files.readAllLines(folder.resolve(READY));
            if (lines.size() < 2) {
                throw new IOException("its list of files is empty");
            }
            return InUse.take(folder.resolve(lines.get(0)), build -> {
                for (String line : lines.subList(1, lines.size())) {
                    Path file = build.resolve(line.substring(line.indexOf(' ') + 1));
                    if (!Files.exists(file) || !line.equals(describe(build, file))) {
                        throw new IOException(file + " is missing or has changed");
                    }
                }
                return check.apply(build);
            });
        } catch (IOException | InvalidPathException | PythonEnvironmentException ex) {
            logger.warn("Cannot reuse " + what + " in " + folder + ": " + ex.getMessage());
            return null;
        }
    }

    /** Opens it, or else builds it. */
    <T> T obtain(Step<Path> fill, Step<T> check) throws IOException {
        T ready = open(check);
        return ready != null ? ready : build(fill, check);
    }

    /**
     * Builds it, unless someone else does so while we wait for the lock.
     *
     * @param fill fills a new folder, and returns the folder in it whose files show later whether it is intact
     */
    <T> T build(Step<Path> fill, Step<T> check) throws IOException {
        Path folder = cache.create(name);
        return FolderLock.holding(folder, () -> {
            T ready = open(check);
            return ready != null ? ready : attempt(folder, fill, check);
        });
    }

    private <T> T attempt(Path folder, Step<Path> fill, Step<T> check) throws IOException {
        List<Path> earlier = Cache.subfolders(folder);
        Path attempt = Files.createTempDirectory(folder, "build-");
        T result;
        try {
            Files.createFile(attempt.resolve(InUse.FILE));
            result = InUse.take(attempt, build -> {
                Path contents = fill.apply(build);
                T checked = check.apply(build);
                publish(folder, build, contents);
                return checked;
            });
        } catch (IOException | RuntimeException ex) {
            Cache.discard(attempt);
            throw ex;
        }
        earlier.forEach(build -> InUse.ifFree(build, () -> Cache.discard(build)));
        logger.info(StringUtils.capitalize(what) + " is ready");
        return result;
    }

    /** Lists only the top level of each package, so that checking the list stays quick however large they are. */
    private static void publish(Path folder, Path build, Path contents) throws IOException {
        List<String> lines = new ArrayList<>(List.of(build.getFileName().toString()));
        try (Stream<Path> files = Files.walk(contents, 2)) {
            for (Path file : files.filter(path -> !path.toString().contains("__pycache__"))
                    .toList()) {
                lines.add(describe(build, file));
            }
        }
        Path draft = Files.write(build.resolve(READY), lines);
        Cache.seal(build);
        Files.move(draft, folder.resolve(READY), StandardCopyOption.ATOMIC_MOVE);
    }

    private static String describe(Path build, Path file) throws IOException {
        return (Files.isDirectory(file) ? 0 : Files.size(file)) + " " + build.relativize(file);
    }
}
