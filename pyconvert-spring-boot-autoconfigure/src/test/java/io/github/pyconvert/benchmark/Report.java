package io.github.pyconvert.benchmark;

import io.github.pyconvert.testing.Forks;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs each workload beside its peers, and prints a Markdown table. Its argument is a pattern for the rows to run. */
public final class Report {

    private static final int FORKS = Integer.getInteger("forks", 3);

    private Report() {}

    private static List<Work> workloads() {
        List<Work> all = new ArrayList<>();
        for (String shape : List.of("flat", "nested", "sparse")) {
            all.add(new Work(
                    shape + " dict rows",
                    RowsBenchmark.class,
                    Map.of("shape", shape, "kind", "dict"),
                    "pyconvert",
                    "jepThenJackson",
                    "orjsonThenJackson",
                    "onlyAllocating"));
            all.add(new Work(
                    shape + " dataclass rows",
                    RowsBenchmark.class,
                    Map.of("shape", shape, "kind", "dataclass"),
                    "pyconvert",
                    "orjsonThenJackson"));
        }
        all.add(new Work("irregular data", IrregularBenchmark.class, Map.of(), "pyconvert", "jep"));

        for (String library : List.of("pandas", "polars", "pyarrow")) {
            for (String text : List.of("short", "long", "sorted", "gaps")) {
                all.add(new Work(
                        library + " table, " + text,
                        TableBenchmark.class,
                        Map.of("library", library, "text", text),
                        "pyconvert",
                        "arrowByHand"));
            }
        }
        for (String kind : List.of("strings", "floats", "doubleArray")) {
            all.add(new Work("list: " + kind, ListBenchmark.class, Map.of("kind", kind), "pyconvert", "jep"));
        }
        all.add(new Work("ndarray copy", ArrayBenchmark.class, Map.of(), "copy", "cloneInJava"));
        all.add(new Work("ndarray view", ArrayBenchmark.class, Map.of(), "view", "viewOfTen"));
        for (String shape : List.of("flat", "nested")) {
            all.add(new Work(
                    shape + " records to Python",
                    OutboundBenchmark.class,
                    Map.of("shape", shape),
                    "pyconvert",
                    "jacksonThenOrjson"));
        }
        for (String callers : List.of("1", "8")) {
            all.add(new Work(
                    "call, " + callers + " caller(s)",
                    CallBenchmark.class,
                    Map.of("threads", callers),
                    "pyconvert",
                    "executorOfOne",
                    "executorOfFour"));
        }
        all.add(new Work("processes: call", ProcessBenchmark.class, Map.of(), "call", "sidecar", "callBesideABusyOne"));
        all.add(new Work(
                "processes: work", ProcessBenchmark.class, Map.of(), "workFromTwoCallers", "workFromOneCaller"));
        all.add(new Work("processes: rows", ProcessBenchmark.class, Map.of(), "rows", "rowsEmbedded"));
        return all;
    }

    public static void main(String[] arguments) throws RunnerException {
        Predicate<String> wanted = Pattern.compile(arguments[0]).asPredicate();
        System.out.println(
                "| Work | pyconvert, µs | Allocated, kB | Peer | Peer, µs | Times as fast |\n|---|--:|--:|---|--:|--:|");
        for (Work work :
                workloads().stream().filter(each -> wanted.test(each.name)).toList()) {
            RunResult ours = work.run(work.methods.get(0), 1);
            for (String peer : work.methods.subList(1, work.methods.size())) {
                RunResult theirs = work.run(peer, 1);
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %,.1f | %,.0f | %s | %,.1f | %.2f |%n",
                        work.name,
                        micros(ours),
                        kilobytes(ours),
                        peer,
                        micros(theirs),
                        micros(theirs) / micros(ours));
            }
        }
        System.out.println("\n| Work | Time per item at ten times the size |\n|---|--:|");
        for (Work work : workloads().stream()
                .filter(each -> each.scales() && wanted.test("scaling of " + each.name))
                .toList()) {
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %.2f |%n",
                    work.name,
                    micros(work.run("pyconvert", 10)) / 10 / micros(work.run("pyconvert", 1)));
        }
        if (wanted.test("start-up")) {
            System.out.printf(
                    Locale.ROOT,
                    "%nStart-up: %d ms with pyconvert, %d ms without%n",
                    startup("with"),
                    startup("without"));
        }
    }

    /** The median, since a shared machine has slow moments. */
    private static double micros(RunResult result) {
        return result.getPrimaryResult().getStatistics().getPercentile(50);
    }

    private static double kilobytes(RunResult result) {
        return result.getSecondaryResults().get("gc.alloc.rate.norm").getScore() / 1000;
    }

    private static long startup(String variant) {
        return LongStream.range(0, 7)
                .map(run -> Long.parseLong(Forks.run(Map.of(), List.of(), Startup.class, variant)
                        .lines()
                        .reduce((first, last) -> last)
                        .orElseThrow()))
                .sorted()
                .toArray()[3];
    }

    /** @param methods ours, and then the peers' */
    private record Work(String name, Class<?> benchmark, Map<String, String> parameters, List<String> methods) {

        Work(String name, Class<?> benchmark, Map<String, String> parameters, String... methods) {
            this(name, benchmark, parameters, List.of(methods));
        }

        boolean scales() {
            return benchmark != CallBenchmark.class
                    && benchmark != ProcessBenchmark.class
                    && benchmark != ArrayBenchmark.class
                    && parameters.getOrDefault("text", "short").equals("short")
                    && !List.of("nested", "sparse").contains(parameters.getOrDefault("shape", ""));
        }

        RunResult run(String method, int scale) throws RunnerException {
            ChainedOptionsBuilder options = new OptionsBuilder()
                    .include(Pattern.quote(benchmark.getName() + "." + method) + "$")
                    .mode(Mode.AverageTime)
                    .timeUnit(TimeUnit.MICROSECONDS)
                    .forks(FORKS)
                    // A busy process leaves the compiler little time.
                    .warmupIterations(benchmark == ProcessBenchmark.class ? 12 : 4)
                    .warmupTime(TimeValue.seconds(1))
                    .measurementIterations(5)
                    .measurementTime(TimeValue.milliseconds(600))
                    .jvmArgs("-Xms4g", "-Xmx4g", "-XX:+AlwaysPreTouch")
                    .threads(Integer.parseInt(parameters.getOrDefault("threads", "1")))
                    .addProfiler(GCProfiler.class)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT);
            parameters.forEach(options::param);
            return new Runner((scale == 1 ? options : options.param("size", "" + 100_000 * scale)).build()).runSingle();
        }
    }
}
