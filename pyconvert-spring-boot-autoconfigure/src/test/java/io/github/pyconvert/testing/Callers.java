package io.github.pyconvert.testing;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.util.function.ThrowingFunction;
import org.springframework.util.function.ThrowingSupplier;

/** Several application threads at once. */
public final class Callers {

    private Callers() {}

    /** What each of the callers got, by its number. They start together. */
    public static <T> List<T> together(int callers, ThrowingFunction<Integer, T> work) {
        ExecutorService threads = Executors.newCachedThreadPool();
        CyclicBarrier start = new CyclicBarrier(callers);
        try {
            List<CompletableFuture<T>> results = IntStream.range(0, callers)
                    .mapToObj(caller -> CompletableFuture.supplyAsync(
                            ThrowingSupplier.of(() -> {
                                start.await();
                                return work.applyWithException(caller);
                            }),
                            threads))
                    .toList();
            return results.stream()
                    .map(result -> result.orTimeout(90, TimeUnit.SECONDS).join())
                    .toList();
        } finally {
            threads.shutdownNow();
        }
    }

    /** Every different result of some callers, each of which calls many times. */
    public static <T> Set<T> results(int callers, int times, ThrowingSupplier<T> work) {
        return together(callers, caller -> Stream.generate(work).limit(times).toList()).stream()
                .flatMap(List::stream)
                .collect(Collectors.toSet());
    }
}
