package io.github.pyconvert.benchmark;

import io.github.pyconvert.PythonModule;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One call with a small record in and out, from application threads. */
@State(Scope.Benchmark)
public class CallBenchmark {

    private static final Order ORDER = new Order(7, "tea", 3, 4.5);

    private Quotes quotes;
    private ExecutorService one;
    private ExecutorService four;

    @Setup
    public void setUp() throws Exception {
        quotes = Bench.CONTEXT.getBean(Quotes.class);
        one = Executors.newSingleThreadExecutor();
        four = Executors.newFixedThreadPool(4);
        Bench.requireEqual(pyconvert(), executorOfOne());
        Bench.requireEqual(pyconvert(), executorOfFour());
    }

    @TearDown
    public void tearDown() {
        one.shutdown();
        four.shutdown();
    }

    @Benchmark
    public Object pyconvert() {
        return quotes.quote(ORDER);
    }

    @Benchmark
    public Object executorOfOne() throws Exception {
        return byHand(one);
    }

    @Benchmark
    public Object executorOfFour() throws Exception {
        return byHand(four);
    }

    private static Quote byHand(ExecutorService executor) throws Exception {
        Object order = Bench.JACKSON.convertValue(ORDER, Map.class);
        return Bench.JACKSON.convertValue(
                executor.submit(() -> Bench.jep().invoke("workloads.quote", order))
                        .get(),
                Quote.class);
    }

    @PythonModule("workloads")
    interface Quotes {
        Quote quote(Order order);
    }

    record Order(long id, String sku, int quantity, double price) {}

    record Quote(long id, double total, String currency) {}
}
