package io.github.pyconvert.runtime.process;

import static io.github.pyconvert.testing.Callers.results;
import static io.github.pyconvert.testing.Callers.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.annotation.JsonIgnore;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.runtime.ProcessStatus;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.Fragile;
import io.github.pyconvert.testing.TestPython;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import lombok.AllArgsConstructor;
import lombok.Data;
import lombok.NoArgsConstructor;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.util.function.ThrowingFunction;

class WorkerProcessTests {

    @TempDir
    Path folder;

    private static List<ProcessStatus> processes(BeanFactory context) {
        return context.getBean(PythonRuntime.class).processes();
    }

    private static void awaitServing(BeanFactory context) {
        await().atMost(Duration.ofSeconds(30))
                .until(() -> processes(context).stream().allMatch(each -> each.state() == ProcessStatus.State.SERVING));
    }

    private static boolean isGone(String pid) throws IOException {
        Path process = Path.of("/proc", pid, "cmdline");
        try {
            return Files.readAllBytes(process).length == 0;
        } catch (NoSuchFileException e) {
            return true;
        }
    }

    @Test
    void dataGoesToAnyIdleProcessAndHandlesToOne() {
        Fragile.runner(3).run(context -> {
            Fragile module = context.getBean(Fragile.class);
            List<Long> pids =
                    processes(context).stream().map(ProcessStatus::pid).toList();
            Py count = context.getBean(Python.class).eval("lambda *boxes: len({box['pid'] for box in boxes})");

            assertThat(together(3, caller -> module.pid(0.3))).containsExactlyInAnyOrderElementsOf(pids);
            assertThat(results(
                            4, 20, () -> count.call(module.box(), module.box()).to(int.class)))
                    .containsExactly(1);
            assertThat(results(4, 20, () -> module.pidOf(List.of(List.of(module.box())))))
                    .containsExactly(pids.get(0));
            assertThat(results(4, 20, () -> module.pidOf(new Parcel(module.box()))))
                    .containsExactly(pids.get(0));
            assertThat(results(4, 10, () -> module.pids(20).distinct().count())).containsExactly(1L);
            assertThat(results(
                            6,
                            10,
                            () -> module.apply(() ->
                                    module.apply(() -> module.box().item("pid").to(long.class)))))
                    .containsExactly(pids.get(0));
            assertThat(context.getBean(HealthIndicator.class).health().getDetails())
                    .extractingByKey("processes")
                    .asInstanceOf(InstanceOfAssertFactories.LIST)
                    .hasSize(3);
        });
    }

    @Test
    void aCallGoesToTheHomeIfARuleForItsTypesHoldsHandles() {
        Fragile.runner(3)
                .withUserConfiguration(RuleWithHandle.class)
                .run(context -> assertThat(results(
                                4, 10, () -> context.getBean(Boxes.class).box()))
                        .hasSize(1));
    }

    @Data
    @NoArgsConstructor
    @AllArgsConstructor
    public static class Parcel {
        private Py content;
    }

    @Test
    void lookingForAHandleChangesNoOutcome() {
        Fragile.runner(2, "pyconvert.jackson-annotations=true").run(context -> {
            Fragile module = context.getBean(Fragile.class);

            assertThat(results(4, 20, () -> module.pidOf(new LazyParcel(module.box()))))
                    .containsExactly(processes(context).get(0).pid());
        });
        Fragile.runner(2).run(context -> {
            Fragile module = context.getBean(Fragile.class);

            assertThatThrownBy(() -> module.pidOf(new LazyParcel(module.box())))
                    .isInstanceOf(PyConversionException.class)
                    .hasMessageContainingAll("box: ", "not loaded");

            Tickets tickets = new Tickets();
            assertThat(module.pidOf(List.of(Map.of("pid", 7), tickets))).isEqualTo(7);
            assertThat(tickets.getNext()).isEqualTo(1);
        });
    }

    /** Python gets it as a wrapper. */
    public static class Tickets {
        private int issued;

        public Object getNext() {
            return ++issued;
        }
    }

    @NoArgsConstructor
    public static class LazyParcel extends Parcel {

        LazyParcel(Py content) {
            super(content);
        }

        @JsonIgnore
        public Object getSender() {
            throw new IllegalStateException("not loaded");
        }

        public void setSender(Object sender) {}
    }

    record Pid(long value) {}

    @PythonModule("fragile")
    interface Boxes {
        Pid box();
    }

    @EnablePython(modules = Boxes.class)
    static class RuleWithHandle {

        @Bean
        PyRule pid(Python python) {
            Py read = python.eval("lambda box: box['pid']");
            return PyRule.from("builtins:dict")
                    .to(Pid.class)
                    .convert((value, context) -> new Pid(read.call(value).to(long.class)));
        }
    }

