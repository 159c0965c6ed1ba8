package io.github.pyconvert.generator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Python;
import io.github.pyconvert.testing.EmbeddedOnly;
import io.github.pyconvert.testing.Exhaustive;
import io.github.pyconvert.testing.TestPython;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.util.FileSystemUtils;

class GeneratorTests {

    private static final String MODULES = "catalogue,stubbed";

    @TempDir
    static Path shared;

    static Generated generated;

    @TempDir
    Path folder;

    @BeforeAll
    static void generate() {
        generated = Generated.from(shared, MODULES);
    }

    private Generated copy() throws IOException {
        FileSystemUtils.copyRecursively(shared.resolve("src"), folder.resolve("src"));
        return new Generated(folder, "");
    }

    private ApplicationContextRunner checking() {
        return TestPython.runner(Generated.properties(folder, MODULES).toArray(String[]::new))
                .withPropertyValues("pyconvert.generate.check=true");
    }

    @Test
    void theSourcesCompileCleanlyPassTheContractCheckAndWork() throws Exception {
        generated.run("UsesCatalogue");
    }

    @Test
    void theyFollowAllAndStubsAndKeepTheDocstrings() {
        assertThat(generated.file("Catalogue"))
                .content()
                .doesNotContain("unlisted")
                .contains("ends a comment *&#47; and &#92;u000a");
        assertThat(generated.file("Item")).content().contains("/** One line of an order. */");
        assertThat(generated.file("Stubbed"))
                .content()
                .doesNotContain("absent")
                .contains("Point shifted(Point point, long by)");
    }

    @Test
    void theSummaryListsWhatHasNoUsableHint() {
        assertThat(generated
                        .report()
                        .lines()
                        .filter(line -> line.startsWith("    "))
                        .map(String::strip))
                .containsExactly(
                        "catalogue.moment: when",
                        "catalogue.mystery: value, the result",
                        "catalogue.unhinted: value, the result",
                        "stubbed.narrower: a, the result");
    }

    /** The check makes the sources anew, in another JVM and with another seed for Python's hashes. */
    @Test
    void aCheckPassesUntilTheSourcesAreStale() throws IOException {
        Generated copy = copy();
        Files.writeString(copy.file("Dog"), Files.readString(copy.file("Dog")).replace("\n", "\r\n"));
        checking().run(context -> {
            assertThat(context).hasNotFailed();
            assertThat(context.getBean(Python.class).importModule("catalogue").hasAttr("Path"))
                    .isFalse();
        });
        Files.copy(copy.file("Cat"), copy.file("Mouse"));
        Files.delete(copy.file("Cat"));
        Files.writeString(copy.file("Item"), Files.readString(copy.file("Item")).replace("long count", "int count"));
        checking()
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll(
                                "Cat.java is missing", "Item.java differs", "Mouse.java is no longer needed"));
        assertThat(copy.file("Cat")).doesNotExist();
    }

    @Test
    @EmbeddedOnly
    void itReplacesOnlyItsOwnFiles() throws IOException {
        Generated copy = copy();
        Files.copy(copy.file("Cat"), copy.file("Mouse"));
        Files.writeString(copy.file("Mine"), "class Mine {}");
        Files.writeString(copy.file("Dog"), "record Dog() {}");
        assertThatThrownBy(() -> Generated.from(folder, MODULES))
                .hasMessageContainingAll("Nothing was generated", "Dog.java");
        assertThat(copy.file("Dog")).hasContent("record Dog() {}");
        assertThat(copy.file("Mouse")).exists();

        Files.delete(copy.file("Dog"));
        assertThat(Generated.from(folder, MODULES).report()).contains("1 written", "1 old ones deleted");
        assertThat(copy.file("Dog")).hasSameTextualContentAs(generated.file("Dog"));
        assertThat(copy.file("Mine")).hasContent("class Mine {}");
    }

    @Test
    void badSettingsAreExplained() {
        checking()
                .withPropertyValues("pyconvert.generate.package=com.new")
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("name of a Java package"));
        checking()
                .withPropertyValues("pyconvert.generate.modules=nowhere")
                .run(context -> assertThat(context).getFailure().hasMessageContaining("No module named 'nowhere'"));
    }

    @Test
    void aLibraryWithStubsDoesItsFirstTask() throws Exception {
        Generated.from(folder, "phonenumbers").run("UsesPhonenumbers");
    }

    @Exhaustive
    @ParameterizedTest
    @CsvSource({
        "pypdf, UsesPypdf",
        "bs4, UsesBeautifulSoup",
        "sqlglot, UsesSqlglot",
        "dateparser, UsesDateparser",
        "PIL.Image, UsesPillow"
    })
    void otherLibrariesDoTheirFirstTasks(String module, String program) throws Exception {
        Generated.from(folder, module).run(program);
    }
}
