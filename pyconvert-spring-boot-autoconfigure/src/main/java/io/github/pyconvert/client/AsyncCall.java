package io.github.pyconvert.client;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.pool.Caller;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.Affinity;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call whose caller does not wait. While a coroutine or a future of Python's waits, no worker does either. */
final class AsyncCall {

    /** Cancelling it, like its time running out, stops the Python code. */
    final CompletableFuture<@Nullable Object> result = new CompletableFuture<>();

    private final Route route;
    private final Dispatcher dispatcher;
    private final Caller caller;
    private final Raises.Guard guard;
    private final Function<Handle, @Nullable Object> convert;

    /** {@code convert} runs on a worker, and takes over the handle. */
    AsyncCall(Route route, String name, Raises.Guard guard, Function<Handle, @Nullable Object> convert) {
        this.route = route;
        this.guard = guard;
        this.convert = convert;
        this.dispatcher = route.python().runtime().dispatcher();
        this.caller = dispatcher.begin(name, result, route.python().timeout());
    }

    /** A future or an awaitable that is a value, or part of one. Runs on a worker. */
    static CompletableFuture<@Nullable Object> of(Handle value, PyTarget target) {
        try (value) {
            Handle pending = Awaiting.follow(value);
            AsyncCall call = new AsyncCall(
                    new Route(value.python(), false), "await", Raises.Guard.NONE, done -> done.intoResult(target));
            call.observe("await").await(pending);
            return call.result;
        }
    }

    AsyncCall observe(String name) {
        onEnd(route.python().observer().start(name));
        return this;
    }

    /** {@code function} makes the call, on a worker. */
    CompletableFuture<@Nullable Object> start(Supplier<Handle> function) {
        step(true, route.worker(), route.python().counted(() -> {
            Handle returned = function.get();
            try {
                return Awaiting.isPending(returned) ? await(returned) : new Done(convert.apply(returned));
            } catch (RuntimeException e) {
                // Or a coroutine that has started would run on until the handle was collected.
                returned.close();
                throw e;
            }
        }));
        return result;
    }

    private @Nullable Done await(Handle pending) {
        BoundPython python = pending.python();
        onEnd(failure -> pending.close());
        python.interpreter().failOnDeath(result);
        Awaiting.whenReady(
                pending, () -> step(false, python.worker(), () -> new Done(convert.apply(Awaiting.result(pending)))));
        return null;
    }

    /** Runs work on a worker. If it gives a value or fails, that ends the call. */
    private void step(boolean first, @Nullable Affinity worker, Supplier<@Nullable Done> work) {
        if (result.isDone()) {
            return;
        }
        CompletableFuture<@Nullable Done> step = dispatcher.submit(caller, first, worker, () -> guard.around(work));
        onEnd(failure -> step.cancel(true));
        var unused = step.whenComplete((done, failure) -> {
            if (failure != null) {
                result.completeExceptionally(failure);
            } else if (done != null) {
                result.complete(done.value);
            }
        });
    }

    private void onEnd(Consumer<@Nullable Throwable> action) {
        var unused = result.whenComplete((value, failure) -> action.accept(failure));
    }

    private record Done(@Nullable Object value) {}
}
