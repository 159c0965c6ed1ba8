package io.github.pyconvert.engine;

import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.python;
import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.github.pyconvert.Finite;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyDefault;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.Python;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.Exhaustive;
import io.github.pyconvert.testing.TestPython;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.PositiveOrZero;
import jakarta.validation.constraints.Size;
import java.time.Clock;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import lombok.AccessLevel;
import lombok.AllArgsConstructor;
import lombok.Builder;
import lombok.Data;
import lombok.EqualsAndHashCode;
import lombok.Value;
import org.hibernate.validator.constraints.Range;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.Ordered;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.util.Assert;

/**
 * The C walker, the Python reader and the plain rules agree on every value and every message. A rule that declines
 * everything makes the plans of one context stand aside.
 */
class PlanTests {

    private static final AtomicLong BUILT = new AtomicLong();

    record Line(String sku, double unitPrice) {}

    record Order(
            long id,
            int count,
            double score,
            boolean active,
            String note,
            LocalDate day,
            List<String> tags,
            @Nullable Line first,
            List<Line> lines,
            Object any,
            @Nullable Integer rank) {
        Order {
            BUILT.incrementAndGet();
            any = Cases.comparable(any);
            if (count == 13 || count < 0) {
                throw new IllegalArgumentException("unlucky");
            }
        }
    }

    enum Measure {
        SMALL,
        LARGE
    }

    record Sized(Measure size, @Nullable LocalDate day, Double score, Integer count) {}

    record Narrow(short count, float score, OptionalInt rank, Optional<Line> first, Set<String> tags) {}

    record Checked(
            @Positive int count,
            @PyDefault("7") long rank,
            @Nullable @Size(max = 3) String note) {}

    @SuppressWarnings("MultipleNullnessAnnotations") // It may be absent, and then breaks the constraint.
    record Demanding(@Nullable @NotNull Long rank, long id) {}

    record Loose(@Nullable String note, @Nullable Long rank) {}

    record Generic<T>(T count, List<T> tags) {}

    @SuppressWarnings("ArrayRecordComponent")
    record Spread(long id, String... tags) {}

    record Stack(long id, List<String> tags) {
        static final AtomicBoolean PLANNED = new AtomicBoolean();

        Stack {
            PLANNED.set(StackWalker.getInstance()
                    .walk(frames ->
                            frames.anyMatch(frame -> frame.getClassName().endsWith(".ObjectPlan"))));
        }
    }

    @Data
    public static class Bean {
        @Positive
        private int count;

        private String note = "none";
        private List<Line> lines;
        private long rank = 5;
        private String neverThere = "own";

        @SuppressWarnings("DoNotCallSuggester") // A plan must not take it for a property that needs setting.
        public static void setClock(Clock clock) {
            throw new UnsupportedOperationException("no row has a clock: " + clock);
        }

        public void setCount(int count) {
            BUILT.incrementAndGet();
            Assert.isTrue(count != 13, "unlucky");
            this.count = count;
        }
    }

    @EqualsAndHashCode
    public static class Fields {
        public Long rank;
        public final List<String> tags = new ArrayList<>();
    }

    @Value
    @Builder
    @AllArgsConstructor(access = AccessLevel.PRIVATE)
    public static class Built {
        long id;

        @Builder.Default
        long rank = 3;

        @Nullable
        Line first;
    }

    @Value
    @AllArgsConstructor(access = AccessLevel.PRIVATE)
    public static class Made {
        long id;
        int count;

        public static Made of(long id, int count) {
            BUILT.incrementAndGet();
            return count == 13 ? null : new Made(id, count);
        }
    }

    record Formatted(
            long id, @JsonFormat(pattern = "dd.MM.yyyy") LocalDate day) {}

    record Ranged(
            @Range(min = 14, max = 53) int count,
            @Nullable @Pattern(regexp = "n.*") String note,
            @Size(max = 2) List<@NotBlank String> tags,
            @Finite double score,
            @NotNull LocalDate day) {}

    record Consistent(long id, int count) {
        @AssertTrue
        boolean isEarly() {
            return count < 4000;
        }
    }

