package io.github.pyconvert.runtime.process;

import static io.github.pyconvert.testing.Callers.results;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.sun.jna.Function;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.runtime.ProcessStatus;
import io.github.pyconvert.runtime.ProcessStatus.State;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.TestPython;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.health.actuate.endpoint.HealthEndpoint;
import org.springframework.boot.health.autoconfigure.actuate.endpoint.HealthEndpointAutoConfiguration;
import org.springframework.boot.health.autoconfigure.registry.HealthContributorRegistryAutoConfiguration;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.core.io.ClassPathResource;

/** How worker processes start, retire, die and are replaced. */
@ExtendWith(OutputCaptureExtension.class)
class ProcessLifeTests {

    @TempDir
    Path folder;

    @BeforeEach
    void copyTheModule() throws IOException {
        Files.write(folder.resolve("gated.py"), new ClassPathResource("gated/gated.py").getContentAsByteArray());
    }

    private ApplicationContextRunner runner(int processes, String... properties) {
        return runner("file:" + folder + "/", processes, properties);
    }

    private static ApplicationContextRunner runner(String path, int processes, String... properties) {
        return TestPython.runner(
                        "pyconvert.processes=" + processes, "pyconvert.python.path=" + path, "pyconvert.timeout=20s")
                .withPropertyValues(properties)
                .withUserConfiguration(Only.class);
    }

    private static List<ProcessStatus> seats(BeanFactory context) {
        return context.getBean(PythonRuntime.class).processes();
    }

    private static void kill(long pid) {
        ProcessHandle.of(pid).orElseThrow().destroyForcibly();
    }

    private static String fork(String method, String... options) {
        return Forks.run(Map.of(), List.of(options), Forks.class, ProcessLifeTests.class.getName(), method);
    }

    @Test
    void oneProcessRetiresAtATimeAndServesUntilItsSuccessorIsReady() {
        runner(2, "pyconvert.pool.retire-after-calls=3").run(context -> {
            Gated module = context.getBean(Gated.class);
            Path hold = Files.createFile(folder.resolve("hold"));
            List<Long> first = seats(context).stream().map(ProcessStatus::pid).toList();

            assertThat(results(4, 15, () -> module.pid(0.01))).containsExactlyInAnyOrderElementsOf(first);
            await().untilAsserted(() -> assertThat(seats(context))
                    .extracting(ProcessStatus::state)
                    .containsExactlyInAnyOrder(State.RETIRING, State.SERVING));
            assertThat(seats(context)).filteredOn(seat -> seat.successor() != 0).hasSize(1);

            Files.delete(hold);
            await().until(() ->
                    first.stream().allMatch(pid -> ProcessHandle.of(pid).isEmpty()));
            assertThat(seats(context)).allSatisfy(seat -> {
                assertThat(seat.replacements()).isEqualTo(1);
                assertThat(seat.cause()).contains("retire-after-calls");
            });
        });
    }

    @Test
    void aLimitBelowTheSizeAfterImportIsOneWarningAndNoChurn(CapturedOutput log) {
        runner(2, "pyconvert.pool.retire-above-memory=1MB").run(context -> {
            assertThat(results(2, 20, () -> context.getBean(Gated.class).pid(0.01)))
                    .hasSizeLessThanOrEqualTo(2);

            assertThat(seats(context)).allMatch(seat -> seat.state() == State.SERVING && seat.replacements() == 0);
            assertThat(log.getAll()).containsOnlyOnce("larger than pyconvert.pool.retire-above-memory");
        });
    }

    @Test
    void anOpenStreamKeepsItsProcessButNotItsSeat() {
        runner(1, "pyconvert.pool.retire-after-calls=3", "pyconvert.pool.drain-timeout=1500ms")
                .run(context -> {
                    Gated module = context.getBean(Gated.class);
                    Iterator<Long> stream = module.pids().iterator();
                    long old = stream.next();

                    await().until(() -> stream.next() == old && module.pid(0) != old);
                    assertThat(seats(context).get(0).draining()).contains(old);
                    assertThat(stream.next()).isEqualTo(old);

                    await().until(() -> ProcessHandle.of(old).isEmpty());
                    assertThatThrownBy(stream::next)
                            .isInstanceOf(PyProcessException.class)
                            .hasMessageContaining("drain-timeout");
                });
    }

