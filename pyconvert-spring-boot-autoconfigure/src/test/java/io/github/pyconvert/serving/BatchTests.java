package io.github.pyconvert.serving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyBatch;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyKeyword;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.PyRaises;
import io.github.pyconvert.PyReplicated;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.testing.Callers;
import io.github.pyconvert.testing.EmbeddedOnly;
import io.github.pyconvert.testing.TestPython;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import jakarta.validation.constraints.Positive;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.io.ByteArrayResource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Most methods here wait until their batch is full, so that it is known which items share one. */
class BatchTests {

    private static final String UNTIL_FULL = "1m";

    private static AnnotationConfigApplicationContext context;
    private static Batched module;

    @TempDir
    Path folder;

    @BeforeAll
    static void start() {
        context = new AnnotationConfigApplicationContext();
        TestPropertyValues.of(TestPython.REQUIREMENTS, "pyconvert.pool.queue-capacity=100", "fill=50ms")
                .applyTo(context);
        context.register(Application.class);
        context.refresh();
        module = context.getBean(Batched.class);
    }

    @AfterAll
    static void stop() {
        context.close();
    }

    @BeforeEach
    void forgetBatches() {
        module.batches();
    }

    /** What each item gave: its value, or the exception. */
    private static <T> List<Object> outcomes(List<T> items, Function<T, CompletableFuture<?>> call) {
        return items.stream().map(call).toList().stream()
                .map(result -> result.handle((value, failure) -> failure != null ? failure : (Object) value)
                        .orTimeout(30, TimeUnit.SECONDS)
                        .join())
                .toList();
    }

    private static String message(Object failure) {
        assertThat(failure).isInstanceOf(Throwable.class);
        return ((Throwable) failure).getMessage();
    }

    private Path reached(String gate) {
        await().pollInterval(Duration.ofMillis(2)).until(() -> Files.exists(folder.resolve(gate + ".reached")));
        return folder.resolve(gate);
    }

    @Test
    void aLoneCallerWaitsForNobody() {
        assertThat(module.doubled(21)).isEqualTo(42);
        assertThat(module.doubledMono(4).block()).isEqualTo(8);
        assertThat(module.either("a")).isEqualTo("a");
        assertThat(module.doubler().doubled(1)).isEqualTo(2);
        assertThat(module.batches()).containsExactly(List.of(21L), List.of(4L), List.of(1L));
    }

    @Test
    void eachOfManyCallersGetsItsOwnResultOrError() {
        Scorer scorer = module.load();
        List<Long> sizes = Callers.together(32, caller -> {
            Random random = new Random(caller);
            long largest = 0;
            for (int i = 0; i < 40; i++) {
                int item = random.nextInt(1_000_000) - 50_000;
                if (item < 0) {
                    assertThatThrownBy(() -> module.doubled(item)).hasMessage("ValueError: bad item " + item);
                } else {
                    assertThat(
                                    i % 2 == 0
                                            ? module.doubled(item)
                                            : module.doubledMono(item).block())
                            .isEqualTo(2 * item);
                }
                List<Long> scored = scorer.score(item);
                assertThat(scored.get(0)).isEqualTo(item);
                largest = Math.max(largest, scored.get(1));
            }
            return largest;
        });

        assertThat(Collections.max(sizes)).isBetween(2L, 8L);
    }

    @Test
    void aBatchThatRaisesIsSplitUntilTheBadItemIsAlone() {
        List<Object> got = outcomes(List.of(1, 2, -3, 4), module::doubledInFours);

        assertThat(got).startsWith(2, 4).endsWith(8);
        assertThat(got.get(2)).isInstanceOf(NoSuchElementException.class);
        assertThat(module.batches())
                .containsExactlyInAnyOrder(
                        List.of(1L, 2L, -3L, 4L), List.of(1L, 2L), List.of(-3L, 4L), List.of(-3L), List.of(4L));
    }

    @Test
    void aCoroutineIsBatchedAndSplitToo() {
        List<Object> got = outcomes(List.of(-1, 2), module::doubleLater);

        assertThat(message(got.get(0))).isEqualTo("ValueError: bad item -1");
        assertThat(got.get(1)).isEqualTo(4);
    }

