package io.github.pyconvert.environment;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;

/** A pip requirements file, with the files that it includes. */
final class RequirementsFile {

    private static final Pattern INCLUDE =
            Pattern.compile("(-r|--requirement|-c|--constraint)[\\s=]*[\"']?(.+?)[\"']?");

    private static final Pattern EDITABLE = Pattern.compile("(?:-e|--editable)[\\s=]*(.+)");

    private static final int DEEPEST = 20;

    private final List<String> lines = new ArrayList<>();

    private final List<String> specifiers = new ArrayList<>();

    private final boolean packaged;

    private final Path folder;

    /** Reads the file, and adds to the key whatever decides what pip will install. */
    RequirementsFile(Resource resource, Digest key) throws IOException {
        packaged = !resource.isFile();
        folder = packaged
                ? Path.of("").toAbsolutePath()
                : resource.getFile().getAbsoluteFile().getParentFile().toPath();
        read(resource, false, 0, key);
    }

    boolean isPackaged() {
        return packaged;
    }

    /** The logical lines, with included files in place. */
    List<String> lines() {
        return lines;
    }

    /** The requirements, without options and constraints. */
    List<String> specifiers() {
        return specifiers;
    }

    private void read(Resource resource, boolean constraints, int depth, Digest key) throws IOException {
        if (!resource.exists()) {
            throw new IOException(resource.getDescription() + " does not exist.");
        }
        if (depth > DEEPEST) {
            throw new IOException(resource.getDescription() + " includes itself.");
        }
        for (String line : logicalLines(resource.getContentAsByteArray())) {
            key.add(Credentials.withoutUserInfo(line));
            Matcher include = INCLUDE.matcher(line);
            if (include.matches()
                    && !include.group(2).contains("://")
                    && !include.group(2).contains("${")) {
                boolean constraint = include.group(1).contains("-c");
                if (constraint && packaged) {
                    throw new IOException(
                            resource.getDescription() + " names a constraints file, which works only on disk.");
                }
                read(sibling(resource, include.group(2)), constraint, depth + 1, key);
                key.add("end of file");
            } else {
                lines.add(line);
                if (!constraints) {
                    addRequirement(line, key);
                }
            }
        }
    }

    private Resource sibling(Resource resource, String name) throws IOException {
        return packaged
                ? resource.createRelative(name)
                : new FileSystemResource(resource.getFile().toPath().resolveSibling(name));
    }

    private void addRequirement(String line, Digest key) throws IOException {
        Matcher editable = EDITABLE.matcher(line);
        String requirement = (editable.matches() ? editable.group(1) : line).split("\\s+--", 2)[0];
        if (requirement.startsWith("-")) {
            return;
        }
        LocalPackage local = LocalPackage.parse(requirement, folder);
        if (local != null) {
            local.addTo(key, editable.matches());
        }
        specifiers.add(local == null || requirement.contains("file:") ? requirement : local.absolute());
    }

    private static List<String> logicalLines(byte[] content) {
        // PowerShell's "pip freeze > requirements.txt" writes UTF-16 with a byte order mark.
        boolean wide = content.length > 1 && (content[0] == (byte) 0xFF || content[0] == (byte) 0xFE);
        return new String(content, wide ? UTF_16 : UTF_8)
                .replace("\uFEFF", "")
                .replaceAll("(?m)(^|[ \\t])#.*", "")
                .replaceAll("\\\\\\R", "")
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .toList();
    }
}
