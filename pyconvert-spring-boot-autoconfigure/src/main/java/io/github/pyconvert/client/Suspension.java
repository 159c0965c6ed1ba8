package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import kotlin.Unit;
import kotlin.coroutines.Continuation;
import kotlinx.coroutines.future.FutureKt;
import org.jspecify.annotations.Nullable;

/** Kotlin's {@code suspend} functions. Loaded only where its coroutines are. */
final class Suspension {

    private Suspension() {}

    static Object unit() {
        return Unit.INSTANCE;
    }

    /** Cancelling the coroutine cancels the call. */
    @SuppressWarnings("unchecked")
    static ResultAdapter adapter(FutureAdapter future) {
        return given -> FutureKt.await(
                future.call(given), (Continuation<@Nullable Object>) requireNonNull(given[given.length - 1]));
    }
}
