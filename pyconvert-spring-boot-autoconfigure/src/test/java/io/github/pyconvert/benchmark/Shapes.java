package io.github.pyconvert.benchmark;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;

/** The Java side of the row shapes in {@code workloads.py}. */
final class Shapes {

    static final Map<String, ParameterizedTypeReference<? extends List<?>>> LISTS = Map.of(
            "flat", new ParameterizedTypeReference<List<Flat>>() {},
            "nested", new ParameterizedTypeReference<List<Nested>>() {},
            "sparse", new ParameterizedTypeReference<List<Sparse>>() {});

    private Shapes() {}

    record Flat(long id, String name, double score, boolean active, List<String> tags) {}

    record Nested(long id, Customer customer, List<Line> lines) {}

    record Customer(String fullName, int age) {}

    record Line(String sku, double unitPrice) {}

    record Sparse(
            long id,
            String note,
            Double amount,
            LocalDate day,
            @Nullable Integer rank) {}
}
