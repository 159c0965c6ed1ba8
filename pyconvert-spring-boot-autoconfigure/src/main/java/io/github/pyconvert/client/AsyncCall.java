package io.github.pyconvert.client;

import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Callback;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.pool.Caller;
import io.github.pyconvert.runtime.pool.Dispatcher;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call whose caller does not wait. While a coroutine waits, no worker does either. */
final class AsyncCall {

    private static final String PY = "_pyconvert.client.awaiting:";

    private final BoundPython python;
    private final Dispatcher dispatcher;
    private final Caller caller;
    private final String name;
    private final Function<Handle, @Nullable Object> convert;
    private final CompletableFuture<@Nullable Object> result = new CompletableFuture<>();

    /** @param convert runs on a worker, and closes the handle */
    AsyncCall(BoundPython python, String name, Function<Handle, @Nullable Object> convert) {
        this.python = python;
        this.dispatcher = python.interpreter().dispatcher();
        this.caller = dispatcher.begin(name, result, python.timeout());
        this.name = name;
        this.convert = convert;
    }

    /** Cancelling the result, like its time running out, stops the Python code. */
    CompletableFuture<@Nullable Object> start(@Nullable Object[] arguments) {
        Consumer<@Nullable Throwable> end = python.observer().start(name);
        onEnd(end);
        step(true, () -> {
            Handle returned = python.call(Binding.CALL, arguments);
            return returned.type().isA(PY + "Pending") ? await(returned) : new Done(convert.apply(returned));
        });
        return result;
    }

    private @Nullable Done await(Handle pending) {
        // Letting go of it cancels the coroutine.
        onEnd(failure -> pending.close());
        Runnable finish =
                () -> step(false, () -> new Done(convert.apply(python.holdPlain(PY + "Pending.result", pending))));
        python.ask(
                PY + "Pending.notify",
                pending,
                new Callback.Wrapped(finish, Callback.SIGNAL, (self, call) -> null, List.of()));
        return null;
    }

    /** Runs work on a worker. If it gives a value or fails, that ends the call. */
    private void step(boolean first, Supplier<@Nullable Done> work) {
        if (result.isDone()) {
            return;
        }
        CompletableFuture<@Nullable Done> step = dispatcher.submit(caller, first, python.home(), work);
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
