package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.Callers.together;
import static io.github.pyconvert.testing.Lanes.NOBODY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.Python;
import io.github.pyconvert.autoconfigure.CallbackTaskDecorator;
import io.github.pyconvert.testing.Lanes;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Import;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.support.ContextPropagatingTaskDecorator;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Which calls enter a lane that is waiting for a callback, embedded and in a worker process. */
@ParameterizedClass
@ValueSource(ints = {0, 1})
@ExtendWith(OutputCaptureExtension.class)
class HandOffTests {

    private static final String ANN = "ann 3";
    private static final String SHORT_WAIT = "pyconvert.pool.hand-off-wait=20ms";
    private static final String NO_STRANGERS = "pyconvert.pool.hand-off-wait=0";

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final int processes;

    HandOffTests(int processes) {
        this.processes = processes;
    }

    @AfterEach
    void endThreads() {
        threads.shutdownNow();
    }

    /** Makes an unrelated call while another waits in its callback, for that call or for 300 ms. */
    private <T> T during(Consumer<Runnable> first, Supplier<T> second) throws InterruptedException {
        CountDownLatch inside = new CountDownLatch(1);
        CompletableFuture<Boolean> done = new CompletableFuture<>();
        CompletableFuture<Void> outer = CompletableFuture.runAsync(
                () -> first.accept(() -> {
                    inside.countDown();
                    done.completeOnTimeout(false, 300, TimeUnit.MILLISECONDS).join();
                }),
                threads);
        inside.await();
        T result = second.get();
        done.complete(true);
        outer.join();
        return result;
    }

    private static String on(Executor executor, Supplier<String> work) {
        return CompletableFuture.supplyAsync(work, executor).join();
    }

    @Test
    void anUnrelatedCallFindsNoContextLockOrTransactionOfTheCallThatWaits() {
        for (String wait : List.of(SHORT_WAIT, NO_STRANGERS)) {
            Lanes.runner(processes, wait).run(context -> {
                Lanes module = context.getBean(Lanes.class);

                assertThat(during(pause -> module.actAs("ann", Executors.callable(pause, "")), module::who))
                        .isEqualTo(NOBODY);
                assertThat(during(module::transfer, module::total)).isEqualTo(100);
                during(pause -> module.insert("first", pause, false), () -> {
                    module.insert("second", () -> {}, true);
                    return true;
                });
                assertThat(module.rows()).contains("second").doesNotContain("first");
            });
        }
    }

    @Test
    void theFinalizerOfAnotherCallersObjectDoesNotRunInsideTheCallThatWaits() {
        Lanes.runner(processes, NO_STRANGERS).run(context -> {
            Lanes module = context.getBean(Lanes.class);
            Py audit = module.audit();

            module.insert(
                    "half done",
                    () -> {
                        CompletableFuture.runAsync(audit::close, threads).join();
                        module.who();
                    },
                    false);

            await().untilAsserted(() -> assertThat(module.rows()).contains("audit"));
            assertThat(module.rows()).doesNotContain("half done");
        });
    }

    @Test
    void aCallsOwnObjectsAreFreedWhileItRuns() {
        Lanes.runner(processes, NO_STRANGERS).run(context -> {
            Lanes module = context.getBean(Lanes.class);

            assertThat(module.countSurvivors(Py::close)).isLessThanOrEqualTo(2);
        });
    }

    @Test
    void aCallWithTheTokenEndsWithTheOuterTimeLimit() {
        Lanes.runner(processes, NO_STRANGERS, "pyconvert.timeout=0").run(context -> {
            Lanes module = context.getBean(Lanes.class);
            Executor decorated = work -> threads.execute(new CallbackTaskDecorator().decorate(work));
            Callable<String> forEver = () -> CompletableFuture.runAsync(module::spinOn, decorated)
                    .orTimeout(20, TimeUnit.SECONDS)
                    .thenApply(nothing -> "")
                    .join();

            assertThatThrownBy(() -> module.actBrieflyAs("ann", forEver)).isInstanceOf(PyTimeoutException.class);

            await().until(() -> context.getBean(PythonRuntime.class).status().running() == 0);
        });
    }

    @Test
    void aThreadThatCarriesTheTokenRunsInsideTheCall() {
        Lanes.runner(processes, NO_STRANGERS, "spring.threads.virtual.enabled=true")
                .withConfiguration(AutoConfigurations.of(TaskExecutionAutoConfiguration.class))
                .withBean(CallbackTaskDecorator.class)
                .withUserConfiguration(WithAsync.class)
                .run(context -> {
                    Lanes module = context.getBean(Lanes.class);
                    Helper helper = context.getBean(Helper.class);
                    SimpleAsyncTaskExecutor propagating = new SimpleAsyncTaskExecutor();
                    propagating.setVirtualThreads(Runtime.version().feature() >= 21);
                    propagating.setTaskDecorator(new ContextPropagatingTaskDecorator());
                    Executor decorated = work -> threads.execute(new CallbackTaskDecorator().decorate(work));
                    List<Callable<String>> ways = List.of(
                            module::who,
                            () -> helper.later(module::who).get(),
                            () -> on(decorated, module::who),
                            () -> on(decorated, () -> on(propagating, module::who)),
                            () -> module.actSoonAs("ann", module::who).get(),
                            () -> Mono.fromCallable(module::who)
                                    .subscribeOn(Schedulers.boundedElastic())
                                    .block());

                    Hooks.enableAutomaticContextPropagation();
                    try {
                        assertThat(ways).map(way -> module.actAs("ann", way)).containsOnly(ANN);
                        module.transfer(() -> assertThat(on(decorated, () -> "" + module.total()))
                                .isEqualTo("90"));
                    } finally {
                        Hooks.disableAutomaticContextPropagation();
                    }
                });
    }

