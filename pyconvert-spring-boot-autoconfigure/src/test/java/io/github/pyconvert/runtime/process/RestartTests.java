package io.github.pyconvert.runtime.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.PythonProcesses;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.runtime.ProcessStatus;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.testing.Callers;
import io.github.pyconvert.testing.TestPython;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class RestartTests {

    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void firstVersion() throws IOException {
        file = Files.writeString(folder.resolve("version"), "1");
    }

    private ApplicationContextRunner runner(int processes) {
        return TestPython.runner("pyconvert.processes=" + processes, "pyconvert.python.env.VERSION_FILE=" + file)
                .withUserConfiguration(Application.class);
    }

    @Test
    void everyProcessIsReplacedAndNoCallFails() {
        runner(2).run(context -> {
            Versioned module = context.getBean(Versioned.class);
            Py inTheHome = context.getBean(Python.class).eval("[1, 2]");
            Set<Long> before = Callers.results(4, 3, module::slowPid);
            Files.writeString(file, "2");

            CompletableFuture<Void> restart =
                    context.getBean(PythonProcesses.class).restart();
            Callers.together(4, caller -> {
                while (!restart.isDone()) {
                    assertThat(module.version()).isIn(1, 2);
                    assertThat(context.getBean(PythonRuntime.class).processes()).allMatch(seat -> seat.pid() != 0);
                }
                return restart.join();
            });

            assertThat(Callers.results(4, 20, module::version)).containsExactly(2);
            assertThat(Callers.results(4, 3, module::slowPid)).hasSize(2).doesNotContainAnyElementsOf(before);
            assertThat(context.getBean(PythonRuntime.class).processes())
                    .allMatch(seat -> seat.replacements() == 1 && seat.cause().endsWith("was retired for a restart"));
            assertThat(inTheHome.length()).isEqualTo(2);
            inTheHome.close();
            await().until(() ->
                    before.stream().noneMatch(pid -> ProcessHandle.of(pid).isPresent()));
        });
    }

    @Test
    void ifASuccessorCannotLoadTheOldProcessesStay() {
        runner(2).run(context -> {
            Versioned module = context.getBean(Versioned.class);
            PythonProcesses processes = context.getBean(PythonProcesses.class);
            PythonRuntime runtime = context.getBean(PythonRuntime.class);
            Set<Long> before = Callers.results(4, 3, module::slowPid);
            Files.writeString(file, "broken");

            assertThatThrownBy(processes.restart()::join).hasMessageContaining("invalid literal for int()");

            await().until(() -> runtime.processes().stream()
                    .allMatch(seat -> seat.state() == ProcessStatus.State.SERVING && seat.successor() == 0));
            assertThat(Callers.results(4, 3, module::slowPid)).isEqualTo(before);
            Files.writeString(file, "3");
            processes.restart().join();
            assertThat(Callers.results(4, 20, module::version)).containsExactly(3);
        });
    }

    @Test
    void aRestartDuringAnotherSeesWhatWasWrittenBeforeIt() {
        runner(1).run(context -> {
            PythonProcesses processes = context.getBean(PythonProcesses.class);
            CompletableFuture<Void> first = processes.restart();
            await().pollInterval(Duration.ofMillis(2))
                    .until(() -> first.isDone()
                            || context.getBean(PythonRuntime.class)
                                            .processes()
                                            .get(0)
                                            .successor()
                                    != 0);

            processes.restart().join();

            assertThat(first).succeedsWithin(Duration.ofSeconds(10));
            assertThat(context.getBean(PythonRuntime.class).processes().get(0).replacements())
                    .isEqualTo(2);
        });
    }

    @Test
    void openStreamsGoOnAndHoldUpNoRestart() {
        runner(1).run(context -> {
            List<Iterator<Integer>> streams = new ArrayList<>();
            for (int i = 0; i < 5; i++) {
                streams.add(context.getBean(Versioned.class).count());
                context.getBean(PythonProcesses.class).restart().get(30, TimeUnit.SECONDS);
            }

            assertThat(streams).allMatch(stream -> stream.next() == 0 && stream.next() == 1);
        });
    }

    @Test
    void closingTheContextEndsARestart() {
        runner(2).run(context -> {
            PythonProcesses processes = context.getBean(PythonProcesses.class);
            CompletableFuture<Void> restart = processes.restart();

            context.close();

            assertThatThrownBy(restart::join).hasMessageContaining("shut down");
            assertThatThrownBy(processes.restart()::join).hasMessageContaining("shut down");
        });
    }

    @PythonModule("versioned")
    interface Versioned {
        int version();

        long slowPid();

        Iterator<Integer> count();
    }

    @EnablePython(modules = Versioned.class)
    static class Application {}
}
