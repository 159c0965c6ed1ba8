package io.github.pyconvert.benchmark;

import io.github.pyconvert.Py;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.apache.arrow.c.ArrowArrayStream;
import org.apache.arrow.c.Data;
import org.apache.arrow.memory.BufferAllocator;
import org.apache.arrow.memory.RootAllocator;
import org.apache.arrow.vector.BigIntVector;
import org.apache.arrow.vector.BitVector;
import org.apache.arrow.vector.Float8Vector;
import org.apache.arrow.vector.VariableWidthFieldVector;
import org.apache.arrow.vector.VectorSchemaRoot;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.springframework.core.ParameterizedTypeReference;

/** A table to {@code List<record>}. */
@State(Scope.Thread)
public class TableBenchmark {

    private static final ParameterizedTypeReference<List<Row>> TYPE = new ParameterizedTypeReference<>() {};

    @Param({"pandas", "polars", "pyarrow"})
    public String library;

    @Param({"short", "gaps"})
    public String text;

    @Param("100000")
    public int size;

    private final BufferAllocator allocator = new RootAllocator();
    private Py table;

    @Setup
    public void setUp() throws IOException {
        table = Bench.data("workloads.table('%s', '%s', %d)".formatted(library, text, size));
        Bench.requireEqual(pyconvert(), arrowByHand());
    }

    @Benchmark
    public Object pyconvert() {
        return table.to(TYPE);
    }

    /** Arrow's Java library reads the table in place, through the C stream interface. */
    @Benchmark
    public Object arrowByHand() throws IOException {
        List<Row> rows = new ArrayList<>(size);
        try (ArrowArrayStream stream = ArrowArrayStream.allocateNew(allocator)) {
            Bench.jep().invoke("workloads.export", stream.memoryAddress());
            try (ArrowReader reader = Data.importArrayStream(allocator, stream)) {
                while (reader.loadNextBatch()) {
                    addTo(rows, reader.getVectorSchemaRoot());
                }
            }
        }
        return rows;
    }

    /** The floor. */
    @Benchmark
    public Object onlyAllocating() {
        List<Row> rows = new ArrayList<>(size);
        for (int n = 0; n < size; n++) {
            rows.add(new Row(n, Shapes.text(10), n, true));
        }
        return rows;
    }

    private static void addTo(List<Row> rows, VectorSchemaRoot batch) {
        BigIntVector ids = (BigIntVector) batch.getVector("id");
        VariableWidthFieldVector names = (VariableWidthFieldVector) batch.getVector("name");
        Float8Vector scores = (Float8Vector) batch.getVector("score");
        BitVector active = (BitVector) batch.getVector("active");
        for (int i = 0; i < batch.getRowCount(); i++) {
            String name = names.isNull(i) ? null : new String(names.get(i), StandardCharsets.UTF_8);
            rows.add(new Row(ids.get(i), name, scores.get(i), active.get(i) != 0));
        }
    }

    record Row(long id, String name, double score, boolean active) {}
}
