package io.github.pyconvert.signatures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTimeout;
import io.github.pyconvert.PyTimeoutException;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.classes.Coroutines;
import io.github.pyconvert.classes.Suspending;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Flow;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reactivestreams.Subscription;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Configuration;
import reactor.core.Disposable;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

@SpringBootTest(
        classes = ReactiveTests.Application.class,
        properties = {"pyconvert.pool.size=2", "pyconvert.contracts=fail"},
        webEnvironment = SpringBootTest.WebEnvironment.NONE)
class ReactiveTests {

    private static final Duration PATIENCE = Duration.ofSeconds(20);

    interface Counting {
        Flux<Integer> count(Consumer<String> note);

        Flux<Integer> countAsync(Consumer<String> note);
    }

    interface Counter extends Counting, AutoCloseable {
        Mono<Integer> opt(int n);

        @Override
        void close();
    }

    @PythonModule(value = "tokens_alone", thread = "tokens")
    interface Alone extends Counting {}

    @PythonModule("tokens")
    interface Tokens extends Counting {
        Mono<String> noted(Consumer<String> note);

        Mono<Integer> later(Object value, double seconds);

        Mono<Void> hang(Consumer<String> note, Path marker);

        Flux<Integer> stall(Consumer<String> note, Path marker);

        Flux<Integer> stallAsync(Consumer<String> note, Path marker);

        @PyName("stall")
        @PyTimeout("500ms")
        Flux<Integer> stallBriefly(Consumer<String> note, Path marker);

        @PyName("stall_async")
        @PyTimeout("500ms")
        Flux<Integer> stallBrieflyAsync(Consumer<String> note, Path marker);

        Flux<Integer> whenTold(BooleanSupplier go);

        Flux<Integer> opened(Consumer<String> note);

        Flux<Integer> broken();

        Flux<Integer> same(Object values);

        @PyName("same")
        Mono<Integer> one(Object value);

        Flux<Optional<Integer>> each(List<?> values);

        @PyName("each")
        Flow.Publisher<Py> handles(List<?> values);

        Counter counter();

        Flux<Tally> sameDict(int count);

        @PyName("same_dict")
        Flux<Py> sameDictItself(int count);

        Flux<Integer> gated(BooleanSupplier open);
    }

    record Tally(int count, List<Integer> last) {}

    @Configuration(proxyBeanMethods = false)
    @EnablePython(modules = {Tokens.class, Alone.class, Suspending.class})
    static class Application {}

    @Autowired
    Tokens tokens;

    @Autowired
    Alone alone;

    @Autowired
    Suspending suspending;

    private final List<String> notes = new CopyOnWriteArrayList<>();

    /** For the {@code finally} of code that is being stopped, which may not call Java. */
    private Path marker;

    @BeforeEach
    void placeMarker(@TempDir Path folder) {
        marker = folder.resolve("finally");
    }

    @Test
    void aGeneratorMayYieldOneDictAgainAndAgain() {
        assertThat(tokens.sameDict(3000).collectList().block(PATIENCE))
                .isEqualTo(IntStream.range(0, 3000)
                        .mapToObj(n -> new Tally(n, List.of(n)))
                        .toList());
    }

    @Test
    void aGeneratorIsResumedOnlyWhenTheSubscriberIsDoneWithItsLastItem() {
        assertThat(tokens.sameDictItself(500)
                        .map(live -> live.to(Tally.class).count())
                        .collectList()
                        .block(PATIENCE))
                .isEqualTo(IntStream.range(0, 500).boxed().toList());
        Py live = tokens.sameDictItself(5000).elementAt(0).block(PATIENCE);
        assertThat(live.to(Tally.class).count()).isZero();
        assertThat(tokens.sameDictItself(5000)
                        .skip(2000)
                        .next()
                        .block(PATIENCE)
                        .to(Tally.class)
                        .count())
                .isEqualTo(2000);
    }

    @Test
    void noItemWaitsForTheNext() {
        AtomicInteger received = new AtomicInteger();
        for (int round = 0; round < 20; round++) {
            received.set(0);
            assertThat(tokens.gated(() -> received.get() > 0)
                            .doOnNext(item -> received.incrementAndGet())
                            .collectList()
                            .block(PATIENCE))
                    .containsExactly(1, 2);
        }
    }

