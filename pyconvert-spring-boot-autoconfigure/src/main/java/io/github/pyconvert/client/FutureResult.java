package io.github.pyconvert.client;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.pool.Call;
import io.github.pyconvert.runtime.pool.Task;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The caller gets a future. Cancelling that, like its time running out, stops the Python code.
 *
 * @param convert runs on a lane, and takes over the handle
 */
record FutureResult(Invoker invoker, Function<Handle, @Nullable Object> convert) implements FutureAdapter {

    /** For a future or an awaitable that is a value, or part of one. Runs on a lane. */
    static CompletableFuture<@Nullable Object> following(Handle value, PyTarget target) {
        try (value) {
            Object wait =
                    Awaiting.valueOrWait(Awaiting.follow(value), Raises.Guard.NONE, done -> done.intoResult(target));
            Call call = begin(value.python(), "await");
            call.settle(wait, null);
            return call.result();
        }
    }

    @Override
    public CompletableFuture<@Nullable Object> call(@Nullable Object[] given) {
        Route route = invoker.route(given);
        Supplier<Handle> function = invoker.function(route, given, invoker.later());
        return begin(route.python(), invoker.name)
                .step(Task.Kind.NEW, route.affinity(), () -> invoker.valueOrWait(function, convert))
                .result();
    }

    static Call begin(BoundPython python, String name) {
        Call call = python.runtime().dispatcher().begin(name, python.timeout());
        var unused = python.observer().until(name, call.result());
        return call;
    }
}
