package io.github.pyconvert.environment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.util.FileSystemUtils;

/** The cache folder. What it holds gets executed, so no folder in it may be under another user's control. */
final class Cache {

    private static final Log logger = LogFactory.getLog(Cache.class);

    private static final Set<PosixFilePermission> SHARED_WRITE =
            Set.of(PosixFilePermission.GROUP_WRITE, PosixFilePermission.OTHERS_WRITE);

    private final Path root;

    Cache(Path root) {
        this.root = root.toAbsolutePath().normalize();
    }

    /** Returns a subfolder, which may not exist, after checking each folder on the way. Writes nothing. */
    Path find(String name) throws IOException {
        Path folder = root;
        check(folder);
        for (Path part : Path.of(name)) {
            folder = folder.resolve(part);
            check(folder);
        }
        return folder;
    }

    /** A new root is private. What lies below is readable, so that the root alone decides who may use the cache. */
    Path create(String name) throws IOException {
        if (!Files.isDirectory(root)) {
            Files.createDirectories(root, permissions(root, "rwx------"));
        }
        Files.createDirectories(find(name), permissions(root, "rwxr-xr-x"));
        return find(name);
    }

    PythonEnvironmentException unusable(IOException cause) {
        return new PythonEnvironmentException(
                "The cache folder " + root + " cannot be used: " + cause,
                "Set pyconvert.python.cache-directory to a folder that this user can write to, or prepare it with the same application and settings before making it read-only.",
                cause);
    }

    static FileAttribute<?>[] permissions(Path path, String mode) {
        return isUnix(path)
                ? new FileAttribute<?>[] {PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(mode))}
                : new FileAttribute<?>[0];
    }

    /** Makes a private, finished folder readable, once nothing in it is writable by others whatever the umask was. */
    static void seal(Path folder) throws IOException {
        if (!isUnix(folder)) {
            return;
        }
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.filter(each -> !Files.isSymbolicLink(each)).toList()) {
                Set<PosixFilePermission> permissions = Files.getPosixFilePermissions(path);
                if (permissions.removeAll(SHARED_WRITE)) {
                    Files.setPosixFilePermissions(path, permissions);
                }
            }
        }
        Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
    }

    /** Deletes as much as it can. An orphaned pip may still be writing there. */
    static void discard(Path folder) {
        try {
            FileSystemUtils.deleteRecursively(folder);
        } catch (IOException ex) {
            logger.debug("Could not delete " + folder, ex);
        }
    }

    private static boolean isUnix(Path path) {
        return path.getFileSystem().supportedFileAttributeViews().contains("unix");
    }

    private static void check(Path folder) throws IOException {
        if (!isUnix(folder) || !Files.exists(folder)) {
            return;
        }
        String otherwise = ", or set pyconvert.python.cache-directory to a folder of your own.";
        if (!Collections.disjoint(Files.getPosixFilePermissions(folder), SHARED_WRITE)) {
            throw new PythonEnvironmentException(
                    "Other users can write to the cache folder " + folder + ", and so could plant code in it.",
                    "If you trust its content, run 'chmod go-w " + folder + "'" + otherwise);
        }
        if (!hasTrustedOwner(folder)) {
            throw new PythonEnvironmentException(
                    "The cache folder " + folder + " belongs to another user, "
                            + Files.getOwner(folder).getName() + ", who could plant code in it.",
                    "If you trust its content, take it over with chown" + otherwise);
        }
    }

    /** Root can change anything anyway, and is who prepares most container images. */
    private static boolean hasTrustedOwner(Path folder) throws IOException {
        Object owner = Files.getAttribute(folder, "unix:uid");
        // A container's user often has a number but no name.
        Path self = Path.of("/proc/self");
        return owner.equals(0)
                || (Files.exists(self) && owner.equals(Files.getAttribute(self, "unix:uid")))
                || Files.getOwner(folder).getName().equals(System.getProperty("user.name"));
    }

    /** Links are left out, so that nothing outside the cache is reached. */
    static List<Path> subfolders(Path folder) throws IOException {
        try (Stream<Path> children = Files.list(folder)) {
            return children.filter(child -> Files.isDirectory(child, LinkOption.NOFOLLOW_LINKS))
                    .toList();
        }
    }

    /** Root could write to a folder that was made read-only, but is not meant to. */
    static boolean isWritable(Path folder) throws IOException {
        return Files.isWritable(folder)
                && (!isUnix(folder) || Files.getPosixFilePermissions(folder).contains(PosixFilePermission.OWNER_WRITE));
    }
}