    @Test
    void eachParameterBecomesWhatItsHintAsksFor() {
        assertThat(outcomes(List.of(2, 3), n -> module.price(new Order("sku" + n, n), n * 0.5)))
                .containsExactly(new Priced("sku2", 2), new Priced("sku3", 4.5));
        assertThat(module.batches()).containsExactly(List.of("int64", "float64"));
        assertThat(outcomes(List.of(new float[] {1, 2}, new float[] {3, 4}), module::reversedRows))
                .containsExactly(new float[] {2, 1}, new float[] {4, 3});
    }

    @Test
    void anItemThatCannotBeSentFailsAlone() {
        List<Object> got = outcomes(List.of(1, 300), module::narrow);

        assertThat(got.get(0)).isEqualTo(1);
        assertThat(message(got.get(1))).contains("does not fit the hinted dtype");
        assertThat(outcomes(List.of(new float[] {1, 2}, new float[] {3}), module::reversedRows))
                .containsExactly(new float[] {2, 1}, new float[] {3});
    }

    @ParameterizedTest
    @ValueSource(strings = {"list", "array", "series", "polars series", "arrow array"})
    void aValueThatDoesNotFitFailsAloneAndNothingIsRepeated(String form) {
        List<Object> got = outcomes(List.of(77, 300, 88), item -> module.small(item, form));

        assertThat(got).startsWith((byte) 77).endsWith((byte) 88);
        assertThat(message(got.get(1))).contains("300", "above 127").doesNotContain("77", "88");
        assertThat(module.batches()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"dicts", "frame", "polars frame", "lazy frame", "arrow table"})
    void aRowThatBreaksAConstraintOrDoesNotFitFailsAlone(String form) {
        List<Integer> items = IntStream.range(70, 90)
                .map(i -> i == 72 ? 300 : i == 88 ? -5 : i)
                .boxed()
                .toList();

        List<Object> got = outcomes(items, item -> module.checked(item, form));

        for (int i = 0; i < items.size(); i++) {
            if (i != 2 && i != 18) {
                assertThat(got.get(i)).isEqualTo(new Checked(items.get(i).byteValue()));
            }
        }
        assertThat(message(got.get(2))).contains("value: cannot convert", "300").doesNotContain("71");
        assertThat(message(got.get(18))).contains("value: must be greater than 0");
        assertThat(module.batches()).hasSize(1);
    }

    @Test
    void resultsThatCanBeReadOnceAreReadOnce() {
        List<Object> got = outcomes(List.of("ab", "c!", "de"), module::spelled);

        assertThat(got).startsWith(List.of("a", "b")).endsWith(List.of("d", "e"));
        assertThat(message(got.get(1))).contains("missing");
        got = outcomes(List.of("good", "bad"), module::iterators);
        assertThat(got.get(0)).isEqualTo(List.of(1L, 2L));
        assertThat(got.get(1)).isInstanceOf(PyConversionException.class);
    }

    @Test
    void theLimitOnElementsIsForEachResult() {
        TestPython.runner("pyconvert.limits.elements=100", "fill=0")
                .withUserConfiguration(Application.class)
                .run(own -> {
                    List<Object> got = outcomes(List.of(60, 60, 60, 101), own.getBean(Batched.class)::ranges);

                    assertThat(got.subList(0, 3))
                            .containsOnly(LongStream.range(0, 60).boxed().toList());
                    assertThat(message(got.get(3))).contains("limits.elements");
                });
    }

    @Test
    void anItemThatCanBeReadOnceIsSentOnce() {
        List<Object> got = outcomes(
                List.<Object>of(List.of(1, 2, 3).iterator(), "bad"), values -> module.totals(Map.of("values", values)));

        assertThat(got.get(0)).isEqualTo(6L);
        assertThat(got.get(1)).isInstanceOf(PyException.class);
        assertThat(outcomes(List.of(3, 5), size -> module.sizes(new ByteArrayResource(new byte[size]))))
                .containsExactly(List.of(3, 2), List.of(5, 2));
    }

