package io.github.pyconvert.environment;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;

/** A pip requirements file, with the files that it includes. */
final class RequirementsFile {

    private static final Set<String> INDEX_OPTIONS =
            Set.of("--index-url", "--pypi-url", "--extra-index-url", "--no-index", "--find-links", "--trusted-host");
    private static final int DEEPEST = 20;

    private final List<String> lines = new ArrayList<>();
    private final List<String> specifiers = new ArrayList<>();
    private final List<String> indexOptions = new ArrayList<>();
    private final @Nullable Path inPlace;
    private final Path folder;
    private final Host host;
    private final Digest key;

    private RequirementsFile(Resource resource, boolean inPlace, Host host, Digest key) throws IOException {
        this.inPlace = inPlace ? resource.getFile().toPath().toAbsolutePath() : null;
        this.folder = folderOf(resource);
        this.host = host;
        this.key = key;
    }

    /** Reads the file, and adds to the key whatever decides what pip will install. */
    static RequirementsFile read(Resource resource, Host host, Digest key) throws IOException {
        RequirementsFile file = new RequirementsFile(resource, resource.isFile(), host, key);
        file.add(resource, TextFiles.read(resource), false, 0);
        return file;
    }

    /** The same for lines that were taken from a file of another format. */
    static RequirementsFile derived(Resource origin, String text, Host host, Digest key) throws IOException {
        RequirementsFile file = new RequirementsFile(origin, false, host, key);
        file.add(origin, text, false, 0);
        return file;
    }

    /** The folder of a file on disk, and for any other the working directory. */
    static Path folderOf(Resource resource) throws IOException {
        return resource.isFile()
                ? resource.getFile().getAbsoluteFile().getParentFile().toPath()
                : Path.of("").toAbsolutePath();
    }

    /** The file, if pip can read it where it is. */
    @Nullable
    Path inPlace() {
        return inPlace;
    }

    /** The logical lines, with included files in place. */
    List<String> lines() {
        return lines;
    }

    /** The requirements, without options and constraints. */
    List<String> specifiers() {
        return specifiers;
    }

    /** The options that say where packages come from, one to a line. */
    List<String> indexOptions() {
        return indexOptions;
    }

    private void add(Resource resource, String text, boolean constraints, int depth) throws IOException {
        if (depth > DEEPEST) {
            throw new IOException(resource.getDescription() + " includes itself.");
        }
        for (PipLine line : PipLine.of(text, host)) {
            key.add(line.identity());
            List<PipLine.Option> options = line.options();
            PipLine.Option editable = first(options, "--editable");
            PipLine.Option include = first(options, "--requirement", "--constraint");
            if (!line.requirement().isEmpty() || editable != null) {
                if (!constraints) {
                    addRequirement(editable == null ? line.requirement() : editable.value(), editable != null);
                }
            } else if (include == null) {
                addIndexOptions(resource, options);
            } else if (!include.value().matches("(?i)https?:.*")) {
                include(resource, include, depth);
                continue;
            }
            lines.add(line.text());
        }
    }

    private static PipLine.@Nullable Option first(List<PipLine.Option> options, String... names) {
        return Stream.of(names)
                .flatMap(name -> options.stream().filter(option -> option.name().equals(name)))
                .findFirst()
                .orElse(null);
    }

    private void include(Resource resource, PipLine.Option option, int depth) throws IOException {
        boolean constraints = option.name().equals("--constraint");
        if (constraints && inPlace == null) {
            throw new IOException(resource.getDescription() + " names a constraints file, which works only on disk.");
        }
        Resource included = option.value().startsWith("file:")
                ? new DefaultResourceLoader().getResource(option.value())
                : sibling(resource, option.value());
        add(included, TextFiles.read(included), constraints, depth + 1);
        key.add("end of file");
    }

    private static Resource sibling(Resource resource, String name) throws IOException {
        return resource.isFile()
                ? new FileSystemResource(folderOf(resource).resolve(name))
                : resource.createRelative(name);
    }

    private void addIndexOptions(Resource resource, List<PipLine.Option> options) throws IOException {
        for (PipLine.Option option : options) {
            File beside = new File(folderOf(resource).toFile(), option.value());
            if (option.name().equals("--find-links") && beside.exists()) {
                indexOptions.add(new PipLine.Option(option.name(), option.spelling(), beside.getPath()).line());
            } else if (INDEX_OPTIONS.contains(option.name())) {
                indexOptions.add(option.line());
            }
        }
    }

    private void addRequirement(String requirement, boolean editable) throws IOException {
        LocalPackage local = LocalPackage.parse(requirement, folder);
        if (local != null) {
            local.addTo(key, editable);
        }
        specifiers.add(local == null || requirement.contains("file:") ? requirement : local.absolute());
    }
}
