package io.github.pyconvert.environment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** A requirement that is a path: an archive or a project folder. */
record LocalPackage(Path path, String suffix) {

    private static final Pattern PATH =
            Pattern.compile("(?:[\\w.-]+\\s*@\\s*(?=file:))?(file:[^\\s;\\[#]+|[^;\\[@]+?)(\\s*[;\\[#].*)?");

    private static final Pattern LOOKS_LOCAL = Pattern.compile("\\..*|.*[/\\\\].*|.*\\.(whl|zip|tar\\.gz)");

    private static final Pattern LITTER =
            Pattern.compile("__pycache__|.*\\.egg-info|\\.(git|hg|svn|DS_Store|ipynb_checkpoints|\\w+_cache)");
    private static final Pattern BESIDE_SOURCES = Pattern.compile("\\..*|build|dist|target|venv");

    private static final List<String> PROJECT_FILES = List.of("pyproject.toml", "setup.cfg", "setup.py");

    /** Returns null for a name or a remote URL. */
    static @Nullable LocalPackage parse(String requirement, Path folder) {
        Matcher matcher = PATH.matcher(requirement);
        if (!matcher.matches()) {
            return null;
        }
        String location = matcher.group(1);
        if (location.startsWith("file:")) {
            location = StringUtils.uriDecode(location.replaceFirst("^file:(//(?=/))?(/(?=\\w:))?", ""), UTF_8);
        } else if (location.contains("://") || !LOOKS_LOCAL.matcher(location).matches()) {
            return null;
        }
        return new LocalPackage(folder.resolve(location).normalize(), Objects.toString(matcher.group(2), ""));
    }

    /** The requirement, for any working directory. */
    String absolute() {
        return path + suffix;
    }

    /** An editable project's code is read in place, so only its metadata calls for a new build. */
    void addTo(Digest key, boolean editable) throws IOException {
        if (!editable) {
            addTree(path, key);
            return;
        }
        key.add(path.toString());
        for (String name : PROJECT_FILES) {
            addTree(path.resolve(name), key);
        }
    }

    private void addTree(Path tree, Digest key) throws IOException {
        if (Files.isRegularFile(tree)) {
            key.add(path.relativize(tree).toString()).addContent(tree);
        } else if (Files.isDirectory(tree) && (tree.equals(path) || !Files.isSymbolicLink(tree))) {
            try (Stream<Path> children = Files.list(tree)) {
                for (Path child : children.sorted().toList()) {
                    if (!isGenerated(tree, child)) {
                        addTree(child, key);
                    }
                }
            }
        }
    }

    /** A name such as {@code target} means output only at the top of a project, and only if it is no package. */
    private boolean isGenerated(Path folder, Path child) {
        String name = child.getFileName().toString();
        if (LITTER.matcher(name).matches() || Files.exists(child.resolve("pyvenv.cfg"))) {
            return true;
        }
        return BESIDE_SOURCES.matcher(name).matches()
                && !Files.exists(child.resolve("__init__.py"))
                && (folder.equals(path)
                        || Stream.concat(PROJECT_FILES.stream(), Stream.of("Cargo.toml"))
                                .anyMatch(file -> Files.exists(folder.resolve(file))));
    }
}
