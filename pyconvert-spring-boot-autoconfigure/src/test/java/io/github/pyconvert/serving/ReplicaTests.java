package io.github.pyconvert.serving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyRaises;
import io.github.pyconvert.PyReplicated;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.PythonProcesses;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.testing.Callers;
import io.github.pyconvert.testing.TestPython;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

@ParameterizedClass
@ValueSource(ints = {0, 2})
class ReplicaTests {

    @org.junit.jupiter.params.Parameter
    int processes;

    @TempDir
    Path folder;

    private Path file;

    @BeforeEach
    void firstVersion() throws IOException {
        file = Files.writeString(folder.resolve("model"), "1");
    }

    private ApplicationContextRunner runner(String... properties) {
        return TestPython.runner("pyconvert.processes=" + processes)
                .withPropertyValues(properties)
                .withUserConfiguration(Application.class);
    }

    private int copies() {
        return Math.max(1, processes);
    }

    private List<String> events() throws IOException {
        return Files.readAllLines(folder.resolve("journal")).stream()
                .map(line -> line.split(" ", 2)[0])
                .toList();
    }

    private void awaitEach(String event, int times) {
        await().untilAsserted(
                        () -> assertThat(events()).filteredOn(event::equals).hasSize(times));
    }

    @Test
    void eachProcessMakesACopyInTurnAndServesIt() {
        runner().run(context -> {
            Models models = context.getBean(Models.class);
            Model model = models.load(file);

            assertThat(String.join(" ", events()))
                    .isEqualTo("loading loaded ".repeat(copies()).strip());
            assertThat(Callers.results(4, 3, model::pid)).hasSize(copies());
            assertThat(Callers.results(4, 3, () -> models.versionAndPid(model)))
                    .hasSize(copies())
                    .allMatch(both -> both.get(0) == 1);
            assertThat(models.loadLater(file).version()).isEqualTo(1);
            assertThat(models.totaller().total(List.of(1, 2))).isEqualTo("tuple 3");
        });
    }

    @Test
    void aCopyTakesOneCallAtATimeOnOneThread() {
        runner().run(context -> {
            Model model = context.getBean(Models.class).load(file);

            Callers.together(8, caller -> {
                for (int i = 0; i < 25; i++) {
                    assertThat(model.cut("0123456789", caller)).hasSize(caller);
                }
                return true;
            });
            assertThat(Callers.results(4, 5, model::thread)).hasSizeLessThanOrEqualTo(copies());
        });
    }

    @Test
    void anEmbeddedCopysThreadEndsAfterItsLastUseAndServesNoOther() {
        TestPython.runner("pyconvert.processes=0")
                .withUserConfiguration(Application.class)
                .run(context -> {
                    Model first = context.getBean(Models.class).load(file);
                    Path thread = Path.of("/proc/self/task/" + first.nativeThread());
                    first.swapLocal("first");
                    try (Py settings = first.settings()) {
                        first.close();
                        await().during(Duration.ofMillis(1200)).until(() -> Files.exists(thread));

                        assertThat(context.getBean(Models.class).load(file).swapLocal("second"))
                                .isEmpty();
                        assertThat(settings).hasToString("{'limit': 0}");
                    }
                    await().until(() -> !Files.exists(thread));
                });
    }

    @Test
    void everyEmbeddedCopyIsClosedThoughARestartIsReplacingIt() {
        TestPython.runner("pyconvert.processes=0")
                .withUserConfiguration(Application.class)
                .run(context -> {
                    for (int i = 0; i < 20; i++) {
                        Model model = context.getBean(Models.class).load(file);
                        CompletableFuture<Void> restart =
                                context.getBean(PythonProcesses.class).restart();
                        Thread.sleep(2L * i);
                        model.close();
                        restart.join();
                    }
                    awaitEach("closed", Collections.frequency(events(), "loaded"));
                });
    }

    @Test
    void anotherObjectCannotTakeACopyOffItsThread() {
        runner().run(context -> {
            Model one = context.getBean(Models.class).load(file);
            Model other = context.getBean(Models.class).load(file);

            assertThat(one.versionOf(one)).isEqualTo(1);
            if (processes == 0) {
                assertThatThrownBy(() -> one.versionOf(other)).hasMessageContaining("only on its own thread");
            } else {
                assertThat(one.versionOf(other)).isEqualTo(1);
            }
        });
    }

    @Test
    void aRestartLoadsTheNewFileFromTheSameArgumentsAndNoCallFails() {
        runner().run(context -> {
            Settings settings = new Settings();
            Model model = context.getBean(Models.class).load(file, settings);
            Iterator<Integer> open = model.count();
            settings.getLabels().add("changed");
            Files.writeString(file, "2");

            CompletableFuture<Void> restart =
                    context.getBean(PythonProcesses.class).restart();
            Callers.together(4, caller -> {
                while (!restart.isDone()) {
                    assertThat(model.version()).isIn(1, 2);
                }
                return restart.join();
            });

            assertThat(Callers.results(4, 20, model::version)).containsExactly(2);
            assertThat(Callers.results(4, 5, model::described)).containsExactly("{'labels': ['fraud']}");
            assertThat(open.next()).isZero();
            assertThat(events()).doesNotContain("closed");
        });
    }

