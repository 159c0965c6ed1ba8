package io.github.pyconvert.runtime.pool;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a task returns in place of a result that Python is still waiting for. Its call then holds no lane. */
public final class Wait {

    final CompletableFuture<?> ready;
    final @Nullable Affinity affinity;
    final Supplier<? extends @Nullable Object> collect;

    private final Consumer<Boolean> end;
    private final Lane process = requireNonNull(Lane.current()).main;
    private final AtomicBoolean ended = new AtomicBoolean();

    /**
     * Made on a lane.
     *
     * @param ready completes when the result is there, and fails if it never will be
     * @param collect runs on a lane then, and gives the call's result
     * @param end told once, however the call ends, and whether that was before the result was there
     */
    public Wait(
            CompletableFuture<?> ready,
            @Nullable Affinity affinity,
            Supplier<? extends @Nullable Object> collect,
            Consumer<Boolean> end) {
        this.ready = ready;
        this.affinity = affinity;
        this.collect = collect;
        this.end = end;
        process.waits.incrementAndGet();
    }

    void end() {
        if (ended.compareAndSet(false, true)) {
            process.waits.decrementAndGet();
            end.accept(ready.cancel(false));
        }
    }
}
