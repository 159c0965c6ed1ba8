package io.github.pyconvert.benchmark;

import io.github.pyconvert.PyBatch;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyReplicated;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.testing.Callers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.util.Assert;
import org.springframework.util.FileSystemUtils;
import org.springframework.util.function.ThrowingSupplier;

/** One model, asked for one row a request by 64 callers and by one, through pyconvert and through model servers. */
final class Serving {

    static final List<Payment> PAYMENTS = draw(new Random(1));

    private static final int CALLERS = 64;
    private static final int TURNS = 9 * Integer.getInteger("forks", 3);
    private static final String REQUIREMENTS = "pyconvert.python.requirements=classpath:serving-requirements.txt";

    private Serving() {}

    /** The first is the one that the others are compared with. */
    private static Map<String, ThrowingSupplier<Route>> routes(Path python, Path model) {
        Map<String, ThrowingSupplier<Route>> routes = new LinkedHashMap<>();
        routes.put("`@PyBatch`, two processes", () -> ours(2, model, scorer -> scorer::score));
        routes.put("Batches by hand, two processes", () -> ours(2, model, ByHand::new));
        routes.put(
                "No batches, two processes",
                () -> ours(
                        2,
                        model,
                        scorer -> payment -> scorer.scoreAll(List.of(payment)).get(0)));
        routes.put("`@PyBatch`, embedded", () -> ours(0, model, scorer -> scorer::score));
        for (int[] each : new int[][] {{1, 1}, {1, 5}, {2, 1}}) {
            routes.put(
                    "mosec, %d worker(s), %d ms to fill".formatted(each[0], each[1]),
                    () -> new ModelServer(python, model, "mosec", each[0], each[1]));
        }
        routes.put("LitServe, 1 worker, 5 ms to fill", () -> new ModelServer(python, model, "LitServe", 1, 5));
        routes.put("FastAPI, 2 workers", () -> new ModelServer(python, model, "FastAPI", 2, 0));
        return routes;
    }

    /** Prints a Markdown table. */
    static void report() throws IOException {
        System.setProperty("http.maxConnections", String.valueOf(CALLERS));
        Path folder = Files.createTempDirectory("serving");
        Path model = folder.resolve("fraud.joblib");
        Path python;
        List<Score> expected;
        try (AnnotationConfigApplicationContext context = start(0)) {
            python = context.getBean(PythonRuntime.class).environment().executable();
            context.getBean(Models.class).train(model.toString());
            expected = context.getBean(Models.class).load(model.toString()).scoreAll(PAYMENTS);
        }
        print(inTurns(routes(python, model), expected));
        FileSystemUtils.deleteRecursively(folder);
    }

    /** All the routes are up throughout and take short turns, since a shared machine's speed can halve within a second. */
    private static Map<String, List<Turn>> inTurns(
            Map<String, ThrowingSupplier<Route>> starters, List<Score> expected) {
        Map<String, Route> routes = new LinkedHashMap<>();
        Map<String, List<Turn>> turns = new LinkedHashMap<>();
        try {
            starters.forEach((name, starter) -> routes.put(name, starter.get()));
            routes.values().forEach(route -> run(route, CALLERS, 5000, expected));
            for (int turn = 0; turn < TURNS; turn++) {
                routes.forEach((name, route) -> {
                    run(route, CALLERS, 100, expected);
                    turns.computeIfAbsent(name, key -> new ArrayList<>())
                            .add(new Turn(run(route, CALLERS, 600, expected), run(route, 1, 200, expected)));
                });
            }
        } finally {
            routes.values().forEach(Route::close);
        }
        return turns;
    }

    private static void print(Map<String, List<Turn>> turns) {
        System.out.println("\n| Route | Requests a second | 99th percentile, ms | The first is so many times as fast"
                + " | A lone caller, ms | The first is so many times as fast |");
        System.out.println("|---|--:|--:|--:|--:|--:|");
        List<Turn> first = turns.values().iterator().next();
        turns.forEach((name, own) -> System.out.printf(
                Locale.ROOT,
                "| %s | %,.0f | %.1f | %s | %.2f | %s |%n",
                name,
                median(own, each -> each.many.perSecond),
                median(own, each -> each.many.slowMillis),
                ratio(first, own, each -> each.many.perSecond),
                median(own, each -> each.lone.medianMillis),
                ratio(own, first, each -> each.lone.medianMillis)));
    }

