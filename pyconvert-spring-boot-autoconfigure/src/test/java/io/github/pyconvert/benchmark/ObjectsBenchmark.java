package io.github.pyconvert.benchmark;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyAttribute;
import io.github.pyconvert.PyOperator;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Objects behind an interface, against handles on the same objects. */
@State(Scope.Thread)
public class ObjectsBenchmark {

    @Param({"list", "one"})
    public String kind;

    @Param("100000")
    public int size;

    private Py data;

    @Setup
    public void setUp() {
        data = Bench.data("__import__('whole').grids(" + size / 100 + ")" + (kind.equals("one") ? "[0]" : ""));
    }

    @Benchmark
    public Object interfaces() {
        return kind.equals("one") ? data.to(Grid.class) : data.to(Grid[].class);
    }

    @Benchmark
    public Object handles() {
        return kind.equals("one") ? data.to(Py.class) : data.to(Py[].class);
    }

    interface Grid extends Iterable<String> {
        @PyAttribute
        int width();

        @PyAttribute
        int area();

        Grid square(int side);

        int version();

        @PyOperator("len")
        int size();
    }
}
