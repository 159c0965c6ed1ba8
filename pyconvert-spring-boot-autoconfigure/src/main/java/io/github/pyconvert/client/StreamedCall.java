package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyException;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.pool.Affinity;
import io.github.pyconvert.runtime.pool.Call;
import io.github.pyconvert.runtime.pool.Task;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * One subscription to the items of a call's result. A visit to a lane fetches items for as long as there is demand.
 *
 * <p>A generator is resumed only once the subscriber is done with the last item, since that item may be a live object which
 * the generator changes, or the subscriber may cancel. A slow subscriber ends the visit, so it holds no lane.
 */
final class StreamedCall {

    private static final Log LOG = LogFactory.getLog(StreamedCall.class);

    /** How long a generator that is running has to reach its next {@code yield}, where it can be closed in peace. */
    private static final long GRACE_MILLIS = 500;

    /**
     * A visit starts on no further item after this long. A visit has one time limit, so this is what an item may lose of its
     * own. It also lets other calls have the lane.
     */
    private static final long LONGEST_VISIT_NANOS = 2_000_000;

    private final Invoker invoker;
    private final BoundPython python;

    /** Ends when no step is running any more. Each step is a call of the same caller, with a time limit of its own. */
    private final Call lifetime;

    private final CompletableFuture<Object> opened = new CompletableFuture<>();
    private final CompletableFuture<@Nullable Void> end = new CompletableFuture<>();

    private final AtomicLong demand = new AtomicLong();
    private final AtomicBoolean fetching = new AtomicBoolean();
    private final AtomicReference<@Nullable ItemSource> source = new AtomicReference<>();

    /** What {@link #end} has to cancel. */
    private volatile CompletableFuture<?> running = opened;

    private volatile Consumer<Object> subscriber = item -> {};
    private final Outbox outbox = new Outbox(this::deliver);
    private long sent;

    private StreamedCall(Invoker invoker, BoundPython python) {
        this.invoker = invoker;
        this.python = python;
        this.lifetime = python.runtime().dispatcher().begin(invoker.name, Duration.ZERO);
        var unused = lifetime.result().exceptionally(end::completeExceptionally);
    }

    /** {@code type} is what the Java method returns. */
    static StreamedCall start(Invoker invoker, @Nullable Object[] given, Class<?> type) {
        Route route = invoker.route(given);
        Supplier<Handle> function = invoker.function(route, given, Invoker.Wanted.ITEMS);
        return new StreamedCall(invoker, route.python()).start(route.affinity(), function, type);
    }

    private StreamedCall start(@Nullable Affinity where, Supplier<Handle> function, Class<?> type) {
        Consumer<@Nullable Throwable> observer = python.observer().start(invoker.name);
        CompletableFuture<@Nullable Object> call = lifetime.next(python.timeout())
                .step(Task.Kind.NEW, where, () -> invoker.valueOrWait(function, value -> open(value, type)))
                .result();
        running = call;
        var unused = call.whenComplete((value, failure) -> {
            if (failure != null) {
                end.completeExceptionally(failure);
            } else {
                opened.complete(requireNonNull(value));
            }
        });
        var unusedToo = end.whenComplete((nothing, failure) -> {
            stop();
            // A subscriber that has had enough is no error.
            observer.accept(end.isCancelled() ? null : failure);
            if (failure != null && !end.isCancelled()) {
                opened.completeExceptionally(failure);
            }
        });
        return this;
    }

    /** Completes when the function has returned: with a {@link Ready}, or with anything else if it has items. */
    CompletableFuture<Object> opened() {
        return opened;
    }

    /** Completes after the last item. Cancelling it stops the Python code and closes the generator. */
    CompletableFuture<@Nullable Void> end() {
        return end;
    }

    void sendTo(Consumer<Object> items) {
        subscriber = items;
    }

    void request(long more) {
        demand.accumulateAndGet(more, (have, add) -> have + add < 0 ? Long.MAX_VALUE : have + add);
        fetch();
    }

