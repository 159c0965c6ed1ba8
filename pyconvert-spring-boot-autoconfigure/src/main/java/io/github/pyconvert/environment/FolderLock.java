package io.github.pyconvert.environment;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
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
        Path file = folder.toRealPath().resolve("lock");
        // Closing any channel to a file drops the whole process's lock on it, so only one thread may have it open.
        // An interned string is a monitor that all class loaders share.
        String monitor = ("pyconvert:" + file).intern();
        synchronized (monitor) {
            try (FileChannel channel = open(file)) {
                if (channel.tryLock() == null) {
                    logger.info("Waiting for another process to finish with " + folder);
                    channel.lock();
                }
                return work.run();
            }
        }
    }

    private static FileChannel open(Path file) throws IOException {
        return FileChannel.open(
                file,
                Set.of(StandardOpenOption.CREATE, StandardOpenOption.WRITE),
                Cache.permissions(file, "rw-------"));
    }
}
