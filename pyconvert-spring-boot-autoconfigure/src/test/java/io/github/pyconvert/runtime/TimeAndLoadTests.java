package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.TestPython.python;
import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.Python;
import io.github.pyconvert.runtime.pool.PoolStatus;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.TestPython;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;

class TimeAndLoadTests {

    private static final Duration SHORT = Duration.ofMillis(100);
    private static final String SPIN = "while True: pass";

    record Slow(int n) {}

    private static PoolStatus status(BeanFactory context) {
        return context.getBean(PythonRuntime.class).status();
    }

    @Test
    void aTimeoutStopsBytecodeAndLeavesTheWorkerUsable() {
        runner("pyconvert.pool.size=1", "pyconvert.pool.max-stuck=0", "pyconvert.timeout=200ms")
                .run(context -> {
                    Python python = context.getBean(Python.class);
                    Python patient = TestPython.withPrelude(python.withTimeout(Duration.ZERO));
                    patient.exec("def spin(*_):\n    " + SPIN + "\nclass Endless:\n    n = property(spin)");
                    patient.exec(
                            "def stubborn():\n    try:\n        spin()\n    except BaseException:\n        spin()");
                    String worker = patient.eval("threading.get_ident()").toString();
                    List<Runnable> calls = List.of(
                            () -> python.exec(SPIN),
                            () -> python.eval("spin()"),
                            () -> python.eval("stubborn").call(),
                            () -> python.eval("[Endless()] * 3").to(Slow[].class),
                            () -> patient.eval("spin").withTimeout(SHORT).call());

                    for (Runnable call : calls) {
                        assertThatExceptionOfType(PyTimeoutException.class).isThrownBy(call::run);
                        assertThat(patient.eval("threading.get_ident()")).hasToString(worker);
                    }
                });
    }

    @Test
    void anInterruptReleasesTheCallerAndStopsTheCode() {
        runner("pyconvert.pool.size=1", "pyconvert.pool.max-stuck=0").run(context -> {
            Python python = python(context);
            CompletableFuture<Throwable> outcome = new CompletableFuture<>();
            Thread caller = new Thread(() -> {
                Throwable thrown = catchThrowable(() -> python.exec(SPIN));
                outcome.complete(Thread.currentThread().isInterrupted() ? thrown : null);
            });
            caller.start();
            await().until(() -> status(context).running() == 1);
            caller.interrupt();

            assertThat(outcome.get(30, TimeUnit.SECONDS)).isInstanceOf(CancellationException.class);
            assertThat(python.eval("1").to(int.class)).isOne();
        });
    }

    @Test
    void aTimeoutReachesACallbackThatIsBlockedInJava() {
        CountDownLatch interrupted = new CountDownLatch(1);
        Callable<Object> blocked = () -> {
            try {
                return new LinkedBlockingQueue<>().take();
            } finally {
                interrupted.countDown();
            }
        };

        assertThatThrownBy(() -> TestPython.eval("lambda f: f()")
                        .withTimeout(Duration.ofSeconds(1))
                        .call(blocked))
                .isInstanceOf(PyTimeoutException.class);
        await().until(() -> interrupted.getCount() == 0);
    }

    @Test
    void aLateCancellationNeverHitsTheNextCall() {
        runner("pyconvert.pool.size=1", "pyconvert.pool.max-stuck=0").run(context -> {
            Python python = python(context);
            Py sleep = python.eval("__import__('time').sleep");
            Py count = python.eval("lambda: sum(n for n in range(1000))");
            Random random = new Random(6);
            int timeouts = 0;
            for (int i = 0; i < 400; i++) {
                // The call ends at about the moment that it is cancelled.
                timeouts += catchThrowable(() -> sleep.withTimeout(Duration.ofMillis(2))
                                        .call(0.001 + random.nextDouble() * 0.002))
                                != null
                        ? 1
                        : 0;

                assertThat(count.call().to(int.class)).isEqualTo(499_500);
            }
            assertThat(timeouts).isPositive();
        });
    }