    private Object open(Handle value, Class<?> type) {
        Ready ready = Ready.in(value, type);
        if (ready != null) {
            return ready;
        }
        ItemSource items = ItemSource.of(value, invoker.result);
        source.set(items);
        items.python().interpreter().failOnDeath(end);
        if (end.isDone()) {
            close();
        }
        return items;
    }

    private void fetch() {
        ItemSource items = source.get();
        if (items == null || end.isDone() || demand.get() == 0 || !fetching.compareAndSet(false, true)) {
            return;
        }
        if (demand.get() == 0) {
            // Another thread has met the demand meanwhile.
            fetching.set(false);
            fetch();
            return;
        }
        Call step = lifetime.next(python.timeout());
        running = step.result();
        if (end.isDone()) {
            step.result().cancel(true);
            return;
        }
        var unused = step.result().whenComplete((outcome, failure) -> {
            outbox.add(outcome instanceof Outcome known ? known : new Outcome(false, failure));
            outbox.deliverOn(Runnable::run);
        });
        step.step(items.kind(), items.python().where(), () -> items.whenReady(() -> visit(items)));
    }

    private Outcome visit(ItemSource items) {
        long limit = python.timeout().isZero() ? Long.MAX_VALUE : TimeUnit.NANOSECONDS.convert(python.timeout());
        long deadline = System.nanoTime() + Math.min(LONGEST_VISIT_NANOS, limit / 100);
        try {
            return new Outcome(invoker.guard.around(() -> readUntil(deadline, items)), null);
        } catch (Exception e) {
            return new Outcome(false, e);
        }
    }

    /** Returns false at the end of the items. */
    private boolean readUntil(long deadline, ItemSource items) {
        while (items.read(value -> outbox.add(present(value, sent++)))) {
            demand.decrementAndGet();
            if (items.waits() || System.nanoTime() - deadline >= 0) {
                return true;
            }
            outbox.deliverOn(lifetime.awayFromLanes());
            boolean resumes = items.kind() == Task.Kind.RESUMED;
            if ((resumes && !outbox.awaitReceipt()) || demand.get() == 0 || end.isDone()) {
                return true;
            }
        }
        return false;
    }

    private Object present(@Nullable Object value, long index) {
        if (value != null) {
            return value;
        }
        throw MessageText.toJava(
                "[" + index + "]",
                "a missing value",
                invoker.result,
                "a reactive stream cannot hold null; use Optional for its items");
    }

    /** Takes an item, or the outcome of the visit that brought the items before it. Returns whether it was an item. */
    private boolean deliver(Object entry) {
        if (entry instanceof Outcome outcome) {
            if (outcome.failure != null) {
                end.completeExceptionally(outcome.failure);
            } else if (!outcome.more) {
                end.complete(null);
            }
            fetching.set(false);
            fetch();
            return false;
        }
        try {
            // A visit that was given up on may still bring an item.
            if (!end.isDone()) {
                subscriber.accept(entry);
            }
        } catch (Throwable failure) {
            end.completeExceptionally(failure);
        }
        return true;
    }

    private void stop() {
        CompletableFuture<?> last = running;
        if (!last.isDone() && end.isCancelled() && source.get() != null) {
            CompletableFuture.delayedExecutor(GRACE_MILLIS, TimeUnit.MILLISECONDS, Runnable::run)
                    .execute(() -> last.cancel(true));
        } else {
            last.cancel(true);
        }
        var unused = last.whenComplete((value, failure) -> {
            if (failure != null) {
                lifetime.result().cancel(true);
            }
            close();
            lifetime.result().complete(null);
        });
    }

    /** A call of its own, since a cancelled one could not call Java from a {@code finally} block. */
    private void close() {
        ItemSource items = source.getAndSet(null);
        if (items == null || items.python().interpreter().isClosed()) {
            return;
        }
        var unused = python.runtime()
                .dispatcher()
                .begin(invoker.name, python.timeout())
                .step(items.kind(), items.python().where(), () -> {
                    items.close();
                    return true;
                })
                .result()
                .whenComplete((done, failure) -> {
                    if (failure instanceof PyException) {
                        LOG.warn(invoker.name + " raised while it was being closed", failure);
                    }
                });
    }

    private record Outcome(boolean more, @Nullable Throwable failure) {}
}
