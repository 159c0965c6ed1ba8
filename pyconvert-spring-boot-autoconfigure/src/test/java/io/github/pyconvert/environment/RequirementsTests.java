package io.github.pyconvert.environment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.github.pyconvert.testing.TestPython;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.FileSystemResource;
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

    @ParameterizedTest
    @CsvSource({
        "Pipfile, pipenv requirements",
        "app/Pipfile.lock, pipenv requirements",
        "classpath:poetry.lock, poetry export",
        "pdm.lock, pdm export",
        "pixi.toml, pixi install",
        "environment.yml, conda env create",
        "environment.yaml, conda env create",
        "file:conda-gpu.yaml, conda env create",
        "setup.py, uv pip compile"
    })
    void anotherToolsFileIsRefusedWithItsCommand(String entry, String command) {
        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> of(entry))
                .satisfies(failure -> assertThat(failure.getAction()).contains(command));
    }

    @ParameterizedTest
    @ValueSource(strings = {"requirements.in", "REQUIREMENTS.TXT", "requirements.lock", "requirements-prod.pip"})
    void aFileInPipsFormatIsReadOrMissedButNeverAPackage(String name) throws IOException {
        assertThat(of(Files.writeString(temp.resolve(name), "six").toString()).specifiers())
                .containsExactly("six");
        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> of(name))
                .withMessageContaining(name);
    }

    @Test
    void aPackageMayBeNamedLikeAFile() {
        assertThat(of("ruamel.yaml", "web.py", "pipfile").entries())
                .containsExactly("pipfile", "ruamel.yaml", "web.py");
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

    private String keyWith(Path file, String... variables) {
        EnvironmentRequest request = new EnvironmentRequest(null, null, List.of(file.toString()), null, temp);
        return Requirements.of(request, Fixtures.host(variables)).key();
    }

    @Test
    void keyFollowsVariablesUnlessTheyHoldPasswords() throws IOException {
        Path file = Files.writeString(temp.resolve("r.txt"), "-i https://me:${WORD}@example.invalid\nsix==${SIX}");

        assertThat(keyWith(file, "SIX", "1.16", "WORD", "a/b"))
                .isEqualTo(keyWith(file, "SIX", "1.16"))
                .isNotEqualTo(keyWith(file, "SIX", "1.17", "WORD", "a/b"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"shop/target/rates.csv", "shop/build/steps.py", "shop/.schema", "target/__init__.py"})
    void keyFollowsSourcesWhoseNamesLookGenerated(String name) throws IOException {
        Path source = temp.resolve("project").resolve(name);
        Files.createDirectories(source.getParent());
        Files.writeString(source, "one");
        String before = of(temp + "/project").key();

        Files.writeString(source, "two");

        assertThat(of(temp + "/project").key()).isNotEqualTo(before);
    }

    @Test
    void onlyIndexOptionsOfALineAreKeptForJep() throws IOException {
        Path wheels = Files.createDirectories(temp.resolve("more/my wheels"));
        Files.writeString(temp.resolve("more/s.txt"), "--pre --no-index --require-hashes -f 'my wheels'");
        Path file = Files.writeString(temp.resolve("r.txt"), "-r more/s.txt");

        assertThat(of(file.toString()).indexOptions()).isEqualTo("--no-index\n-f '" + wheels + "'");
    }

    @Test
    void filesAreReadAsPipReadsThem() throws IOException {
        Files.writeString(temp.resolve("my other.txt"), "other");
        Files.writeString(temp.resolve("limits.txt"), "limited<2\n-r 'my other.txt'");
        List<byte[]> contents = new ArrayList<>();
        Stream.of(
                        "\u00a0a==1\u00a0\nb\u00a0# no-break spaces",
                        "a==1 \\",
                        "a # ends in \\\nb\nc",
                        "# ends in \\\nb",
                        "a\\\n# comment\nb>\\\n=1",
                        "a\rb\r\nc\fd\u2028e",
                        "--pre -r 'my other.txt' --no-index\na",
                        "--requirem=my\\ other.txt",
                        "-r\"my other.txt\"",
                        "-c limits.txt",
                        "a==${SET}\nb==${UNSET}\n-r '${NAME} other.txt'",
                        "a ; os_name == 'nt' --hash=sha256:00 --hash sha256:11",
                        "--no-binary a -e git+https://example.invalid/a.git#egg=a")
                .forEach(text -> contents.add(("\uFEFF" + text).getBytes(UTF_8)));
        Stream.of("UTF-16LE", "UTF-16BE", "UTF-32BE")
                .forEach(name -> contents.add("\uFEFFa\r\nb".getBytes(Charset.forName(name))));
        contents.add("# coding: latin-1\na\u00a0".getBytes(ISO_8859_1));
        Host host = Fixtures.host("SET", "1", "NAME", "my");
        List<String> ours = new ArrayList<>();
        for (byte[] content : contents) {
            Path file = Files.write(temp.resolve(ours.size() + ".txt"), content);
            ours.add(String.join(
                    "|",
                    RequirementsFile.read(new FileSystemResource(file), host, new Digest())
                            .specifiers()));
        }

        String pips = Fixtures.output(Fixtures.built(), host, """
            from pip._internal.req.req_file import parse_requirements
            for n in range(%d):
                lines = parse_requirements(f'%s/{n}.txt', None)
                print('|'.join(line.requirement.strip() for line in lines if not line.constraint))
            """.formatted(contents.size(), temp));

        assertThat(ours).containsExactlyElementsOf(pips.lines().toList());
    }

    @Test
    void plainLocationIsAFileOrElseAResource() throws IOException {
        Path file = Files.writeString(temp.resolve("r.txt"), "no-such-package");

        assertThat(Environments.requirementsFile("test-requirements.txt", new DefaultResourceLoader()))
                .isInstanceOf(ClassPathResource.class);
        TestPython.runner(
                        "pyconvert.processes=1",
                        "pyconvert.python.executable=" + Fixtures.built().executable(),
                        "pyconvert.python.requirements=",
                        "pyconvert.python.requirements-file=" + file)
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageEndingWith("no-such-package is not installed."));
    }

    @Test
    void requirementsFileIsAResourceBeforeItIsAFile() throws IOException {
        // The working folder has a file of this name too, which is no list of requirements.
        Files.writeString(temp.resolve("pom.xml"), "no-such-package");

        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {temp.toUri().toURL()}, getClass().getClassLoader())) {
            TestPython.runner(
                            "pyconvert.processes=1",
                            "pyconvert.python.executable=" + Fixtures.built().executable(),
                            "pyconvert.python.requirements=",
                            "pyconvert.python.requirements-file=pom.xml")
                    .withClassLoader(loader)
                    .run(context -> assertThat(context)
                            .getFailure()
                            .rootCause()
                            .hasMessageEndingWith("no-such-package is not installed."));
        }
    }
}
