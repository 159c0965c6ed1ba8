package io.github.pyconvert.environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.UrlResource;
import org.springframework.util.FileSystemUtils;

/** Project and lock files, over a folder of tiny wheels in which beta has a newer version than the locked one. */
class ProjectFileTests {

    private static final String PROJECT = """
            [project]
            name = "shop"
            version = "0"
            requires-python = ">=3.10"
            dependencies = ["alpha[good]", "gamma; python_version < '3'"]
            [dependency-groups]
            dev = ["gamma"]
            """;

    private static final String UV_LOCK = """
            version = 1
            revision = 3
            requires-python = ">=3.10"

            [[package]]
            name = "alpha"
            version = "1.0"
            source = { path = "wheels/alpha-1.0-py3-none-any.whl" }
            wheels = [{ filename = "alpha-1.0-py3-none-any.whl", hash = "sha256:ALPHA" }]
            [package.optional-dependencies]
            good = [{ name = "beta" }]

            [[package]]
            name = "beta"
            version = "1.0"
            source = { registry = "wheels" }
            wheels = [{ path = "beta-1.0-py3-none-any.whl" }]

            [[package]]
            name = "gamma"
            version = "1.0"
            source = { registry = "wheels" }
            wheels = [{ path = "gamma-1.0-py3-none-any.whl" }]

            [[package]]
            name = "shop"
            version = "0"
            source = { virtual = "." }
            dependencies = [{ name = "alpha", extra = ["good"] }, { name = "gamma", marker = "os_name == 'none'" }]
            [package.dev-dependencies]
            dev = [{ name = "gamma" }]
            """;

    private static final String PYLOCK = """
            lock-version = "1.0"
            created-by = "a test"
            requires-python = ">=3.10"
            dependency-groups = ["dev"]

            [[packages]]
            name = "alpha"
            version = "1.0"
            wheels = [{ path = "wheels/alpha-1.0-py3-none-any.whl", hashes = { sha256 = "ALPHA" } }]

            [[packages]]
            name = "beta"
            version = "1.0"
            wheels = [{ path = "wheels/beta-1.0-py3-none-any.whl", hashes = { sha256 = "BETA" } }]

            [[packages]]
            name = "gamma"
            version = "1.0"
            marker = "'dev' in dependency_groups"
            wheels = [{ path = "wheels/gamma-1.0-py3-none-any.whl", hashes = { sha256 = "GAMMA" } }]
            """;

    @TempDir
    Path temp;

    private Path folder;
    private Host host;

    @BeforeEach
    void write() throws Exception {
        Fixtures.built();
        folder = temp.resolve("my project");
        Path wheels = folder.resolve("wheels");
        String alpha = Fixtures.sha256(Fixtures.wheel(
                wheels, "alpha", "1.0", "Provides-Extra: good\nRequires-Dist: beta>=1; extra == 'good'\n"));
        String beta = Fixtures.sha256(Fixtures.wheel(wheels, "beta", "1.0", ""));
        Fixtures.wheel(wheels, "beta", "2.0", "");
        String gamma = Fixtures.sha256(Fixtures.wheel(wheels, "gamma", "1.0", ""));
        Files.writeString(folder.resolve("pyproject.toml"), PROJECT);
        Files.writeString(folder.resolve("uv.lock"), UV_LOCK.replace("ALPHA", alpha));
        Files.writeString(
                folder.resolve("pylock.toml"),
                PYLOCK.replace("ALPHA", alpha).replace("BETA", beta).replace("GAMMA", gamma));
        Files.writeString(folder.resolve("offline.txt"), "--no-index\n--find-links " + wheels.toUri());
        host = Fixtures.host("UV_CACHE_DIR", temp + "/uv", "UV_OFFLINE", "1");
        // uv is fetched here, where no file has turned the index off.
        Environments.resolve(
                Fixtures.forWorkers(Fixtures.CACHE, Installer.UV, Fixtures.FOLDER + "/beta-1.0-py3-none-any.whl"),
                host);
    }

