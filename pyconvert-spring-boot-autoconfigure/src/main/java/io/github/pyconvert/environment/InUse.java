package io.github.pyconvert.environment;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/**
 * Says which builds in the cache are in use: a user holds a shared lock until its process ends. A build's modification
 * time says when it was last used.
 */
final class InUse {

    static final String FILE = "in-use";

    private static final Log logger = LogFactory.getLog(InUse.class);

    /** Closing any channel to a file drops the whole process's lock on it, so these stay open. */
    private static final Map<Path, Mark> held = new ConcurrentHashMap<>();

    private static final class Mark {
        final FileChannel channel;
        int users;

        Mark(FileChannel channel) {
            this.channel = channel;
        }
    }

    private InUse() {}

    /** Keeps the build from being deleted during the step, and for good if the step succeeds. */
    static <T> T take(Path build, CacheEntry.Step<T> step) throws IOException {
        Path file = build.toRealPath().resolve(FILE);
        Mark mark = acquire(file);
        T result;
        try {
            result = step.apply(build);
        } catch (IOException | RuntimeException ex) {
            synchronized (FolderLock.monitor(file)) {
                if (--mark.users == 0) {
                    held.remove(file);
                    mark.channel.close();
                }
            }
            throw ex;
        }
        touch(build);
        return result;
    }

    private static Mark acquire(Path file) throws IOException {
        synchronized (FolderLock.monitor(file)) {
            Mark mark = held.get(file);
            if (mark == null) {
                mark = new Mark(FileChannel.open(file, StandardOpenOption.READ));
                held.put(file, mark);
                renewDaily(file);
                try {
                    mark.channel.lock(0, Long.MAX_VALUE, true);
                } catch (OverlappingFileLockException anotherClassLoaderHasIt) {
                    mark.users++;
                } catch (IOException ex) {
                    logger.debug("Could not lock " + file, ex);
                }
            }
            mark.users++;
            return mark;
        }
    }

    /** Runs the action unless the build is in use or that cannot be told. Nobody starts to use it meanwhile. */
    static void ifFree(Path build, Runnable action) {
        try {
            Path file = build.toRealPath().resolve(FILE);
            synchronized (FolderLock.monitor(file)) {
                if (!Files.exists(file)) {
                    action.run();
                } else if (!held.containsKey(file)) {
                    ifUnlocked(file, action);
                }
            }
        } catch (IOException ex) {
            logger.debug("Could not tell whether " + build + " is in use", ex);
        }
    }

    private static void ifUnlocked(Path file, Runnable action) throws IOException {
        Mark mark = new Mark(FileChannel.open(file, StandardOpenOption.WRITE));
        try {
            if (mark.channel.tryLock() != null) {
                action.run();
            }
        } catch (OverlappingFileLockException anotherClassLoaderHasIt) {
            mark.users++;
            held.put(file, mark);
        } finally {
            if (mark.users == 0) {
                mark.channel.close();
            }
        }
    }

    /** Without this, a service that has run for a month could lose its environment while it restarts. */
    private static void renewDaily(Path file) {
        CompletableFuture.delayedExecutor(1, TimeUnit.DAYS).execute(() -> {
            if (held.containsKey(file)) {
                touch(requireNonNull(file.getParent()));
                renewDaily(file);
            }
        });
    }

    /** The time is the folder's, because setting a file's time opens and closes it. */
    private static void touch(Path build) {
        try {
            if (Cache.isWritable(build)) {
                Files.setLastModifiedTime(build, FileTime.from(Instant.now()));
            }
        } catch (IOException ex) {
            logger.debug("Could not mark " + build + " as used", ex);
        }
    }
}