    @Test
    void anItemArrivesAsItWouldAloneWhoeverSharesItsBatch() {
        List<ZonedDateTime> tenOClock = Stream.of("Asia/Tokyo", "America/New_York")
                .map(zone -> ZonedDateTime.of(2024, 5, 1, 10, 0, 0, 0, ZoneId.of(zone)))
                .toList();

        assertThat(outcomes(tenOClock, time -> module.hours(new Visit(time)))).containsExactly(10, 10);
        assertThat(outcomes(tenOClock, module::hoursOfSeries)).containsExactly(10, 10);
        List<Object> got = outcomes(List.of("at", "misspelt"), key -> module.hours(Map.of(key, tenOClock.get(0))));
        assertThat(got.get(0)).isEqualTo(10);
        assertThat(message(got.get(1))).isEqualTo("KeyError: 'at'");
        Map<String, Integer> forwards = new TreeMap<>(Map.of("a", 1, "b", 2));
        assertThat(outcomes(List.of(forwards, new TreeMap<>(forwards).descendingMap()), module::firstColumn))
                .containsExactly(1, 2);
        List<Tagged> tagged = List.of(new Tagged(List.of(Map.of("ann", 1))), new Tagged(List.of(Map.of("bob", 2))));
        assertThat(outcomes(tagged, module::echo)).isEqualTo(tagged);
    }

    @Test
    void aPrimitiveResultConvertsFromAnyForm() {
        for (String form : List.of("list", "array", "series", "arrow array")) {
            assertThat(module.primitive(7, form)).isEqualTo(7.0);
            assertThatThrownBy(() -> module.primitive(-7, form)).hasMessageContaining("must be greater than 0");
        }
        assertThatThrownBy(() -> module.primitive(7, "gaps")).isInstanceOf(PyConversionException.class);
    }

    @Test
    void rowsThatWereReorderedAreNotReadByPosition() {
        assertThat(outcomes(List.of(1, 3, 2), item -> module.small(item, "sorted series")))
                .containsExactly((byte) 1, (byte) 3, (byte) 2);
        List<Integer> items = IntStream.rangeClosed(1, 20).boxed().toList();
        for (String form : List.of("sorted frame", "grouped", "joined")) {
            assertThat(outcomes(items, item -> module.checked(item, form)))
                    .isEqualTo(items.stream()
                            .map(item -> new Checked(item.byteValue()))
                            .toList());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "short, has 2 result(s) for a batch of 3",
        "long, has 4 result(s)",
        "generator, not a generator",
        "filtered, has 2 result(s)",
        "columns, not a tuple",
        "dict, not a dict",
        "none, not None",
        "scalar, not a single value"
    })
    void anythingButOneResultForEachItemFailsTheBatch(String form, String reason) {
        assertThat(outcomes(List.of(1, 2, 3), item -> module.small(item, form)))
                .allSatisfy(each -> assertThat(message(each)).contains("batched.in_form returned", reason));
        assertThat(module.batches()).hasSize(1);
    }

    @Test
    void aMethodWithNoResultNeedsNone() {
        assertThat(outcomes(List.of("a", "b"), module::note)).containsOnlyNulls();
        assertThat(module.batches()).containsExactly(List.of("a", "b"));
    }

    @Test
    void maxWaitLetsABatchFillAndNoMore() {
        assertThat(outcomes(List.of(1), module::doubledAfterAWhile)).containsExactly(2);
    }

    @Test
    void anItemThatIsCancelledLeavesItsBatchToTheOthers() throws IOException {
        Path gate = folder.resolve("gate");
        module.atGate("never sent", gate).cancel(true);
        CompletableFuture<String> first = module.atGate("first", gate);
        CompletableFuture<String> second = module.atGate("second", gate);
        reached("gate");

        first.cancel(true);
        Files.createFile(gate);

        assertThat(second.join()).isEqualTo("second");
        assertThat(module.batches()).containsExactly(List.of("first", "second"));
    }

    @Test
    void aBatchThatNobodyWaitsForIsStoppedAndNotRepeated() {
        Path gate = folder.resolve("gate");

        assertThat(outcomes(List.of("a", "b"), name -> module.atGateBriefly(name, gate)))
                .allMatch(PyTimeoutException.class::isInstance);

        await().until(() -> Files.exists(folder.resolve("gate.left")));
        assertThat(module.batches()).containsExactly(List.of("a", "b"));
    }

