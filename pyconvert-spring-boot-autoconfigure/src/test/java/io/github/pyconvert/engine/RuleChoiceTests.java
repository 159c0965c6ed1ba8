package io.github.pyconvert.engine;

import static io.github.pyconvert.testing.TestPython.python;
import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyConversionService;
import io.github.pyconvert.PyExplanation;
import io.github.pyconvert.PyExplanation.Outcome;
import io.github.pyconvert.PyExplanation.Step;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.Python;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.value.Tuple;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.convert.ConversionFailedException;

class RuleChoiceTests {

    record Money(long cents) {}

    record Label(String text) {}

    record Holder(Py value) {}

    record Order(int quantity) {}

    record Orders(List<Order> orders) {}

    sealed interface Payment {}

    record Cash(long cents) implements Payment {}

    record Card(String number) implements Payment {}

    private static PyRule label(String from, String text) {
        return PyRule.from(from).to(Label.class).convert((value, context) -> new Label(text));
    }

    private static PyRule money(Class<?> scope) {
        return PyRule.from("pricing:Money")
                .to(Money.class)
                .scope(scope)
                .convert((value, context) -> new Money(value.attr("cents").to(long.class) * 2));
    }

    private static void withRules(Consumer<Python> test, PyRule... rules) {
        ApplicationContextRunner runner = runner();
        for (int i = 0; i < rules.length; i++) {
            PyRule rule = rules[i];
            runner = runner.withBean("rule" + i, PyRule.class, () -> rule);
        }
        runner.run(context -> test.accept(python(context)));
    }

    @Test
    void fromCoversSubclassesAbcsAndProtocols() {
        withRules(
                python -> {
                    assertThat(python.eval("[Tip(1), {}, Seven(), bytearray()]").to(Label[].class))
                            .extracting(Label::text)
                            .containsExactly("money", "mapping", "index", "buffer");
                },
                label("pricing:Money", "money"),
                label("collections.abc:Mapping", "mapping"),
                label("__index__", "index"),
                label("buffer", "buffer"));
    }

    @Test
    void aLateAbcRegistrationCounts() {
        withRules(
                python -> {
                    python.exec("class Late: pass\nlate = Late()");
                    Py late = python.eval("late");
                    assertThat(late.to(Label.class, null)).isNull();

                    python.exec("collections.abc.Set.register(Late)");

                    assertThat(late.to(Label.class)).isEqualTo(new Label("set"));
                },
                label("collections.abc:Set", "set"));
    }

    @Test
    void namingATypeDoesNotImportItsModule() {
        withRules(
                python -> {
                    assertThat(python.eval("object()").to(Label.class, null)).isNull();
                    assertThat(python.eval("'wave' in sys.modules").to(boolean.class))
                            .isFalse();
                },
                label("wave:Wave_read", "wave"),
                label("no.such:Type", "none"));
    }

    @Test
    void scopeDecidesWhetherAWiderTargetCounts() {
        withRules(
                python -> {
                    assertThat(python.eval("Money(2)").to(Object.class)).isInstanceOf(Py.class);
                    assertThat(python.eval("Money(2)").to(new ParameterizedTypeReference<Optional<Money>>() {}))
                            .contains(new Money(4));
                },
                money(Money.class));
        withRules(
                python -> {
                    assertThat(python.eval("Money(2)").to(Object.class)).isEqualTo(new Money(4));
                    assertThat(python.eval("{'a': [Money(2)]}").to(Map.class))
                            .isEqualTo(Map.of("a", List.of(new Money(4))));
                },
                money(Object.class));
    }

    @Test
    void oneMemberOfAUnionIsEnough() {
        withRules(
                python -> assertThat(python.eval("7").to(Payment.class)).isEqualTo(new Cash(7)),
                PyRule.from("builtins:int").to(Cash.class).convert((value, context) -> new Cash(value.to(long.class))));
    }

    @Test
    void theMoreSpecificGoesFirstAndTiesGoInCreationOrder() {
        withRules(
                python -> assertThat(
                                python.eval("[Tip(1), Money(1), True, 5, 5.5]").to(Label[].class))
                        .extracting(Label::text)
                        .containsExactly("tip", "money", "int", "int", "hashable"),
                label("builtins:object", "object"),
                label("pricing:Money", "money"),
                label("pricing:Tip", "tip"),
                label("__index__", "index"),
                label("builtins:int", "int"),
                label("builtins:int", "second int"),
                label("collections.abc:Hashable", "hashable"),
                label("__float__", "unrelated"));
    }

    @Configuration(proxyBeanMethods = false)
    static class Ordered {
        @Bean
        PyRule specific() {
            return label("builtins:int", "specific");
        }

        @Bean
        @org.springframework.core.annotation.Order(2)
        PyRule second() {
            return label("builtins:object", "second");
        }

