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

    static boolean isPending(Handle value) {
        return value.type().key() > PythonTypes.FROZENSET && value.type().isA(PY + "Later");
    }

    /** A future or an awaitable as a pending result. Letting go of that cancels it. */
    static Handle follow(Handle value) {
        return value.python().holdPlain(PY + "follow", value, Lane.inCallback());
    }

    /** An asynchronous iterable as a result that is pending once for each item, which comes in a list of one or none. */
    static Handle feed(Handle value) {
        BoundPython python = value.python();
        return value.besides(python.holdPlain(PY + "Feed", value, Lane.inCallback(), python.hasOwnThread()));
    }

    /** Makes a call, and gives its converted value or else the {@link Wait} for that. */
    static @Nullable Object valueOrWait(
            Supplier<Handle> function, Raises.Guard guard, Function<Handle, @Nullable Object> convert) {
        return guard.around(() -> {
            Handle value = function.get();
            return isPending(value) ? forResult(value, guard, convert) : convert.apply(value);
        });
    }

    /** Takes over the handle. If the call ends before the result has come, the Python code is cancelled at once. */
    static Wait forResult(Handle pending, Raises.Guard guard, Function<Handle, @Nullable Object> convert) {
        try {
            return until(pending, () -> guard.around(() -> convert.apply(result(pending))), early -> {
                pending.close();
                if (early) {
                    sendReleases(pending);
                }
            });
        } catch (RuntimeException e) {
            // Or a coroutine that has started would run on until the handle was collected.
            pending.close();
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

    /** Has Python learn now that a handle was closed. May be called on any thread. */
    static void sendReleases(Handle closed) {
        closed.python().runtime().dispatcher().sendReleases(closed.python().where());
    }
}
