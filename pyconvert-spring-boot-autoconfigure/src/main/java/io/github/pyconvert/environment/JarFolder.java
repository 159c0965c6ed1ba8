package io.github.pyconvert.environment;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;

/** A folder inside a jar. */
final class JarFolder {

    private final JarFile jar;

    private final Map<String, JarEntry> files = new TreeMap<>();

    JarFolder(JarFile jar, String name) {
        this.jar = jar;
        String prefix = name.isEmpty() || name.endsWith("/") ? name : name + "/";
        for (JarEntry entry : Collections.list(jar.entries())) {
            if (entry.getName().startsWith(prefix) && !entry.isDirectory()) {
                files.put(entry.getName().substring(prefix.length()), entry);
            }
        }
    }

    /** Reads the folder that a URL names. */
    static <T> T reading(URL url, Reading<T> reading) throws IOException {
        if (!(url.openConnection() instanceof JarURLConnection connection)) {
            throw new IOException("it is neither on disk nor in a jar");
        }
        // A cached JarFile is shared with the class loader, and must not be closed.
        connection.setUseCaches(false);
        try (JarFile jar = connection.getJarFile()) {
            return reading.apply(new JarFolder(jar, Objects.toString(connection.getEntryName(), "")));
        }
    }

    interface Reading<T> {
        T apply(JarFolder folder) throws IOException;
    }

    /** The jar's index has a checksum of each file, so a warm start inflates nothing. */
    String key() {
        Digest key = new Digest();
        files.forEach((name, entry) ->
                key.add(name).add(Long.toString(entry.getSize())).add(Long.toString(entry.getCrc())));
        return key.finish();
    }

    void copyTo(Path folder) throws IOException {
        for (Map.Entry<String, JarEntry> file : files.entrySet()) {
            Path copy = inside(folder, file.getKey());
            Files.createDirectories(copy.getParent());
            try (InputStream content = jar.getInputStream(file.getValue())) {
                Files.copy(content, copy);
            }
        }
    }

    /** Returns a complete copy, and writes nothing if there already is one. */
    Path extractTo(Cache cache) {
        try {
            Path target = cache.find("modules/" + key());
            if (isComplete(target)) {
                return target;
            }
            Path modules = cache.create("modules");
            return FolderLock.holding(modules, () -> {
                if (!isComplete(target)) {
                    extract(modules.resolve("draft"), target);
                }
                return target;
            });
        } catch (IOException ex) {
            throw cache.unusable(ex);
        }
    }

    private boolean isComplete(Path folder) {
        for (Map.Entry<String, JarEntry> file : files.entrySet()) {
            File copy = inside(folder, file.getKey()).toFile();
            if (!copy.isFile() || copy.length() != file.getValue().getSize()) {
                return false;
            }
        }
        return Files.isDirectory(folder);
    }

    private void extract(Path draft, Path target) throws IOException {
        Cache.discard(draft);
        Files.createDirectory(draft, Cache.permissions(draft, "rwx------"));
        try {
            copyTo(draft);
            Cache.seal(draft);
            Cache.discard(target);
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Cache.discard(draft);
        }
    }

    private Path inside(Path folder, String name) {
        Path path = folder.resolve(name).normalize();
        if (!path.startsWith(folder) || path.equals(folder)) {
            throw new PythonEnvironmentException(
                    "The entry '" + name + "' of " + jar.getName() + " points outside its folder of Python modules.",
                    "Rebuild the jar without that entry, or take it off the class path.");
        }
        return path;
    }
}