        @Bean
        @org.springframework.core.annotation.Order(1)
        PyRule first() {
            return PyRule.from("builtins:object")
                    .to(Label.class)
                    .convert((value, context) ->
                            value.to(int.class) > 0 ? new Label("first") : context.decline("not positive"));
        }
    }

    @Test
    void priorityBeatsSpecificityAndADeclinePassesOn() {
        runner().withUserConfiguration(Ordered.class).run(context -> {
            Python python = python(context);
            assertThat(python.eval("[1, 0]").to(Label[].class))
                    .extracting(Label::text)
                    .containsExactly("first", "second");

            PyExplanation explanation =
                    context.getBean(PyConversionService.class).explain(python.eval("0"), Label.class);

            assertThat(explanation.candidates())
                    .containsExactly(
                            new Step("first", Outcome.DECLINED, "not positive"),
                            new Step("second", Outcome.CHOSEN, ""),
                            new Step("specific", Outcome.NOT_REACHED, ""));
            assertThat(explanation.skipped())
                    .contains(
                            new Step("str", Outcome.SKIPPED, "int is not builtins:str"),
                            new Step("int", Outcome.SKIPPED, "its To, Long, does not overlap Label"));
            assertThat(explanation.failure()).isNull();
        });
    }

    @Test
    void anExplanationShowsAFailureAndAScope() {
        PyConversionService service = TestPython.bean(PyConversionService.class);

        assertThat(service.explain(TestPython.eval("[0.5]"), int[].class).toString())
                .startsWith(
                        "builtins:list to int[]\n  iterable-to-array: FAILED ([0]: cannot convert float 0.5 to int: it has a fractional part)");
        assertThat(service.explain(TestPython.eval("'x'"), Object.class).skipped())
                .contains(new Step("str-to-char", Outcome.SKIPPED, "Object is outside its Scope, Character"));
    }

    @Test
    void theTextOfAnExplanationHasTheNearMissesAndCountsTheRest() {
        runner().withBean("mine", PyRule.class, () -> label("builtins:int", "mine"))
                .run(context -> {
                    PyExplanation explanation = context.getBean(PyConversionService.class)
                            .explain(python(context).eval("0.5"), Label.class);
                    List<String> lines = explanation.toString().lines().toList();
                    int listed = lines.size() - 2 - explanation.candidates().size();

                    assertThat(lines)
                            .contains("  mine: SKIPPED (float is not builtins:int, though its To is the target)")
                            .hasSizeLessThan(15)
                            .endsWith("  " + (explanation.skipped().size() - listed)
                                    + " other rules are for other types");
                });
    }

    @Test
    void anApplicationsRuleOverridesABuiltInOneAtEveryDepth() {
        withRules(
                python -> {
                    assertThat(python.eval("'a'").to(String.class)).isEqualTo("aa");
                    assertThat(python.eval("[{'text': 'a'}] * 100").to(Label[].class))
                            .containsOnly(new Label("aa"));
                },
                PyRule.from("builtins:str")
                        .to(String.class)
                        .convert((value, context) -> value.toString().repeat(2)));
    }

    @Test
    void aBeanOfTheSameNameReplacesABuiltInRule() {
        runner().withBean("pyconvert.rule.uuid", PyRule.class, () -> label("uuid:UUID", "mine"))
                .run(context -> {
                    assertThat(python(context).eval("UUID(int=1)").to(Label.class))
                            .isEqualTo(new Label("mine"));
                    assertThat(python(context).eval("UUID(int=1)").to(UUID.class, null))
                            .isNull();
                });
    }