    @Test
    void aWorkerStuckInNativeCodeIsReplacedUpToABoundAndShowsInHealth() {
        runner("pyconvert.pool.size=1", "pyconvert.pool.max-stuck=1").run(context -> {
            Python python = python(context);
            HealthIndicator health = context.getBean(HealthIndicator.class);

            Py gate = TestPython.eval("threading.Lock()");
            gate.attr("acquire").call();
            Py stick = python.eval("lambda gate: gate.__enter__() and None");

            assertThatThrownBy(() -> stick.withTimeout(SHORT).call(gate)).isInstanceOf(PyTimeoutException.class);
            assertThat(python.eval("1").to(int.class)).isOne();
            assertThat(health.health().getStatus()).isEqualTo(Status.UP);
            assertThat(health.health().getDetails()).containsEntry("stuck", 1);

            assertThatThrownBy(() -> stick.withTimeout(SHORT).call(gate)).isInstanceOf(PyTimeoutException.class);
            await().until(() -> health.health().getStatus().equals(Status.DOWN));
            assertThatThrownBy(() -> python.withTimeout(Duration.ofMillis(500)).exec("pass"))
                    .isInstanceOf(PyTimeoutException.class);

            await().until(() -> {
                TestPython.eval("lambda gate: gate.locked() and gate.release()").call(gate);
                return status(context).running() == 0;
            });
            assertThat(health.health().getStatus()).isEqualTo(Status.UP);
            assertThat(python.eval("1").to(int.class)).isOne();
        });
    }

    @Test
    void aFullQueueRejects() {
        runner("pyconvert.pool.size=1", "pyconvert.pool.queue-capacity=2").run(context -> {
            Python python = python(context);
            Py event = TestPython.eval("threading.Event()");
            Py wait = python.eval("lambda event: event.wait()");
            ExecutorService callers = Executors.newCachedThreadPool();
            List<Future<Py>> accepted = Stream.generate(() -> callers.submit(() -> wait.call(event)))
                    .limit(3)
                    .toList();
            await().until(() -> status(context).queued() == 2 && status(context).running() == 1);

            assertThatExceptionOfType(RejectedExecutionException.class)
                    .isThrownBy(() -> python.exec("pass"))
                    .withMessageContaining("pyconvert.pool.queue-capacity");

            event.attr("set").call();
            assertThat(accepted)
                    .allSatisfy(call -> assertThat(call.get().to(boolean.class)).isTrue());
            callers.shutdown();
        });
    }

    @Test
    void closingLetsARunningCallFinishAndRejectsLaterOnes() {
        runner().run(context -> {
            Python python = python(context);
            Py kept = python.eval("[]");
            CompletableFuture<Void> running =
                    CompletableFuture.runAsync(() -> python.exec("__import__('time').sleep(0.5)"));
            await().pollDelay(Duration.ZERO)
                    .pollInterval(Duration.ofMillis(1))
                    .until(() -> status(context).running() == 1 || running.isDone());

            context.close();

            assertThat(running).succeedsWithin(Duration.ofSeconds(30));
            assertThatIllegalStateException()
                    .isThrownBy(kept::repr)
                    .withMessageContaining("its application context was closed");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"closeDuringSleep", "closeWhileTheGilIsHeld"})
    void theJvmExitsAfterABoundedWait(String scenario) {
        assertThat(Forks.call(TimeAndLoadTests.class, scenario)).contains("Cancelling 1 Python call(s)");
    }

    static void closeDuringSleep() {
        closeDuring("import time; time.sleep(600)");
    }

    static void closeWhileTheGilIsHeld() {
        closeDuring("sum(range(10**14))");
    }

    private static void closeDuring(String source) {
        runner("pyconvert.pool.shutdown-timeout=200ms").run(context -> {
            new Thread(() -> context.getBean(Python.class)
                            .withTimeout(Duration.ZERO)
                            .exec(source))
                    .start();
            await().until(() -> status(context).running() == 1);
        });
    }

    /** On a JDK that has them, the callers are virtual threads. */
    @Test
    void aHandleMadeOnOneThreadWorksOnAnother() throws Exception {
        ExecutorService threads = Runtime.version().feature() >= 21
                ? (ExecutorService) Executors.class
                        .getMethod("newVirtualThreadPerTaskExecutor")
                        .invoke(null)
                : Executors.newCachedThreadPool();
        List<CompletableFuture<Integer>> results = IntStream.range(0, 300)
                .mapToObj(n -> CompletableFuture.supplyAsync(() -> TestPython.eval("[" + n + "]"), threads)
                        .thenApplyAsync(list -> list.to(int[].class)[0], threads))
                .toList();

        assertThat(results.stream().map(CompletableFuture::join))
                .isEqualTo(IntStream.range(0, 300).boxed().toList());
        threads.shutdown();
    }
}