    private String file(String name) {
        return folder.resolve(name).toString();
    }

    private void edit(String name, String from, String to) throws IOException {
        Files.writeString(
                folder.resolve(name), Files.readString(folder.resolve(name)).replaceAll(from, to));
    }

    private PythonEnvironment resolve(String... requirements) {
        return Environments.resolve(Fixtures.forWorkers(Fixtures.CACHE, Installer.UV, requirements), host);
    }

    private Requirements read(String name) throws IOException {
        return Requirements.of(Fixtures.forWorkers(temp, Installer.PIP, file(name)))
                .on(Fixtures.basePython());
    }

    private Resource inJar(String name) throws IOException {
        Path jar = temp.resolve("app.jar");
        try (FileSystem zip = FileSystems.newFileSystem(jar, Map.of("create", true))) {
            for (Path path : Fixtures.tree(folder)) {
                Files.copy(path, zip.getPath("python", folder.relativize(path).toString()));
            }
        }
        return new UrlResource("jar:" + jar.toUri() + "!/python/" + name);
    }

    @Test
    void pipInstallsTheDependenciesOfAProjectInAJar() throws IOException {
        EnvironmentRequest request = new EnvironmentRequest(
                null,
                null,
                List.of(file("offline.txt")),
                inJar("pyproject.toml"),
                Fixtures.CACHE,
                false,
                Installer.PIP);

        assertThat(Fixtures.installed(Environments.resolve(request, host)))
                .contains("alpha==1.0", "beta==2.0")
                .anyMatch(name -> name.startsWith("pip=="))
                .noneMatch(name -> name.matches("(gamma|shop)==.*"));
    }

    @Test
    void uvInstallsThemWhenThePropertyAsks() throws IOException {
        assertThat(Fixtures.installed(resolve(file("pyproject.toml"), file("offline.txt"))))
                .containsExactlyInAnyOrder("alpha==1.0", "beta==2.0");
    }

    @ParameterizedTest
    @CsvSource({"uv.lock, false", "uv.lock, true", "pylock.toml, false", "pylock.toml, true"})
    void lockedVersionsAreInstalledWithJep(String name, boolean packaged) throws IOException {
        Resource lock = packaged ? inJar(name) : new FileSystemResource(file(name));
        EnvironmentRequest request = new EnvironmentRequest(null, null, List.of(), lock, Fixtures.CACHE);

        PythonEnvironment environment = Environments.resolve(request, host);

        assertThat(Fixtures.installed(environment)).containsExactlyInAnyOrder("alpha==1.0", "beta==1.0", "jep==4.3.1");
        assertThat(Environments.resolve(request, host)).isEqualTo(environment);
    }