    @Test
    void aHandOffWithoutTheTokenFinishesAsAStrangerAndIsExplainedOnce(CapturedOutput log) {
        Lanes.runner(processes, SHORT_WAIT)
                .withConfiguration(AutoConfigurations.of(TaskExecutionAutoConfiguration.class))
                .withUserConfiguration(WithAsync.class)
                .run(context -> {
                    Lanes module = context.getBean(Lanes.class);
                    SimpleAsyncTaskExecutor newThreads = new SimpleAsyncTaskExecutor();
                    newThreads.setVirtualThreads(Runtime.version().feature() >= 21);
                    Supplier<String> twoDeep = () -> module.actAs("bob", () -> on(threads, module::who));
                    List<Callable<String>> ways = List.of(
                            () -> context.getBean(Helper.class)
                                    .later(module::who)
                                    .get(),
                            () -> CompletableFuture.supplyAsync(module::who).get(),
                            () -> on(newThreads, module::who),
                            () -> Mono.fromCallable(module::who)
                                    .subscribeOn(Schedulers.boundedElastic())
                                    .block(),
                            () -> on(threads, () -> module.actAs("cy", () -> on(threads, twoDeep))));

                    assertThat(ways).map(way -> module.actAs("ann", way)).containsOnly(NOBODY);
                    assertThat(module.actInThread(() -> on(threads, module::who)))
                            .isEqualTo(NOBODY);
                    assertThat(log.getAll()).containsOnlyOnce("as a stranger").contains("CallbackTaskDecorator");
                });
    }

    @Test
    void aTokenEndsWithItsCallback() {
        Lanes.runner(processes, SHORT_WAIT).run(context -> {
            Lanes module = context.getBean(Lanes.class);
            CompletableFuture<String> seen = new CompletableFuture<>();
            CompletableFuture<Runnable> kept = new CompletableFuture<>();
            module.actAs(
                    "ann",
                    () -> "" + kept.complete(new CallbackTaskDecorator().decorate(() -> seen.complete(module.who()))));

            assertThat(module.actAs("bob", () -> {
                        threads.execute(kept.join());
                        return seen.get();
                    }))
                    .isEqualTo(NOBODY);
        });
    }

    @Test
    void withoutStrangersAHandOffThatCarriesNothingTimesOut() {
        Lanes.runner(processes, NO_STRANGERS).run(context -> {
            Lanes module = context.getBean(Lanes.class);
            Python brief = context.getBean(Python.class).withTimeout(Duration.ofMillis(200));

            assertThatThrownBy(() -> module.actAs(
                            "ann", () -> on(threads, () -> brief.eval("1").repr())))
                    .hasRootCauseInstanceOf(PyTimeoutException.class);
        });
    }

    @Test
    void aCallbackFromACoroutineOrAThreadCanReadAGenerator() {
        Lanes.runner(processes, NO_STRANGERS).run(context -> {
            Lanes module = context.getBean(Lanes.class);
            Callable<String> read = () -> module.count(3).toList() + " "
                    + module.flux(2).collectList().block();

            assertThat(List.of(module.actLaterAs("ann", read), module.actInThread(read), module.actAs("ann", read)))
                    .containsOnly("[0, 1, 2] [0, 1]");
        });
    }

    @Test
    void aCallbackOfNoRunningCallLetsInNoCrowd() {
        Lanes.runner(processes, "pyconvert.pool.hand-off-wait=100ms").run(context -> {
            Lanes module = context.getBean(Lanes.class);
            CompletableFuture<String> end = new CompletableFuture<>();
            CompletableFuture<String> listener =
                    CompletableFuture.supplyAsync(() -> module.actLaterAs("ann", end::get), threads);
            await().until(() -> end.getNumberOfDependents() > 0);

            assertThat(together(3, caller -> module.mostAtOnce(0.3))).containsOnly(1);

            end.complete("over");
            assertThat(listener.join()).isEqualTo("over");
        });
    }

    @Test
    void aChainOfFuturesIsNoNesting() {
        Lanes.runner(processes).run(context -> {
            CompletableFuture<Boolean> done = new CompletableFuture<>();
            poll(context.getBean(Lanes.class), 300, done);

            assertThat(done).succeedsWithin(Duration.ofSeconds(30));
        });
    }

    private static String poll(Lanes module, int left, CompletableFuture<Boolean> done) {
        if (left == 0) {
            done.complete(true);
        } else {
            var unused = module.actSoonAfter(0.005, () -> poll(module, left - 1, done))
                    .exceptionally(failure -> "" + done.completeExceptionally(failure));
        }
        return "";
    }

    static class Helper {
        @Async
        public CompletableFuture<String> later(Supplier<String> work) {
            return CompletableFuture.completedFuture(work.get());
        }
    }

    @EnableAsync
    @Import(Helper.class)
    static class WithAsync {}
}