    @Test
    void aCopyThatIsReplacedInsideTheJvmIsClosed() {
        runner().run(context -> {
            Model model = context.getBean(Models.class).load(file);

            context.getBean(PythonProcesses.class).restart().join();

            awaitEach("closed", processes == 0 ? 1 : 0);
            assertThat(model.version()).isEqualTo(1);
        });
    }

    @Test
    void aFileThatCannotBeLoadedFailsTheRestartAndTheOldCopiesServe() {
        runner().run(context -> {
            Model model = context.getBean(Models.class).load(file);
            Files.writeString(file, "broken");

            assertThatThrownBy(context.getBean(PythonProcesses.class).restart()::join)
                    .hasMessageContaining("invalid literal");

            assertThat(Callers.results(4, 20, model::version)).containsExactly(1);
        });
    }

    @Test
    void closingClosesAndFreesEveryCopyAndNoSuccessorMakesAnother() {
        runner().run(context -> {
            Model model = context.getBean(Models.class).load(file);

            model.close();
            model.close();

            awaitEach("closed", copies());
            awaitEach("freed", copies());
            assertThatThrownBy(model::version).hasMessage("This Model has been closed");
            context.getBean(PythonProcesses.class).restart().join();
            awaitEach("loading", copies());
            assertThat(context.getBean(PythonRuntime.class).handles()).isZero();
        });
    }

    @Test
    void oneThatIsUnreachableIsFreed() {
        runner().run(context -> {
            context.getBean(Models.class).load(file);

            await().untilAsserted(() -> {
                System.gc();
                assertThat(events()).filteredOn("freed"::equals).hasSize(copies());
            });
        });
    }

    @Test
    void aFailureToMakeItReachesTheCallerAndNoSuccessor() {
        runner().run(context -> {
            Models models = context.getBean(Models.class);
            Files.writeString(file, "broken");

            assertThatThrownBy(() -> models.load(file))
                    .isInstanceOf(PyException.class)
                    .hasMessageContaining("invalid literal");
            assertThatThrownBy(() -> models.loadOrMissing(folder.resolve("none")))
                    .isInstanceOf(NoSuchElementException.class);
            assertThatThrownBy(models::nothing)
                    .isInstanceOf(PyConversionException.class)
                    .hasMessageContainingAll("cannot convert NoneType to Model", "has no method version");
            assertThatThrownBy(() -> models.loadAtOnce(file)).isInstanceOf(PyTimeoutException.class);

            context.getBean(PythonProcesses.class).restart().join();
            await().until(() -> context.getBean(PythonRuntime.class).handles() == 0);
        });
    }

    @Test
    void whatCannotBeReplayedIsRefused() {
        runner().run(context -> {
            Models models = context.getBean(Models.class);
            Python python = context.getBean(Python.class);
            Runnable callback = () -> {};

            for (Object live :
                    List.of(callback, Stream.of(1), InputStream.nullInputStream(), Map.of("hook", List.of(callback)))) {
                assertThatThrownBy(() -> models.load(file, live))
                        .isInstanceOf(PyConversionException.class)
                        .hasMessageStartingWith("extra")
                        .hasMessageContaining("cannot replay a live Java object");
            }
            assertThatThrownBy(() -> models.load(file, python.eval("(x for x in [])")))
                    .hasMessageContainingAll("extra: ", "cannot pickle 'generator'");
            assertThat(folder.resolve("journal")).doesNotExist();
            Model fromHandle = models.load(file, python.eval("{1, 2}"));
            assertThat(fromHandle.described()).isEqualTo("{1, 2}");
            assertThatThrownBy(() -> models.load(file, List.of(fromHandle)))
                    .hasMessageContaining("another replicated object");
        });
    }

    @Test
    void aMethodThatCannotHaveItStopsTheStart() {
        runner().withUserConfiguration(Mistaken.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContainingAll(
                                "load: @PyReplicated needs a method that waits", "nothing: @PyReplicated needs"));
    }

    public static class Settings {
        private final List<String> labels = new ArrayList<>(List.of("fraud"));

        public List<String> getLabels() {
            return labels;
        }
    }

    @PythonModule("replicated")
    interface Models {
        @PyReplicated
        Model load(Path file);

        @PyReplicated
        Model load(Path file, Object extra);

        @PyReplicated
        Model loadLater(Path file);

        @PyReplicated
        @PyName("load")
        @PyRaises(type = "FileNotFoundError", as = NoSuchElementException.class)
        Model loadOrMissing(Path file);

        @PyReplicated
        @PyName("load")
        @PyTimeout("10ms")
        Model loadAtOnce(Path file);

        @PyReplicated
        Model nothing();

        @PyReplicated
        Totaller totaller();

        List<Long> versionAndPid(Object model);
    }

    interface Model extends AutoCloseable {
        int version();

        long pid();

        long thread();

        String swapLocal(String value);

        long nativeThread();

        Py settings();

        String described();

        int versionOf(Model other);

        String cut(String text, int limit);

        Iterator<Integer> count();

        @Override
        void close();
    }

    interface Totaller {
        String total(List<Integer> values);
    }

    @PythonModule("replicated")
    interface Wrong {
        @PyReplicated
        CompletableFuture<Model> load(Path file);

        @PyReplicated
        String nothing();
    }

    @EnablePython(modules = Models.class)
    static class Application {}

    @EnablePython(modules = Wrong.class)
    static class Mistaken {}
}
