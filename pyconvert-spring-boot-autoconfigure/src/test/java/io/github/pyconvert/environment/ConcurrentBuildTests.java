package io.github.pyconvert.environment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class ConcurrentBuildTests {

    @TempDir
    Path temp;

    @Test
    @Timeout(600)
    void twoJvmsOfTwoThreadsReplaceADamagedAndAKilledBuildOnce() throws Exception {
        Path cache = temp.resolve("cache");
        Fixtures.copyJepTo(cache);
        Process killed = start(cache, "killed.log");
        while (!Files.readString(temp.resolve("killed.log")).contains("Installing the requirements")
                || killed.children().findAny().isEmpty()) {
            assertThat(killed.isAlive())
                    .as(Files.readString(temp.resolve("killed.log")))
                    .isTrue();
            Thread.sleep(20);
        }
        List<ProcessHandle> orphans = killed.descendants().toList();
        killed.destroyForcibly().waitFor();
        Path abandoned = Fixtures.tree(cache).stream()
                .filter(path -> path.endsWith("pyvenv.cfg"))
                .findFirst()
                .orElseThrow()
                .getParent();
        Files.writeString(abandoned.resolveSibling("ready"), "venv-gone\n1 lib/missing.py\n");

        List<Process> racers = List.of(start(cache, "a.log"), start(cache, "b.log"));
        try {
            for (Process racer : racers) {
                racer.waitFor();
            }
        } finally {
            racers.forEach(Process::destroy);
            orphans.forEach(ProcessHandle::destroyForcibly);
        }

        List<String> log = (Files.readString(temp.resolve("a.log")) + Files.readString(temp.resolve("b.log")))
                .lines()
                .toList();
        Path prefix =
                Environments.resolve(Fixtures.request(cache), Fixtures.host()).prefix();
        assertThat(log).filteredOn(line -> line.equals("Resolved " + prefix)).hasSize(4);
        assertThat(log)
                .filteredOn(line -> line.contains("Building a Python environment"))
                .hasSize(1);
        assertThat(prefix).isNotEqualTo(abandoned);
        assertThat(abandoned).doesNotExist();
    }

    private Process start(Path cache, String log) throws IOException {
        String java = Host.current().javaHome().resolve("bin/java").toString();
        return new ProcessBuilder(
                        java,
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Application.class.getName(),
                        cache.toString())
                .redirectErrorStream(true)
                .redirectOutput(temp.resolve(log).toFile())
                .start();
    }

    static final class Application {

        private Application() {}

        public static void main(String[] args) throws IOException {
            EnvironmentRequest request = Fixtures.request(Path.of(args[0]));
            for (int i = 0; i < 2; i++) {
                new Thread(() -> System.out.println("Resolved "
                                + Environments.resolve(request, Fixtures.host()).prefix()))
                        .start();
            }
        }
    }
}
