package io.github.pyconvert.signatures;

import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyDefault;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyKeyword;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.util.ReflectionUtils;
import reactor.core.publisher.Flux;

@ExtendWith(OutputCaptureExtension.class)
class ContractTests {

    record Quote(String orderId, int unitCount) {}

    record Lenient(
            String orderId,
            Optional<Integer> unitCount,
            @PyDefault("1") int days) {}

    record Order(String id) {}

    record Money(BigDecimal amount) {}

    record Tree(List<Tree> children) {}

    interface Model {
        Quote predict();

        void fit(List<Integer> rows);

        void save();
    }

    @PythonModule("changed")
    interface Broken {
        @PyName("dataclass_")
        Quote dataclass();

        Optional<Quote> model();

        Map<String, Quote[]> typedDict();

        Quote either();

        Flux<Quote> streamed();

        Quote listed();

        int nothing();

        List<Quote> number();

        void place(List<Order> orders);

        void placeModel(@PyKeyword Order order);

        Model load();
    }

    @PythonModule("changed")
    interface Sound {
        Quote computed();

        Quote late();

        Quote derived();

        Quote extra();

        Quote oneFits();

        Quote decorated();

        Quote unknown();

        int whole();

        List<Quote> vague();

        List<Quote> pairs();

        Lenient model();

        Money cents();

        Tree tree(Tree value);

        Optional<Quote> nothing();

        void take(Order first, Order second, Order third, Order fourth);
    }

    @EnablePython(modules = Broken.class)
    static class WithBroken {}

    @EnablePython(modules = Sound.class)
    static class WithSound {
        @Bean
        PyRule money() {
            return PyRule.from("changed:Cents").to(Money.class).convert((value, context) -> new Money(BigDecimal.ONE));
        }
    }

    private static void call(Object bean, Method method) {
        Order order = new Order("a");
        Object[] arguments = Stream.of(method.getParameterTypes())
                .map(type -> type == Order.class ? order : type == Tree.class ? new Tree(List.of()) : List.of(order))
                .toArray();
        ReflectionUtils.makeAccessible(method);
        Object result = ReflectionUtils.invokeMethod(method, bean, arguments);
        if (result instanceof Flux<?> items) {
            items.blockLast();
        }
    }

    @Test
    void eachProblemNamesBothSides() {
        runner("pyconvert.contracts=fail")
                .withUserConfiguration(WithBroken.class)
                .run(context -> {
                    String lacks = " lacks 'unit_count', which Java's Quote requires";
                    String unsent = " requires 'currency', which Java's Order never sends";
                    assertThat(context.getStartupFailure()
                                    .getMessage()
                                    .lines()
                                    .skip(2)
                                    .map(String::strip))
                            .containsExactlyInAnyOrder(
                                    "Broken.dataclass and changed.dataclass_: result: Python's Quote" + lacks,
                                    "Broken.model and changed.model: result: Python's QuoteModel" + lacks,
                                    "Broken.typedDict and changed.typed_dict: result[][]: Python's QuoteDict" + lacks,
                                    "Broken.either and changed.either: result: Python's QuoteAttrs" + lacks,
                                    "Broken.either and changed.either: result: Python's QuoteStruct" + lacks,
                                    "Broken.either and changed.either: result: Python's QuoteTuple" + lacks,
                                    "Broken.streamed and changed.streamed: result[]: Python's Quote" + lacks,
                                    "Broken.listed and changed.listed: result.unit_count: no rule converts Python's list to Java's int",
                                    "Broken.nothing and changed.nothing: result: no rule converts Python's None to Java's int",
                                    "Broken.number and changed.number: result: no rule converts Python's float to Java's List<Quote>",
                                    "Broken.place and changed.place: orders[]: Python's Order" + unsent,
                                    "Broken.placeModel and changed.place_model: order: Python's OrderModel" + unsent,
                                    "Broken.load and changed.load: result: Model has no method save, which Model.save calls",
                                    "Broken.load and changed.load: result: Model.fit and Model.fit: missing a required argument: 'labels'",
                                    "Broken.load and changed.load: result: Model.predict and Model.predict: result: Python's Quote"
                                            + lacks);
                });
    }

    @Test
    void byDefaultItWarnsAndEachOfThoseCallsDoesFail(CapturedOutput output) {
        runner().withUserConfiguration(WithBroken.class).run(context -> {
            assertThat(output).contains("Broken.place and changed.place", "pyconvert.contracts=fail");
            assertThat(Broken.class.getMethods())
                    .allSatisfy(method -> assertThatThrownBy(() -> call(context.getBean(Broken.class), method))
                            .isInstanceOfAny(PyConversionException.class, PyException.class));
        });
    }

    @Test
    void itCanBeSwitchedOff(CapturedOutput output) {
        runner("pyconvert.contracts=ignore")
                .withUserConfiguration(WithBroken.class)
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(output).doesNotContain("Broken.place");
    }

    @Test
    void aLazyBeanIsCheckedWhenItIsMade() {
        runner("pyconvert.contracts=fail")
                .withInitializer(context ->
                        context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor()))
                .withUserConfiguration(WithBroken.class)
                .run(context -> assertThatThrownBy(() -> context.getBean(Broken.class))
                        .rootCause()
                        .hasMessageContaining("Broken.place"));
    }

    @Test
    void whatCanWorkIsNotReported() {
        runner("pyconvert.contracts=fail")
                .withUserConfiguration(WithSound.class)
                .run(context -> {
                    assertThat(context).hasNotFailed();
                    Stream.of(Sound.class.getMethods()).forEach(method -> call(context.getBean(Sound.class), method));
                });
    }
}
