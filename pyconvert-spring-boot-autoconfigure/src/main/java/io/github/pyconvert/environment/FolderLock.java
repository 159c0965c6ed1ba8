package io.github.pyconvert.environment;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Mutual exclusion on a folder among threads, class loaders and processes. It ends with its holder's process. */
final class FolderLock {

    private static final Log logger = LogFactory.getLog(FolderLock.class);

    private FolderLock() {}

    interface Work<T> {
        T run() throws IOException;
    }

    static <T> T holding(Path folder, Work<T> work) throws IOException {
        return holding(folder, false, work);
    }

    /** Afterwards deletes the folder, if only the lock is left in it. */
    static void deletingIfEmptied(Path folder, Work<?> work) throws IOException {
        holding(folder, true, work);
    }

    private static <T> T holding(Path folder, boolean delete, Work<T> work) throws IOException {
        Path real = requireNonNull(folder.getParent()).toRealPath().resolve(folder.getFileName());
        Path file = real.resolve("lock");
        // Closing any channel to a file drops the whole process's lock on it, so only one thread may have it open.
        synchronized (monitor(file)) {
            while (true) {
                try (FileChannel channel = open(real, file)) {
                    if (channel.tryLock() == null) {
                        logger.info("Waiting for another process to finish with " + folder);
                        channel.lock();
                    }
                    if (channel.size() == 0 || isInPlace(file)) {
                        T result = work.run();
                        if (delete) {
                            deleteIfEmptied(real, file, channel);
                        }
                        return result;
                    }
                }
            }
        }
    }

    /** An interned string is a monitor that all class loaders share. */
    static Object monitor(Path file) {
        return ("pyconvert:" + file).intern();
    }

    /** A byte in the deleted file tells those who are waiting for it to start again. */
    private static void deleteIfEmptied(Path folder, Path file, FileChannel channel) throws IOException {
        try (Stream<Path> children = Files.list(folder)) {
            if (!children.allMatch(file::equals)) {
                return;
            }
        }
        Files.delete(file);
        channel.write(ByteBuffer.allocate(1));
        Files.delete(folder);
    }

    /** A lock file that something else wrote to is still the lock. */
    private static boolean isInPlace(Path file) {
        return file.toFile().length() > 0;
    }

    private static FileChannel open(Path folder, Path file) throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder, Cache.permissions(folder, "rwxr-xr-x"));
        }
        return FileChannel.open(
                file,
                Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
                Cache.permissions(file, "rw-------"));
    }
}
