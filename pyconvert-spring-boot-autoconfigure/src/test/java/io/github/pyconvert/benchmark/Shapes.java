package io.github.pyconvert.benchmark;

import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.PositiveOrZero;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import lombok.AccessLevel;
import lombok.AllArgsConstructor;
import lombok.Builder;
import lombok.Data;
import lombok.Value;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonPOJOBuilder;

/** The Java side of the row shapes in {@code workloads.py}. */
final class Shapes {

    static final Map<String, ParameterizedTypeReference<? extends List<?>>> LISTS = Map.of(
            "flat", new ParameterizedTypeReference<List<Flat>>() {},
            "nested", new ParameterizedTypeReference<List<Nested>>() {},
            "sparse", new ParameterizedTypeReference<List<Sparse>>() {});

    /** The other classes that flat rows convert to. */
    static final Map<String, ParameterizedTypeReference<? extends List<?>>> FLAT_LISTS = Map.of(
            "bean", new ParameterizedTypeReference<List<FlatBean>>() {},
            "builder", new ParameterizedTypeReference<List<FlatBuilt>>() {},
            "constraint", new ParameterizedTypeReference<List<FlatChecked>>() {});

    private Shapes() {}

    record Flat(long id, String name, double score, boolean active, List<String> tags) {}

    @Data
    public static class FlatBean {
        private long id;
        private String name;
        private double score;
        private boolean active;
        private List<String> tags;
    }

    @Value
    @Builder
    @AllArgsConstructor(access = AccessLevel.PRIVATE)
    @JsonDeserialize(builder = FlatBuilt.FlatBuiltBuilder.class)
    public static class FlatBuilt {
        long id;
        String name;
        double score;
        boolean active;
        List<String> tags;

        @JsonPOJOBuilder(withPrefix = "")
        public static class FlatBuiltBuilder {}
    }

    record FlatChecked(
            @PositiveOrZero long id, @NotBlank String name, double score, boolean active, List<String> tags) {}

    record Nested(long id, Customer customer, List<Line> lines) {}

    record Customer(String fullName, int age) {}

    record Line(String sku, double unitPrice) {}

    record Sparse(
            long id,
            String note,
            Double amount,
            LocalDate day,
            @Nullable Integer rank) {}

    /** Allocates what a row of the shape holds, and reads nothing. */
    static Object allocate(String shape, int n) {
        if (shape.equals("flat")) {
            List<String> tags = new ArrayList<>(2);
            tags.add(text(3));
            tags.add(text(3));
            return new Flat(n, text(10), n, true, tags);
        } else if (shape.equals("sparse")) {
            return new Sparse(
                    n, n % 3 > 0 ? text(10) : null, n % 5 > 0 ? Double.valueOf(n) : null, LocalDate.of(2030, 1, 1), 1);
        }
        List<Line> lines = new ArrayList<>(n % 4);
        for (int i = 0; i < n % 4; i++) {
            lines.add(new Line(text(7), n));
        }
        return new Nested(n, new Customer(text(10), n), lines);
    }

    static String text(int length) {
        return "a longer text".substring(0, length);
    }
}
