package io.github.pyconvert.benchmark;

import io.github.pyconvert.Py;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * One workload, measured by JMH.
 *
 * @param methods ours, and then the peers'
 */
record Work(String name, Class<?> benchmark, Map<String, String> parameters, List<String> methods) {

    /** For tuning: one short fork for each figure, and no floor. */
    private static final boolean BRIEF = Boolean.getBoolean("brief");

    private static final int FORKS = BRIEF ? 1 : Integer.getInteger("forks", 3);

    /** The method that runs on the jar or the folder of classes which {@code -Dreleased} names. */
    static final String RELEASED = "released";

    static boolean hasRelease() {
        return !System.getProperty(RELEASED, "").isEmpty();
    }

    Work(String name, Class<?> benchmark, Map<String, String> parameters, String... methods) {
        this(name, benchmark, parameters, List.of(methods));
    }

    Work and(String method) {
        return BRIEF
                ? this
                : new Work(
                        name,
                        benchmark,
                        parameters,
                        Stream.concat(methods.stream(), Stream.of(method)).toList());
    }

    /** The times of each method at each size. Their forks take turns, since a shared machine's speed drifts. */
    List<Times> inTurns(int... sizes) throws RunnerException, IOException {
        List<Times> all = methods.stream()
                .flatMap(method -> IntStream.of(sizes)
                        .mapToObj(size -> new Times(method, size, new double[FORKS], new double[FORKS])))
                .toList();
        for (int fork = 0; fork < FORKS; fork++) {
            for (Times times : all) {
                long[] before = ticks();
                times.micros[fork] = run(times.method, times.size);
                long[] after = ticks();
                times.stolenPercents[fork] = 100.0 * (after[0] - before[0]) / Math.max(1, after[1] - before[1]);
            }
        }
        return all;
    }

    private double run(String method, int size) throws RunnerException {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Pattern.quote(benchmark.getName() + "." + method) + "$")
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MICROSECONDS)
                .forks(1)
                // Busy threads and processes leave the compiler little time.
                .warmupIterations(
                        List.of(ProcessBenchmark.class, CallBenchmark.class, PemjaBenchmark.class)
                                        .contains(benchmark)
                                ? 12
                                : 5)
                .warmupTime(TimeValue.milliseconds(BRIEF ? 600 : 1000))
                .measurementIterations(5)
                .measurementTime(TimeValue.milliseconds(BRIEF ? 400 : 600))
                .jvmArgs(
                        "-Xms4g",
                        "-Xmx4g",
                        "-XX:+AlwaysPreTouch",
                        "--add-opens=java.base/java.nio=ALL-UNNAMED", // for Arrow's library
                        "-DwithoutWalker=" + Boolean.getBoolean("withoutWalker"))
                .threads(Integer.parseInt(parameters.getOrDefault("threads", "1")))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach(options::param);
        if (benchmark != ArrayBenchmark.class) {
            options.param("size", Integer.toString(size));
        }
        // JMH gives a fork the class path that this property has.
        String usual = System.getProperty("java.class.path");
        try {
            if (method.equals(RELEASED)) {
                String own = Py.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .getPath()
                        .replaceFirst("/$", "");
                System.setProperty("java.class.path", usual.replace(own, System.getProperty(RELEASED)));
            }
            return new Runner(options.build())
                    .runSingle()
                    .getPrimaryResult()
                    .getStatistics()
                    .getPercentile(50);
        } finally {
            System.setProperty("java.class.path", usual);
        }
    }

    /** The processor time that Linux says the host has kept from this machine, and all of it. */
    private static long[] ticks() throws IOException {
        Path counters = Path.of("/proc/stat");
        if (!Files.exists(counters)) {
            return new long[2];
        }
        long[] kinds = Pattern.compile(" +")
                .splitAsStream(Files.readAllLines(counters).get(0))
                .skip(1)
                .limit(8)
                .mapToLong(Long::parseLong)
                .toArray();
        return new long[] {kinds[7], LongStream.of(kinds).sum()};
    }

    /** The median time of each fork. */
    @SuppressWarnings("ArrayRecordComponent")
    record Times(String method, int size, double[] micros, double[] stolenPercents) {

        double median() {
            return middle(micros);
        }

        double stolen() {
            return middle(stolenPercents);
        }

        /** Two cells: how many times as long the other took, for as many items, and the range of that over the forks. */
        String against(Times other, int scale) {
            double[] ratios = IntStream.range(0, FORKS)
                    .mapToDouble(fork -> other.micros[fork] / scale / micros[fork])
                    .sorted()
                    .toArray();
            return String.format(Locale.ROOT, "%.2f | %.2f–%.2f", middle(ratios), ratios[0], ratios[FORKS - 1]);
        }

        private static double middle(double[] values) {
            double[] sorted = DoubleStream.of(values).sorted().toArray();
            return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
        }
    }
}
