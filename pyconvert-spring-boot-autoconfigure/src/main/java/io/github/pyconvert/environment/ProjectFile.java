package io.github.pyconvert.environment;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.springframework.core.io.Resource;

/**
 * A {@code pyproject.toml}, {@code uv.lock} or {@code pylock.toml}, as {@code read_project.py} reads it for one
 * interpreter.
 *
 * @param reader the interpreter, with what it found
 */
record ProjectFile(Resource resource, String text, Installation reader) {

    static final String NAMES = "pyproject\\.toml|uv\\.lock|pylock\\.([^./\\\\]+\\.)?toml";

    static boolean isOne(Resource resource) {
        return name(resource).matches(NAMES);
    }

    /**
     * Has the interpreter read the file.
     *
     * @throws UnsuitablePythonException if the interpreter is at fault, or is not one that the file allows
     */
    static ProjectFile read(Resource resource, Path python, Host host) throws IOException {
        String text = TextFiles.read(resource);
        String folder = resource.isFile() ? RequirementsFile.folderOf(resource).toString() : "";
        Installation reader = Probe.readProject(python, name(resource), text, folder, host);
        reader.check(false);
        if (reader.has("project.error")) {
            throw new IOException(resource.getDescription() + " " + reader.fact("project.error"));
        }
        if (reader.has("project.lacks")) {
            throw reader.problem(
                    "cannot read " + name(resource) + " without the package '" + reader.fact("project.lacks") + "'",
                    "Install it, or Python's ensurepip module (Debian and Ubuntu: apt install python" + reader.series()
                            + "-venv).");
        }
        if (reader.has("project.python")) {
            String wanted = reader.fact("project.python");
            throw reader.problem(
                    "does not meet requires-python = \"" + wanted + "\" in " + resource.getDescription(),
                    "Install CPython " + wanted + Installation.CHOOSE);
        }
        return new ProjectFile(resource, text, reader);
    }

    private static String name(Resource resource) {
        return Objects.toString(resource.getFilename(), "");
    }

    String name() {
        return name(resource);
    }

    /** True for a lock file, and for a project that tells uv where its packages come from. */
    boolean needsUv() {
        return reader.has("project.identity");
    }

    /**
     * uv does not go by pip's configuration, so it could ask the public index for a private package. It therefore takes
     * pip's place only for a file that says where its packages come from.
     */
    void requireFit(Installer installer) {
        List<String> settings = decoded("project.unasked").lines().toList();
        if (installer != Installer.UV && !settings.isEmpty()) {
            throw new PythonEnvironmentException(
                    this + " goes with uv's settings " + settings + ", which pip would not follow.",
                    "Set pyconvert.python.installer=uv, and give uv any index that only pip's configuration has. Or name the"
                            + " file that 'uv export --no-emit-project -o pylock.toml' writes.");
        }
    }

    /** To skip another tool's tables could install a stranger's package in place of the one that they name. */
    void refuseForeignTables() throws IOException {
        if (!decoded("project.foreign").isEmpty()) {
            throw new IOException(this + " " + decoded("project.foreign"));
        }
    }

    /** pip would fetch a stranger's package for a line that means the project itself, or one of uv's sources. */
    void refuseOwnNames(List<String> specifiers) throws IOException {
        List<String> own = decoded("project.own").lines().toList();
        for (String specifier : specifiers) {
            String name = specifier.replaceFirst("(?s)[^\\w.-].*", "").replaceAll("[-_.]+", "-");
            if (!name.isEmpty() && own.contains(name.toLowerCase(Locale.ROOT)) && !specifier.contains("@")) {
                throw new IOException(this + " has dynamic dependencies that name the project itself, a member of its"
                        + " workspace or one of uv's sources: " + name + ". Name the file that"
                        + " 'uv export --no-emit-project -o pylock.toml' writes.");
            }
        }
    }

    /** The dependencies, or the locked versions that apply to the interpreter, as lines of a requirements file. */
    String requirements() {
        return decoded("project.requirements");
    }

    /** Whether it names packages by path. */
    boolean hasLocalPackages() {
        return reader.has("project.fixed") || reader.has("project.editable");
    }

    /** Adds what decides what uv will install. */
    void addTo(Digest key) throws IOException {
        key.add(reader.fact("project.identity"));
        for (String kind : List.of("project.fixed", "project.editable")) {
            for (String path : decoded(kind).lines().toList()) {
                if (resource.isFile() || Path.of(path).isAbsolute()) {
                    new LocalPackage(
                                    RequirementsFile.folderOf(resource)
                                            .resolve(path)
                                            .normalize(),
                                    "")
                            .addTo(key, kind.equals("project.editable"));
                } else {
                    key.add(packaged(path).contentLength() + " " + path);
                }
            }
        }
    }

    /** The folder that holds the file. One from a jar is first copied to the given place, with the files it names. */
    Path onDisk(Path scratch) throws IOException {
        if (resource.isFile()) {
            return RequirementsFile.folderOf(resource);
        }
        Files.createDirectories(scratch);
        Files.writeString(scratch.resolve(name()), text);
        Resource project = resource.createRelative("pyproject.toml");
        if (name().equals("uv.lock") && project.exists()) {
            Files.writeString(scratch.resolve("pyproject.toml"), TextFiles.read(project));
        }
        for (String path : decoded("project.fixed").lines().toList()) {
            if (!Path.of(path).isAbsolute()) {
                Path copy = scratch.resolve(path);
                Files.createDirectories(copy.getParent());
                try (InputStream content = packaged(path).getInputStream()) {
                    Files.copy(content, copy);
                }
            }
        }
        return scratch;
    }

    private Resource packaged(String path) throws IOException {
        Resource file = resource.createRelative(path);
        if (Path.of(path).normalize().startsWith("..") || !path.matches(".*\\.(whl|zip|tar\\.gz)") || !file.exists()) {
            throw new IOException(resource.getDescription() + " names the package at '" + path
                    + "'. In a jar, that must be a wheel or source archive in the same folder or below it.");
        }
        return file;
    }

    /** Values that may hold URLs travel encoded, because credentials are hidden in a child's output. */
    private String decoded(String fact) {
        return new String(Base64.getDecoder().decode(reader.fact(fact)), UTF_8);
    }

    /** Leaves out the text, which may hold secrets. */
    @Override
    public String toString() {
        return resource.getDescription();
    }
}
