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
                    for (Path slot : Cache.subfolders(folder)) {
                        tidy(slot);
                    }
                }
            } catch (IOException | UncheckedIOException | PythonEnvironmentException ex) {
                logger.debug("Could not tidy the cache", ex);
            }
        }
    }

    private void tidy(Path slot) throws IOException {
        List<Path> builds = Cache.subfolders(slot);
        if (!Cache.isWritable(slot)
                || !(builds.isEmpty() ? isOld(slot) : builds.stream().anyMatch(this::isOld))) {
            return;
        }
        FolderLock.deletingIfEmptied(slot, () -> {
            Path ready = slot.resolve(Slot.READY);
            String current = Files.exists(ready)
                    ? Files.readString(ready).lines().findFirst().orElse("")
                    : "";
            for (Path build : Cache.subfolders(slot)) {
                boolean isCurrent = build.endsWith(current);
                // Whoever made a finished build without that file does not say when it is using it.
                if (isOld(build) && (!isCurrent || Files.exists(build.resolve(Leases.FILE)))) {
                    Leases.ifFree(build, () -> {
                        if (!isCurrent || ready.toFile().delete()) {
                            logger.info("Deleting " + build + ", which has not been used since " + cutoff);
                            Cache.discard(build);
                        }
                    });
                }
            }
            return slot;
        });
    }

    private boolean isOld(Path folder) {
        return folder.toFile().lastModified() < cutoff.toEpochMilli();
    }
}
