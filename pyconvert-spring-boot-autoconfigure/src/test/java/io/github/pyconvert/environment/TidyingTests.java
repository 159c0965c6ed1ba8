package io.github.pyconvert.environment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.TestPython;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Environments without packages, which take no time to build. Other JVMs use them, since a use lasts until exit. */
class TidyingTests {

    private static final Duration MONTH = Duration.ofDays(30);

    @TempDir
    Path temp;

    private Path cache;
    private final List<Process> users = new ArrayList<>();

    @BeforeEach
    void choose() {
        cache = temp.resolve("pyconvert");
    }

    @AfterEach
    void stopUsers() throws InterruptedException {
        for (Process user : users) {
            user.destroyForcibly().waitFor();
        }
    }

    static final class User {
        private User() {}

        public static void main(String[] args) throws IOException {
            System.out.println("Using " + resolve(Path.of(args[0])));
            System.in.readAllBytes();
        }
    }

    private static Path resolve(Path cache) {
        // Its installer sets it apart from the environment of an application context.
        return Environments.resolve(Fixtures.forWorkers(cache, Installer.UV), Fixtures.host())
                .prefix();
    }

    private Path inUse() throws IOException {
        String java = Host.current().javaHome().resolve("bin/java").toString();
        Process user = new ProcessBuilder(
                        java, "-cp", System.getProperty("java.class.path"), User.class.getName(), cache.toString())
                .redirectErrorStream(true)
                .start();
        users.add(user);
        return Path.of(user.inputReader(UTF_8)
                .lines()
                .filter(line -> line.startsWith("Using "))
                .findFirst()
                .orElseThrow()
                .substring(6));
    }

    private Path unusedFor(int days) throws Exception {
        Path venv = inUse();
        stopUsers();
        return age(venv, days);
    }

    private static Path age(Path folder, int days) throws IOException {
        return Files.setLastModifiedTime(folder, FileTime.from(Instant.now().minus(Duration.ofDays(days))));
    }

    @Test
    void environmentGoesAMonthAfterItsLastUse() throws Exception {
        Path venv = unusedFor(29);
        Environments.tidy(cache, MONTH);
        assertThat(venv).exists();

        age(venv, 31);
        assertThat(inUse()).isEqualTo(venv);
        stopUsers();
        Environments.tidy(cache, MONTH);
        assertThat(venv).exists();

        age(venv, 31);
        Environments.tidy(cache, MONTH);
        assertThat(cache.resolve("environments")).isEmptyDirectory();
        assertThat(resolve(cache).resolve("pyvenv.cfg")).exists();
    }

    @Test
    void environmentInUseStaysHoweverOld() throws Exception {
        Path venv = age(inUse(), 400);
        Environments.tidy(cache, MONTH);
        assertThat(resolve(cache)).isEqualTo(venv);

        stopUsers();
        age(venv, 400);
        Environments.tidy(cache, MONTH);
        assertThat(resolve(cache)).isEqualTo(venv);
    }

    @Test
    void environmentInUseOutlivesAFailedProbe() throws Exception {
        Path venv = inUse();
        Files.writeString(
                temp.resolve("sitecustomize.py"), "import os, sys\nif sys.prefix == '" + venv + "': os._exit(1)");

        PythonEnvironment next = Environments.resolve(
                Fixtures.forWorkers(cache, Installer.UV), Fixtures.host("PYTHONPATH", temp.toString()));

        assertThat(next.prefix()).isNotEqualTo(venv);
        assertThat(venv.resolve("pyvenv.cfg")).exists();

        stopUsers();
        age(venv, 31);
        Environments.tidy(cache, MONTH);
        assertThat(venv).doesNotExist();
        assertThat(resolve(cache)).isEqualTo(next.prefix());
    }

    @Test
    void readOnlyCacheIsUsedAndLeftAsItIs() throws Exception {
        Path venv = unusedFor(400);
        List<Path> before = Fixtures.tree(cache);
        FileTime time = Files.getLastModifiedTime(venv);
        Fixtures.run("chmod", "-R", "a-w", cache.toString());
        try {
            Environments.tidy(cache, MONTH);

            assertThat(resolve(cache)).isEqualTo(venv);
            assertThat(Fixtures.tree(cache)).isEqualTo(before);
            assertThat(Files.getLastModifiedTime(venv)).isEqualTo(time);
        } finally {
            Fixtures.run("chmod", "-R", "u+w", cache.toString());
        }
    }

    @Test
    void environmentWhoseUsersDoNotSaySoStays() throws Exception {
        Path venv = unusedFor(0);
        Files.delete(venv.resolve(InUse.FILE));
        age(venv, 400);

        Environments.tidy(cache, MONTH);

        assertThat(venv.resolve("pyvenv.cfg")).exists();
    }

    @Test
    void configuredFolderIsTidiedOnlyWhenAsked() throws Exception {
        Path venv = unusedFor(400);
        ApplicationContextRunner runner = TestPython.runner(
                "pyconvert.processes=1", "pyconvert.python.requirements=", "pyconvert.python.cache-directory=" + cache);

        runner.run(context -> assertThat(context).hasNotFailed());
        assertThat(venv).exists();
        runner.withPropertyValues(
                        "pyconvert.python.delete-unused-after=0",
                        "pyconvert.groups.other.python.delete-unused-after=1d")
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(venv).exists();
        runner.withPropertyValues("pyconvert.python.delete-unused-after=365d")
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(venv).doesNotExist();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void defaultFolderIsTidiedAtStartUp() throws Exception {
        Path venv = unusedFor(31);

        Forks.run(
                Map.of("XDG_CACHE_HOME", temp.toString()),
                List.of(),
                Forks.class,
                TidyingTests.class.getName(),
                "start");

        assertThat(venv).doesNotExist();
    }

    static void start() {
        TestPython.runner("pyconvert.processes=1", "pyconvert.python.requirements=")
                .run(context -> assertThat(context).hasNotFailed());
    }
}
