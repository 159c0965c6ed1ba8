package io.github.pyconvert.benchmark;

import io.github.pyconvert.Py;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.springframework.core.ParameterizedTypeReference;

/** An Arrow table to {@code List<record>}, beside a pandas frame of the same rows. */
@State(Scope.Thread)
public class TableBenchmark {

    private static final ParameterizedTypeReference<List<FrameBenchmark.Row>> TYPE =
            new ParameterizedTypeReference<>() {};

    @Param({"polars", "pyarrow"})
    public String library;

    @Param({"short", "long", "sorted", "gaps"})
    public String text;

    @Param("100000")
    public int size;

    private Py table;
    private Py frame;

    @Setup
    public void setUp() {
        table = data(library);
        frame = data("pandas");
        Bench.requireEqual(pyconvert(), fromPandas());
    }

    private Py data(String of) {
        return Bench.data("workloads.table('%s', '%s', %d)".formatted(of, text, size));
    }

    @Benchmark
    public Object pyconvert() {
        return table.to(TYPE);
    }

    @Benchmark
    public Object fromPandas() {
        return frame.to(TYPE);
    }
}
