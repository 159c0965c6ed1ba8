package io.github.pyconvert.runtime;

import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sees each call that an application thread makes. */
@FunctionalInterface
public interface CallObserver {

    CallObserver NONE = operation -> failure -> {};

    /** Called as the call starts. The result is called as it ends, with its failure if any. */
    Consumer<@Nullable Throwable> start(String operation);

    /** Makes a call that blocks. */
    default <T extends @Nullable Object> T during(String operation, Supplier<T> call) {
        Consumer<@Nullable Throwable> end = start(operation);
        T result;
        try {
            result = call.get();
        } catch (Throwable failure) {
            end.accept(failure);
            throw failure;
        }
        end.accept(null);
        return result;
    }

    /** Sees a call that has just begun, and that ends with the future. */
    default <F extends CompletableFuture<?>> F until(String operation, F result) {
        Consumer<@Nullable Throwable> end = start(operation);
        var unused = result.whenComplete((value, failure) -> end.accept(failure));
        return result;
    }
}
