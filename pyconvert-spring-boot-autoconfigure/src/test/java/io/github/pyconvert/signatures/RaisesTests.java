package io.github.pyconvert.signatures;

import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.github.pyconvert.PyDefault;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyRaises;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.runtime.PythonRuntime;
import java.time.LocalDate;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Configuration;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@SpringBootTest(classes = RaisesTests.Application.class, webEnvironment = SpringBootTest.WebEnvironment.NONE)
class RaisesTests {

    static class SoldOut extends RuntimeException {
        final List<Object> parts;

        SoldOut(
                String message,
                String sku,
                int unitsLeft,
                List<LocalDate> backOn,
                Optional<String> shop,
                @PyDefault("7") int days) {
            super(message);
            this.parts = List.of(sku, unitsLeft, backOn, shop, days);
        }
    }

    static class BadJson extends Exception {
        final int position;

        BadJson(@PyName("pos") int position, PyException cause) {
            super(cause);
            this.position = position;
        }
    }

    @PyRaises(type = "SoldOut", as = SoldOut.class)
    interface Shelf {
        void take();
    }

    @PythonModule("stock")
    @PyRaises(type = "StockError", as = IllegalStateException.class)
    @PyRaises(type = "stock.SoldOut", as = SoldOut.class)
    interface Stock {
        void fail(String kind, long left);

        @PyName("fail")
        @PyRaises(type = "json.JSONDecodeError", as = BadJson.class)
        @PyRaises(type = "LookupError", as = NoSuchElementException.class)
        @PyRaises(type = "SoldOut", as = ArithmeticException.class)
        void failOtherwise(String kind, long left) throws BadJson;

        CompletableFuture<Void> failLater();

        @PyName("fail_later")
        Mono<Void> mono();

        List<Integer> items();

        @PyName("items")
        IntStream stream();

        @PyName("items_later")
        Iterator<Integer> iterator();

        @PyName("items")
        Flux<Integer> flux();

        Flux<Integer> itemsLater();

        Shelf shelf();
    }

    @PythonModule("stock")
    interface Wrong {
        @PyRaises(type = "SoldOutt", as = SoldOut.class)
        void items();

        @PyRaises(type = "SoldOut", as = BadJson.class)
        void shelf();
    }

    @Configuration(proxyBeanMethods = false)
    @EnablePython(modules = Stock.class)
    static class Application {}

    @Autowired
    Stock stock;

    @Autowired
    Python python;

    @Autowired
    PythonRuntime runtime;

    @Test
    void attributesConvertAsComponentsDo() {
        assertThatThrownBy(() -> stock.fail("gone", 2)).isInstanceOfSatisfying(SoldOut.class, e -> {
            assertThat(e.parts).containsExactly("tea", 2, List.of(LocalDate.of(2030, 1, 2)), Optional.empty(), 7);
            assertThat(e).hasMessage("only 2 of tea");
            assertThat(e.getStackTrace())
                    .anyMatch(frame -> frame.getClassName().equals(getClass().getName()));
            assertThat(((PyException) e.getCause()).getTraceback()).contains("stock.py", "Discontinued");
        });
        assertThatThrownBy(() -> stock.failOtherwise("json", 0))
                .isInstanceOfSatisfying(
                        BadJson.class, e -> assertThat(e.position).isEqualTo(3));
    }

    @Test
    void theNearestClassWinsAndThenTheMethod() {
        assertThatThrownBy(() -> stock.fail("other", 0))
                .isExactlyInstanceOf(IllegalStateException.class)
                .hasMessage("no");
        assertThatThrownBy(() -> stock.failOtherwise("sold", 0)).isExactlyInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> stock.failOtherwise("key", 0)).isExactlyInstanceOf(NoSuchElementException.class);
    }

    @Test
    void whatIsNotMappedStaysAPyExceptionAndNothingIsKept() {
        int handles = runtime.handles();
        assertThatThrownBy(() -> stock.fail("key", 0)).isExactlyInstanceOf(PyException.class);
        assertThatThrownBy(() -> stock.fail("sold", 0)).isInstanceOf(SoldOut.class);
        assertThatThrownBy(() -> python.exec("import stock; stock.fail('sold', 1)"))
                .isInstanceOfSatisfying(
                        PyException.class, e -> assertThat(e.getException()).isNull());
        assertThat(runtime.handles()).isLessThanOrEqualTo(handles);
    }

    @Test
    void anAttributeThatDoesNotFitHidesNothing() {
        assertThatThrownBy(() -> stock.fail("sold", 3_000_000_000L)).isInstanceOfSatisfying(PyException.class, e -> {
            assertThat(e.getPythonType()).isEqualTo("stock.SoldOut");
            assertThat(e.getSuppressed()[0]).hasMessageContaining("units_left").hasMessageContaining("3000000000");
        });
    }

    @Test
    void everyKindOfResultMapsThem() {
        assertThatThrownBy(() -> stock.failLater().join()).cause().isInstanceOf(SoldOut.class);
        List<Runnable> calls = List.of(
                () -> stock.mono().block(),
                stock::items,
                () -> assertThat(stock.stream().sum()).isZero(),
                () -> stock.iterator().forEachRemaining(item -> {}),
                () -> stock.flux().blockLast(),
                () -> stock.itemsLater().blockLast(),
                () -> stock.shelf().take());
        assertThat(calls).allSatisfy(call -> assertThatThrownBy(call::run).isInstanceOf(SoldOut.class));
    }

    @Test
    void callersAtOnceEachGetTheirOwn() {
        assertThat(IntStream.range(0, 200)
                        .parallel()
                        .filter(left -> !catchThrowableOfType(SoldOut.class, () -> stock.fail("sold", left))
                                .parts
                                .get(1)
                                .equals(left)))
                .isEmpty();
    }

    @EnablePython(modules = Wrong.class)
    static class Mistaken {}

    @Test
    void aMistakeStopsTheApplication() {
        runner().withUserConfiguration(Mistaken.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContaining("'SoldOutt', which is not a Python exception class")
                        .hasMessageContaining("the checked BadJson"));
    }
}
