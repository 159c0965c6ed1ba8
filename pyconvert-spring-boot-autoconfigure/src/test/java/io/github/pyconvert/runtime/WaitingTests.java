package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.Callers.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.Python;
import io.github.pyconvert.testing.Lanes;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

/** Futures, coroutines and idle streams hold no place, and are held up by none. */
class WaitingTests {

    private static long processorNanosOfOurThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .filter(thread -> thread.getName().startsWith("pyconvert-"))
                .mapToLong(thread ->
                        Math.max(0, ManagementFactory.getThreadMXBean().getThreadCpuTime(thread.getId())))
                .sum();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void whatOnlyWaitsLeavesThePoolToOthers(int processes) {
        Lanes.runner(processes, "pyconvert.pool.shutdown-timeout=0").run(context -> {
            Lanes module = context.getBean(Lanes.class);
            Iterator<Integer> idle = module.count(2).iterator();
            idle.next();
            List<CompletableFuture<?>> waiting = List.of(
                    module.napSoon(600),
                    module.fluxLater(1, 600).next().toFuture(),
                    CompletableFuture.supplyAsync(() -> module.nap(600), work -> new Thread(work).start()),
                    CompletableFuture.supplyAsync(
                            () -> module.countLater(1, 600).toList(), work -> new Thread(work).start()));

            await().during(Duration.ofMillis(300)).until(() -> module.who().equals(Lanes.NOBODY));
            assertThat(waiting).noneMatch(CompletableFuture::isDone);
            assertThat(idle.next()).isEqualTo(1);
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aFinishedResultDoesNotQueueBehindACall(int processes) {
        Lanes.runner(processes).run(context -> {
            Lanes module = context.getBean(Lanes.class);
            CompletableFuture<Long> nap = module.napSoon(0.2);
            CompletableFuture<List<Integer>> items =
                    module.fluxLater(3, 0.1).collectList().toFuture();
            CompletableFuture<Long> slow = module.pidSoon(3);

            assertThat(nap.join()).isPositive();
            assertThat(items.join()).containsExactly(0, 1, 2);
            assertThat(slow.cancel(true)).isTrue();
        });
    }

    @Test
    void coroutinesSpreadOverTheProcessesAndPlainCallsAvoidThem() {
        Lanes.runner(2).run(context -> {
            Lanes module = context.getBean(Lanes.class);
            PythonRuntime runtime = context.getBean(PythonRuntime.class);
            together(2, caller -> module.pid(0.2) + module.nap(0));
            CompletableFuture<Long> nap = module.napSoon(0.5);
            await().until(() -> runtime.status().running() == 0);

            assertThat(List.of(module.pid(0), module.pid(0), module.pid(0))).doesNotContain(nap.join());

            List<CompletableFuture<Long>> naps = new ArrayList<>();
            for (int i = 0; i < 40; i++) {
                naps.add(module.napSoon(1));
                Thread.sleep(10);
            }
            List<Long> pids = naps.stream().map(CompletableFuture::join).toList();
            assertThat(Collections.frequency(pids, pids.get(0))).isBetween(12, 28);
        });
    }

    @Test
    void aStreamGoesOnWhileASlowFutureRuns() {
        Lanes.runner(0, "pyconvert.pool.size=2").run(context -> {
            Lanes module = context.getBean(Lanes.class);
            CompletableFuture<Long> items =
                    module.flux(20).delayElements(Duration.ofMillis(10)).count().toFuture();
            Thread.sleep(50);
            CompletableFuture<Long> slow = module.pidSoon(3);

            assertThat(items.join()).isEqualTo(20);
            assertThat(slow.cancel(true)).isTrue();
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aLongQueueBurnsNoProcessorTime(int processes) {
        Lanes.runner(processes, "pyconvert.pool.hand-off-wait=1m").run(context -> {
            Lanes module = context.getBean(Lanes.class);
            CountDownLatch open = new CountDownLatch(1);
            List<CompletableFuture<String>> calls = IntStream.range(0, 1000)
                    .mapToObj(i -> module.actSoonAs("ann", () -> {
                        open.await();
                        return "done";
                    }))
                    .toList();

            await().untilAsserted(() -> {
                long before = processorNanosOfOurThreads();
                Thread.sleep(500);
                assertThat(Duration.ofNanos(processorNanosOfOurThreads() - before))
                        .isLessThan(Duration.ofMillis(25));
            });
            open.countDown();
            assertThat(calls).map(CompletableFuture::join).containsOnly("done");
        });
    }

    @Test
    void generatorsThatHoldALockAcrossAYieldFinishInTurn() {
        Lanes.runner(0, "pyconvert.pool.size=2").run(context -> {
            Lanes module = context.getBean(Lanes.class);

            assertThat(Flux.range(0, 5)
                            .flatMap(i -> module.countInTurn(3).delayElements(Duration.ofMillis(5)))
                            .count()
                            .block())
                    .isEqualTo(15);
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void aStreamKeepsItsThreadWhileThereIsAnotherToBeHad(int processes) {
        Lanes.runner(processes).run(context -> {
            List<String> names = processes > 0 ? List.of("a", "b") : List.of("a", "b", "c", "d", "e");
            List<Iterator<String>> streams = new ArrayList<>();
            for (String name : names) {
                streams.add(context.getBean(Lanes.class).remember(name).iterator());
                streams.get(streams.size() - 1).next();
            }

            assertThat(streams).map(Iterator::next).isEqualTo(names);
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void anInterruptedThreadCanCloseAndKeepsItsInterrupt(int processes) {
        Lanes.runner(processes).run(context -> {
            Python python = context.getBean(Python.class);
            python.exec("import io\nclosed = []\nfile, other = io.BytesIO(), io.BytesIO()\n"
                    + "def items():\n try: yield 1; yield 2\n finally: closed.append(True)");
            Stream<?> stream = python.eval("items()").to(Stream.class);
            stream.iterator().next();

            for (AutoCloseable each : List.of(
                    stream,
                    python.eval("file").to(InputStream.class),
                    python.eval("other").to(AutoCloseable.class))) {
                Thread.currentThread().interrupt();
                try {
                    each.close();
                } finally {
                    assertThat(Thread.interrupted()).isTrue();
                }
            }
            assertThat(python.eval("closed, file.closed, other.closed").repr()).isEqualTo("([True], True, True)");
        });
    }

    @Test
    void theSwitchIntervalOutlastsCancellationsThatOverlap() {
        Lanes.runner(0, "pyconvert.pool.size=4").run(context -> {
            Lanes module = context.getBean(Lanes.class);
            Python python = context.getBean(Python.class);
            String interval = "__import__('sys').getswitchinterval()";
            double before = python.eval(interval).to(double.class);

            for (int round = 0; round < 6; round++) {
                together(
                        4,
                        caller -> assertThatThrownBy(caller == 0 ? module::spinLater : module::spin)
                                .isInstanceOf(PyTimeoutException.class));
            }

            assertThat(module.nap(0)).isPositive();
            await().until(() -> python.eval(interval).to(double.class) == before);
        });
    }
}
