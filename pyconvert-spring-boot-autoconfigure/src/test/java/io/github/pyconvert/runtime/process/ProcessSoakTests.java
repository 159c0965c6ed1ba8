package io.github.pyconvert.runtime.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.runtime.ProcessStatus;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.testing.Exhaustive;
import io.github.pyconvert.testing.Fragile;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Mixed calls from 32 threads while processes are killed at random. {@code -Dsoak.calls} sets how many. */
@Exhaustive
class ProcessSoakTests {

    private static final int THREADS = 32;
    private static final int PROCESSES = 3;
    private static final long CALLS = Long.getLong("soak.calls", 10_000);
    private static final int CALLS_PER_KILL = 700;

    @Test
    void aCallIsRightOrSaysThatItsProcessDied() {
        Fragile.runner(PROCESSES).run(context -> {
            Fragile module = context.getBean(Fragile.class);
            PythonRuntime runtime = context.getBean(PythonRuntime.class);
            Random random = new Random(1);
            AtomicLong number = new AtomicLong();
            AtomicLong kills = new AtomicLong();
            AtomicLong lost = new AtomicLong();
            Callable<Boolean> work = () -> {
                for (long n = number.incrementAndGet(); n <= CALLS; n = number.incrementAndGet()) {
                    ProcessStatus victim =
                            n % CALLS_PER_KILL == 0 ? runtime.processes().get(random.nextInt(PROCESSES)) : null;
                    if (victim != null && victim.state() == ProcessStatus.State.SERVING) {
                        ProcessHandle.of(victim.pid()).ifPresent(ProcessHandle::destroyForcibly);
                        kills.incrementAndGet();
                    }
                    try {
                        callOnce(module, n);
                    } catch (PyProcessException died) {
                        assertThat(died.getSignal()).isEqualTo(9);
                        lost.incrementAndGet();
                    }
                }
                return true;
            };
            ExecutorService threads = Executors.newFixedThreadPool(THREADS);
            try {
                for (Future<Boolean> done : threads.invokeAll(Collections.nCopies(THREADS, work))) {
                    done.get();
                }
            } finally {
                threads.shutdownNow();
            }

            System.out.println(CALLS + " calls, " + kills + " kills, " + lost + " calls lost");
            // A thread loses at most the one call, stream or handle that it had in the process.
            assertThat(lost.get()).isPositive().isLessThanOrEqualTo(kills.get() * THREADS);
            await().atMost(Duration.ofSeconds(60)).untilAsserted(() -> {
                System.gc();
                assertThat(runtime.processes()).allMatch(each -> each.state() == ProcessStatus.State.SERVING);
                assertThat(runtime.lentObjects()).isZero();
            });
        });
    }

    private static void callOnce(Fragile module, long n) throws InterruptedException {
        Fragile.Row row = new Fragile.Row(n, "n" + n, List.of(0.5, (double) n));
        switch ((int) (n % 6)) {
            case 0 -> assertThat(module.echo(row)).isEqualTo(row);
            case 1 -> assertThat(module.echoArray(new long[] {n, -n})).containsExactly(n, -n);
            case 2 -> assertThat(module.apply(() -> n)).isEqualTo(n);
            case 3 -> {
                try (Stream<Long> numbers = module.count(n, 3)) {
                    assertThat(numbers.toList()).containsExactly(n, n + 1, n + 2);
                }
            }
            case 4 -> {
                try (Py box = module.box();
                        Py pid = box.item("pid")) {
                    assertThat(module.pidOf(box)).isEqualTo(pid.to(long.class));
                }
            }
            default -> {
                try {
                    assertThat(module.echoSoon(row).get()).isEqualTo(row);
                } catch (ExecutionException e) {
                    throw e.getCause() instanceof PyProcessException died ? died : new IllegalStateException(e);
                }
            }
        }
    }
}