    private static final List<Object> TARGETS = List.of(
            Order[].class,
            new ParameterizedTypeReference<List<@Nullable Order>>() {},
            Narrow[].class,
            Sized[].class,
            Checked[].class,
            Demanding[].class,
            Loose[].class,
            Bean[].class,
            Fields[].class,
            Built[].class,
            Made[].class,
            Formatted[].class,
            Ranged[].class,
            Consistent[].class,
            new ParameterizedTypeReference<List<Generic<String>>>() {},
            new ParameterizedTypeReference<List<Map<String, Object>>>() {});

    private static ApplicationContextRunner plain(ApplicationContextRunner runner) {
        return runner.withBean(
                "bystander",
                PyRule.class,
                () -> PyRule.from("builtins:object")
                        .to(Object.class)
                        .order(Ordered.HIGHEST_PRECEDENCE)
                        .convert((value, context) -> context.decline()));
    }

    /** The rows are drawn anew each time, since reading them may change them. */
    private static List<Object> outcome(Python python, int seed, Object target) {
        BUILT.set(0);
        try (Py rows = python.eval("random_rows(" + seed + ")")) {
            return List.of(true, Cases.comparable(Cases.convert(rows, target)), BUILT.get());
        } catch (PyConversionException e) {
            return List.of(false, e.getMessage(), e.getProblems(), e.isRefusal(), BUILT.get());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0, 120, pyconvert.limits.depth=7",
        "201, 215, pyconvert.limits.depth=3",
        "301, 325, pyconvert.limits.elements=500"
    })
    @Exhaustive
    void theWalkerThePythonReaderAndThePlainRulesAgree(int from, int to, String limit) {
        runner(limit)
                .run(fast -> plain(runner(limit)).run(slow -> {
                    Python planned = python(fast);
                    Python byRules = python(slow);
                    List.of(planned, byRules).forEach(python -> python.exec("from drawn_rows import random_rows"));
                    Set<Object> kinds = new HashSet<>();
                    for (int seed = from; seed < to; seed++) {
                        for (Object target : TARGETS) {
                            int drawn = seed;
                            List<Object> expected =
                                    TestPython.withoutWalker(byRules, () -> outcome(byRules, drawn, target));
                            assertThat(TestPython.withoutWalker(planned, () -> outcome(planned, drawn, target)))
                                    .as("seed %d to %s in Python", seed, target)
                                    .isEqualTo(expected);
                            assertThat(outcome(planned, seed, target))
                                    .as("seed %d to %s in C", seed, target)
                                    .isEqualTo(expected);
                            kinds.add(expected.get(0));
                        }
                    }
                    assertThat(kinds).as("both values and refusals").hasSize(2);
                }));
    }

    @Test
    void dictsDataclassesAndFramesArePlannedUnlessARuleApplies() {
        String dicts = "[{'id': n, 'tags': ['a']} for n in range(40)]";
        for (String rows : List.of(
                dicts,
                "(lambda cls: [cls(**row) for row in " + dicts
                        + "])(__import__('dataclasses').make_dataclass('Row', ['id', 'tags']))",
                "__import__('pandas').DataFrame(" + dicts + ")",
                "__import__('pyarrow').Table.from_pylist(" + dicts + ")")) {
            assertThat(eval(rows).to(Stack[].class)).hasSize(40);
            assertThat(Stack.PLANNED).as(rows).isTrue();
        }
        plain(runner())
                .run(context -> assertThat(python(context).eval(dicts).to(Stack[].class))
                        .hasSize(40));
        assertThat(Stack.PLANNED).isFalse();
    }

    @Data
    public static class Traced {
        @PositiveOrZero
        private long id;

        private String neverThere;

        public void setId(long id) {
            this.id = new Stack(id, List.of()).id();
        }
    }

    @Test
    void aBeanWithAConstraintAndAnAbsentPropertyIsPlanned() {
        assertThat(eval("[{'id': n} for n in range(40)]").to(Traced[].class)[39].getId())
                .isEqualTo(39);
        assertThat(Stack.PLANNED).isTrue();
    }

    @Test
    void aConstructorMayTakeVarargs() {
        Spread last = eval("[{'id': n, 'tags': ['a', 'b']} for n in range(40)]").to(Spread[].class)[39];

        assertThat(last.id()).isEqualTo(39);
        assertThat(last.tags()).containsExactly("a", "b");
    }
}
