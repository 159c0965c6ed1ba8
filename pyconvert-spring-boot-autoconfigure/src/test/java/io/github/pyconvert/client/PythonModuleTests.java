package io.github.pyconvert.client;

import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyCast;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyKeyword;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.PyView;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.testing.Mismatched;
import java.lang.reflect.Proxy;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Configuration;

@SpringBootTest(
        classes = PythonModuleTests.Application.class,
        properties = {"pyconvert.pool.size=1", "short=100ms"},
        webEnvironment = SpringBootTest.WebEnvironment.NONE)
class PythonModuleTests {

    enum Size {
        SMALL,
        LARGE
    }

    record Line(String sku, Size size, double unitPrice) {}

    record Order(List<Line> lines, String extra) {}

    record Customer(String fullName, Size size) {}

    interface Echo<T> {
        T same(T value);
    }

    @PythonModule("shop")
    interface Shop extends Echo<Line> {

        double totalPrice(Order order);

        @PyName("total_price")
        double discounted(@PyKeyword double discount, Order order, @PyKeyword("note") String remark);

        default double doubled(Order order) {
            return 2 * totalPrice(order);
        }

        String showLines(List<Line> lines);

        String showCustomers(List<Customer> customers);

        String showArray(int[][] values);

        String showArray(List<Double> values);

        String showFrame(List<Line> lines);

        String show(int first, String... others);

        @PyName("same")
        Optional<LocalDate> date(LocalDate date);

        @PyName("same")
        Object untyped(Object value);

        @PyName("same")
        @PyCast(lossy = true)
        List<Integer> cut(List<Double> values);

        Stream<Integer> countFrom(int start);

        int apply(Function<List<Line>, Integer> function, List<Line> value);

        void fill(@PyView List<Short> items);

        void fail();

        @PyTimeout("${short}")
        void spin();

        @PyName("spin")
        @PyTimeout("100ms")
        CompletableFuture<Void> spinAway();

        @PyName("same")
        CompletableFuture<Line> sameSoon(Line line);

        int later(int value);

        @PyName("later")
        CompletionStage<Integer> laterSoon(int value);

        int applyLater(Function<Integer, Integer> function, int value);

        CompletableFuture<Integer> meet(int count);

        CompletableFuture<Void> hang();

        @PyName("hang")
        @PyTimeout("100ms")
        void hangHere();

        List<Integer> ticks();
    }

    @Configuration(proxyBeanMethods = false)
    @AutoConfigurationPackage
    @EnablePython
    static class Application {}

    private static final Line LINE = new Line("a", Size.SMALL, 1.5);
    private static final Order ORDER = new Order(List.of(LINE, LINE), "ignored");

    @Autowired
    Shop shop;

    @Autowired
    Python python;

    @BeforeEach
    void clearEvents() {
        python.exec("import shop; shop.events.clear()");
    }

    private List<?> events() {
        return python.eval("shop.events").to(List.class);
    }

    @Test
    void callsFunctionsBySnakeCaseRenameAndKeyword() {
        assertThat(shop.totalPrice(ORDER)).isEqualTo(3);
        assertThat(shop.discounted(0.5, ORDER, "n")).isEqualTo(2.5);
        assertThat(shop.doubled(ORDER)).isEqualTo(6);
        assertThat(shop.show(1, "a", "b")).isEqualTo("(1, 'a', 'b')");
        assertThat(shop).hasToString("Python module shop").isEqualTo(shop);
    }

    @Test
    void aParameterGetsTheTypeThatPythonAsksFor() {
        assertThat(shop.showLines(List.of(LINE))).isEqualTo("[Line(sku='a', size=<Size.small: 1>, unit_price=1.5)]");
        assertThat(shop.showCustomers(List.of(new Customer("Ada", Size.LARGE))))
                .isEqualTo("[Customer(full_name='Ada', size=<Size.large: 2>)]");
        assertThat(shop.showCustomers(null)).isEqualTo("None");
        assertThat(shop.showArray(new int[][] {{1, 2}})).isEqualTo("int32 [[1, 2]]");
        assertThat(shop.showArray(List.of(0.5))).isEqualTo("float64 [0.5]");
        assertThat(shop.showFrame(List.of(LINE))).isEqualTo("['sku', 'size', 'unit_price'] float64 1");
        assertThat(shop.showFrame(List.of())).isEqualTo("['sku', 'size', 'unit_price'] float64 0");
    }

    @Test
    void returnsAnyTarget() {
        assertThat(shop.same(LINE)).isEqualTo(LINE);
        assertThat(shop.date(null)).isEmpty();
        assertThat(shop.untyped(List.of(1)))
                .isInstanceOfSatisfying(
                        Py.class, list -> assertThat(list.repr()).isEqualTo("[1]"));
        assertThat(shop.cut(List.of(1.9))).containsExactly(1);
        assertThat(shop.countFrom(5).limit(2)).containsExactly(5, 6);
        assertThat(shop.ticks()).containsExactly(0, 1, 2);
    }

