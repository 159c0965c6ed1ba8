package io.github.pyconvert.client;

import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Callback;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.pool.Dispatcher;
import java.util.List;

/** What Python does for a result that is still to come. Every method runs on a worker. */
final class Awaiting {

    private static final String PY = "_pyconvert.client.awaiting:";

    private Awaiting() {}

    static boolean isPending(Handle value) {
        return value.type().isA(PY + "Later");
    }

    /** A future or an awaitable as a pending result. Letting go of that cancels it. */
    static Handle follow(Handle value) {
        return value.python().holdPlain(PY + "follow", value, Dispatcher.inCallback());
    }

    /** An asynchronous iterable as a result that is pending once for each item, which comes in a list of one or none. */
    static Handle feed(Handle value) {
        BoundPython python = value.python();
        return value.besides(python.holdPlain(PY + "Feed", value, Dispatcher.inCallback(), python.hasOwnThread()));
    }

    /** The listener runs once, on any thread, and must not wait. */
    static void whenReady(Handle pending, Runnable listener) {
        pending.python()
                .ask(
                        PY + "notify",
                        pending,
                        new Callback.Wrapped(listener, Callback.SIGNAL, (self, call) -> null, List.of()));
    }

    static Handle result(Handle pending) {
        return pending.python().holdPlain(PY + "result", pending);
    }
}
