package io.github.pyconvert.client;

import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Callback;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.runtime.pool.Lane;
import io.github.pyconvert.runtime.pool.Wait;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A result that is still to come in Python, and how a call waits for it without a lane. Every method runs on one. */
final class Awaiting {

    private static final String PY = "_pyconvert.client.awaiting:";

    private Awaiting() {}

    /** A future or an awaitable as a pending result. Letting go of that cancels it. */
    static Handle follow(Handle value) {
        return value.python().holdPlain(PY + "follow", value, Lane.inCallback());
    }

    /** An asynchronous iterable as a result that is pending once for each item, which comes in a list of one or none. */
    static Handle feed(Handle value) {
        BoundPython python = value.python();
        return value.besides(python.holdPlain(PY + "Feed", value, Lane.inCallback(), python.hasOwnThread()));
    }

    /** Takes over the handle. Gives its converted value or, if that is still to come, the {@link Wait} for it. */
    static @Nullable Object valueOrWait(Handle value, Raises.Guard guard, Function<Handle, @Nullable Object> convert) {
        try {
            return value.type().key() > PythonTypes.FROZENSET && value.type().isA(PY + "Later")
                    ? until(value, () -> guard.around(() -> convert.apply(result(value))), early -> end(value, early))
                    : convert.apply(value);
        } catch (RuntimeException e) {
            // Or a coroutine that has started would run on until the handle was collected.
            value.close();
            throw e;
        }
    }

    /** The other parameters are those of {@link Wait}. */
    static Wait until(Handle pending, Supplier<@Nullable Object> collect, Consumer<Boolean> end) {
        BoundPython python = pending.python();
        CompletableFuture<Boolean> ready = new CompletableFuture<>();
        Runnable listener = () -> ready.complete(true);
        python.ask(
                PY + "notify",
                pending,
                new Callback.Wrapped(listener, Callback.SIGNAL, (self, call) -> null, List.of()));
        python.interpreter().failOnDeath(ready);
        return new Wait(ready, python.where(), collect, end);
    }

    static Handle result(Handle pending) {
        return pending.python().holdPlain(PY + "result", pending);
    }

    /** Lets go of a pending result. If that is early, its code is cancelled at once. May be called on any thread. */
    static void end(Handle pending, boolean early) {
        pending.close();
        if (early) {
            pending.python()
                    .runtime()
                    .dispatcher()
                    .sendReleases(pending.python().where());
        }
    }
}