    @ParameterizedTest
    @ValueSource(strings = {"uv.lock", "pylock.toml"})
    void packageWithAnotherHashIsRefused(String name) throws IOException {
        Fixtures.wheel(folder.resolve("wheels"), "alpha", "1.0", "Summary: altered\n");

        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> resolve(file(name)))
                .withMessageContainingAll("Installing " + name + " with uv failed", "Hash mismatch");
    }

    @Test
    void furtherRequirementsAddToALockButCannotChangeIt() throws IOException {
        EnvironmentRequest more = Fixtures.forWorkers(
                Fixtures.CACHE, Installer.PIP, file("uv.lock"), file("offline.txt"), "gamma", "beta");
        assertThat(Fixtures.installed(Environments.resolve(more, host)))
                .contains("alpha==1.0", "beta==1.0", "gamma==1.0");
        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> resolve(file("uv.lock"), file("offline.txt"), "beta>=2"))
                .withMessageContainingAll("beta>=2", "beta==1.0");
        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> resolve(file("uv.lock"), file("pylock.toml")))
                .withMessageEndingWith("Name only one.");
    }

    @Test
    void sourcesOfAProjectAreFollowed() throws IOException {
        Files.writeString(folder.resolve("pyproject.toml"), """
                project = { name = "shop", version = "0", dependencies = ["beta"] }
                tool.uv.sources.beta.path = "wheels/beta-1.0-py3-none-any.whl"
                """);

        assertThat(Fixtures.installed(Environments.resolve(
                        Fixtures.forWorkers(Fixtures.CACHE, Installer.PIP, file("pyproject.toml")), host)))
                .containsExactly("beta==1.0");
    }

    /** With the folder of wheels as the index of both, in which a stranger has our names. */
    private List<String> installedFrom(String name, String text) throws IOException {
        return installedFrom(name, text, Installer.PIP);
    }

    private List<String> installedFrom(String name, String text, Installer installer) throws IOException {
        Path wheels = folder.resolve("wheels");
        Fixtures.wheel(wheels, "shop", "666", "");
        Files.createDirectories(folder.resolve(name).getParent());
        Files.writeString(folder.resolve(name), text);
        Path index = temp.resolve("index");
        FileSystemUtils.copyRecursively(wheels, index);
        Host offline = Fixtures.host(
                "UV_CACHE_DIR",
                temp + "/uv",
                "UV_OFFLINE",
                "1",
                "UV_FIND_LINKS",
                index.toString(),
                "PIP_NO_INDEX",
                "1",
                "PIP_FIND_LINKS",
                index.toString());
        return Fixtures.installed(
                        Environments.resolve(Fixtures.forWorkers(Fixtures.CACHE, installer, file(name)), offline))
                .stream()
                .filter(each -> !each.matches("(pip|setuptools)==.*"))
                .toList();
    }

    @Test
    void aDependencyOnTheProjectItselfStandsForItsExtras() throws IOException {
        assertThat(installedFrom("pyproject.toml", """
                [project]
                name = "Shop"
                version = "0"
                dependencies = ["shop[all]", "shop[never]; os_name == 'none'"]
                optional-dependencies = { all = ["shop[ML, all]"], ml = ["gamma"], never = ["beta"] }
                """)).containsExactly("gamma==1.0");
    }

    @Test
    void anySettingOfUvsThatDecidesWhatIsInstalledIsHonoured() throws IOException {
        String project = "project = { name = 'shop', version = '0', dependencies = ['alpha[good]'] }\n";

        assertThat(installedFrom("pyproject.toml", project + "tool.uv.exclude-dependencies = ['beta']", Installer.UV))
                .containsExactly("alpha==1.0");
        Files.writeString(folder.resolve("uv.toml"), "resolution = 'lowest'");
        assertThat(installedFrom("pyproject.toml", project, Installer.UV))
                .containsExactlyInAnyOrder("alpha==1.0", "beta==1.0");
    }

    @Test
    void uvDoesNotTakePipsPlaceUnaskedSinceItLacksPipsIndex() {
        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> installedFrom(
                        "pyproject.toml", "project.dependencies = ['gamma']\ntool.uv.resolution = 'highest'"))
                .withMessageContaining("[resolution], which pip would not follow");
    }

    @Test
    void theProjectsOwnNameNeverReachesAnIndex() throws IOException {
        Files.writeString(folder.resolve("needs.txt"), "Shop[ml]>=0");
        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> installedFrom("pyproject.toml", """
                        project = { name = "shop", dynamic = ["dependencies"] }
                        tool.setuptools.dynamic.dependencies.file = "needs.txt"
                        """))
                .withMessageContaining("name the project itself");
        Path own = Fixtures.wheel(temp.resolve("own"), "shop", "1.0", "");
        assertThat(installedFrom(
                        "pyproject.toml", "project = { name = 'shop', dependencies = ['shop @ " + own.toUri() + "'] }"))
                .containsExactly("shop==1.0");
    }

    @Test
    void aMemberOfAWorkspaceGoesByItsRoot() throws IOException {
        Files.writeString(folder.resolve("pyproject.toml"), """
                tool.uv.workspace.members = ["apps/*"]
                tool.uv.sources.beta.path = "wheels/beta-1.0-py3-none-any.whl"
                """);

        assertThat(installedFrom(
                        "apps/web/pyproject.toml",
                        "project = { name = 'web', version = '0', dependencies = ['beta'] }"))
                .containsExactly("beta==1.0");
        String key = read("apps/web/pyproject.toml").key();
        Fixtures.wheel(folder.resolve("wheels"), "beta", "1.0", "Summary: changed\n");
        assertThat(read("apps/web/pyproject.toml").key()).isNotEqualTo(key);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            urls = { home = 'x' }       | tool.poetry.dependencies.beta = '*'            | poetry export
            dependencies = ['beta']     | tool.poetry.dependencies.beta.path = '../beta' | poetry export
            dependencies = ['beta']     | tool.poetry.source = [{ name = 'ours' }]       | poetry export
            dependencies = ['beta']     | tool.pdm.source = [{ name = 'ours' }]          | pdm export
            dependencies = []           | tool.pixi.dependencies.beta = '*'              | pixi install
            dependencies = []           | tool.pixi.pypi-dependencies.beta = '*'         | pixi install
            dynamic = ['dependencies']  | tool = { uv.sources.beta.path = 'b', setuptools.dynamic.dependencies.file = 'r' } | uv export
            """)
    void aTableThatWouldBeSkippedIsRefusedWithTheCommand(String project, String tools, String command)
            throws IOException {
        Files.writeString(folder.resolve("pyproject.toml"), "project = { name = 'shop', " + project + " }\n" + tools);
        Files.writeString(folder.resolve("r"), "Beta>=1");

        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> read("pyproject.toml"))
                .withMessageContaining(command);
    }

    @Test
    void anotherToolsTablesAreNoMatterWhereNothingIsInstalled() throws IOException {
        Files.writeString(
                folder.resolve("pyproject.toml"),
                "project = { name = 'shop', dependencies = ['beta'] }\ntool.pixi.dependencies.gamma = '*'");
        EnvironmentRequest existing = new EnvironmentRequest(
                Fixtures.basePython().toString(),
                null,
                List.of(file("pyproject.toml")),
                null,
                temp,
                false,
                Installer.PIP);

        assertThat(Requirements.of(existing).on(Fixtures.basePython()).specifiers())
                .containsExactly("beta");
    }

    @Test
    void uvsSettingsInAFolderAboveCount() throws IOException {
        Files.writeString(folder.resolve("uv.toml"), "no-index = true\nfind-links = ['wheels']");

        assertThat(installedFrom(
                        "apps/web/pyproject.toml",
                        "project = { name = 'web', version = '0', dependencies = ['beta'] }"))
                .containsExactly("beta==2.0");
    }

    @Test
    void tablesForDevelopmentLeaveAProjectToPip() throws IOException {
        Files.writeString(folder.resolve("pyproject.toml"), """
                project = { name = "shop", dependencies = ["beta"] }
                tool.uv = { package = false, link-mode = "copy", dev-dependencies = ["gamma"], sources.gamma.path = "gamma" }
                tool.pixi.pypi-dependencies.shop.path = "."
                tool.poetry = { dependencies.python = "^3.10", group.dev.dependencies.gamma = "*" }
                """);

        assertThat(read("pyproject.toml").forUv()).isNull();
        assertThat(read("pyproject.toml").specifiers()).containsExactly("beta");
    }

    @ParameterizedTest
    @ValueSource(strings = {"uv.lock", "pylock.toml"})
    void existingEnvironmentIsHeldToTheLock(String name) throws IOException {
        PythonEnvironment built = Fixtures.built();
        EnvironmentRequest request =
                new EnvironmentRequest(built.executable().toString(), null, List.of(file(name)), null, temp);
        assertThat(Environments.resolve(request, host).prefix()).isEqualTo(built.prefix());

        edit(name, "version = \"1.0\"\n(?!created)", "version = \"1.1\"\n");

        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> Environments.resolve(request, host))
                .withMessageEndingWith("alpha is 1.0, not ==1.1; beta is 1.0, not ==1.1.");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pyproject.toml", "uv.lock", "pylock.toml"})
    void keyFollowsMeaningAndNotSpelling(String name) throws IOException {
        String key = read(name).key();
        Path file = folder.resolve(name);
        String text = Files.readString(file);

        Files.writeString(file, "\uFEFF# a comment\r\n" + text.replace("\n", "\r\n"));
        assertThat(read(name).key()).isEqualTo(key);
        Files.writeString(file, text.replace("alpha", "delta"));
        assertThat(read(name).key()).isNotEqualTo(key);
    }

    @Test
    void dynamicDependenciesComeFromTheirFile() throws IOException {
        Files.writeString(folder.resolve("pyproject.toml"), """
                project = { name = "shop", dynamic = ["dependencies"] }
                tool.setuptools.dynamic.dependencies.file = ["my needs.txt"]
                tool.uv.sources.gamma.path = "only/for/development"
                """);
        Files.writeString(folder.resolve("my needs.txt"), "beta<2");

        assertThat(read("pyproject.toml").specifiers()).containsExactly("beta<2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pyproject.toml", "uv.lock", "pylock.toml"})
    void requiresPythonRulesAnInterpreterOut(String name) throws IOException {
        edit(name, ">=3.10", ">=3.10,<3.10");

        assertThatExceptionOfType(UnsuitablePythonException.class)
                .isThrownBy(() -> read(name))
                .withMessageContaining("does not meet requires-python = \">=3.10,<3.10\"");
    }

    @Test
    void requiresPythonLeadsToTheNextInterpreter() throws IOException {
        Files.writeString(folder.resolve("pyproject.toml"), "project = { name = 'shop', requires-python = '<3.99' }");
        Files.writeString(
                temp.resolve("sitecustomize.py"), "import platform\nplatform.python_version = lambda: '3.99.0'");
        Fixtures.script(
                temp.resolve("first/python3"), "PYTHONPATH='" + temp + "' exec '" + Fixtures.basePython() + "' \"$@\"");
        Fixtures.script(temp.resolve("second/python3"), "exec '" + Fixtures.basePython() + "' \"$@\"");
        EnvironmentRequest request = Fixtures.forWorkers(temp.resolve("cache"), Installer.PIP, file("pyproject.toml"));

        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> Environments.resolve(request, Fixtures.host("PATH", temp + "/first")))
                .withMessageContaining("requires-python");
        assertThat(Environments.resolve(request, Fixtures.host("PATH", temp + "/first:" + temp + "/second"))
                        .version())
                .isEqualTo(Fixtures.built().version());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            pyproject.toml | [project                                  | is not a valid pyproject.toml
            pyproject.toml | tool.ruff.line-length = 80                | has no [project] table
            pyproject.toml | tool.poetry.dependencies.beta = '*'       | poetry export
            pyproject.toml | project = {name='a', dependencies=['a[x]']} | its own extra 'x'
            pyproject.toml | project.dynamic = ['dependencies']        | has dynamic dependencies
            pyproject.toml | project.dependencies = 'beta'             | not an array
            pyproject.toml | project.dependencies = ['--pre']          | has the invalid dependency '--pre'
            pyproject.toml | project.requires-python = '3.10'          | Invalid specifier
            pylock.toml    | lock-version = '2.0'                      | only 1 is known
            uv.lock        | revision = 3                              | lacks the key 'version'
            """)
    void unusableFileIsRefusedWithTheReason(String name, String text, String reason) throws IOException {
        Files.writeString(folder.resolve(name), text);

        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> read(name))
                .withMessageContainingAll(name, reason);
    }
}
