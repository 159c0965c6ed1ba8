package io.github.pyconvert.serving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.PyReplicated;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.PythonProcesses;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.runtime.ProcessStatus;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.testing.Callers;
import io.github.pyconvert.testing.Exhaustive;
import io.github.pyconvert.testing.TestPython;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

/** Replicated objects while their processes come and go. */
class ReplicaLifeTests {

    @TempDir
    Path folder;

    private static ApplicationContextRunner runner(String... properties) {
        return TestPython.runner("pyconvert.processes=2")
                .withPropertyValues(properties)
                .withUserConfiguration(Application.class);
    }

    private Path model(String content) throws IOException {
        return Files.writeString(folder.resolve("model"), content);
    }

    private List<String> events() throws IOException {
        return Files.readAllLines(folder.resolve("journal")).stream()
                .map(line -> line.split(" ", 2)[0])
                .toList();
    }

    @Test
    void successorsOfKilledProcessesLoadInTurnBeforeTheyServe() {
        runner().run(context -> {
            Model model = context.getBean(Models.class).load(model("1"));
            Set<Long> before = Callers.results(4, 3, model::pid);

            before.forEach(pid -> ProcessHandle.of(pid).orElseThrow().destroyForcibly());
            await().pollInterval(Duration.ofMillis(2))
                    .until(() -> context.getBean(PythonRuntime.class).processes().stream()
                            .noneMatch(seat -> before.contains(seat.pid())));

            assertThat(model.version()).isEqualTo(1);
            await().untilAsserted(() ->
                    assertThat(Callers.results(4, 3, model::pid)).hasSize(2).doesNotContainAnyElementsOf(before));
            assertThat(String.join(" ", events()))
                    .isEqualTo("loading loaded ".repeat(4).strip());
        });
    }

    @Test
    void processesThatHoldCopiesStillRetireAndEnd() {
        runner("pyconvert.pool.retire-after-calls=5").run(context -> {
            Models models = context.getBean(Models.class);
            Path file = model("1");
            Model first = models.load(file);
            Set<Long> before = Callers.results(4, 1, first::pid);

            await().pollInterval(Duration.ofMillis(1))
                    .atMost(Duration.ofSeconds(30))
                    .until(() -> {
                        // Some are made while a successor is starting, and some while a process drains.
                        try (Model another = models.load(file)) {
                            assertThat(Callers.results(4, 2, () -> first.version() + another.version()))
                                    .containsExactly(2);
                        }
                        return before.stream()
                                .noneMatch(pid -> ProcessHandle.of(pid).isPresent());
                    });
        });
    }

    @Test
    void ifTheSecondCopyFailsTheFirstIsClosedAndFreed() {
        runner().run(context -> {
            Path file = model("once");

            assertThatThrownBy(() -> context.getBean(Models.class).load(file))
                    .hasMessageContaining("room for only one");

            await().untilAsserted(() ->
                    assertThat(events()).containsExactly("loading", "loaded", "loading", "closed", "freed"));
        });
    }

    @Test
    @Exhaustive
    void aSuccessorGetsTheTimeThatTheMethodHas() {
        runner("pyconvert.processes=1", "pyconvert.pool.start-timeout=4s").run(context -> {
            Model model = context.getBean(Models.class).loadSlowly(model("1"), 4.2);
            model("2");

            context.getBean(PythonProcesses.class).restart().join();

            assertThat(model.version()).isEqualTo(2);
        });
    }

    @Test
    void aLoadThatCrashesCostsOneProcess() {
        runner().run(context -> {
            Models models = context.getBean(Models.class);
            Path file = model("crash");

            assertThatThrownBy(() -> models.load(file)).isInstanceOf(PyProcessException.class);

            await().until(() -> context.getBean(PythonRuntime.class).processes().stream()
                    .allMatch(seat -> seat.state() == ProcessStatus.State.SERVING));
            assertThat(events()).containsExactly("loading");
        });
    }

    @Test
    void nothingServesWhileNoProcessCanLoad() {
        runner().run(context -> {
            PythonRuntime runtime = context.getBean(PythonRuntime.class);
            Model model = context.getBean(Models.class).load(model("1"));
            model("broken");

            runtime.processes()
                    .forEach(seat -> ProcessHandle.of(seat.pid()).orElseThrow().destroyForcibly());

            await().until(() -> runtime.processes().stream()
                    .allMatch(seat -> String.valueOf(seat.cause()).contains("invalid literal")));
            assertThat(runtime.status().serving()).isFalse();
            model("2");
            assertThat(model.version()).isEqualTo(2);
        });
    }

    @PythonModule("replicated")
    interface Models {
        @PyReplicated
        Model load(Path file);

        @PyReplicated
        @PyTimeout("1m")
        Model loadSlowly(Path file, double seconds);
    }

    interface Model extends AutoCloseable {
        int version();

        long pid();

        @Override
        void close();
    }

    @EnablePython(modules = Models.class)
    static class Application {}
}
