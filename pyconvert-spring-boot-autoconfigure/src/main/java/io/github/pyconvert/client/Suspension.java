package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletableFuture;
import kotlin.Unit;
import kotlin.coroutines.Continuation;
import kotlinx.coroutines.future.FutureKt;
import org.jspecify.annotations.Nullable;

/** Kotlin's {@code suspend} functions. Loaded only where its coroutines are. */
final class Suspension {

    private Suspension() {}

    /** What the function returns on the JVM. Cancelling the coroutine cancels the future. */
    @SuppressWarnings("unchecked")
    static @Nullable Object await(CompletableFuture<@Nullable Object> result, @Nullable Object continuation) {
        return FutureKt.await(result, (Continuation<@Nullable Object>) requireNonNull(continuation));
    }

    static Object unit() {
        return Unit.INSTANCE;
    }
}
