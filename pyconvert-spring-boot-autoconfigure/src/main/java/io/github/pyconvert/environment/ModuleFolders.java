package io.github.pyconvert.environment;

import java.io.IOException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.ResourceUtils;

/** Turns the locations of Python modules into real folders for {@code sys.path}. */
public final class ModuleFolders {

    private static final Pattern CLASS_PATH = Pattern.compile("classpath\\*?:/*(.*?)/*");

    private static final String DEFAULT_FOLDER = "python";

    private ModuleFolders() {}

    /** The folder that has the library's own Python package. */
    public static Path ownPackage(Path cacheDirectory) {
        return resolve(
                        List.of("classpath:io/github/pyconvert/python/"),
                        new DefaultResourceLoader(ModuleFolders.class.getClassLoader()),
                        cacheDirectory)
                .get(0);
    }

    /**
     * Returns the folders in the order of the locations, and for a {@code classpath:} location in class path order.
     * Folders on disk are used in place. Those in jars are extracted to the cache once for each distinct content.
     *
     * @throws PythonEnvironmentException if a location other than {@code classpath:python/} is missing, or extraction
     *     fails
     */
    public static List<Path> resolve(List<String> locations, ResourceLoader loader, Path cacheDirectory) {
        Cache cache = new Cache(cacheDirectory);
        Set<Path> folders = new LinkedHashSet<>();
        for (String location : locations) {
            try {
                folders.addAll(resolve(location, loader, cache));
            } catch (IOException | InvalidPathException ex) {
                throw new PythonEnvironmentException(
                        "The Python modules at '" + location + "' cannot be read: " + ex,
                        "Correct pyconvert.python.path.",
                        ex);
            }
        }
        return List.copyOf(folders);
    }

    private static List<Path> resolve(String location, ResourceLoader loader, Cache cache) throws IOException {
        Matcher classPath = CLASS_PATH.matcher(location);
        List<Path> folders = new ArrayList<>();
        if (classPath.matches()) {
            ClassLoader classLoader =
                    Objects.requireNonNullElse(loader.getClassLoader(), ModuleFolders.class.getClassLoader());
            String name = classPath.group(1);
            for (URL url : Collections.list(classLoader.getResources(name.isEmpty() ? "" : name + "/"))) {
                folders.add(folderAt(url, cache));
            }
        } else if (ResourceUtils.isUrl(location)) {
            folders.add(folderAt(loader.getResource(location).getURL(), cache));
        } else {
            folders.add(Path.of(location));
        }
        folders.removeIf(folder -> !Files.isDirectory(folder));
        if (folders.isEmpty() && !(classPath.matches() && classPath.group(1).equals(DEFAULT_FOLDER))) {
            throw new PythonEnvironmentException(
                    "There is no folder of Python modules at '" + location + "'.",
                    "Create the folder, or correct pyconvert.python.path.");
        }
        return folders.stream()
                .map(folder -> folder.toAbsolutePath().normalize())
                .toList();
    }

    private static Path folderAt(URL url, Cache cache) throws IOException {
        if (ResourceUtils.isFileURL(url)) {
            return ResourceUtils.getFile(url).toPath();
        }
        return JarFolder.reading(url, folder -> folder.extractTo(cache));
    }
}