    @Test
    void aRuleIsSwitchedOffByName() {
        runner("pyconvert.rules.disabled=decimal,mine")
                .withBean("mine", PyRule.class, () -> label("builtins:int", "mine"))
                .run(context -> {
                    Py decimal = python(context).eval("Decimal(1)");
                    assertThat(decimal.to(Object.class)).isInstanceOf(Py.class);
                    assertThat(python(context).eval("1").to(Label.class, null)).isNull();
                    assertThat(context.getBean(PyConversionService.class)
                                    .explain(decimal, Object.class)
                                    .skipped())
                            .contains(new Step("decimal", Outcome.SKIPPED, "switched off"));
                });
        runner("pyconvert.rules.disabled=decimall")
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContaining("pyconvert.rules.disabled")
                        .hasMessageContaining("The nearest names are [decimal, "));
    }

    @Test
    void anExceptionInARuleIsAnErrorAndNoDecline() {
        IOException broken = new IOException("broken");
        withRules(
                python -> assertThatExceptionOfType(PyConversionException.class)
                        .isThrownBy(() -> python.eval("[1]").to(Label[].class, null))
                        .withMessage(
                                "[0]: cannot convert int 1 to Label: the rule 'rule0' failed with java.io.IOException: broken")
                        .withCause(broken),
                PyRule.from("builtins:int").to(Label.class).convert((value, context) -> {
                    throw broken;
                }),
                label("builtins:int", "next"));
    }

    @Test
    void aResultOfAnotherTypeIsADecline() {
        withRules(
                python -> assertThat(python.eval("{'number': 'n'}").to(Card.class))
                        .isEqualTo(new Card("n")),
                PyRule.from("builtins:dict").to(Payment.class).convert((value, context) -> new Cash(1)));
    }

    @TestFactory
    Stream<DynamicTest> aDeclinedAttemptLeavesAGeneratorWhole() {
        AtomicReference<Py> list = new AtomicReference<>();
        Map<String, Consumer<Py>> peeks = Map.of(
                "iterating", value -> value.iterator().next(),
                "converting", value -> value.to(long[].class),
                "calling its method", value -> value.attr("__next__").call(),
                "passing it to Python", value -> list.get().call(value));
        return peeks.entrySet().stream()
                .map(peek -> DynamicTest.dynamicTest(peek.getKey(), () -> {
                    PyRule peeking = PyRule.from("collections.abc:Iterator")
                            .to(int[].class)
                            .convert((value, context) -> {
                                peek.getValue().accept(value);
                                return context.decline();
                            });
                    withRules(
                            python -> {
                                list.set(python.eval("list"));
                                assertThat(python.eval("(n for n in range(3))").to(int[].class))
                                        .containsExactly(0, 1, 2);
                            },
                            peeking,
                            peeking);
                }));
    }

    @Test
    void aRuleMayKeepItsValue() {
        withRules(
                python -> {
                    Holder[] holders;
                    try (Py source = python.eval("[Money(n) for n in range(2000)]")) {
                        holders = source.to(Holder[].class);
                    }
                    assertThat(holders[1500].value().attr("cents").to(int.class))
                            .isEqualTo(1500);
                    assertThat(holders[3].value().to(Money.class)).isEqualTo(new Money(3));
                },
                PyRule.from("pricing:Money").to(Holder.class).convert((value, context) -> new Holder(value)));
    }

    @Test
    void aRuleCanReadInBulkAsTheBuiltInOnesDo() {
        PyReader cents = PyReader.attributes("cents");
        runner().withBean(
                        PyRule.class,
                        () -> PyRule.from("pricing:Money")
                                .to(Label.class)
                                .convert((value, context) -> new Label(
                                        "" + context.read(value, cents).getLong(0))))
                .run(context -> {
                    Py all = python(context).eval("[Money(n) for n in range(10_000)]");
                    long before = context.getBean(PythonRuntime.class).crossings();

                    assertThat(all.to(Label[].class)[9999]).isEqualTo(new Label("9999"));
                    assertThat(context.getBean(PythonRuntime.class).crossings() - before)
                            .isLessThan(100);
                });
    }

    @Test
    void aRefusalNamesThePathTheValueTheTargetAndTheReason() {
        assertThatExceptionOfType(ConversionFailedException.class)
                .isThrownBy(() -> TestPython.eval("{'orders': [{'quantity': 1}] * 41 + [{'quantity': 3000000000}]}")
                        .to(Orders.class))
                .withMessage("orders[41].quantity: cannot convert int 3000000000 to int: above 2147483647");
    }

    @Test
    void thePathContinuesThroughAnApplicationsRule() {
        withRules(
                python -> assertThatThrownBy(
                                () -> python.eval("[Money(1), Money(0.5)]").to(Money[].class))
                        .hasMessage("[1].cents: cannot convert float 0.5 to long: it has a fractional part"),
                money(Money.class));
    }

    @Test
    void aMistakeInARuleIsFoundAsItIsBuilt() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> PyRule.from("pricing.Money"))
                .withMessageContaining("'module:qualname'");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> money(String.class))
                .withMessageContaining("is no supertype of");
    }

    @Test
    void outboundRulesAreOrderedAndOverridableToo() {
        runner("pyconvert.rules.disabled=from-character")
                .withBean(
                        "money",
                        PyOutboundRule.class,
                        () -> PyOutboundRule.from(Money.class)
                                .convert((money, context) -> money.cents() < 0
                                        ? context.decline()
                                        : ToPython.call("pricing:Money", money.cents())))
                .withBean(
                        "shout",
                        PyOutboundRule.class,
                        () -> PyOutboundRule.from(String.class).convert((text, context) -> text + "!"))
                .withBean(
                        "any",
                        PyOutboundRule.class,
                        () -> PyOutboundRule.from(Object.class).convert((value, context) -> 0))
                .run(context -> assertThat(context.getBean(PyConversionService.class)
                                .toPython(Tuple.of(new Money(1), new Money(-1), "a", 'c'))
                                .repr())
                        .isEqualTo("(Money(cents=1), {'cents': -1}, 'a!', 0)"));
    }
}