    @Test
    void callbacksAndViewsKnowTheirDeclaredTypes() {
        List<Short> items = new ArrayList<>();
        shop.fill(items);

        assertThat(items).containsExactly((short) 7);
        assertThat(shop.apply(lines -> (int) shop.totalPrice(new Order(lines, "")), ORDER.lines()))
                .isEqualTo(3);
    }

    @Test
    void failuresNameTheParameterOrComeFromPython() {
        assertThatThrownBy(() -> shop.date(LocalDate.MAX)).hasMessageStartingWith("date: cannot convert LocalDate");
        assertThatExceptionOfType(PyException.class).isThrownBy(shop::fail).withMessage("KeyError: 'no'");
    }

    @Test
    void coroutinesAreAwaited() {
        assertThat(shop.later(1)).isOne();
        assertThat(shop.laterSoon(1).toCompletableFuture().join()).isOne();
        assertThat(shop.sameSoon(LINE).join()).isEqualTo(LINE);
        assertThatThrownBy(() -> shop.later(0))
                .isInstanceOf(PyException.class)
                .hasMessageStartingWith("ZeroDivisionError");
        assertThatThrownBy(() -> shop.laterSoon(0).toCompletableFuture().get())
                .cause()
                .isInstanceOf(PyException.class);
    }

    @Test
    void aCoroutinesCallbackGetsAWorkerAndMayAwaitAnother() {
        ExecutorService callers = Executors.newCachedThreadPool();
        List<Future<Integer>> calls = IntStream.range(0, 8)
                .mapToObj(i -> callers.submit(() -> shop.applyLater(shop::later, 1)))
                .toList();

        assertThat(calls)
                .allSatisfy(call -> assertThat(call.get(30, TimeUnit.SECONDS)).isOne());
        callers.shutdown();
    }

    @Test
    void waitingCoroutinesHoldNoWorker() {
        List<CompletableFuture<Integer>> all =
                IntStream.range(0, 30).mapToObj(i -> shop.meet(30)).toList();

        assertThat(all)
                .allSatisfy(each -> assertThat(each.get(30, TimeUnit.SECONDS)).isEqualTo(30));
    }

    @TestFactory
    Stream<DynamicTest> timeoutsAndCancellationStopThePythonCode() {
        Map<String, Runnable> ways = Map.of(
                "a function", () -> assertThatThrownBy(shop::spin).isInstanceOf(PyTimeoutException.class),
                "a future",
                        () -> assertThatThrownBy(shop.spinAway()::join).hasCauseInstanceOf(PyTimeoutException.class),
                "a coroutine", () -> assertThatThrownBy(shop::hangHere).isInstanceOf(PyTimeoutException.class),
                "a cancelled coroutine",
                        () -> {
                            CompletableFuture<Void> hanging = shop.hang();
                            await().until(() -> events().contains("started"));
                            hanging.cancel(true);
                        });
        return ways.entrySet().stream()
                .map(way -> DynamicTest.dynamicTest(way.getKey(), () -> {
                    clearEvents();
                    way.getValue().run();
                    await().until(() -> events().contains("stopped"));
                }));
    }

    @Test
    void aCallIsOneHop() {
        List<String> hops = new ArrayList<>();
        BoundPython base = (BoundPython) python;
        BoundPython counting =
                new BoundPython(base.runtime(), base.engine(), base.options(), base.timeout(), operation -> {
                    hops.add(operation);
                    return failure -> {};
                });
        Shop counted = PythonModules.implement(Shop.class, counting, text -> text.replace("${short}", "1s"));
        hops.clear();

        counted.same(LINE);

        assertThat(hops).containsExactly("shop.same");
    }

    @Test
    void aMismatchFailsAtStartUpWithTheNearestNames() {
        runner().withUserConfiguration(Mismatched.Wrong.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .cause()
                        .hasMessageContainingAll(
                                "totalPrize: shop has no function total_prize. The nearest names are [total_price, ",
                                "same: shop.same(value) cannot take these arguments: too many positional arguments",
                                "got an unexpected keyword argument 'discont'. The nearest names are [discount, "));
        runner().withUserConfiguration(Mismatched.Absent.class)
                .run(context ->
                        assertThat(context).getFailure().cause().hasMessageContaining("No module named 'absent'"));
    }

    @Test
    void anApplicationsOwnImplementationWins() {
        Shop own = (Shop) Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {Shop.class},
                (proxy, method, arguments) -> method.invoke(shop, arguments));

        runner().withBean("own", Shop.class, () -> own)
                .withUserConfiguration(Application.class)
                .run(context -> assertThat(context.getBean(Shop.class)).isSameAs(own));
    }
}
