package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.Callers.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.PyException;
import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.TestPython;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** Signals, forks, background tasks, the locale and the environment are as Python code expects them. */
@ExtendWith(OutputCaptureExtension.class)
class OrdinaryPythonTests {

    @TempDir
    Path folder;

    private static ApplicationContextRunner runner(int processes) {
        return TestPython.runner("pyconvert.processes=" + processes, "pyconvert.timeout=20s")
                .withUserConfiguration(Only.class);
    }

    private static long pid(PythonRuntime runtime) {
        return runtime.processes().get(0).pid();
    }

    @Test
    void aSignalHandlerMayRaiseOrPrintAtAnyTime(CapturedOutput log) {
        runner(1).run(context -> {
            Ordinary module = context.getBean(Ordinary.class);
            long pid = pid(context.getBean(PythonRuntime.class));

            assertThatExceptionOfType(PyException.class)
                    .isThrownBy(() -> module.alarmDuring(() -> {
                        Thread.sleep(300);
                        return 0;
                    }))
                    .withMessageContaining("TimeoutError: rang");

            module.raiseOnAlarm();
            await().until(() -> log.getAll().contains("ZeroDivisionError"));

            module.printOnAlarms(0.002);
            await().until(() -> log.getAll().contains("alarm rang"));
            for (int i = 0; i < 300; i++) {
                assertThat(module.text(320_000).length()).isEqualTo(320_000);
            }
            module.printOnAlarms(0);
            assertThat(pid(context.getBean(PythonRuntime.class))).isEqualTo(pid);
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aForkedChildExitsWithItsOwnCode(int processes) {
        runner(processes).run(context -> {
            Ordinary module = context.getBean(Ordinary.class);
            List<String> ways = List.of("exit", "raise", "message", "return");

            assertThat(ways).map(module::fork).containsExactly(3, 1, 1, 0);
            assertThat(ways).map(module::forkLater).containsExactly(3, 1, 1, 0);
        });
    }

    @ParameterizedTest
    @CsvSource({"0, ticking", "1, ticking", "1, ''"})
    void aBackgroundTaskRunsBetweenCallsAndIsCancelledAtTheEnd(int processes, String thread) {
        tick(processes, thread, folder.resolve("note"));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aBackgroundTaskBorrowsNoOtherCallersThreadAndIsStoppedIfItBlocks(int processes) {
        TestPython.runner("pyconvert.processes=" + processes, "thread=ticking")
                .withUserConfiguration(OnlyTicking.class)
                .run(context -> {
                    Ticking module = context.getBean(Ticking.class);
                    CompletableFuture<Thread> ranOn = new CompletableFuture<>();
                    module.later(() -> ranOn.complete(Thread.currentThread()), 0.2, false);
                    module.nap(0.4);
                    assertThat(ranOn.join()).isNotSameAs(Thread.currentThread());

                    CompletableFuture<Boolean> spins = new CompletableFuture<>();
                    module.later(() -> spins.complete(true), 0.2, true);
                    spins.join();
                    assertThatThrownBy(() -> module.nap(0)).isInstanceOf(PyTimeoutException.class);
                    assertThat(module.count()).isNotNegative();
                });
    }

    private static void tick(int processes, String thread, Path note) {
        TestPython.runner("pyconvert.processes=" + processes, "thread=" + thread)
                .withUserConfiguration(OnlyTicking.class)
                .run(context -> {
                    Ticking module = context.getBean(Ticking.class);
                    module.start(note.toString());

                    await().until(() -> Files.exists(note));
                    for (int i = 0; i < 50; i++) {
                        assertThat(module.count()).isGreaterThanOrEqualTo(20);
                        Thread.sleep(i % 3);
                    }
                });
        assertThat(note).hasContent("cancelled");
    }

    /** The shared loop's tasks end with the last context, and this JVM has one that stays. */
    @Test
    void embeddedPythonIgnoresTheJvmsLocaleAndCancelsItsLastTasks() {
        Forks.execute(
                Map.of(),
                List.of(
                        "localedef",
                        "-f",
                        "UTF-8",
                        "-i",
                        "de_DE",
                        folder.resolve("de_DE.UTF-8").toString()));

        Forks.run(
                Map.of("LOCPATH", folder.toString(), "LC_ALL", "de_DE.UTF-8"),
                List.of(),
                Forks.class,
                OrdinaryPythonTests.class.getName(),
                "inGermany");
    }

    static void inGermany() {
        runner(0)
                .run(context ->
                        assertThat(context.getBean(Ordinary.class).inCLocale()).isEqualTo("2.75 March"));
        assertThat(Locale.getDefault()).isEqualTo(Locale.GERMANY);
        tick(0, "", Path.of(System.getenv("LOCPATH"), "note"));
    }

    @Test
    void processesShareTheCoresAndOneHashSeed() {
        assertThat(Forks.run(
                        Map.of("OMP_NUM_THREADS", "", "MKL_NUM_THREADS", "5", "PYTHONHASHSEED", ""),
                        List.of("-XX:ActiveProcessorCount=7"),
                        Forks.class,
                        OrdinaryPythonTests.class.getName(),
                        "printShares"))
                .contains("threads: [3, 3, 5]", "threads: [7, 7, 5]", "hashes: 1 and 2");
    }

    static void printShares() {
        List<Long> hashes = new ArrayList<>();
        for (int processes : List.of(2, 1)) {
            runner(processes).run(context -> {
                Ordinary module = context.getBean(Ordinary.class);
                System.out.println("threads: "
                        + List.of(
                                module.variable("OMP_NUM_THREADS"),
                                module.variable("OPENBLAS_NUM_THREADS"),
                                module.variable("MKL_NUM_THREADS")));
                hashes.addAll(together(processes, caller -> module.hashOf("a", 0.2)));
            });
        }
        System.out.println("hashes: " + hashes.stream().limit(2).distinct().count() + " and "
                + hashes.stream().distinct().count());
    }

    @Test
    void halfALineIsLoggedWhenItsProcessDies(CapturedOutput log) {
        runner(1).run(context -> {
            assertThatThrownBy(context.getBean(Ordinary.class)::dieInMidLine).isInstanceOf(PyProcessException.class);

            assertThat(log.getAll()).containsOnlyOnce("half a line");
        });
    }

    @Test
    void newThreadsReachJavaAfterTheSocketsFolderHasBeenRemoved(CapturedOutput log) {
        runner(1).run(context -> {
            Python python = context.getBean(Python.class);
            python.exec("import shutil, sys\n"
                    + "shutil.rmtree(next(each for each in sys.orig_argv if '/pyconvert-' in each))");

            context.getBean(Ordinary.class).printInThread("from a new thread");

            assertThat(log.getAll()).contains("from a new thread");
            assertThat(context.getBean(Ordinary.class).forkLater("exit")).isEqualTo(3);
        });
    }

    @Test
    void geventMayPatchAnythingButThreads() {
        runner(1).run(context -> {
            Python python = context.getBean(Python.class);
            python.exec("import gevent.monkey");

            for (String patch : List.of("patch_all()", "patch_thread()")) {
                assertThatThrownBy(() -> python.exec("gevent.monkey." + patch))
                        .hasMessageContaining("patch_all(thread=False)");
            }
            python.exec("gevent.monkey.patch_all(thread=False)");
            context.getBean(Ordinary.class).printInThread("patched");
            assertThat(python.eval("gevent.spawn(lambda: __import__('time').sleep(0.01) or 7).get()")
                            .to(int.class))
                    .isEqualTo(7);
            assertThat(python.eval("__import__('asyncio').sleep(0.01, 8)")
                            .to(CompletableFuture.class)
                            .join())
                    .hasToString("8");
        });
    }

    @PythonModule("ordinary")
    interface Ordinary {
        void alarmDuring(Callable<Integer> callback);

        void printOnAlarms(double seconds);

        void raiseOnAlarm();

        String text(int size);

        int fork(String how);

        int forkLater(String how);

        String inCLocale();

        String variable(String name);

        long hashOf(String value, double seconds);

        void dieInMidLine();

        void printInThread(String line);
    }

    @PythonModule(value = "ticking", thread = "${thread}")
    interface Ticking {
        void start(String note);

        int count();

        void later(Runnable callback, double seconds, boolean thenSpin);

        @PyTimeout("1s")
        void nap(double seconds);
    }

    @EnablePython(modules = Ordinary.class)
    static class Only {}

    @EnablePython(modules = Ticking.class)
    static class OnlyTicking {}
}
