package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.testing.Exhaustive;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.value.Tuple;
import io.github.pyconvert.view.PyArray;
import java.io.IOException;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Mixed calls from 32 threads. {@code -Dsoak.calls} sets how many. */
@Exhaustive
class SoakTests {

    private static final int THREADS = 32;
    private static final int ROUNDS = 10;
    private static final long MOST_GROWTH = 24 << 20;

    record Row(long id, String name, List<Double> scores) {}

    @Test
    void everyResultIsRightAndMemoryStaysFlat() {
        // The heap is touched at once and only the quick compiler runs, so that what grows is not the JVM itself.
        System.out.println(Forks.call(
                SoakTests.class,
                "soak",
                "-Dsoak.calls=" + Long.getLong("soak.calls", 40_000),
                "-Xms256m",
                "-Xmx256m",
                "-XX:+AlwaysPreTouch",
                "-XX:TieredStopAtLevel=1"));
    }

    static void soak() throws Exception {
        long calls = Long.getLong("soak.calls");
        PythonRuntime runtime = TestPython.bean(PythonRuntime.class);
        exec("def spin():\n    while True: pass\ndef fail(ballast): raise ValueError(len(ballast))");
        Map<String, Py> functions = Stream.of(
                        "lambda x: x",
                        "fail",
                        "spin",
                        "lambda n: np.full(500, n)",
                        "lambda f, n: f(n)",
                        "lambda n: namedtuple('New', 'n')(n)",
                        "lambda n: [bytes(2000), n]")
                .collect(Collectors.toMap(source -> source, TestPython::eval));
        List<Long> baseline = settle(runtime);
        List<Long> resident = new ArrayList<>();
        ExecutorService threads = Executors.newFixedThreadPool(THREADS);
        try {
            AtomicLong number = new AtomicLong();
            for (int round = 1; round <= ROUNDS; round++) {
                long end = calls * round / ROUNDS;
                Callable<Boolean> work = () -> {
                    for (long n = number.getAndIncrement(); n < end; n = number.getAndIncrement()) {
                        callOnce(functions, n);
                    }
                    return true;
                };
                for (Future<Boolean> done : threads.invokeAll(Collections.nCopies(THREADS, work))) {
                    done.get();
                }
                await().untilAsserted(() -> assertThat(settle(runtime))
                        .as("handles, Python's table and lent objects")
                        .isEqualTo(baseline));
                resident.add(residentBytes());
            }
        } finally {
            threads.shutdownNow();
            Reference.reachabilityFence(functions);
        }
        System.out.println(calls + " calls; resident MiB after each tenth: "
                + resident.stream().map(bytes -> bytes >> 20).toList());
        assertThat(resident.get(ROUNDS - 1) - resident.get(2)).isLessThan(MOST_GROWTH);
    }

    private static void callOnce(Map<String, Py> functions, long n) {
        if (n % 2000 == 0) {
            assertThatThrownBy(() -> functions
                            .get("spin")
                            .withTimeout(Duration.ofMillis(20))
                            .call())
                    .isInstanceOf(PyTimeoutException.class);
            return;
        }
        Py same = functions.get("lambda x: x");
        switch ((int) (n % 7)) {
            case 0 -> {
                Row row = new Row(n, "n" + n, List.of(0.5, (double) n));
                try (Py copy = same.call(row)) {
                    assertThat(copy.to(Row.class)).isEqualTo(row);
                }
            }
            case 1 ->
                assertThatThrownBy(() -> functions.get("fail").call((Object) new byte[2000]))
                        .hasMessage("ValueError: 2000");
            case 2 ->
                assertThatThrownBy(() -> same.call(List.of(n, 0.5)).to(long[].class))
                        .hasMessageStartingWith("[1]: ");
            case 3 -> {
                try (Py array = functions.get("lambda n: np.full(500, n)").call(n);
                        PyArray view = array.to(PyArray.class)) {
                    assertThat(view.getLong(499)).isEqualTo(n);
                }
            }
            case 4 ->
                assertThat(functions
                                .get("lambda f, n: f(n)")
                                .call((Function<Long, Long>) x -> x + 1, n)
                                .to(long.class))
                        .isEqualTo(n + 1);
            case 5 -> {
                Py tuple = n % 10 == 5
                        ? functions.get("lambda n: namedtuple('New', 'n')(n)").call(n)
                        : same.call(Tuple.of(n));
                assertThat(tuple.to(long[].class)).containsExactly(n);
            }
            default ->
                assertThat(functions
                                .get("lambda n: [bytes(2000), n]")
                                .call(n)
                                .item(1)
                                .to(long.class))
                        .isEqualTo(n);
        }
    }

    private static List<Long> settle(PythonRuntime runtime) {
        System.gc();
        exec("gc.collect()");
        long table;
        try (Py size = eval("len(sys.modules['_pyconvert.runtime.handles'].table)")) {
            table = size.to(long.class);
        }
        return List.of((long) runtime.handles(), table, (long) runtime.lentObjects());
    }

    private static long residentBytes() throws IOException {
        String line = Files.readAllLines(Path.of("/proc/self/status")).stream()
                .filter(each -> each.startsWith("VmRSS:"))
                .findFirst()
                .orElseThrow();
        return 1024 * Long.parseLong(line.replaceAll("\\D", ""));
    }
}
