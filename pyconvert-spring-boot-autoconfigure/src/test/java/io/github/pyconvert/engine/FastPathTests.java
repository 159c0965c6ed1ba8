package io.github.pyconvert.engine;

import static io.github.pyconvert.testing.TestPython.python;
import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.Python;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.Exhaustive;
import io.github.pyconvert.testing.TestPython;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.Ordered;
import org.springframework.core.ParameterizedTypeReference;

/**
 * Speed changes no result. One context has, ahead of all other rules, a rule that declines every value. That changes
 * no outcome, but makes each fast path stand aside, so the other context must agree with it.
 */
class FastPathTests {

    record Row(long id, String name, Double score, @Nullable Integer rank, Object any) {

        Row {
            any = Cases.comparable(any);
        }
    }

    private static final List<Object> TARGETS = List.of(
            double[].class,
            int[].class,
            boolean[].class,
            String[].class,
            float[][].class,
            BigDecimal[].class,
            Row[].class,
            List.class,
            new ParameterizedTypeReference<List<Long>>() {},
            new ParameterizedTypeReference<List<Double>>() {},
            new ParameterizedTypeReference<List<@Nullable Short>>() {},
            new ParameterizedTypeReference<List<List<String>>>() {},
            new ParameterizedTypeReference<List<Map<String, Object>>>() {});

    private static final List<UnaryOperator<PyOptions>> OPTIONS = List.of(
            options -> options,
            options -> options.boolIsInt(false),
            options -> options.lossy(true),
            options -> options.acceptNan(false),
            options -> options.text(false),
            options -> options.boolStrings(List.of("a"), List.of()),
            options -> options.typePackages(List.of()),
            options -> options.unknownKeys(PyOptions.UnknownKeys.FAIL));

    private static Object outcome(Py value, Object target) {
        try {
            return Cases.comparable(Cases.convert(value, target));
        } catch (PyConversionException e) {
            return e.getProblems().get(0);
        }
    }

    private static ApplicationContextRunner context(boolean ownRules) {
        ApplicationContextRunner runner = runner("pyconvert.limits.depth=6");
        return !ownRules
                ? runner
                : runner.withBean(
                                "shout",
                                PyRule.class,
                                () -> PyRule.from("builtins:str")
                                        .to(String.class)
                                        .scope(Object.class)
                                        .convert((value, context) -> context.scalar(value) + "!"))
                        .withBean(
                                "halve",
                                PyRule.class,
                                () -> PyRule.from("builtins:float")
                                        .to(Double.class)
                                        .convert((value, context) ->
                                                value.toString().length() / 2.0));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    @Exhaustive
    void everyFastPathAgreesWithTheRules(boolean ownRules) {
        AtomicLong asked = new AtomicLong();
        PyRule bystander = PyRule.from("builtins:object")
                .to(Object.class)
                .order(Ordered.HIGHEST_PRECEDENCE)
                .convert((value, context) -> {
                    asked.incrementAndGet();
                    return context.decline();
                });
        context(ownRules)
                .run(fast -> context(ownRules)
                        .withBean("bystander", PyRule.class, () -> bystander)
                        .run(plain -> {
                            List<Python> pythons = List.of(python(fast), python(plain));
                            pythons.forEach(python -> python.exec("from drawn import random_bulk"));
                            int values = 0;
                            for (int seed = 0; seed < 400; seed++) {
                                UnaryOperator<PyOptions> options = OPTIONS.get(seed % OPTIONS.size());
                                Py quick = pythons.get(0).with(options).eval("random_bulk(" + seed + ")");
                                Py slow = pythons.get(1).with(options).eval("random_bulk(" + seed + ")");
                                for (Object target : TARGETS) {
                                    Object expected = seed % 3 == 0
                                            ? TestPython.withoutWalker(pythons.get(1), () -> outcome(slow, target))
                                            : outcome(slow, target);

                                    assertThat(outcome(quick, target))
                                            .as("seed %d to %s", seed, target)
                                            .isEqualTo(expected);
                                    values += expected instanceof PyConversionException.Problem ? 0 : 1;
                                }
                            }
                            assertThat(values).isBetween(500, 4500);
                            assertThat(asked).hasValueGreaterThan(20L * values);
                        }));
    }

    @Test
    void aRuleForScalarsToPythonSeesEachOne() {
        PyOutboundRule hide = PyOutboundRule.from(String.class)
                .convert((value, context) -> value.equals("secret") ? ToPython.tuple(List.of(0)) : context.decline());

        runner().withBean("hide", PyOutboundRule.class, () -> hide)
                .run(context -> assertThat(python(context)
                                .eval("repr")
                                .call(ToPython.list(List.of("a", 1, "secret", 2, "b", 0.5, -0.0, true, false)))
                                .to(String.class))
                        .isEqualTo("['a', 1, (0,), 2, 'b', 0.5, -0.0, True, False]"));
    }
}
