package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.Callers.together;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.PyName;
import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.testing.TestPython;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.task.support.ContextPropagatingTaskDecorator;
import reactor.core.publisher.Flux;

/**
 * Drawn calls from many callers, amid callbacks, hand-offs, streams, cancels, kills and retirements. A call may reach the
 * claims of the calls that it descends from, and no others. {@code -Dstress.rounds} and {@code -Dstress.seed} vary it.
 */
class IsolationStressTests {

    private static final int CALLERS = 12;
    private static final int ROUNDS = Integer.getInteger("stress.rounds", 40);
    private static final long SEED = Long.getLong("stress.seed", 1);

    /** A call that is stopped may be stopped in its clean-up, and leave its lock and row behind. */
    private static final String STOPPED = "stopped-";

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void noCallReachesAnothersClaimAndNoneHangs(int processes) {
        TestPython.runner(
                        "pyconvert.processes=" + processes,
                        "pyconvert.timeout=30s",
                        "pyconvert.pool.size=3",
                        "pyconvert.pool.hand-off-wait=20ms",
                        "pyconvert.pool.retire-after-calls=" + (processes > 0 ? 60 : 0))
                .withUserConfiguration(Only.class)
                .run(context -> {
                    ExecutorService threads = Executors.newCachedThreadPool();
                    Run run = new Run(context.getBean(Claims.class), context.getBean(PythonRuntime.class), threads);
                    try {
                        together(CALLERS, run::caller);
                    } finally {
                        threads.shutdownNow();
                    }

                    assertThat(run.faults).isEmpty();
                    assertThat(run.checked).hasValueGreaterThan(CALLERS * ROUNDS / 2);
                    if (processes > 0) {
                        assertThat(run.runtime.processes()).anyMatch(seat -> seat.replacements() > 0);
                    }
                });
    }

    private static final class Run {

        final Queue<String> faults = new ConcurrentLinkedQueue<>();
        final AtomicInteger checked = new AtomicInteger();
        final Claims module;
        final PythonRuntime runtime;
        final Executor plain;
        final Executor propagating;

        Run(Claims module, PythonRuntime runtime, Executor threads) {
            this.module = module;
            this.runtime = runtime;
            this.plain = threads;
            this.propagating = work -> threads.execute(new ContextPropagatingTaskDecorator().decorate(work));
        }

        boolean caller(int number) {
            Random random = new Random(SEED * CALLERS + number);
            for (int round = 0; round < ROUNDS && faults.isEmpty(); round++) {
                String token = number + "-" + round + "/";
                try {
                    act(token, random.nextLong());
                } catch (RuntimeException | AssertionError e) {
                    boolean killed = NestedExceptionUtils.getMostSpecificCause(e) instanceof PyProcessException died
                            && died.getMessage().contains("SIGKILL");
                    if (!killed) {
                        faults.add(token + " failed: " + e);
                    }
                }
                if (number == 0 && round % 15 == 7 && !runtime.isEmbedded()) {
                    List<ProcessStatus> seats = runtime.processes();
                    long pid = seats.get(random.nextInt(seats.size())).pid();
                    ProcessHandle.of(pid).filter(any -> pid > 0).ifPresent(ProcessHandle::destroyForcibly);
                }
            }
            return true;
        }

        /** Each action has a seed of its own, so that what is drawn does not depend on the order of events. */
        void act(String token, long seed) {
            Random random = new Random(seed);
            long next = random.nextLong();
            Runnable callback = () -> callBack(token, next);
            switch (random.nextInt(token.contains("/+") ? 8 : 10)) {
                case 0, 1, 2, 3 -> check(token, module.call(token, callback));
                case 4 -> check(token, module.callSoon(token, callback).join());
                case 5 -> check(token, module.coroutine(token, callback));
                case 6 -> {
                    try (Stream<Set<String>> items = module.items(token, runtime.isEmbedded())) {
                        items.limit(1 + random.nextInt(4)).forEach(seen -> check(token, seen));
                    }
                }
                case 7 ->
                    module.flux(token, runtime.isEmbedded())
                            .delayElements(Duration.ofMillis(1))
                            .doOnNext(seen -> check(token, seen))
                            .blockLast();
                case 8 ->
                    assertThatThrownBy(() -> module.linger(STOPPED + token))
                            .isInstanceOfAny(PyTimeoutException.class, PyProcessException.class);
                default -> {
                    CompletableFuture<Void> call = module.lingerSoon(STOPPED + token);
                    pause(random.nextInt(20));
                    call.cancel(true);
                }
            }
        }

        void callBack(String token, long seed) {
            Random random = new Random(seed);
            long next = random.nextLong();
            Runnable nested = () -> act(token + "+", next);
            switch (token.endsWith("+++") ? 0 : random.nextInt(8)) {
                case 1 -> pause(60);
                case 2, 3 -> nested.run();
                case 4 -> CompletableFuture.runAsync(nested, propagating).join();
                case 5 -> CompletableFuture.runAsync(nested, plain).join();
                default -> {}
            }
        }

        void check(String token, Set<String> seen) {
            checked.incrementAndGet();
            seen.stream()
                    .filter(claim -> !token.startsWith(claim.substring(claim.indexOf(' ') + 1)))
                    .filter(claim -> claim.startsWith("context") || !claim.contains(STOPPED))
                    .forEach(claim -> faults.add(token + " reached the " + claim));
        }

        private static void pause(int millis) {
            new CompletableFuture<>()
                    .completeOnTimeout(true, millis, TimeUnit.MILLISECONDS)
                    .join();
        }
    }

    @PythonModule("claims")
    interface Claims {
        Set<String> call(String token, Runnable callback);

        @PyName("call")
        CompletableFuture<Set<String>> callSoon(String token, Runnable callback);

        Set<String> coroutine(String token, Runnable callback);

        Stream<Set<String>> items(String token, boolean claimsThread);

        @PyName("items")
        Flux<Set<String>> flux(String token, boolean claimsThread);

        @PyTimeout("30ms")
        void linger(String token);

        @PyName("linger")
        CompletableFuture<Void> lingerSoon(String token);
    }

    @EnablePython(modules = Claims.class)
    static class Only {}
}
