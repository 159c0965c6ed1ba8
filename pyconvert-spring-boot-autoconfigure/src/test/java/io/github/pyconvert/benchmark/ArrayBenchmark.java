package io.github.pyconvert.benchmark;

import io.github.pyconvert.Py;
import io.github.pyconvert.view.PyArray;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** An ndarray, copied and viewed. */
@State(Scope.Thread)
public class ArrayBenchmark {

    @Param("10000000")
    public int size;

    private Py large;
    private Py small;
    private double[] java;

    @Setup
    public void setUp() {
        large = Bench.data("np.arange(" + size + ", dtype=float)");
        small = Bench.data("np.arange(10.0)");
        java = IntStream.range(0, size).asDoubleStream().toArray();
        Bench.requireEqual(copy(), cloneInJava());
        Bench.requireEqual(view(), viewOfTen());
    }

    @Benchmark
    public Object copy() {
        return large.to(double[].class);
    }

    @Benchmark
    public Object cloneInJava() {
        return java.clone();
    }

    @Benchmark
    public double view() {
        return ninth(large);
    }

    @Benchmark
    public double viewOfTen() {
        return ninth(small);
    }

    private static double ninth(Py source) {
        try (PyArray array = source.to(PyArray.class)) {
            return array.getDouble(9);
        }
    }
}