    @Test
    void aProcessIsPlainPythonWhoseCoroutinesOverlap() {
        Fragile.runner(1).run(context -> {
            Fragile module = context.getBean(Fragile.class);
            CompletableFuture<Long> slow = module.nap(600);

            assertThat(module.alarm()).containsExactly("MainThread", "1");
            assertThat(module.nap(0).join())
                    .isEqualTo(module.pid(0))
                    .isNotEqualTo(ProcessHandle.current().pid());
            assertThat(module.apply(() ->
                            CompletableFuture.supplyAsync(() -> module.pid(0)).join()))
                    .isEqualTo(module.pid(0));
            assertThat(module.writeNatively()).isEqualTo("intact");
            assertThat(slow.cancel(true)).isTrue();
        });
    }

    @Test
    void aCrashCostsOneCall() {
        Fragile.runner(2).run(context -> {
            Fragile module = context.getBean(Fragile.class);

            assertThat(together(4, caller -> {
                        if (caller > 0) {
                            return IntStream.range(0, 30).allMatch(i -> module.pid(0.01) > 0);
                        }
                        assertThatExceptionOfType(PyProcessException.class)
                                .isThrownBy(module::segfault)
                                .withMessageContainingAll("signal 11 (SIGSEGV)", "last words", "in segfault")
                                .matches(crash -> crash.getSignal() == 11);
                        assertThatExceptionOfType(PyProcessException.class)
                                .isThrownBy(() -> module.leave(3))
                                .matches(exit -> exit.getExitCode() == 3 && exit.getSignal() == 0);
                        return true;
                    }))
                    .containsOnly(true);
            awaitServing(context);
            assertThat(processes(context).stream()
                            .mapToLong(ProcessStatus::replacements)
                            .sum())
                    .isEqualTo(2);
        });
    }

    @Test
    void theHandlesAndFuturesOfADeadProcessFailClearly() {
        Fragile.runner(1).run(context -> {
            Fragile module = context.getBean(Fragile.class);
            Py box = module.box();
            CompletableFuture<Long> waiting = module.nap(600);
            long pid = module.pid(0);

            ProcessHandle.of(pid).orElseThrow().destroyForcibly();

            assertThatThrownBy(waiting::join)
                    .cause()
                    .isInstanceOf(PyProcessException.class)
                    .hasMessageContaining("SIGKILL");
            assertThat(context.getBean(Python.class)
                            .eval("__import__('os').getpid()")
                            .to(long.class))
                    .isNotEqualTo(pid);
            for (Runnable use : List.<Runnable>of(box::repr, () -> box.to(Map.class), () -> module.pidOf(box))) {
                assertThatExceptionOfType(PyProcessException.class)
                        .isThrownBy(use::run)
                        .withMessageContaining("The object is gone");
            }
        });
    }

    @Test
    void aTimeoutInterruptsAndThenKills() {
        Fragile.runner(1, "pyconvert.pool.kill-after=1s").run(context -> {
            Fragile module = context.getBean(Fragile.class);
            long pid = module.pid(0);

            assertThatThrownBy(module::sleep).isInstanceOf(PyTimeoutException.class);
            assertThat(module.pid(1.2)).isEqualTo(pid);
            assertThatThrownBy(module::holdTheGil).isInstanceOf(PyTimeoutException.class);
            assertThat(module.pid(0)).isNotEqualTo(pid);
        });
    }

    @Test
    void aGarbledOrTruncatedReplyCostsOneCall() {
        Fragile.runner(1).run(context -> {
            Fragile module = context.getBean(Fragile.class);
            BiFunction<Integer, String, byte[]> reply = (size, content) -> ByteBuffer.allocate(16 + content.length())
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .putInt(3)
                    .putInt(size)
                    .putLong(0)
                    .put(content.getBytes(StandardCharsets.ISO_8859_1))
                    .array();
            String code = "cos\nsystem\n(S'true'\ntR.";

            for (byte[] data : List.of(
                    "x".repeat(99).getBytes(StandardCharsets.UTF_8),
                    reply.apply(code.length(), code),
                    reply.apply(2, "N."))) {
                assertThatExceptionOfType(PyProcessException.class)
                        .isThrownBy(() -> module.garble(data, false))
                        .withMessageContaining("makes no sense");
                assertThat(module.pid(0)).isPositive();
            }
            assertThatExceptionOfType(PyProcessException.class)
                    .isThrownBy(() -> module.garble(reply.apply(Integer.MAX_VALUE, "cut"), true))
                    .withMessageContaining("exited with code 0");
            assertThat(module.pid(0)).isPositive();
        });
    }