    @Test
    void eachItemHasItsOwnTimeLimit() throws Exception {
        Path gate = folder.resolve("gate");
        CompletableFuture<String> early = module.atGateBriefly("early", gate);
        Thread.sleep(500);
        CompletableFuture<String> late = module.atGateBriefly("late", gate);

        assertThatThrownBy(early::join).hasCauseInstanceOf(PyTimeoutException.class);
        Files.createFile(gate);

        assertThat(late.join()).isEqualTo("late");
    }

    @Test
    void theQueueIsBoundedAndWhatWasLetInIsServed() {
        TestPython.runner("pyconvert.pool.size=1", "pyconvert.pool.queue-capacity=3", "fill=0")
                .withUserConfiguration(Application.class)
                .run(own -> {
                    Batched batched = own.getBean(Batched.class);
                    SimpleMeterRegistry meters = new SimpleMeterRegistry();
                    own.getBean(MeterBinder.class).bindTo(meters);
                    Path gate = folder.resolve("gate");
                    List<CompletableFuture<String>> calls =
                            new ArrayList<>(List.of(batched.atGate("a", gate), batched.atGate("b", gate)));
                    reached("gate");
                    IntStream.range(0, 5).forEach(i -> calls.add(batched.atGate("waits", gate)));

                    assertThatThrownBy(batched.atGate("one too many", gate)::join)
                            .hasCauseInstanceOf(RejectedExecutionException.class);
                    calls.remove(2).cancel(true);
                    Files.createFile(gate);

                    assertThat(calls)
                            .extracting(CompletableFuture::join)
                            .containsExactly("a", "b", "waits", "waits", "waits", "waits");
                    DistributionSummary sizes = meters.get("pyconvert.batch.size")
                            .tag("operation", "batched.at_gate")
                            .summary();
                    assertThat(sizes.count()).isEqualTo(3);
                    assertThat(sizes.totalAmount()).isEqualTo(6);
                    assertThat(meters.get("pyconvert.batch.wait").timer().count())
                            .isEqualTo(6);
                });
    }

    @Test
    void aCallbackOrAHandleMayBeInAnItem() {
        assertThat(module.called(() -> module.doubled(module.called(() -> 2)))).isEqualTo(4);
        try (Py five = context.getBean(Python.class).eval("lambda: 5")) {
            assertThat(module.called(five)).isEqualTo(5);
        }
    }

    @Test
    void whateverACallbackThrowsReachesOnlyItsOwnCaller() {
        for (RuntimeException thrown : List.of(
                new CancellationException("mine"),
                new PyTimeoutException(Duration.ZERO),
                new PyProcessException("mine", 1, ""))) {
            IntSupplier failing = () -> {
                throw thrown;
            };

            assertThat(outcomes(List.of(() -> 1, failing), module::calledInTwos))
                    .containsExactly(1, thrown);
        }
    }

    @Test
    void itemsAreCopiedWhereArgumentsAreViews() {
        TestPython.runner("pyconvert.arguments=view", "fill=0")
                .withUserConfiguration(Application.class)
                .run(own -> assertThat(own.getBean(Batched.class).doubled(1)).isEqualTo(2));
    }

    @Test
    void closingTheContextServesWhatWaitsAndRefusesMore() {
        TestPython.runner("fill=300ms").withUserConfiguration(Application.class).run(own -> {
            Batched batched = own.getBean(Batched.class);
            CompletableFuture<Integer> waiting = batched.doubledAfterAWhile(1);

            own.close();

            assertThat(waiting.join()).isEqualTo(2);
            assertThatThrownBy(() -> batched.doubled(1)).hasMessageContaining("shut down");
        });
    }

    @Test
    @EmbeddedOnly // It chooses the mode itself.
    void aCrashFailsTheBatchAndIsNotRepeated() {
        TestPython.runner("pyconvert.processes=2", "fill=0")
                .withUserConfiguration(Application.class)
                .run(own -> {
                    Batched batched = own.getBean(Batched.class);
                    Path log = folder.resolve("log");

                    assertThat(outcomes(List.of(1, 2), item -> batched.crash(item, log)))
                            .allMatch(PyProcessException.class::isInstance);

                    assertThat(batched.doubled(1)).isEqualTo(2);
                    assertThat(log).hasContent("[1, 2]");
                });
    }

