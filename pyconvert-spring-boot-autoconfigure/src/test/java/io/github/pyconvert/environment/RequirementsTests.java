package io.github.pyconvert.environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.UrlResource;

class RequirementsTests {

    @TempDir
    Path temp;

    private Requirements of(String... entries) {
        return Requirements.of(new EnvironmentRequest(null, null, List.of(entries), null, temp));
    }

    @ParameterizedTest
    @ValueSource(strings = {"--target=/elsewhere", " -e .", "numpy\n--pre"})
    void optionsAreRefused(String entry) {
        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> of(entry))
                .withMessageContaining("not a single requirement");
    }

    @Test
    void valuesSplitAtCommasAreRejoined() {
        assertThat(of("numpy>=2", "<3", "pandas[excel", "xml]", "six").entries())
                .containsExactly("numpy>=2,<3", "pandas[excel,xml]", "six");
    }

    @Test
    void keyFollowsVersionsButNotOrderOrPasswords() {
        assertThat(of("a", "b @ https://u:one@example.invalid/b.zip").key())
                .isEqualTo(of("b @ https://u:two@example.invalid/b.zip", "a").key())
                .isNotEqualTo(
                        of("a==1", "b @ https://u:one@example.invalid/b.zip").key());
    }

    @ParameterizedTest
    @ValueSource(strings = {"nested.txt", "constraints.txt", "project/code.py"})
    void keyFollowsWhatAFileRefersTo(String changed) throws IOException {
        Path file = Files.writeString(temp.resolve("requirements.txt"), "-r nested.txt\n-c constraints.txt\n./project");
        Files.createDirectory(temp.resolve("project"));
        for (String name : List.of("nested.txt", "constraints.txt", "project/code.py")) {
            Files.writeString(temp.resolve(name), "one");
        }
        String before = of(file.toString()).key();
        Files.createDirectory(temp.resolve("project/build"));
        Files.writeString(temp.resolve("project/build/code.py"), "left by pip");
        assertThat(of("file:" + file).key()).isEqualTo(before);

        Files.writeString(temp.resolve(changed), "two");

        assertThat(of(file.toString()).key()).isNotEqualTo(before);
    }

    @Test
    void specifiersLeaveOutCommentsOptionsAndHashes() throws IOException {
        Path file = Files.writeString(
                temp.resolve("r.txt"), "# top\n--pre\na==1 \\\n  --hash=sha256:00 # why\nb; os_name == 'nt'\n");

        assertThat(of(file.toString()).specifiers()).containsExactly("a==1", "b; os_name == 'nt'");
    }

    @Test
    void indexOptionsAreKeptForJep() throws IOException {
        Path file = Files.writeString(temp.resolve("r.txt"), "--no-index\n--require-hashes\n-f wheels\na");

        assertThat(of(file.toString()).indexOptions()).isEqualTo("--no-index\n-f wheels");
    }

    @Test
    void fileInAJarIsFlattened() throws IOException {
        Path jar = Fixtures.jar(temp.resolve("app.jar"), Map.of("r.txt", "a\n-r more/s.txt", "more/s.txt", "b"));
        Resource file = new UrlResource("jar:" + jar.toUri() + "!/r.txt");

        assertThat(Requirements.of(new EnvironmentRequest(null, null, List.of(), file, temp))
                        .packagedText())
                .isEqualTo("a\nb");
    }

    @Test
    void missingAndCircularFilesAreRefused() throws IOException {
        Path loop = Files.writeString(temp.resolve("loop.txt"), "-r loop.txt");

        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> of(loop.toString()))
                .withMessageEndingWith("includes itself.");
        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> of("classpath:none.txt"))
                .withMessageEndingWith("class path resource [none.txt] does not exist.");
    }
}