    @Test
    void aProcessRetiresAfterSomeCallsOrAboveASizeButNotUnderItsHandles() {
        Fragile.runner(2, "pyconvert.pool.retire-after-calls=5").run(context -> {
            Fragile module = context.getBean(Fragile.class);
            Py box = module.box();
            Iterator<Long> stream = module.pids(2).iterator();
            long streaming = stream.next();

            assertThat(results(3, 12, () -> module.pid(0.02))).hasSizeGreaterThanOrEqualTo(2);
            assertThat(List.of(stream.next(), stream.hasNext())).containsExactly(streaming, false);
            await().until(() -> processes(context).get(1).replacements() > 0);
            assertThat(module.pidOf(box)).isEqualTo(processes(context).get(0).pid());
        });
        Fragile.runner(1, "pyconvert.pool.retire-above-memory=150MB").run(context -> {
            Fragile module = context.getBean(Fragile.class);
            long pid = module.grow(1);

            assertThat(module.grow(200)).isEqualTo(pid);
            await().until(() -> module.grow(1) != pid);
            await().until(() -> isGone("" + pid));
        });
    }

    @Test
    void aProcessThatKeepsDyingIsReplacedLessAndLessOften() {
        Forks.run(
                Map.of("FRAGILE", folder.toString()),
                List.of(),
                Forks.class,
                WorkerProcessTests.class.getName(),
                "keepDying");
    }

    static void keepDying() {
        Fragile.runner(1).run(context -> {
            Path broken = Files.createFile(Path.of(System.getenv("FRAGILE"), "broken"));
            assertThatThrownBy(() -> context.getBean(Fragile.class).leave(1)).isInstanceOf(PyProcessException.class);
            await().until(() ->
                    context.getBean(HealthIndicator.class).health().getStatus().equals(Status.DOWN));
            Thread.sleep(3000);
            assertThat(processes(context).get(0).replacements()).isBetween(1L, 7L);

            Files.delete(broken);
            assertThat(context.getBean(Fragile.class).pid(0)).isPositive();
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void nothingOutlivesTheJvm(boolean killed) throws IOException {
        Path sockets = Files.createTempDirectory(Path.of("/tmp"), "s");
        List<String> command = new ArrayList<>(List.of("sh", "-c", "\"$@\"; true", "sh"));
        command.addAll(Forks.command(
                List.of("-Dkilled=" + killed, "-Djava.io.tmpdir=" + sockets),
                Forks.class,
                WorkerProcessTests.class.getName(),
                "leaveThings"));
        String[] left = Forks.execute(Map.of(), command)
                .lines()
                .filter(line -> line.startsWith("left "))
                .findFirst()
                .orElseThrow()
                .split(" ", -1);

        await().until(() -> isGone(left[1]) && isGone(left[2]) && isGone(left[3]) && !Files.exists(Path.of(left[4])));
        await().untilAsserted(() -> assertThat(sockets).isEmptyDirectory());
        Files.delete(sockets);
    }

    @Test
    void theChildrenOfAProcessThatIsKilledEndWithIt() {
        Fragile.runner(1).run(context -> {
            String[] pids = context.getBean(Fragile.class).startChildren().split(" ", -1);

            ProcessHandle.of(Long.parseLong(pids[0])).orElseThrow().destroyForcibly();

            await().until(() -> isGone(pids[1]) && isGone(pids[2]));
        });
    }

    static void leaveThings() {
        Fragile.runner(1, "pyconvert.pool.shutdown-timeout=500ms").run(context -> {
            Fragile module = context.getBean(Fragile.class);
            System.out.println("left " + module.startChildren());
            try (Stream<Path> folders = Files.list(Path.of(System.getProperty("java.io.tmpdir")))) {
                assertThat(folders.map(ThrowingFunction.of(Files::getPosixFilePermissions)))
                        .containsExactly(PosixFilePermissions.fromString("rwx------"));
            }
            assertThat(module.holdTheGilSoon()).isNotDone();
            if (Boolean.getBoolean("killed")) {
                Thread.sleep(200);
                new ProcessBuilder("kill", "-9", "" + ProcessHandle.current().pid())
                        .start()
                        .waitFor();
            }
        });
    }

    @Test
    void itNeedsNoJepCompilerOrPip() {
        Path python = TestPython.bean(PythonRuntime.class).environment().executable();

        assertThat(Forks.run(
                        Map.of("PATH", "/nowhere"),
                        List.of("-Dpyconvert.python.base=" + python, "-Dcache=" + folder),
                        Forks.class,
                        WorkerProcessTests.class.getName(),
                        "startBare"))
                .contains("jep: None", "Or set pyconvert.processes=1");
    }

    static void startBare() {
        ApplicationContextRunner bare = TestPython.runner(
                "pyconvert.python.requirements=", "pyconvert.python.cache-directory=" + System.getProperty("cache"));
        bare.withPropertyValues("pyconvert.processes=1")
                .run(context -> System.out.println("jep: "
                        + context.getBean(Python.class).eval("__import__('importlib.util').util.find_spec('jep')")));
        bare.withPropertyValues("pyconvert.processes=0")
                .run(context -> System.out.println(
                        ((PythonEnvironmentException) NestedExceptionUtils.getRootCause(context.getStartupFailure()))
                                .getAction()));
    }
}
