package io.github.pyconvert.client;

import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A {@link ResultAdapter} that gives a future, on which those for publishers and coroutines build. */
@FunctionalInterface
interface FutureAdapter extends ResultAdapter {

    /** Cancelling the result cancels the call. */
    @Override
    CompletableFuture<@Nullable Object> call(@Nullable Object[] given);
}
