package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Calls as Reactor's publishers, and as whatever else Spring can adapt those to. Loaded only where Reactor is. */
final class Reactive {

    private Reactive() {}

    /** {@code null} if the type is not reactive. */
    static Signature.@Nullable Delivery delivery(Class<?> type) {
        ReactiveAdapter adapter = adapter(type);
        if (adapter == null || adapter.getReactiveType() != type) {
            return null;
        }
        return adapter.isMultiValue() ? Signature.Delivery.MANY : Signature.Delivery.ONE;
    }

    static boolean hasNoValue(Class<?> type) {
        return requireNonNull(adapter(type)).isNoValue();
    }

    /** Each subscriber makes a call, which is what {@code around} makes of a plain one. */
    static ResultAdapter one(Invoker invoker, UnaryOperator<FutureAdapter> around, Class<?> type) {
        ReactiveAdapter adapter = requireNonNull(adapter(type));
        FutureAdapter future = around.apply(new FutureResult(invoker, value -> {
            Ready ready = Ready.in(value, type);
            return ready != null ? ready : invoker.convert(value);
        }));
        return given -> adapter.fromPublisher(Mono.fromFuture(() -> future.call(given))
                .flatMap(value -> value instanceof Ready ready ? Mono.from(publisher(ready)) : Mono.just(value)));
    }

    /** Each subscriber makes a call, and gets the items of its result. */
    static ResultAdapter many(Invoker invoker, Class<?> type) {
        ReactiveAdapter adapter = requireNonNull(adapter(type));
        return given -> adapter.fromPublisher(Flux.using(
                () -> StreamedCall.start(invoker, given, type),
                call -> Mono.fromFuture(call.opened(), true)
                        .flatMapMany(source -> source instanceof Ready ready ? publisher(ready) : items(call)),
                call -> call.end().cancel(true)));
    }

    private static Flux<Object> items(StreamedCall call) {
        return Flux.create(sink -> {
            call.sendTo(sink::next);
            var unused = call.end().whenComplete((nothing, failure) -> {
                if (failure == null) {
                    sink.complete();
                } else if (!call.end().isCancelled()) {
                    sink.error(failure);
                }
            });
            sink.onRequest(call::request);
        });
    }

    private static Publisher<Object> publisher(Ready ready) {
        return requireNonNull(adapter(ready.publisher().getClass())).toPublisher(ready.publisher());
    }

    private static @Nullable ReactiveAdapter adapter(Class<?> type) {
        return ReactiveAdapterRegistry.getSharedInstance().getAdapter(type);
    }
}
