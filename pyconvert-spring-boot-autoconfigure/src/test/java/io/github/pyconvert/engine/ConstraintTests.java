package io.github.pyconvert.engine;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.pyconvert.Finite;
import io.github.pyconvert.MultipleOf;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.Composed;
import io.github.pyconvert.testing.TestPython;
import jakarta.validation.Valid;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.io.ClassPathResource;

class ConstraintTests {

    record Line(
            @Positive int unitCount,
            @Size(max = 2) List<@Pattern(regexp = "[a-z]+") @Pattern(regexp = "..") String> tags) {}

    @SuppressWarnings("MultipleNullnessAnnotations")
    record Order(@Valid List<Line> lines, @NotNull @Nullable String note) {}

    record Span(int from, int to) {
        @AssertTrue(message = "must not run backwards")
        boolean isInOrder() {
            return from <= to;
        }
    }

    @SuppressWarnings("ArrayRecordComponent")
    record Samples(@Size(min = 2) int[] values) {}

    sealed interface Signed {}

    record Gain(@Min(0) int n) implements Signed {}

    record Loss(@Max(-1) int n) implements Signed {}

    static class Settings {
        @Min(1)
        private int workers;

        public int getWorkers() {
            return workers;
        }

        public void setWorkers(int workers) {
            this.workers = workers;
        }
    }

    @PythonModule("shop")
    interface Checked {
        @Size(max = 1)
        List<@Positive Integer> same(List<Integer> values);

        @Positive
        @PyName("same")
        CompletableFuture<Integer> soon(int value);
    }

    @EnablePython(modules = Checked.class)
    static class WithClient {}

    private static Stream<DynamicTest> kind(
            ParameterizedTypeReference<?> target, String good, String bad, String reason) {
        return Stream.of(
                Cases.DEFAULT.giveA("[" + good + "]", target, List.class),
                refuses("[" + good + ", " + bad + "]", target, "[1]: " + reason));
    }

    @TestFactory
    Stream<DynamicTest> allTwelveKinds() {
        return Stream.of(
                        kind(
                                new ParameterizedTypeReference<
                                        List<@DecimalMin(value = "1", inclusive = false) Double>>() {},
                                "1.1",
                                "1",
                                "must be greater than 1"),
                        kind(
                                new ParameterizedTypeReference<List<@Min(1) Integer>>() {},
                                "1",
                                "0",
                                "must be greater than or equal to 1"),
                        kind(
                                new ParameterizedTypeReference<
                                        List<@DecimalMax(value = "1", inclusive = false) BigDecimal>>() {},
                                "0.9",
                                "1",
                                "must be less than 1"),
                        kind(
                                new ParameterizedTypeReference<List<@Max(1) Long>>() {},
                                "1",
                                "2",
                                "must be less than or equal to 1"),
                        kind(
                                new ParameterizedTypeReference<List<@Size(min = 1, max = 9) String>>() {},
                                "'a'",
                                "''",
                                "size must be between 1 and 9"),
                        kind(
                                new ParameterizedTypeReference<List<@Size(max = 1) Map<String, Object>>>() {},
                                "{}",
                                "{'a': 1, 'b': 1}",
                                "size must be between 0 and 1"),
                        kind(
                                new ParameterizedTypeReference<
                                        List<
                                                @Pattern(regexp = "a+", flags = Pattern.Flag.CASE_INSENSITIVE)
                                                String>>() {},
                                "'aA'",
                                "'ab'",
                                "must match \"a+\""),
                        kind(new ParameterizedTypeReference<List<@Finite Float>>() {}, "1", "-inf", "must be finite"),
                        kind(
                                new ParameterizedTypeReference<List<@Finite Complex>>() {},
                                "1j",
                                "complex(0, nan)",
                                "must be finite"),
                        kind(
                                new ParameterizedTypeReference<List<@MultipleOf("0.1") Double>>() {},
                                "0.3",
                                "0.35",
                                "must be a multiple of 0.1"),
                        kind(
                                new ParameterizedTypeReference<List<@MultipleOf("3") BigDecimal>>() {},
                                "Decimal('3e999999999')",
                                "Decimal('3e-999999999')",
                                "must be a multiple of 3"),
                        kind(
                                new ParameterizedTypeReference<List<@Composed.EvenAndPositive Integer>>() {},
                                "2",
                                "3",
                                "must be a multiple of 2"),
                        kind(
                                new ParameterizedTypeReference<List<@Composed.FarFromZero Integer>>() {},
                                "-2",
                                "1",
                                "must be far from zero"),
                        kind(
                                new ParameterizedTypeReference<List<@Composed.Coprime Integer>>() {},
                                "5",
                                "9",
                                "must not divide by 2 or 3"))
                .flatMap(tests -> tests);
    }

