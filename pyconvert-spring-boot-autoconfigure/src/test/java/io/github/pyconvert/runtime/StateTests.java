package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.Callers.results;
import static io.github.pyconvert.testing.Callers.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.Python;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.Stateful;
import java.io.InputStream;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.Test;
import org.springframework.util.function.ThrowingSupplier;

/** What Python code remembers between calls, under several callers. */
class StateTests {

    private static final String THIRD = "0.3333333333333333333333333333";

    /** What an import sets stays for the life of the process, so this has a JVM of its own. */
    @Test
    void whatImportsAndExecSetIsWhatEveryCallStartsFrom() {
        Forks.call(StateTests.class, "startFromImports");
    }

    static void startFromImports() {
        Stateful.runner().run(context -> {
            Stateful module = context.getBean(Stateful.class);
            Python python = context.getBean(Python.class);

            assertThat(results(4, 30, () -> module.rounded("2.665"))).containsExactly(new BigDecimal("2.67"));
            assertThat(together(
                            8,
                            caller -> IntStream.range(0, 10)
                                    .allMatch(i -> module.become("u" + caller).equals("nobody 28 u" + caller))))
                    .containsOnly(true);
            module.lazilyImported();
            assertThat(results(4, 10, module::lazilyImported)).containsExactly("set at import");
            assertThat(module.importAs("ann")).isEqualTo("ann with a plug-in");
            assertThat(module.become("x")).isEqualTo("nobody 28 x");
            python.exec("import decimal, stateful; decimal.getcontext().prec = 5; stateful.user.set('admin')");
            assertThat(results(4, 10, () -> module.become("x"))).containsExactly("admin 5 x");
            assertThat(module.rounded("2.665")).hasToString("2.67");
        });
    }

    @Test
    void aGeneratorKeepsItsOwnContextBesideOtherTraffic() {
        Stateful.runner().run(context -> {
            Stateful module = context.getBean(Stateful.class);

            assertThat(together(6, caller -> {
                        try (Stream<String> items = caller < 2
                                ? module.thirds(2 + caller)
                                : caller < 4 ? module.thirdsLater(2 + caller) : Stream.generate(module::third)) {
                            return items.limit(40).distinct().collect(Collectors.joining(" "));
                        }
                    }))
                    .containsExactly("0.33", "0.333", "0.3333", "0.33333", THIRD, THIRD);
        });
    }

    @Test
    void anAbandonedGeneratorIsFinishedInItsOwnContext() {
        Stateful.runner().run(context -> {
            Stateful module = context.getBean(Stateful.class);
            Py events = context.getBean(Python.class).importModule("stateful").attr("events");
            events.attr("clear").call();

            together(4, caller -> module.thirds(2).iterator().next());

            await().untilAsserted(() -> {
                System.gc();
                assertThat(module.third()).isEqualTo(THIRD);
                assertThat(events.to(String[].class)).containsExactly("reset", "reset", "reset", "reset");
            });
        });
    }

    @Test
    void generatorsIteratorsAndFilesAreResumedOnTheirThread() {
        Stateful.runner("pyconvert.pool.size=3").run(context -> {
            Stateful module = context.getBean(Stateful.class);
            Py next = context.getBean(Python.class).eval("next");
            List<ThrowingSupplier<Integer>> readers = List.of(
                    () -> module.rows(100).mapToInt(n -> n).sum(),
                    () -> module.rowsOfOpenCursor(100).mapToInt(n -> n).sum(),
                    () -> module.total(module.rows(100)),
                    () -> StreamSupport.stream(module.rowsHandle(100).spliterator(), false)
                            .mapToInt(n -> n.to(int.class))
                            .sum(),
                    () -> {
                        Py rows = module.rowsHandle(100);
                        Py step = rows.attr("__next__");
                        return IntStream.range(0, 100)
                                .map(i -> (i % 2 == 0 ? next.call(rows) : step.call()).to(int.class))
                                .sum();
                    },
                    () -> {
                        InputStream file = module.fileOfRows(100);
                        int sum = 0;
                        for (int read = file.read(); read >= 0; read = file.read()) {
                            sum += read;
                        }
                        return sum;
                    });

            assertThat(together(
                            2 * readers.size(),
                            caller -> readers.get(caller / 2).get()))
                    .containsOnly(5050);
        });
    }

    @Test
    void generatorsThatOneThreadMadeMayRunSideBySide() {
        Stateful.runner().run(context -> {
            Py barrier = context.getBean(Python.class).eval("__import__('threading').Barrier(2)");
            List<Iterator<Integer>> both = Stream.generate(
                            () -> context.getBean(Stateful.class).meeting(barrier))
                    .limit(2)
                    .toList();

            assertThat(together(2, caller -> both.get(caller).next())).containsExactlyInAnyOrder(0, 1);
        });
    }

    @Test
    void anotherCallersLongCallDoesNotHoldUpAStream() {
        Stateful.runner().run(context -> {
            Python python = context.getBean(Python.class);
            Py event = python.eval("__import__('threading').Event()");
            Py wait = event.attr("wait");
            Iterator<Integer> rows = context.getBean(Stateful.class).rows(2).iterator();
            rows.next();
            CompletableFuture<Py> waiting = CompletableFuture.supplyAsync(() -> wait.call(30));
            await().until(() -> context.getBean(PythonRuntime.class).status().running() == 1);

            assertThat(rows.next()).isEqualTo(2);
            event.attr("set").call();
            assertThat(waiting.get().to(boolean.class)).isTrue();
        });
    }

    @Test
    void aPlainFunctionGetsAnEventLoopIfItWouldOnTheMainThread() {
        Stateful.runner().run(context -> {
            Stateful module = context.getBean(Stateful.class);

            if (context.getBean(Python.class)
                    .eval("__import__('sys').version_info < (3, 14)")
                    .to(boolean.class)) {
                assertThat(results(4, 10, module::oldStyleAsync)).hasSizeGreaterThan(1);
            } else {
                assertThatThrownBy(module::oldStyleAsync)
                        .hasMessageStartingWith("RuntimeError: There is no current event loop");
            }
        });
    }
}