    @Test
    void aSuccessorThatHangsIsGivenUpAndTheApplicationIsNotReadyMeanwhile(CapturedOutput log) {
        runner(1, "pyconvert.pool.start-timeout=3s", "management.endpoint.health.group.readiness.include=python")
                .withConfiguration(AutoConfigurations.of(
                        HealthContributorRegistryAutoConfiguration.class, HealthEndpointAutoConfiguration.class))
                .run(context -> {
                    HealthEndpoint health = context.getBean(HealthEndpoint.class);
                    assertThat(health.healthForPath("readiness").getStatus()).isEqualTo(Status.UP);
                    Path hold = Files.createFile(folder.resolve("hold"));
                    long pid = seats(context).get(0).pid();

                    kill(pid);

                    await().until(() -> seats(context).get(0).state() == State.STARTING);
                    assertThat(health.healthForPath("readiness").getStatus()).isEqualTo(Status.DOWN);
                    await().until(() -> log.getAll().contains("did not start within pyconvert.pool.start-timeout"));
                    assertThat(health.healthForPath("readiness").getStatus()).isEqualTo(Status.DOWN);

                    Files.delete(hold);
                    assertThat(context.getBean(Gated.class).pid(0)).isNotEqualTo(pid);
                    assertThat(health.healthForPath("readiness").getStatus()).isEqualTo(Status.UP);
                    assertThat(log.getAll()).containsOnlyOnce(pid + " was ended by signal 9");
                });
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void theFirstStartHasTheDeadlineToo(int processes) throws IOException {
        Path hold = Files.createFile(folder.resolve("hold"));

        runner(processes, "pyconvert.pool.start-timeout=1s", "pyconvert.pool.shutdown-timeout=0")
                .run(context -> assertThat(context.getStartupFailure())
                        .hasStackTraceContaining("pyconvert.pool.start-timeout"));

        Files.delete(hold);
    }

    @Test
    void aHandleSaysHowItsProcessEnded() {
        runner(1).run(context -> {
            Py box = context.getBean(Gated.class).box();
            long pid = seats(context).get(0).pid();
            kill(pid);
            await().until(() ->
                    context.getBean(PythonRuntime.class).processes().get(0).replacements() > 0);

            assertThatThrownBy(box::repr).hasMessageContainingAll("The object is gone", pid + " was ended by signal 9");
        });
    }

    @Test
    void aProcessThatIsAskedToEndFinishesItsCallAndIsReplaced() {
        runner(1).run(context -> {
            Gated module = context.getBean(Gated.class);
            long pid = module.pid(0);
            CompletableFuture<Long> running = module.pidSoon(1);

            ProcessHandle.of(pid).orElseThrow().destroy();

            assertThat(running.join()).isEqualTo(pid);
            await().until(() -> module.pid(0) != pid && ProcessHandle.of(pid).isEmpty());
            assertThat(seats(context).get(0).cause()).contains("SIGTERM");
        });
    }

    @Test
    void sigtermToTheWholeTreeLetsRunningCallsFinish() {
        List<String> command = Stream.concat(
                        Stream.of("sh", "-c", "\"$@\"; true", "sh"),
                        Forks.command(List.of(), Forks.class, ProcessLifeTests.class.getName(), "terminateAll")
                                .stream())
                .toList();

        assertThat(Forks.execute(Map.of(), command)).contains("finished: 2").doesNotContain("WARN");
    }

    static void terminateAll() {
        runner("classpath:gated/", 2).run(context -> {
            Gated module = context.getBean(Gated.class);
            List<CompletableFuture<Long>> running = List.of(module.pidSoon(1.5), module.pidSoon(1.5));
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                context.close();
                System.out.println("finished: "
                        + running.stream()
                                .map(CompletableFuture::join)
                                .distinct()
                                .count());
            }));
            // Each process leads a group, which its guardian is in too.
            List<String> kill = Stream.concat(
                            Stream.of(
                                    "sh",
                                    "-c",
                                    "kill -TERM \"$@\"",
                                    "sh",
                                    "" + ProcessHandle.current().pid()),
                            seats(context).stream().map(seat -> "-" + seat.pid()))
                    .toList();
            new ProcessBuilder(kill).start();
            new CountDownLatch(1).await();
        });
    }

    @Test
    void aCancelledCallGetsItsTimeLimitBeforeItsProcessIsKilled() {
        fork("cancelWithAFullCommonPool", "-Djava.util.concurrent.ForkJoinPool.common.parallelism=2");
    }

    static void cancelWithAFullCommonPool() {
        for (int i = 0; i < 2; i++) {
            var unused = CompletableFuture.runAsync(() -> LockSupport.parkNanos(Long.MAX_VALUE));
        }
        runner("classpath:gated/", 1, "pyconvert.pool.kill-after=200ms").run(context -> {
            Gated module = context.getBean(Gated.class);
            long pid = module.pid(0);

            for (double seconds : List.of(1.0, 600.0)) {
                CountDownLatch started = new CountDownLatch(1);
                CompletableFuture<Void> call = module.workNatively(started::countDown, seconds);
                started.await();
                Thread.sleep(200);
                call.cancel(true);

                assertThat(module.pid(0) == pid).isEqualTo(seconds == 1.0);
            }
            assertThat(seats(context).get(0).cause()).contains("kill-after");
        });
    }

    @Test
    void aJvmThatAdoptsOrphansIsLeftWithNoZombies() {
        fork("replaceAsProcessOne");
    }

    static void replaceAsProcessOne() {
        int setChildSubreaper = 36;
        assertThat(Function.getFunction("c", "prctl").invokeInt(new Object[] {setChildSubreaper, 1L, 0L, 0L, 0L}))
                .isZero();
        runner("classpath:gated/", 1).run(context -> {
            for (int i = 0; i < 3; i++) {
                long pid = context.getBean(Gated.class).pid(0);
                kill(pid);
                await().until(() -> ProcessHandle.of(pid).isEmpty());
            }
            context.getBean(Gated.class).pid(0);

            // The process that serves, and its guardian.
            await().atMost(Duration.ofSeconds(15))
                    .until(() -> ProcessHandle.current().children().count() == 2);
        });
    }

    @Test
    void aModuleThatOnlyOneProcessCanImportIsExplained() throws IOException {
        Files.createFile(folder.resolve("bind"));

        runner(2).run(context -> {
            Throwable failure = context.getStartupFailure();
            while (!(failure instanceof PythonEnvironmentException)) {
                failure = failure.getCause();
            }
            assertThat(((PythonEnvironmentException) failure).getAction()).contains("every process imports it");
        });
    }

    @PythonModule("gated")
    interface Gated {
        long pid(double seconds);

        @PyName("pid")
        CompletableFuture<Long> pidSoon(double seconds);

        Stream<Long> pids();

        Py box();

        @PyTimeout("2500ms")
        CompletableFuture<Void> workNatively(Runnable started, double seconds);
    }

    @EnablePython(modules = Gated.class)
    static class Only {}
}
