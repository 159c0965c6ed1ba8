package io.github.pyconvert.environment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.pyconvert.environment.PythonEnvironment.Origin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.util.FileSystemUtils;

@ExtendWith(OutputCaptureExtension.class)
class ExistingEnvironmentTests {

    @TempDir
    Path venv;

    private Path packages;

    @BeforeEach
    void copy() throws IOException {
        packages = Fixtures.copyOfBuilt(venv);
    }

    private PythonEnvironment resolve(String... requirements) {
        EnvironmentRequest request =
                new EnvironmentRequest("python", null, List.of(requirements), null, venv.resolve("cache"));
        return Environments.resolve(request, Fixtures.host("PATH", venv + "/bin"));
    }

    @Test
    void configuredEnvironmentThatMeetsTheRequirementsIsUsed() {
        PythonEnvironment environment = resolve(
                "Alpha[good]>=1,<2",
                "absent; python_version < '3'",
                "beta @ https://example.invalid/beta.zip",
                Fixtures.FOLDER + "/requirements.txt");

        assertThat(environment.origin()).isEqualTo(Origin.CONFIGURED);
        assertThat(environment.executable()).isEqualTo(venv.resolve("bin/python"));
        assertThat(environment.jepLibrary()).startsWith(packages);
        assertThat(venv.resolve("cache")).doesNotExist();
    }

    @Test
    void everyUnmetRequirementIsNamedAndNothingIsInstalled() throws IOException {
        List<Path> before = Fixtures.tree(venv);

        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> resolve("alpha[bad]", "beta>=2", "gamma; python_version >= '3'", "./project"))
                .withMessageContainingAll(
                        "absent is not installed (for alpha[bad])",
                        "beta is 1.0, not >=2",
                        "gamma is not installed",
                        "project is neither");
        assertThat(Fixtures.tree(venv)).isEqualTo(before);
    }

    @Test
    void otherJepVersionIsRefused() throws IOException {
        Files.writeString(packages.resolve("jep/version.py"), "__VERSION__ = '4.2.2'");

        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(this::resolve)
                .withMessageEndingWith("has Jep 4.2.2, but 4.3.1 is needed.");
    }

    @Test
    void jepBuiltForAnotherPythonIsRefused() throws IOException {
        Path library = packages.resolve("jep/libjep.so");
        Files.writeString(
                library,
                Files.readString(library, ISO_8859_1).replaceAll("libpython3\\.\\d\\d", "libpython3.99"),
                ISO_8859_1);

        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(this::resolve)
                .withMessageEndingWith("has a Jep that was built for Python 3.99.");
    }

    @Test
    void jepThatSearchesAnotherInstallationIsRefused() throws IOException {
        Path other = Files.createDirectory(venv.resolve("other"));
        Files.createFile(other.resolve("lib" + packages.getParent().getFileName() + ".so"));
        Path library = packages.resolve("jep/libjep.so");
        Files.writeString(library, "\0" + other + "\0" + Files.readString(library, ISO_8859_1), ISO_8859_1);

        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(this::resolve)
                .withMessageContaining("would load " + other);
    }

    @ParameterizedTest
    @ValueSource(strings = {"VIRTUAL_ENV", "CONDA_PREFIX"})
    void activeEnvironmentIsUsedOnlyWhileItFits(String variable, CapturedOutput output) throws IOException {
        Host host = Fixtures.host(variable, venv.toString());
        EnvironmentRequest request = Fixtures.request(Fixtures.CACHE);
        assertThat(Environments.resolve(request, host))
                .extracting(PythonEnvironment::origin, PythonEnvironment::prefix)
                .containsExactly(Origin.ACTIVE, venv);

        FileSystemUtils.deleteRecursively(packages.resolve("jep"));

        assertThat(Environments.resolve(request, host)).isEqualTo(Fixtures.built());
        assertThat(output.getAll())
                .contains("Not using the active environment (" + variable + ")", "does not have Jep");
    }

    @Test
    void pathWithAFalseMarkerIsNotNeeded() throws IOException {
        Path file = Files.writeString(
                venv.resolve("r.txt"),
                "./project;python_version<'3'\n./a-1-py3-none-any.whl ; os_name == 'x'\nalpha\u00a0 # why \\\n");

        assertThat(resolve(file.toString(), "./other[extra]; python_version < '3'")
                        .origin())
                .isEqualTo(Origin.CONFIGURED);
    }

    @Test
    void adviceSuitsAnEnvironmentWithoutPip() throws IOException {
        Supplier<String> advice = () -> catchThrowableOfType(PythonEnvironmentException.class, () -> resolve("gamma"))
                .getAction();
        assertThat(advice.get()).contains("-m ensurepip' and then");

        Files.writeString(venv.resolve("pyvenv.cfg"), "uv = 0.13.15\n", StandardOpenOption.APPEND);
        assertThat(advice.get())
                .contains("'uv pip install --python " + venv + "/bin/python'")
                .doesNotContain("-m pip");

        FileSystemUtils.deleteRecursively(packages.resolve("jep"));
        assertThat(advice.get()).contains("uv pip install", "--reinstall --no-cache jep==4.3.1");
    }
}
