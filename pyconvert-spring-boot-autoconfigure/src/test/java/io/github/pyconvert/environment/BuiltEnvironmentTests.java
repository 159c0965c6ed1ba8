package io.github.pyconvert.environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.sun.net.httpserver.HttpServer;
import io.github.pyconvert.environment.PythonEnvironment.Origin;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class BuiltEnvironmentTests {

    @TempDir
    Path temp;

    private PythonEnvironment built;

    @BeforeEach
    void build() throws IOException {
        built = Fixtures.built();
    }

    @Test
    void holdsJepAndTheRequirements() throws IOException {
        assertThat(built.origin()).isEqualTo(Origin.BUILT);
        assertThat(built.executable()).isEqualTo(built.prefix().resolve("bin/python"));
        assertThat(built.jepLibrary()).startsWith(Fixtures.CACHE).isRegularFile();
        assertThat(built.libpython().getFileName().toString())
                .startsWith("libpython3")
                .contains(".so");
        assertThat(Fixtures.FOLDER.resolve("elsewhere")).doesNotExist();
        assertThat(Files.getPosixFilePermissions(Fixtures.CACHE))
                .isEqualTo(PosixFilePermissions.fromString("rwx------"));
        assertThat(built.jepLibrary().getParent().resolveSibling("alpha/__pycache__"))
                .isNotEmptyDirectory();
        Fixtures.run(built.executable().toString(), "-c", "import alpha, beta");
    }

    @Test
    void warmStartRunsOneChildAndNeedsNoBuildToolsOrWrites() throws IOException {
        Path starts = temp.resolve("starts");
        Files.writeString(
                temp.resolve("sitecustomize.py"),
                "print('noise', end='')\nwith open('" + starts + "', 'a') as f: f.write('x')");
        Fixtures.script(temp.resolve("shims/python3"), "exit 1");
        Files.createSymbolicLink(
                Files.createDirectories(temp.resolve("versions/chosen/bin")).resolve("python3"), Fixtures.basePython());
        Host host = Fixtures.host("PATH", temp + "/shims", "PYENV_VERSION", "chosen", "PYTHONPATH", temp.toString());
        Files.deleteIfExists(built.prefix().resolveSibling("lock"));
        List<Path> before = Fixtures.tree(Fixtures.CACHE);

        Host jre = new Host(host.variables(), host.osName(), temp, temp);
        assertThat(Environments.resolve(Fixtures.request(Fixtures.CACHE), jre)).isEqualTo(built);

        assertThat(starts).hasContent("x");
        assertThat(Fixtures.tree(Fixtures.CACHE)).isEqualTo(before);
    }

    @Test
    void passesOverABrokenPythonAndSeesThroughAWrapper() throws IOException {
        Fixtures.script(temp.resolve("first/python3"), "exit 1");
        Fixtures.script(temp.resolve("second/python"), "exec '" + Fixtures.basePython() + "' \"$@\"");
        Host host = Fixtures.host("PATH", temp + "/first:" + temp + "/second");

        assertThat(Environments.resolve(Fixtures.request(Fixtures.CACHE), host)).isEqualTo(built);
    }

    @ParameterizedTest
    @ValueSource(strings = {"alpha/__init__.py", "jep/libjep.so"})
    void damageLeadsToABuild(String name, CapturedOutput output) throws IOException {
        Path file = built.jepLibrary().getParent().resolveSibling(name);
        Path saved = Files.move(file, temp.resolve("saved"));
        // Without its compiled Jep, the build stops at once for want of a compiler.
        Path jep = Files.move(Fixtures.CACHE.resolve(JepWheel.FOLDER), Fixtures.FOLDER.resolve("hidden"));
        try {
            Files.writeString(file, "damaged");
            assertThatExceptionOfType(PythonEnvironmentException.class)
                    .isThrownBy(() ->
                            Environments.resolve(Fixtures.request(Fixtures.CACHE), Fixtures.host("CC", "no-such-cc")))
                    .withMessageContaining("to build Jep");
            assertThat(output.getAll()).contains(file + " is missing or has changed");
        } finally {
            Files.move(saved, file, StandardCopyOption.REPLACE_EXISTING);
            Files.move(jep, Fixtures.CACHE.resolve(JepWheel.FOLDER));
        }
    }

    @Test
    void failedInstallShowsPipsReasonWithoutCredentialsAndLeavesNoVenv(CapturedOutput output) throws IOException {
        HttpServer empty = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        empty.start();
        try {
            String requirement = "gamma @ http://me:s3cr3t-word@localhost:"
                    + empty.getAddress().getPort() + "/gamma-1.0-py3-none-any.whl?token=s3cr3t-token";
            EnvironmentRequest request = Fixtures.forWorkers(temp, Installer.PIP, requirement);
            StringWriter trace = new StringWriter();

            assertThatExceptionOfType(PythonEnvironmentException.class)
                    .isThrownBy(() -> Environments.resolve(request, Fixtures.host("no_proxy", "localhost")))
                    .withMessageContainingAll("with pip failed", "404", "token=****")
                    .satisfies(ex -> ex.printStackTrace(new PrintWriter(trace)));

            assertThat(trace + output.getAll() + request)
                    .contains("Collecting gamma")
                    .doesNotContain("s3cr3t");
            assertThat(Fixtures.tree(temp))
                    .filteredOn(Files::isRegularFile)
                    .singleElement()
                    .matches(path -> path.endsWith("lock"));
        } finally {
            empty.stop(0);
        }
    }

    @Test
    void changedRequirementsNeedNoCompilerOrJdkEvenWhereHashesAreDemanded(CapturedOutput output) throws Exception {
        Path wheel = Fixtures.wheel(temp, "gamma", "2.0", "");
        Path file = Files.writeString(
                temp.resolve("r.txt"),
                "--no-index --require-hashes -f .\ngamma==${GAMMA} --hash=sha256:" + Fixtures.sha256(wheel));
        Host host = Fixtures.host("CC", "no-such-cc", "GAMMA", "2.0", "PIP_REQUIRE_HASHES", "1");
        int before = output.getAll().length();

        PythonEnvironment changed = Environments.resolve(
                new EnvironmentRequest(null, null, List.of(file.toString()), null, Fixtures.CACHE),
                new Host(host.variables(), host.osName(), temp, temp));

        assertThat(Fixtures.installed(changed)).contains("gamma==2.0", "jep==4.3.1");
        assertThat(changed.jepLibrary()).startsWith(changed.prefix()).hasSameBinaryContentAs(built.jepLibrary());
        assertThat(output.getAll().substring(before)).contains("Installing Jep").doesNotContain("Compiling");
    }

    @Test
    void jepIsSoughtWhereTheRequirementsAreAndItsFailureIsReported() throws IOException {
        Path file = Files.writeString(temp.resolve("r.txt"), "--require-hashes --no-index");
        EnvironmentRequest request =
                new EnvironmentRequest(null, null, List.of(file.toString()), null, temp.resolve("cache"));

        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> Environments.resolve(request, Fixtures.host("PIP_FIND_LINKS", temp.toString())))
                .withMessageContainingAll("Compiling Jep failed", "No matching distribution found for jep");
        assertThat(Fixtures.tree(temp.resolve("cache")))
                .filteredOn(Files::isRegularFile)
                .allMatch(path -> path.endsWith("lock"));
    }
}
