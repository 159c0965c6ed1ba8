package io.github.pyconvert.benchmark;

import com.google.errorprone.annotations.FormatMethod;
import io.github.pyconvert.testing.Forks;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.openjdk.jmh.runner.RunnerException;

/** Runs each workload beside its peers, and prints Markdown tables. Its argument is a pattern for the rows to run. */
public final class Report {

    private static final String FLOOR = "onlyAllocating";

    private Report() {}

    private static List<Work> workloads() {
        List<Work> all = new ArrayList<>();
        for (String kind : List.of("dict", "dataclass")) {
            for (String shape : List.of("flat", "nested", "sparse")) {
                Work rows = new Work(
                        shape + " " + kind + " rows",
                        RowsBenchmark.class,
                        Map.of("shape", shape, "kind", kind),
                        "pyconvert",
                        "orjsonThenJackson");
                all.add(kind.equals("dict") ? rows.and(FLOOR) : rows);
            }
        }
        for (String into : List.of("bean", "builder", "constraint")) {
            all.add(new Work(
                    "flat dict rows: " + into,
                    RowsBenchmark.class,
                    Map.of("shape", "flat", "kind", "dict", "into", into),
                    "pyconvert",
                    "orjsonThenJackson"));
        }
        all.add(new Work(
                "list as a Stream",
                RowsBenchmark.class,
                Map.of("shape", "flat", "kind", "dict"),
                "asStream",
                "orjsonThenJackson"));
        for (String shape : Work.hasRelease() ? List.of("scalars", "flat") : List.<String>of()) {
            all.add(new Work(
                    "generator as a Flux: " + shape,
                    FluxBenchmark.class,
                    Map.of("shape", shape),
                    "pyconvert",
                    Work.RELEASED));
        }
        for (String library : List.of("pandas", "polars", "pyarrow")) {
            for (String text : List.of("short", "gaps")) {
                all.add(new Work(
                        library + " table, " + text,
                        TableBenchmark.class,
                        Map.of("library", library, "text", text),
                        "pyconvert",
                        "arrowByHand"));
            }
        }
        all.add(new Work("irregular data", IrregularBenchmark.class, Map.of(), "pyconvert", "jep"));
        for (String kind : List.of("strings", "floats", "doubleArray")) {
            all.add(new Work("list: " + kind, ListBenchmark.class, Map.of("kind", kind), "pyconvert", "jep"));
        }
        for (String kind : List.of("list", "one")) {
            all.add(new Work(
                    "objects: " + kind, ObjectsBenchmark.class, Map.of("kind", kind), "interfaces", "handles"));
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
        for (String callers : List.of("1", "8", "32")) {
            all.add(new Work(
                    "call, " + callers + " caller(s)",
                    CallBenchmark.class,
                    Map.of("threads", callers),
                    "pyconvert",
                    "executorOfOne",
                    "executorOfFour"));
        }
        all.add(new Work("call beside Pemja", PemjaBenchmark.class, Map.of(), "pyconvert", "pemja"));
        all.add(new Work("processes: call", ProcessBenchmark.class, Map.of(), "call", "sidecar", "callBesideABusyOne"));
        all.add(new Work(
                "processes: work", ProcessBenchmark.class, Map.of(), "workFromTwoCallers", "workFromOneCaller"));
        all.add(new Work("processes: rows", ProcessBenchmark.class, Map.of(), "rows", "rowsEmbedded"));
        return all;
    }

    private static List<Work> atTwoSizes() {
        Map<String, String> flat = Map.of("shape", "flat", "kind", "dict");
        return List.of(
                new Work("flat dict rows", RowsBenchmark.class, flat, "pyconvert", FLOOR),
                new Work(
                        "pyarrow table",
                        TableBenchmark.class,
                        Map.of("library", "pyarrow", "text", "short"),
                        "pyconvert",
                        FLOOR),
                new Work("list: strings", ListBenchmark.class, Map.of("kind", "strings"), "pyconvert", FLOOR),
                new Work("list: doubleArray", ListBenchmark.class, Map.of("kind", "doubleArray"), "pyconvert", FLOOR),
                new Work("irregular data", IrregularBenchmark.class, Map.of(), "pyconvert"),
                new Work("flat records to Python", OutboundBenchmark.class, Map.of("shape", "flat"), "pyconvert"));
    }

    public static void main(String[] arguments) throws RunnerException, IOException {
        Predicate<String> wanted = Pattern.compile(arguments[0]).asPredicate();
        print(
                "| Work | pyconvert, µs | Peer | Peer, µs | Times as fast | Range | Stolen |%n|---|--:|---|--:|--:|--:|--:|");
        for (Work work :
                workloads().stream().filter(each -> wanted.test(each.name())).toList()) {
            List<Work.Times> times = work.inTurns(100_000);
            for (Work.Times peer : times.subList(1, times.size())) {
                Work.Times ours = times.get(0);
                print(
                        "| %s | %,.1f | %s | %,.1f | %s | %.0f%% |",
                        work.name(),
                        ours.median(),
                        peer.method(),
                        peer.median(),
                        ours.against(peer, 1),
                        Math.max(ours.stolen(), peer.stolen()));
            }
        }
        print("%n| Work | Of | Time per item at ten times the size | Range |%n|---|---|--:|--:|");
        for (Work work : atTwoSizes().stream()
                .filter(each -> wanted.test("scaling of " + each.name()))
                .toList()) {
            List<Work.Times> times = work.inTurns(100_000, 1_000_000);
            for (int i = 0; i < times.size(); i += 2) {
                print(
                        "| %s | %s | %s |",
                        work.name(), times.get(i).method(), times.get(i).against(times.get(i + 1), 10));
            }
        }
        if (wanted.test("processes: retirement")) {
            print("%n%s", Forks.run(Map.of(), List.of(), Retirements.class));
        }
        if (wanted.test("serving")) {
            Serving.report();
        }
        if (wanted.test("start-up")) {
            print("%nStart-up: %d ms with pyconvert, %d ms without", startup("with"), startup("without"));
        }
    }

    @FormatMethod
    private static void print(String line, Object... values) {
        System.out.println(String.format(Locale.ROOT, line, values));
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
}