    @TestFactory
    Stream<DynamicTest> inEveryPlace() {
        Object positives = new ParameterizedTypeReference<List<@Positive Long>>() {};
        return Stream.of(
                refuses("np.array([1, 0])", positives, "[1]: must be greater than 0"),
                refuses("pd.Series([1, 0])", positives, "[1]: must be greater than 0"),
                refuses("range(1, -1, -1)", positives, "[1]: must be greater than 0"),
                refuses(
                        "pd.DataFrame({'unit_count': [0], 'tags': [[]]})",
                        Line[].class,
                        "[0].unit_count: must be greater than 0"),
                refuses(
                        "0",
                        new ParameterizedTypeReference<Optional<@Positive Integer>>() {},
                        "must be greater than 0"),
                refuses(
                        "{'values': np.zeros(1, 'i4')}",
                        Samples.class,
                        "values: size must be between 2 and 2147483647"),
                refuses("[(2, 1)]", Span[].class, "[0].in_order: must not run backwards"),
                refuses("{}", Settings.class, "workers: must be greater than or equal to 1"),
                gives(
                        "[{'n': 0}, {'n': -1}]",
                        new ParameterizedTypeReference<List<Signed>>() {},
                        list(new Gain(0), new Loss(-1))));
    }

    @Test
    void oneRefusalListsEveryViolation() {
        assertThatThrownBy(() -> eval("{'lines': [{'unitCount': 0, 'tags': ['ab', 'A1']}, (1, ['ab'] * 3)]}")
                        .to(Order.class))
                .hasMessage(
                        "lines[0].unitCount: must be greater than 0; lines[0].tags[1]: must match \"[a-z]+\"; lines[1][1]: size must be between 0 and 2; note: must not be null");
    }

    @Test
    void theListIsCutAtFifty() {
        PyConversionException refusal = catchThrowableOfType(
                PyConversionException.class,
                () -> eval("[0] * 60").to(new ParameterizedTypeReference<List<@Positive Integer>>() {}));

        assertThat(refusal.getProblems()).hasSize(50);
        assertThat(refusal).hasMessageEndingWith("[49]: must be greater than 0; and 10 more");
    }

    @Test
    void whatAnApplicationsRuleBuildsIsCheckedToo() {
        TestPython.runner()
                .withBean(
                        PyRule.class,
                        () -> PyRule.from("builtins:int")
                                .to(Line.class)
                                .convert((value, context) -> new Line(value.to(int.class), List.of("ab", "abc"))))
                .run(context -> assertThatThrownBy(
                                () -> TestPython.python(context).eval("[0]").to(Line[].class))
                        .hasMessage("[0].tags[1]: must match \"..\"; [0].unit_count: must be greater than 0"));
    }

    @Test
    void onAClientsReturnType() {
        TestPython.runner().withUserConfiguration(WithClient.class).run(context -> {
            Checked client = context.getBean(Checked.class);

            assertThat(client.same(List.of(1))).containsExactly(1);
            assertThatThrownBy(() -> client.same(List.of(1, 0)))
                    .hasMessage("[1]: must be greater than 0; size must be between 0 and 1");
            assertThatThrownBy(client.soon(0)::join).cause().hasMessage("must be greater than 0");
        });
    }

    @TestFactory
    Stream<DynamicTest> constraintsWithoutAValidatorAreAnErrorAndOtherTargetsNeedNone() {
        return Stream.of(
                        new FilteredClassLoader("jakarta.validation"),
                        new FilteredClassLoader(
                                new ClassPathResource("META-INF/services/jakarta.validation.spi.ValidationProvider")))
                .map(loader -> DynamicTest.dynamicTest(
                        "no validator",
                        () -> TestPython.runner().withClassLoader(loader).run(context -> {
                            Python python = TestPython.python(context);

                            assertThat(python.eval("[1]").to(int[].class)).containsExactly(1);
                            assertThatThrownBy(() -> python.eval("[(1,)]").to(Gain[].class, null))
                                    .hasMessageContaining(
                                            "has constraints, but there is no validator on the class path");
                        })));
    }
}
