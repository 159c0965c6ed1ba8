package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.pool.Caller;
import io.github.pyconvert.runtime.pool.Dispatcher;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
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

/** One subscription to the items of a call's result. Each is fetched when there is demand, within the time limit. */
final class StreamedCall {

    private static final Log LOG = LogFactory.getLog(StreamedCall.class);

    /** How long a generator that is running has to reach its next {@code yield}, where it can be closed in peace. */
    private static final long GRACE_MILLIS = 500;

    private final String name;
    private final Route route;
    private final Dispatcher dispatcher;
    private final Caller caller;
    private final Raises.Guard guard;
    private final PyTarget item;

    private final CompletableFuture<Object> opened = new CompletableFuture<>();
    private final CompletableFuture<@Nullable Void> end = new CompletableFuture<>();

    /** Ends when no step is running any more. */
    private final CompletableFuture<@Nullable Void> lifetime = new CompletableFuture<>();

    private final AtomicLong demand = new AtomicLong();
    private final AtomicBoolean fetching = new AtomicBoolean();
    private final AtomicReference<@Nullable ItemSource> source = new AtomicReference<>();

    /** What {@link #end} has to cancel. */
    private volatile CompletableFuture<?> running = opened;

    private volatile Consumer<Object> subscriber = item -> {};
    private long sent;

    StreamedCall(Route route, String name, Raises.Guard guard, PyTarget item) {
        this.name = name;
        this.route = route;
        this.guard = guard;
        this.item = item;
        this.dispatcher = route.python().runtime().dispatcher();
        this.caller = dispatcher.begin(name, lifetime, Duration.ZERO);
        var unused = lifetime.exceptionally(failure -> {
            end.completeExceptionally(failure);
            return null;
        });
    }

    /** {@code function} makes the call, on a worker. {@code type} is what the Java method returns. */
    StreamedCall start(Supplier<Handle> function, Class<?> type) {
        Consumer<@Nullable Throwable> observer = route.python().observer().start(name);
        CompletableFuture<@Nullable Object> call =
                new AsyncCall(route, name, guard, value -> open(value, type)).start(function);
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
        ItemSource items = ItemSource.of(value, item);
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
        long wanted = demand.get();
        if (wanted == 0) {
            // Another thread has met the demand meanwhile.
            fetching.set(false);
            fetch();
            return;
        }
        CompletableFuture<Batch> batch = new CompletableFuture<>();
        running = batch;
        if (end.isDone()) {
            batch.cancel(true);
            return;
        }
        dispatcher.begin(name, batch, route.python().timeout());
        Supplier<@Nullable Batch> read = () -> read(items, wanted);
        step(items, batch, () -> items.prepare(() -> step(items, batch, read)) ? null : read.get());
        var unused = batch.whenComplete((done, failure) -> {
            if (failure != null) {
                end.completeExceptionally(failure);
            } else {
                deliver(done);
            }
        });
    }

    private void step(ItemSource items, CompletableFuture<Batch> batch, Supplier<@Nullable Batch> work) {
        if (batch.isDone()) {
            return;
        }
        CompletableFuture<@Nullable Batch> step =
                dispatcher.submit(caller, false, items.python().worker(), work);
        var unused = batch.whenComplete((done, failure) -> step.cancel(true));
        var unusedToo = step.whenComplete((done, failure) -> {
            if (failure != null) {
                batch.completeExceptionally(failure);
            } else if (done != null) {
                batch.complete(done);
            }
        });
    }

    private Batch read(ItemSource items, long wanted) {
        List<Object> read = new ArrayList<>();
        try {
            boolean more =
                    guard.around(() -> items.read(wanted, value -> read.add(present(value, sent + read.size()))));
            return new Batch(read, more, null);
        } catch (Exception e) {
            return new Batch(read, false, e);
        }
    }

    private Object present(@Nullable Object value, long index) {
        if (value != null) {
            return value;
        }
        String path = "[" + index + "]";
        String reason = "a reactive stream cannot hold null; use Optional for its items";
        throw new PyConversionException(
                MessageText.at(path, "cannot convert a missing value to " + item + ": " + reason),
                item.descriptor(),
                List.of(new PyConversionException.Problem(path, reason)),
                true,
                null);
    }

    private void deliver(Batch batch) {
        sent += batch.items.size();
        demand.addAndGet(-batch.items.size());
        try {
            batch.items.forEach(subscriber);
        } catch (Throwable failure) {
            end.completeExceptionally(failure);
        }
        if (batch.failure != null) {
            end.completeExceptionally(batch.failure);
        } else if (!batch.more) {
            end.complete(null);
        }
        fetching.set(false);
        fetch();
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
                lifetime.cancel(true);
            }
            close();
            lifetime.complete(null);
        });
    }

    /** A call of its own, since a cancelled one could not call Java from a {@code finally} block. */
    private void close() {
        ItemSource items = source.getAndSet(null);
        if (items == null || items.python().interpreter().isClosed()) {
            return;
        }
        CompletableFuture<Boolean> closed = new CompletableFuture<>();
        Caller closer = dispatcher.begin(name, closed, route.python().timeout());
        CompletableFuture<Boolean> step =
                dispatcher.submit(closer, false, items.python().worker(), () -> {
                    items.close();
                    return true;
                });
        var unused = closed.whenComplete((done, failure) -> step.cancel(true));
        var unusedToo = step.whenComplete((done, failure) -> {
            closed.complete(true);
            if (failure instanceof PyException) {
                LOG.warn(name + " raised while it was being closed", failure);
            }
        });
    }

    /** The items come before the failure. */
    private record Batch(
            List<Object> items, boolean more, @Nullable Exception failure) {}
}
