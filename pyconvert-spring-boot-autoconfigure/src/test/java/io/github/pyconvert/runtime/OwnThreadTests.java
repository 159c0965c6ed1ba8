package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.Callers.results;
import static io.github.pyconvert.testing.Callers.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.testing.TestPython;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class OwnThreadTests {

    private static final String IMPORTED = "set at import";

    private static ApplicationContextRunner runner(String... properties) {
        return TestPython.runner(properties).withUserConfiguration(Modules.class);
    }

    @Test
    void theImportTheCallsAndWhatTheyReturnAllUseIt() {
        runner().run(context -> {
            Ledger ledger = context.getBean(Ledger.class);
            Python python = context.getBean(Python.class);
            Py count = python.eval("lambda account: account.count()");

            int entries = count.call(ledger.accounts().get("main")).to(int.class) + 60;

            assertThat(results(4, 10, () -> ledger.add(1))).containsExactly(IMPORTED);
            assertThat(results(4, 5, () -> ledger.addLater(1).join())).containsExactly(IMPORTED);
            assertThat(results(4, 5, () -> ledger.amounts().toList())).containsExactly(List.of(1, 1, 1, 1, 1));
            assertThat(results(
                            4,
                            5,
                            () -> ledger.accounts()
                                    .get("main")
                                    .attr("count")
                                    .call()
                                    .to(int.class)))
                    .containsExactly(entries);
            assertThat(results(
                            4,
                            5,
                            () -> count.call(ledger.accounts().get("main")).to(int.class)))
                    .containsExactly(entries);
            assertThat(results(
                            4,
                            5,
                            () -> python.importModule("ledger")
                                    .attr("add")
                                    .call(1)
                                    .toString()))
                    .containsExactly(IMPORTED);
        });
    }

    @Test
    void aCallbackMayCallTheModuleAgainButNobodyElseGetsInMeanwhile() {
        runner().run(context -> {
            Ledger ledger = context.getBean(Ledger.class);
            AtomicInteger inside = new AtomicInteger();

            assertThat(results(
                            4,
                            2,
                            () -> ledger.apply(() -> {
                                int others = inside.getAndIncrement();
                                new CountDownLatch(1).await(80, TimeUnit.MILLISECONDS);
                                inside.decrementAndGet();
                                return others + " " + ledger.add(1) + " "
                                        + ledger.addLater(1).join();
                            })))
                    .containsExactly("0 " + IMPORTED + " " + IMPORTED);
        });
    }

    @Test
    void itIsNotSwappedWhileItIsStuck() {
        runner().run(context -> {
            Ledger ledger = context.getBean(Ledger.class);

            assertThatThrownBy(() -> ledger.sleep(1)).isInstanceOf(PyTimeoutException.class);
            assertThat(context.getBean(UsesLedger.class).name()).isEqualTo("ledger");
            assertThat(ledger.add(1)).isEqualTo(IMPORTED);
        });
    }

    @Test
    void twoContextsShareItAndEitherMayClose() {
        runner().run(first -> runner().run(second -> {
            assertThat(together(
                            4,
                            caller -> (caller < 2 ? first : second)
                                    .getBean(Ledger.class)
                                    .add(1)))
                    .containsOnly(IMPORTED);
            first.close();
            assertThat(second.getBean(Ledger.class).add(1)).isEqualTo(IMPORTED);
        }));
    }

    @Test
    void aModuleThatAnotherThreadImportedFailsAtStartUp() {
        TestPython.exec("import colorsys");

        TestPython.runner()
                .withUserConfiguration(TooLate.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContaining("which another thread has already imported"));
    }

    @PythonModule(value = "ledger", thread = "ledger")
    interface Ledger {
        String add(int amount);

        CompletableFuture<String> addLater(int amount);

        Stream<Integer> amounts();

        Map<String, Py> accounts();

        String apply(Callable<String> function);

        @PyTimeout("100ms")
        void sleep(double seconds);
    }

    @PythonModule("uses_ledger")
    interface UsesLedger {
        String name();
    }

    @PythonModule(value = "colorsys", thread = "colours")
    interface Colours {}

    @EnablePython(modules = {UsesLedger.class, Ledger.class})
    static class Modules {}

    @EnablePython(modules = Colours.class)
    static class TooLate {}
}
