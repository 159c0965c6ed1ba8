package io.github.pyconvert.client;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Callback;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.pool.Caller;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.Home;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call whose caller does not wait. While a coroutine or a future of Python's waits, no worker does either. */
final class AsyncCall {

    private static final String PY = "_pyconvert.client.awaiting:";

    private final Route route;
    private final Dispatcher dispatcher;
    private final Caller caller;
    private final PyTarget target;
    private final CompletableFuture<@Nullable Object> result = new CompletableFuture<>();

    /** Cancelling the result, like its time running out, stops the Python code. */
    AsyncCall(Route route, String name, PyTarget target) {
        this.route = route;
        this.target = target;
        this.dispatcher = route.python().runtime().dispatcher();
        this.caller = dispatcher.begin(name, result, route.python().timeout());
        onEnd(route.python().observer().start(name));
    }

    /** A future or an awaitable that is a value, or part of one. Runs on a worker. */
    static CompletableFuture<@Nullable Object> of(Handle value, PyTarget target) {
        try (value) {
            BoundPython python = value.python();
            Handle pending = python.holdPlain(PY + "follow", value, Dispatcher.inCallback());
            AsyncCall call = new AsyncCall(new Route(python, false), "await", target);
            call.await(pending);
            return call.result;
        }
    }

    CompletableFuture<@Nullable Object> start(@Nullable Object[] arguments) {
        step(true, route.worker(), route.python().counted(() -> {
            Handle returned = route.arrive().call(Binding.CALL, arguments);
            return returned.type().isA(PY + "Later") ? await(returned) : new Done(returned.intoResult(target));
        }));
        return result;
    }

    private @Nullable Done await(Handle pending) {
        BoundPython python = pending.python();
        // Letting go of it cancels the coroutine or the future.
        onEnd(failure -> pending.close());
        python.interpreter().failOnDeath(result);
        Runnable finish = () -> step(
                false,
                python.worker(),
                () -> new Done(python.holdPlain(PY + "result", pending).intoResult(target)));
        python.ask(
                PY + "notify", pending, new Callback.Wrapped(finish, Callback.SIGNAL, (self, call) -> null, List.of()));
        return null;
    }

    /** Runs work on a worker. If it gives a value or fails, that ends the call. */
    private void step(boolean first, @Nullable Home worker, Supplier<@Nullable Done> work) {
        if (result.isDone()) {
            return;
        }
        CompletableFuture<@Nullable Done> step = dispatcher.submit(caller, first, worker, work);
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
