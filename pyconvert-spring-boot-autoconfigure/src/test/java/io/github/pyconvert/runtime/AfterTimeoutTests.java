package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.Callers.results;
import static io.github.pyconvert.testing.Callers.together;
import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.Python;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.Stateful;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.health.contributor.HealthIndicator;

/** What a time limit leaves behind. */
class AfterTimeoutTests {

    @TempDir
    Path folder;

    private static void inFork(String scenario) {
        Forks.call(AfterTimeoutTests.class, scenario);
    }

    @Test
    void aRunawayCoroutineIsStoppedAndTheOthersGoOn() {
        inFork("runAway");
    }

    static void runAway() {
        Stateful.runner("pyconvert.timeout=20s").run(context -> {
            Stateful module = context.getBean(Stateful.class);
            CompletableFuture<Double> bystander = module.nap(1);

            for (boolean inChild : List.of(false, true)) {
                assertThatThrownBy(() -> module.runAway(inChild)).isInstanceOf(PyTimeoutException.class);
                assertThat(results(3, 1, () -> module.nap(0).join())).containsExactly(0.0);
                assertThatThrownBy(module.runAwaySoon(inChild)::join).hasCauseInstanceOf(PyTimeoutException.class);
                assertThat(module.nap(0).join()).isZero();
            }
            assertThat(bystander.join()).isOne();
        });
    }

    @Test
    void healthShowsWhatIsStuck() {
        Stateful.runner().run(context -> {
            Supplier<String> stuck = () -> context.getBean(HealthIndicator.class)
                    .health()
                    .getDetails()
                    .get("stuckCode")
                    .toString();
            Python python = context.getBean(Python.class);
            python.exec("import time\ndef doze():\n    time.sleep(2)");

            assertThatThrownBy(() -> context.getBean(Stateful.class).blockLoop(2))
                    .isInstanceOf(PyTimeoutException.class);
            assertThatThrownBy(() -> python.eval("doze")
                            .withTimeout(Duration.ofMillis(100))
                            .call())
                    .isInstanceOf(PyTimeoutException.class);

            await().untilAsserted(() -> assertThat(stuck.get())
                    .contains("operation=call, place=doze (<exec>:3)", "operation=event loop, place=block_loop ("));
            await().until(stuck::get, "[]"::equals);
        });
    }

    @Test
    void anImportFinishesThoughItsCallersAreReleased() throws IOException {
        Files.writeString(folder.resolve("slow_import.py"), """
                import sys, time
                sys.slow_imports = getattr(sys, 'slow_imports', 0) + 1
                until = time.monotonic() + 1.5
                while time.monotonic() < until:
                    pass
                DONE = True
                """);

        runner("pyconvert.python.path=" + folder).run(context -> {
            Python python = context.getBean(Python.class);

            assertThat(together(
                            3,
                            caller -> catchThrowable(() -> python.withTimeout(Duration.ofMillis(400))
                                    .exec("import slow_import\nwhile True: pass"))))
                    .hasOnlyElementsOfType(PyTimeoutException.class);
            assertThat(python.eval("__import__('slow_import').DONE, __import__('sys').slow_imports"))
                    .hasToString("(True, 1)");
            await().until(() -> context.getBean(PythonRuntime.class).status().running() == 0);
        });
    }

    @Test
    void pandasIsWholeAfterALimitEndsDuringItsImport() {
        inFork("importPandas");
    }

    static void importPandas() {
        runner().run(context -> {
            Python python = context.getBean(Python.class);
            assertThatThrownBy(() -> python.withTimeout(Duration.ofMillis(100)).exec("import pandas"))
                    .isInstanceOf(PyTimeoutException.class);
            assertThat(python.eval("__import__('pandas').DataFrame({'a': [1, 2]}).a.sum()")
                            .to(int.class))
                    .isEqualTo(3);
        });
    }

    @Test
    void noLockOfTheStandardLibraryStaysHeld() {
        inFork("useLocks");
    }

    static void useLocks() {
        runner("pyconvert.timeout=20s").run(context -> {
            Python python = context.getBean(Python.class);
            python.exec("""
                    import logging, queue, threading
                    items, event = queue.Queue(), threading.Event()
                    def get_logger():
                        logging.getLogger('shop')
                    def use_queue():
                        items.put(1)
                        items.get()
                    def wait():
                        event.wait(0.005)
                    def forever(step):
                        while True:
                            step()
                    def elsewhere(step):
                        thread = threading.Thread(target=step, daemon=True)
                        thread.start()
                        thread.join(10)
                        return not thread.is_alive()
                    """);
            Py forever = python.eval("forever").withTimeout(Duration.ofMillis(10));
            List<Py> steps = List.of(python.eval("get_logger"), python.eval("use_queue"), python.eval("wait"));

            for (int round = 0; round < 25; round++) {
                together(
                        3,
                        caller -> assertThatThrownBy(() -> forever.call(steps.get(caller)))
                                .isInstanceOf(PyTimeoutException.class));
                await().pollInterval(Duration.ofMillis(5))
                        .until(() ->
                                context.getBean(PythonRuntime.class).status().running() == 0);
            }
            assertThat(steps)
                    .allMatch(step -> python.eval("elsewhere").call(step).to(boolean.class));
        });
    }

    @Test
    void aCleanUpGetsAGracePeriod() {
        Stateful.runner().run(context -> {
            Python python = context.getBean(Python.class);
            python.exec("""
                    import time
                    from stateful import events
                    events.clear()
                    def work(native):
                        try:
                            while True:
                                native and time.sleep(0.7)
                        finally:
                            until = time.monotonic() + 0.4
                            while time.monotonic() < until:
                                pass
                            events.append(f'native: {native}')
                    """);
            context.getBean(Stateful.class).nap(0).join();
            Py work = python.eval("work").withTimeout(Duration.ofMillis(500));
            List<Runnable> calls = List.of(
                    () -> work.call(false), () -> work.call(true), context.getBean(Stateful.class)::cleanUpSlowly);

            together(3, caller -> assertThatThrownBy(calls.get(caller)::run).isInstanceOf(PyTimeoutException.class));

            await().untilAsserted(() -> assertThat(python.eval("events").to(String[].class))
                    .containsExactlyInAnyOrder("native: False", "native: True", "cleaned"));
        });
    }

    @Test
    void closingWaitsForAFutureThatHoldsNoWorker() {
        Stateful.runner().run(context -> {
            List<CompletableFuture<Double>> naps =
                    together(4, caller -> context.getBean(Stateful.class).nap(0.5));
            context.close();

            assertThat(naps).allSatisfy(nap -> assertThat(nap).isCompletedWithValue(0.5));
        });
    }
}