    @Test
    void aRefusedItemComesAfterThoseBeforeItAndHasItsIndex() {
        List<Object> seen = tokens.each(List.of(1, 2, "three", 4))
                .cast(Object.class)
                .onErrorResume(PyConversionException.class, e -> Mono.just(e.getPath()))
                .collectList()
                .block(PATIENCE);

        assertThat(seen).containsExactly(Optional.of(1), Optional.of(2), "[2]");
    }

    private void awaitMarker() {
        await().atMost(PATIENCE).until(() -> Files.exists(marker));
    }

    private Flux<Integer> counting(String kind) {
        Counting source = kind.startsWith("object") ? tokens.counter() : kind.startsWith("own") ? alone : tokens;
        return kind.equals("awaited")
                ? tokens.opened(notes::add)
                : kind.endsWith("async") ? source.countAsync(notes::add) : source.count(notes::add);
    }

    private void awaitNote(String note) {
        await().pollInterval(Duration.ofMillis(10)).atMost(PATIENCE).until(() -> notes.contains(note));
    }

    private static <T> List<T> all(Flux<T> items) {
        return items.collectList().block(PATIENCE);
    }

    @Test
    void eachSubscriptionIsOneCallAndNothingRunsBefore() {
        Mono<String> call = tokens.noted(notes::add);
        assertThat(tokens.later(1, 0.05).block(PATIENCE)).isOne();
        assertThat(notes).isEmpty();
        assertThat(all(call.repeat(1))).containsExactly("done", "done");
        assertThat(notes).containsExactly("called", "called");
        assertThat(tokens.later(null, 0).blockOptional(PATIENCE)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"module", "module async", "object", "object async", "own thread", "own thread async", "awaited"})
    void demandReachesTheGeneratorAndACancelRunsItsFinally(String kind) {
        List<Integer> got = new CopyOnWriteArrayList<>();
        Flux<Integer> numbers = counting(kind);
        // An object that only the publisher holds must stay alive.
        System.gc();
        BaseSubscriber<Integer> subscriber = numbers.subscribeWith(new BaseSubscriber<Integer>() {
            @Override
            protected void hookOnSubscribe(Subscription subscription) {
                request(2);
            }

            @Override
            protected void hookOnNext(Integer value) {
                got.add(value);
            }
        });
        await().atMost(PATIENCE).until(() -> got.size() == 2);
        subscriber.request(1);
        await().atMost(PATIENCE).until(() -> got.size() == 3);
        subscriber.cancel();
        awaitNote("finally");
        assertThat(got).containsExactly(0, 1, 2);
        assertThat(notes).containsExactly("made 0", "made 1", "made 2", "finally");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aCancelStopsAGeneratorThatIsRunning(boolean async) {

        Disposable running =
                (async ? tokens.stallAsync(notes::add, marker) : tokens.stall(notes::add, marker)).subscribe();
        awaitNote("stalled");
        running.dispose();
        awaitMarker();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theTimeLimitIsForEachItem(boolean async) {

        Flux<Integer> stalling =
                async ? tokens.stallBrieflyAsync(notes::add, marker) : tokens.stallBriefly(notes::add, marker);
        assertThat(all(stalling.onErrorReturn(PyTimeoutException.class, -1))).containsExactly(0, -1);
        awaitMarker();
    }

    @Test
    void aCancelStopsACoroutine() {
        Disposable running = tokens.hang(notes::add, marker).subscribe();
        awaitNote("started");
        running.dispose();
        awaitMarker();
    }

    @Test
    void waitingStreamsHoldNeitherAWorkerNorTheSubscribersThread() {
        AtomicInteger first = new AtomicInteger();
        Flux<Integer> streams = Flux.range(0, 20)
                .publishOn(Schedulers.single())
                .flatMap(i -> tokens.whenTold(() -> first.get() >= 20).doOnNext(item -> first.addAndGet(1 - item)));
        assertThat(all(streams)).hasSize(40);
    }

    @Test
    void manySubscribersEachGetTheirOwnItemsInOrder() {
        List<Integer> wanted = IntStream.range(0, 40).boxed().toList();
        Flux<List<Integer>> lists = Flux.range(0, 12)
                .flatMap(i -> counting(i % 2 == 0 ? "module" : "module async")
                        .limitRate(1 + i)
                        .take(40)
                        .collectList());
        assertThat(all(lists)).hasSize(12).containsOnly(wanted);
        await().atMost(PATIENCE).until(() -> Collections.frequency(notes, "finally") == 12);
    }

    @Test
    void itemsComeBeforeAFailure() {
        assertThat(all(tokens.broken().onErrorReturn(PyException.class, -1))).containsExactly(1, -1);
        for (Object bad : Arrays.asList("x", null)) {
            List<Integer> got = new ArrayList<>();
            assertThatThrownBy(() -> all(tokens.same(Arrays.asList(1, 2, bad)).doOnNext(got::add)))
                    .isInstanceOfSatisfying(
                            PyConversionException.class,
                            e -> assertThat(e.getPath()).isEqualTo("[2]"));
            assertThat(got).containsExactly(1, 2);
        }
        assertThatThrownBy(() -> all(tokens.same(5))).isInstanceOf(PyConversionException.class);
    }

    @Test
    void anyIterableAndAnyAdaptedTypeWillDo() {
        List<Integer> many = IntStream.range(0, 1000).boxed().toList();
        assertThat(all(tokens.same(many))).isEqualTo(many);
        assertThat(all(tokens.same(null))).isEmpty();
        assertThat(all(tokens.each(Arrays.asList(1, null)))).containsExactly(Optional.of(1), Optional.empty());
        assertThat(all(reactor.adapter.JdkFlowAdapter.flowPublisherToFlux(tokens.handles(List.of(List.of(1, 2))))))
                .singleElement()
                .extracting(Py::repr)
                .isEqualTo("[1, 2]");
    }

    @Test
    void aJavaPublisherThatPythonReturnsIsItself() {
        assertThat(all(tokens.same(Flux.just(1, 2)))).containsExactly(1, 2);
        assertThat(tokens.one(Mono.just(3)).block(PATIENCE)).isEqualTo(3);
    }

    @Test
    void aClosedObjectFailsTheSubscriber() {
        Counter counter = tokens.counter();
        Mono<Integer> call = counter.opt(4);
        assertThat(call.block(PATIENCE)).isEqualTo(8);
        counter.close();
        assertThatThrownBy(() -> call.block(PATIENCE))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("closed");
    }

    @Test
    void aSuspendFunctionPassesOnlyItsOwnArguments() {
        Coroutines kotlin = new Coroutines(suspending);
        assertThat(kotlin.opt(4)).isEqualTo(8);
        assertThat(kotlin.optOfObject(5)).isEqualTo(10);
        assertThat(kotlin.total()).isEqualTo(6);
        assertThat(kotlin.noted(notes::add)).isEqualTo(kotlin.unit());
    }

    @Test
    void suspendFunctionsShareABatch() {
        Coroutines kotlin = new Coroutines(suspending);
        assertThat(kotlin.inThrees(Arrays.asList("a", null, "c"))).containsExactly("a", "refused", "c");
        assertThat(kotlin.ignored()).isEqualTo(kotlin.unit());
    }

    @Test
    void kotlinsTypesDecideWhatMayBeNull() {
        Coroutines kotlin = new Coroutines(suspending);
        assertThat(kotlin.maybe(null)).isNull();
        assertThat(kotlin.names(List.of("a"))).containsExactly("a");
        assertThatThrownBy(() -> kotlin.names(null)).isInstanceOf(PyConversionException.class);
        assertThatThrownBy(() -> kotlin.names(Arrays.asList("a", null))).hasMessageContaining("[1]");
        assertThatThrownBy(() -> suspending.text(null)).isInstanceOf(PyConversionException.class);
        assertThat(suspending.optional(null)).isEmpty();
        assertThat(suspending.handle(null).repr()).isEqualTo("None");
        assertThat(suspending.nothingSoon(null).join()).isNull();
        suspending.nothing(null);
    }

    @Test
    void cancellingACoroutineOrAFlowRunsFinally() {
        Coroutines kotlin = new Coroutines(suspending);
        assertThat(kotlin.firstThree(notes::add)).containsExactly(0, 1, 2);
        awaitNote("finally");
        kotlin.cancelWhenStarted(marker);
        awaitMarker();
    }
}