    @Test
    void aMethodThatCannotBeBatchedIsRefused() {
        TestPython.runner()
                .withUserConfiguration(Mistaken.class)
                .run(own -> assertThat(own)
                        .getFailure()
                        .rootCause()
                        .hasMessageContainingAll(
                                "batches: @PyBatch needs a parameter",
                                "note: @PyBatch may have to send an item again",
                                "the hint bool is not of one",
                                "the hint set[str] | None is not of one",
                                "narrow: @PyBatch makes a list of each parameter",
                                "spelled: @PyBatch gives each caller one result"));
        TestPython.runner("fill=5")
                .withUserConfiguration(Application.class)
                .run(own ->
                        assertThat(own).getFailure().rootCause().hasMessageContaining("needs a maxWait with a unit"));
    }

    record Order(String sku, int quantity) {}

    record Priced(String sku, double total) {}

    record Checked(@Positive byte value) {}

    record Tagged(List<Map<String, Integer>> tags) {}

    record Visit(ZonedDateTime at) {}

    @PythonModule("batched")
    interface Batched {
        List<List<Object>> batches();

        @PyBatch
        @PyName("double")
        int doubled(int item);

        @PyBatch
        @PyName("double")
        Mono<Integer> doubledMono(int item);

        @PyBatch(maxSize = 4, maxWait = UNTIL_FULL)
        @PyName("double")
        @PyRaises(type = "ValueError", as = NoSuchElementException.class)
        CompletableFuture<Integer> doubledInFours(int item);

        @PyBatch(maxWait = "${fill}")
        @PyName("double")
        CompletableFuture<Integer> doubledAfterAWhile(int item);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<Integer> doubleLater(int item);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<String> atGate(String name, Path gate);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        @PyName("at_gate")
        @PyTimeout("1s")
        CompletableFuture<String> atGateBriefly(String name, Path gate);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<Integer> crash(int item, Path log);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<Priced> price(Order order, @PyKeyword double factor);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<float[]> reversedRows(float[] vector);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<Integer> narrow(int value);

        @PyBatch(maxSize = 3, maxWait = UNTIL_FULL)
        @PyName("in_form")
        CompletableFuture<Byte> small(int item, String form);

        @PyBatch(maxSize = 20, maxWait = UNTIL_FULL)
        @PyName("in_form")
        CompletableFuture<Checked> checked(int item, String form);

        @PyBatch
        @PyName("in_form")
        @Positive
        double primitive(int item, String form);

        @PyBatch(maxSize = 3, maxWait = UNTIL_FULL)
        CompletableFuture<List<String>> spelled(String word);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<Void> note(String item);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<Long> totals(Map<String, Object> item);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<List<Integer>> sizes(ByteArrayResource file);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<Integer> hours(Object row);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<Integer> firstColumn(Map<String, Integer> row);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<Tagged> echo(Tagged row);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<Integer> hoursOfSeries(ZonedDateTime time);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        CompletableFuture<List<Long>> iterators(String word);

        @PyBatch(maxSize = 4, maxWait = UNTIL_FULL)
        CompletableFuture<List<Long>> ranges(int size);

        @PyBatch(maxSize = 2, maxWait = UNTIL_FULL)
        @PyName("called")
        CompletableFuture<Integer> calledInTwos(IntSupplier callback);

        @PyBatch
        int called(IntSupplier callback);

        @PyBatch
        int called(Py function);

        @PyBatch
        String either(String text);

        Doubler doubler();

        @PyReplicated
        Scorer load();
    }

    interface Doubler {
        @PyBatch
        int doubled(int item);
    }

    interface Scorer {
        @PyBatch(maxSize = 8)
        List<Long> score(int item);
    }

    @PythonModule("batched")
    interface Wrong {
        @PyBatch
        int batches();

        @PyBatch
        void note(InputStream item);

        @PyBatch
        int narrow(int... values);

        @PyBatch
        Flux<String> spelled(String word);

        @PyBatch
        String shout(String text, boolean loud);

        @PyBatch
        String unordered(String text);
    }

    @EnablePython(modules = Batched.class)
    static class Application {}

    @EnablePython(modules = Wrong.class)
    static class Mistaken {}
}