    /** The median of the turns' ratios, and their range. */
    private static String ratio(List<Turn> above, List<Turn> below, ToDoubleFunction<Turn> figure) {
        double[] ratios = IntStream.range(0, TURNS)
                .mapToDouble(i -> figure.applyAsDouble(above.get(i)) / figure.applyAsDouble(below.get(i)))
                .sorted()
                .toArray();
        return String.format(Locale.ROOT, "%.2f (%.2f–%.2f)", ratios[TURNS / 2], ratios[0], ratios[TURNS - 1]);
    }

    /** Each caller asks again as soon as it has its answer, and every answer is checked. */
    private static Figures run(Route route, int callers, int millis, List<Score> expected) {
        long begin = System.nanoTime();
        long end = begin + TimeUnit.MILLISECONDS.toNanos(millis);
        List<long[]> each = Callers.together(callers, caller -> {
            LongStream.Builder times = LongStream.builder();
            int next = caller * PAYMENTS.size() / callers;
            for (long start = System.nanoTime(); start < end; start = System.nanoTime()) {
                next = (next + 1) % PAYMENTS.size();
                Assert.state(route.score(PAYMENTS.get(next)).equals(expected.get(next)), "An answer differs");
                times.add(System.nanoTime() - start);
            }
            return times.build().toArray();
        });
        double took = (System.nanoTime() - begin) / 1e9;
        long[] all = each.stream().flatMapToLong(LongStream::of).sorted().toArray();
        return new Figures(all.length / took, all[all.length / 2] / 1e6, all[(int) (all.length * 0.99)] / 1e6);
    }

    private static double median(List<Turn> turns, ToDoubleFunction<Turn> figure) {
        return turns.stream().mapToDouble(figure).sorted().toArray()[turns.size() / 2];
    }

    private static Route ours(int processes, Path model, Function<Scorer, Route> through) {
        AnnotationConfigApplicationContext context = start(processes);
        Route inner = through.apply(context.getBean(Models.class).load(model.toString()));
        return new Route() {
            @Override
            public Score score(Payment payment) throws IOException {
                return inner.score(payment);
            }

            @Override
            public void close() {
                inner.close();
                context.close();
            }
        };
    }

    private static AnnotationConfigApplicationContext start(int processes) {
        AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
        TestPropertyValues.of(
                        REQUIREMENTS, "pyconvert.processes=" + processes, "pyconvert.python.env.OMP_NUM_THREADS=1")
                .applyTo(context);
        context.register(Application.class);
        context.refresh();
        return context;
    }

    private static List<Payment> draw(Random random) {
        return Stream.generate(() -> new Payment(
                        100 * random.nextExponential(),
                        random.nextInt(24),
                        random.nextInt(1, 6),
                        50 * random.nextExponential()))
                .limit(1024)
                .toList();
    }

    /** One thread takes whatever has queued while the last batch ran. It has no time limits, and no errors of an item's own. */
    private static final class ByHand implements Route {

        private final BlockingQueue<Map.Entry<Payment, CompletableFuture<Score>>> queue = new LinkedBlockingQueue<>();
        private final ExecutorService thread = Executors.newSingleThreadExecutor();

        ByHand(Scorer scorer) {
            var unused = thread.submit(() -> {
                while (true) {
                    var batch = new ArrayList<>(List.of(queue.take()));
                    queue.drainTo(batch, CALLERS - 1);
                    List<Score> scores = scorer.scoreAll(
                            batch.stream().map(Map.Entry::getKey).toList());
                    for (int i = 0; i < scores.size(); i++) {
                        batch.get(i).getValue().complete(scores.get(i));
                    }
                }
            });
        }

        @Override
        public Score score(Payment payment) {
            CompletableFuture<Score> score = new CompletableFuture<>();
            queue.add(Map.entry(payment, score));
            return score.join();
        }

        @Override
        public void close() {
            thread.shutdownNow();
        }
    }

    interface Route extends AutoCloseable {
        Score score(Payment payment) throws IOException;

        @Override
        default void close() {}
    }

    record Payment(double amount, int hour, int attempts, double distance) {}

    record Score(double risk) {}

    private record Figures(double perSecond, double medianMillis, double slowMillis) {}

    private record Turn(Figures many, Figures lone) {}

    @PythonModule("fraud")
    interface Models {
        @PyReplicated
        Scorer load(String path);

        void train(String path);
    }

    interface Scorer {
        @PyBatch
        Score score(Payment payment);

        @PyName("score")
        List<Score> scoreAll(List<Payment> payments);
    }

    @EnablePython(modules = Models.class)
    static class Application {}
}
