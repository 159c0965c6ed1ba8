package io.github.pyconvert.environment;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Deletes from the cache what has not been used since a given time. */
record Tidying(Cache cache, Instant cutoff) {

    private static final Log logger = LogFactory.getLog(Tidying.class);

    /** Jep's wheels stay: they are small, and an unchanged environment does not use the one that its successor needs. */
    private static final List<String> KINDS = List.of(ManagedEnvironments.FOLDER, PackagedPython.FOLDER, Uv.FOLDER);

    /** A failure here is no reason to stop an application. */
    void run() {
        for (String kind : KINDS) {
            try {
                Path folder = cache.find(kind);
                if (Cache.isWritable(cache.find("")) && Cache.isWritable(folder)) {
                    for (Path entry : Cache.subfolders(folder)) {
                        tidy(entry);
                    }
                }
            } catch (IOException | UncheckedIOException | PythonEnvironmentException ex) {
                logger.debug("Could not tidy the cache", ex);
            }
        }
    }

    private void tidy(Path entry) throws IOException {
        List<Path> builds = Cache.subfolders(entry);
        if (!Cache.isWritable(entry)
                || !(builds.isEmpty() ? isOld(entry) : builds.stream().anyMatch(this::isOld))) {
            return;
        }
        FolderLock.deletingIfEmptied(entry, () -> {
            Path ready = entry.resolve(CacheEntry.READY);
            String current = Files.exists(ready)
                    ? Files.readString(ready).lines().findFirst().orElse("")
                    : "";
            for (Path build : Cache.subfolders(entry)) {
                boolean isCurrent = build.endsWith(current);
                // Whoever made a finished build without that file does not say when it is using it.
                if (isOld(build) && (!isCurrent || Files.exists(build.resolve(InUse.FILE)))) {
                    InUse.ifFree(build, () -> {
                        if (!isCurrent || ready.toFile().delete()) {
                            logger.info("Deleting " + build + ", which has not been used since " + cutoff);
                            Cache.discard(build);
                        }
                    });
                }
            }
            return entry;
        });
    }

    private boolean isOld(Path folder) {
        return folder.toFile().lastModified() < cutoff.toEpochMilli();
    }
}
