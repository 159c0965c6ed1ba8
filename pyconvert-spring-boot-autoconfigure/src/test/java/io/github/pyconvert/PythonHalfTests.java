package io.github.pyconvert;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.testing.TestPython;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keeps the two halves of the library in step. */
class PythonHalfTests {

    private static final Path SOURCES = Path.of("src/main/java/io/github/pyconvert");
    private static final Pattern MODULE = Pattern.compile("(?<=\"|from )_pyconvert[\\w.]*");
    private static final Pattern NAME =
            Pattern.compile("\"_pyconvert[\\w.]*:([\\w.]+)\"|\\bPY\\s+\\+\\s+(?:\"([\\w.]+)\")?");

    /** The sources that name anything in the Python half. */
    private static Map<Path, String> sources() throws IOException {
        Map<Path, String> sources = new TreeMap<>();
        try (Stream<Path> files = Files.walk(SOURCES)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                sources.put(SOURCES.relativize(file), Files.readString(file));
            }
        }
        sources.values().removeIf(text -> modules(text).isEmpty());
        assertThat(sources).isNotEmpty();
        return sources;
    }

    private static List<String> modules(String source) {
        return MODULE.matcher(source)
                .results()
                .map(MatchResult::group)
                .distinct()
                .toList();
    }

    @Test
    void oneClassNamesOneModuleInThePackageOfTheSameName() throws IOException {
        Map<Path, String> sources = sources();

        assertThat(sources.values().stream().flatMap(text -> modules(text).stream()))
                .doesNotHaveDuplicates();
        sources.forEach((file, text) -> assertThat(modules(text))
                .as("%s", file)
                .singleElement()
                .asString()
                .startsWith(
                        file.getParent() == null
                                ? "_pyconvert."
                                : "_pyconvert."
                                        + file.getParent()
                                                .toString()
                                                .replace(File.separator, ".")
                                                .replace(".internal", "")));
    }

    @Test
    void everyNameResolves() throws IOException {
        Py load = TestPython.python().importModule("pkgutil").attr("resolve_name");

        sources()
                .forEach((file, text) -> NAME.matcher(text).results().forEach(found -> {
                    String name = found.group(1) != null ? found.group(1) : found.group(2);
                    assertThat(name).as("A name in %s is not a literal", file).isNotNull();
                    assertThat(load.call(modules(text).get(0) + ":" + name).hasAttr("__call__"))
                            .as("%s in %s", name, file)
                            .isTrue();
                }));
    }

    @Test
    void noModulesImportEachOther() {
        assertThat(TestPython.python()
                        .importModule("import_graph")
                        .attr("in_order")
                        .call("_pyconvert")
                        .to(String[].class))
                .containsSubsequence("_pyconvert.runtime.handles", "_pyconvert.transfer.batches");
    }
}
