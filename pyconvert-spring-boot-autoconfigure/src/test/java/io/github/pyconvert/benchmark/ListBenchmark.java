package io.github.pyconvert.benchmark;

import io.github.pyconvert.Py;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.springframework.core.ParameterizedTypeReference;

/** Lists of scalars. */
@State(Scope.Thread)
public class ListBenchmark {

    private static final ParameterizedTypeReference<List<String>> STRINGS = new ParameterizedTypeReference<>() {};
    private static final ParameterizedTypeReference<List<Double>> DOUBLES = new ParameterizedTypeReference<>() {};

    @Param({"strings", "floats", "doubleArray"})
    public String kind;

    @Param("100000")
    public int size;

    private Py list;

    @Setup
    public void setUp() {
        list = Bench.data("[" + (kind.equals("strings") ? "f'text-{n}'" : "n / 7") + " for n in range(" + size + ")]");
        Bench.requireEqual(pyconvert(), jep());
    }

    @Benchmark
    public Object pyconvert() {
        return kind.equals("doubleArray")
                ? list.to(double[].class)
                : kind.equals("strings") ? list.to(STRINGS) : list.to(DOUBLES);
    }

    /** The floor. */
    @Benchmark
    public Object onlyAllocating() {
        if (kind.equals("doubleArray")) {
            return new double[size];
        }
        boolean strings = kind.equals("strings");
        List<Object> result = new ArrayList<>(size);
        for (int n = 0; n < size; n++) {
            result.add(strings ? Shapes.text(10) : (Object) (n / 7.0));
        }
        return result;
    }

    @Benchmark
    public Object jep() {
        Class<?> type = kind.equals("doubleArray") ? double[].class : List.class;
        return Bench.jep().getValue("workloads.data", type);
    }
}
