package io.github.pyconvert.environment;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.ResourceUtils;
import org.springframework.util.StringUtils;

/** The requirements of a request, in the forms that the installers, the offline check and the cache key need. */
final class Requirements {

    private static final Pattern FILE = Pattern.compile(
            "classpath:.*|(file:.*|(?!.*://)[^@]*)((?i:\\.(txt|in|toml))|(?<![^/\\\\:])(requirements[\\w.-]*\\.(lock|pip)|"
                    + ProjectFile.NAMES + "|" + ForeignFiles.NAMES + "))");

    private final EnvironmentRequest request;
    private final Host host;
    private final @Nullable Path python;
    private final List<String> entries = new ArrayList<>();
    private final List<RequirementsFile> contents = new ArrayList<>();
    private final String key;
    private boolean hasProjectFile;
    private @Nullable ProjectFile forUv;

    private Requirements(EnvironmentRequest request, Host host, @Nullable Path python) throws IOException {
        this.request = request;
        this.host = host;
        this.python = python;
        Digest digest = new Digest();
        for (String entry :
                rejoin(request.requirements()).stream().distinct().sorted().toList()) {
            if (entry.startsWith("-") || entry.lines().count() > 1) {
                throw new PythonEnvironmentException(
                        "pyconvert.python.requirements holds '" + entry + "', which is not a single requirement.",
                        "Give one requirement per entry, and put pip options in pyconvert.python.requirements-file.");
            } else if (FILE.matcher(entry).matches()) {
                addFile(locate(entry, new DefaultResourceLoader()), digest);
            } else {
                addEntry(entry, digest);
            }
        }
        Resource file = request.requirementsFile();
        if (file != null) {
            addFile(file, digest);
        }
        key = digest.add(request.installer().name()).finish();
    }

    static Requirements of(EnvironmentRequest request) {
        return of(request, Host.current());
    }

    /** Reads all but project and lock files, which take an interpreter: see {@link #on}. */
    static Requirements of(EnvironmentRequest request, Host host) {
        return read(request, host, null);
    }

    /**
     * The whole requirements for one interpreter.
     *
     * @throws UnsuitablePythonException if they do not allow it
     */
    Requirements on(Path interpreter) {
        return hasProjectFile ? read(request, host, interpreter) : this;
    }

    private static Requirements read(EnvironmentRequest request, Host host, @Nullable Path python) {
        try {
            return new Requirements(request, host, python);
        } catch (IOException | IllegalArgumentException ex) {
            // The cause is left out because its message may quote a URL.
            throw new PythonEnvironmentException(
                    "The Python requirements cannot be read: " + ex.getMessage(),
                    "Correct pyconvert.python.requirements, pyconvert.python.requirements-file or the file.");
        }
    }

    /** Boot splits a single value at commas, also inside {@code numpy>=2,<3} and {@code pandas[excel,xml]}. */
    private static List<String> rejoin(List<String> parts) {
        List<String> whole = new ArrayList<>();
        for (String part : parts.stream()
                .map(String::strip)
                .filter(each -> !each.isEmpty())
                .toList()) {
            int last = whole.size() - 1;
            if (last >= 0 && (part.matches("([<>]|[=!~]=).*") || whole.get(last).matches(".*\\[[^\\]]*"))) {
                whole.set(last, whole.get(last) + "," + part);
            } else {
                whole.add(part);
            }
        }
        return whole;
    }

    /** A plain name means a file, or else a class path resource. */
    static Resource locate(String location, ResourceLoader loader) {
        Resource resource = loader.getResource(location);
        return ResourceUtils.isUrl(location) || (!new File(location).exists() && resource.exists())
                ? resource
                : new FileSystemResource(location);
    }

    private void addEntry(String entry, Digest digest) throws IOException {
        digest.add(Credentials.withoutUserInfo(entry));
        LocalPackage local = LocalPackage.parse(entry, Path.of("").toAbsolutePath());
        if (local != null) {
            local.addTo(digest, false);
        }
        entries.add(local == null || entry.contains("file:") ? entry : local.absolute());
    }

    private void addFile(Resource resource, Digest digest) throws IOException {
        ForeignFiles.refuse(resource);
        if (!resource.exists() || !ProjectFile.isOne(resource)) {
            contents.add(RequirementsFile.read(resource, host, digest));
            return;
        }
        hasProjectFile = true;
        if (python == null) {
            return;
        }
        ProjectFile project = ProjectFile.read(resource, python, host);
        // An environment that exists already is only checked.
        boolean installs = !StringUtils.hasText(request.executable());
        if (installs) {
            project.refuseForeignTables();
        }
        if (!project.needsUv()) {
            RequirementsFile derived = RequirementsFile.derived(resource, project.requirements(), host, digest);
            if (installs) {
                project.refuseOwnNames(derived.specifiers());
            }
            contents.add(derived);
        } else if (forUv == null) {
            forUv = project;
            project.addTo(digest);
        } else {
            throw new IOException(forUv + " and " + project + " each settle the whole environment. Name only one.");
        }
    }

    Installer installer() {
        return request.installer();
    }

    /** The lock or project file that uv installs before everything else. */
    @Nullable
    ProjectFile forUv() {
        return forUv;
    }

    /** Whether the installer has anything to do, {@link #forUv()} apart. */
    boolean hasOthers() {
        return !entries.isEmpty()
                || contents.stream().anyMatch(file -> !file.lines().isEmpty());
    }

    /** Requirements to give the installer as arguments. */
    List<String> entries() {
        return entries;
    }

    /** Requirements files that the installer can read in place. */
    List<Path> files() {
        return contents.stream()
                .map(RequirementsFile::inPlace)
                .filter(Objects::nonNull)
                .toList();
    }

    /** The content of the other requirements files. */
    String packagedText() {
        return contents.stream()
                .filter(file -> file.inPlace() == null)
                .flatMap(file -> file.lines().stream())
                .collect(Collectors.joining("\n"));
    }

    /** The options of the requirements files that say where packages come from. */
    String indexOptions() {
        return contents.stream().flatMap(file -> file.indexOptions().stream()).collect(Collectors.joining("\n"));
    }

    /** Every requirement, from whatever source, without options or passwords. */
    List<String> specifiers() {
        return all(RequirementsFile::specifiers)
                .map(Credentials::withoutUserInfo)
                .toList();
    }

    /** All that the user wrote, credentials included. */
    String text() {
        return all(RequirementsFile::lines).collect(Collectors.joining("\n"));
    }

    private Stream<String> all(Function<RequirementsFile, List<String>> ofFile) {
        return Stream.of(
                        entries.stream(),
                        contents.stream().map(ofFile).flatMap(List::stream),
                        (forUv == null ? "" : forUv.requirements()).lines())
                .flatMap(lines -> lines);
    }

    /** Changes when the requirements, the files they include or the local packages they name do. */
    String key() {
        return key;
    }
}
