package io.github.pyconvert.client;

import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.pool.Lane;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The caller waits for the value. The call and both conversions take one visit to a lane, or two for a coroutine. */
record BlockingResult(Invoker invoker) implements ResultAdapter {

    @Override
    public @Nullable Object call(@Nullable Object[] given) {
        Route route = invoker.route(given);
        // A rule that makes a call has its lane already, and cannot give that back while a coroutine waits.
        Invoker.Wanted wanted = Lane.current() != null ? Invoker.Wanted.VALUE : Invoker.Wanted.HANDLE;
        Supplier<Handle> function = invoker.function(route, given, wanted);
        return invoker.guard.run(
                route.python(),
                invoker.name,
                route.affinity(),
                () -> Awaiting.valueOrWait(function.get(), invoker.guard, this::convert));
    }

    private @Nullable Object convert(Handle value) {
        Object result = invoker.convert(value);
        invoker.expect(value, result != null);
        return result;
    }
}
