package io.github.pyconvert.environment;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.util.ResourceUtils;

/** The requirements of a request, in the forms that pip, the offline check and the cache key need. */
final class Requirements {

    private static final Pattern FILE = Pattern.compile("classpath:.*|(file:.*|(?!.*://)[^@]*)\\.txt");

    private static final Pattern INDEX_OPTION =
            Pattern.compile("(-i|-f|--index-url|--extra-index-url|--no-index|--find-links|--trusted-host).*");

    private final List<String> entries = new ArrayList<>();

    private final List<Path> files = new ArrayList<>();

    private final List<RequirementsFile> contents = new ArrayList<>();

    private final String key;

    private Requirements(EnvironmentRequest request) throws IOException {
        Digest digest = new Digest();
        for (String entry :
                rejoin(request.requirements()).stream().distinct().sorted().toList()) {
            if (entry.startsWith("-") || entry.lines().count() > 1) {
                throw new PythonEnvironmentException(
                        "pyconvert.python.requirements holds '" + entry + "', which is not a single requirement.",
                        "Give one requirement per entry, and put pip options in pyconvert.python.requirements-file.");
            } else if (FILE.matcher(entry).matches()) {
                addFile(locate(entry), digest);
            } else {
                addEntry(entry, digest);
            }
        }
        Resource file = request.requirementsFile();
        if (file != null) {
            addFile(file, digest);
        }
        key = digest.finish();
    }

    static Requirements of(EnvironmentRequest request) {
        try {
            return new Requirements(request);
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
    private static Resource locate(String location) {
        Resource resource = new DefaultResourceLoader().getResource(location);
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
        contents.add(new RequirementsFile(resource, digest));
        if (resource.isFile()) {
            files.add(resource.getFile().toPath().toAbsolutePath());
        }
    }

    /** Requirements to give pip as arguments. */
    List<String> entries() {
        return entries;
    }

    /** Requirements files that pip can read in place. */
    List<Path> files() {
        return files;
    }

    /** The content of the requirements files that pip cannot read in place. */
    String packagedText() {
        return contents.stream()
                .filter(RequirementsFile::isPackaged)
                .flatMap(file -> file.lines().stream())
                .collect(Collectors.joining("\n"));
    }

    /** The lines of the requirements files that say where packages come from. */
    String indexOptions() {
        return text().lines().filter(INDEX_OPTION.asMatchPredicate()).collect(Collectors.joining("\n"));
    }

    /** Every requirement, from whatever source, without options or passwords. */
    List<String> specifiers() {
        return Stream.concat(entries.stream(), contents.stream().flatMap(file -> file.specifiers().stream()))
                .map(Credentials::withoutUserInfo)
                .toList();
    }

    /** All that the user wrote, credentials included. */
    String text() {
        return Stream.concat(entries.stream(), contents.stream().flatMap(file -> file.lines().stream()))
                .collect(Collectors.joining("\n"));
    }

    /** Changes when the requirements, the files they include or the local packages they name do. */
    String key() {
        return key;
    }
}
