package io.github.pyconvert.runtime.pool;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.runtime.wire.Timers;
import io.github.pyconvert.runtime.wire.Transport;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;

/**
 * Gathers the items of many callers into batches. Each item is a {@link Call} with no task, which has its own result and
 * time limit. A batch is a call of nobody's, and takes its items only once it has a lane, so that it is as full as it can be.
 *
 * @param <I> what a caller passes
 */
public final class Batcher<I> {

    /** What the work gives in place of {@link Results} to have each item run again by itself. */
    public static final Object ONE_BY_ONE = new Object();

    /** A batch has a large fixed cost, so one that is not full starts beside another only when that has run for this long. */
    private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private static final int YIELDS = 8;

    private final Pool pool;
    private final String operation;
    private final @Nullable Affinity where;
    private final Limits limits;
    private final Function<List<I>, @Nullable Object> work;

    // These, and what changes in an item or a batch, are guarded by this object. No other lock is taken under it.
    private final Deque<Item> waiting = new ArrayDeque<>();

    /** Whether a batch that has no items yet is on its way to a lane. */
    private boolean forming;

    private int onLanes;
    private long lastStart;

    /** How many items would be waiting if every caller of the last batch came straight back. */
    private int expected;

    private long reviewAt = System.nanoTime();

    /** The work runs on a lane, and gives {@link Results} or {@link #ONE_BY_ONE}, or a {@link Wait} for either */
    public Batcher(
            Dispatcher dispatcher,
            String operation,
            @Nullable Affinity where,
            Limits limits,
            Function<List<I>, @Nullable Object> work) {
        this.pool = dispatcher.pool;
        this.operation = operation;
        this.where = where;
        this.limits = limits;
        this.work = work;
    }

    /** False where Python may be waiting for this thread, which then cannot wait for a batch that needs a lane. */
    public static boolean mayJoin() {
        return Lane.current() == null && CallbackToken.current() == null;
    }

    /** Waits for the item's result. */
    public @Nullable Object block(I given, Duration timeout) {
        if (Thread.currentThread().isInterrupted()) {
            throw Call.interrupted();
        }
        Mailbox mailbox = new Mailbox(Thread.currentThread());
        Call call = new Call(pool, new Caller(operation, null, mailbox, Captured.NOTHING, null), mailbox, timeout);
        pool.pending.add(call);
        try {
            add(new Item(given, call));
            return call.join();
        } finally {
            pool.pending.remove(call);
        }
    }

    /** Cancelling the result takes the item out. Its batch is stopped once nobody waits for any of it. */
    public CompletableFuture<@Nullable Object> begin(I given, Duration timeout) {
        Call call = Call.chore(pool, operation, timeout);
        add(new Item(given, call));
        return call.result();
    }

    private void add(Item item) {
        RuntimeException refusal = pool.isOpen() ? enqueue(item) : Dispatcher.closedError();
        if (refusal != null) {
            item.call.result().completeExceptionally(refusal);
            return;
        }
        var unused = item.call.result().exceptionally(failure -> abandon(item));
        advance();
    }

    private synchronized @Nullable RuntimeException enqueue(Item item) {
        // One batch can always gather.
        if (waiting.size() - limits.maxSize >= pool.settings.queueCapacity()) {
            return new RejectedExecutionException("Python is overloaded: " + waiting.size() + " calls of " + operation
                    + " are waiting for a batch, which is all that pyconvert.pool.queue-capacity allows");
        }
        waiting.addLast(item);
        return null;
    }

    private boolean abandon(Item item) {
        Batch unwanted;
        synchronized (this) {
            Batch own = item.batch;
            unwanted = own != null && own.items.stream().allMatch(each -> each.call.isOver()) ? own : null;
            if (own == null) {
                waiting.remove(item);
            }
        }
        if (unwanted != null) {
            unwanted.call.abort(Call.cancelled());
        }
        return true;
    }

    /** Sends a batch for the waiting items, if it is time. */
    private void advance() {
        synchronized (this) {
            if (forming || waiting.isEmpty()) {
                return;
            }
            long now = System.nanoTime();
            long toFill = limits.maxWait.toNanos() - (now - waiting.getFirst().since);
            long delay = Math.max(toFill, onLanes > 0 ? PATIENCE_NANOS - (now - lastStart) : 0);
            if (delay > 0 && waiting.size() < limits.maxSize) {
                if (reviewAt - now <= 0 || reviewAt - now > delay) {
                    reviewAt = now + delay;
                    Timers.after(delay, this::advance);
                }
                return;
            }
            forming = true;
        }
        new Batch().send(List.of());
    }

    /** The most items in a batch, and how long an item may wait for its batch to fill. */
    public record Limits(int maxSize, Duration maxWait) {}

    /** One for each item, in their order. */
    public record Results(List<Outcome> outcomes) {}

    public record Outcome(@Nullable Object value, @Nullable RuntimeException failure) {}

    private final class Item {

        final I given;
        final Call call;
        final long since = System.nanoTime();

        @Nullable
        Batch batch;

        Item(I given, Call call) {
            this.given = given;
            this.call = call;
        }
    }

    private final class Batch {

        final Call call = Call.batch(pool, operation);
        List<Item> items = List.of();

        /** The Python that it has reached, if any. */
        private volatile @Nullable Transport python;

        private boolean gathers;
        private boolean onLane;
        private boolean ended;

        /** @param part the items of a batch that was split, or none to take those that wait when it gets a lane */
        void send(List<Item> part) {
            synchronized (Batcher.this) {
                gathers = part.isEmpty();
                take(part);
            }
            var unused = call.result().whenComplete(this::end);
            call.step(Task.Kind.BATCH, where, this::run);
        }

        private @Nullable Object run() {
            List<Item> taken;
            boolean fresh;
            giveWay();
            synchronized (Batcher.this) {
                fresh = gather();
                taken = items = ended
                        ? items
                        : items.stream().filter(item -> !item.call.isOver()).toList();
                python = Lane.required().python();
                hold(!ended && !taken.isEmpty());
                if (!onLane) {
                    return new Results(List.of());
                }
            }
            call.caller.deadline = latestDeadline(taken);
            advance();
            if (fresh) {
                report(taken);
            }
            Object result = work.apply(taken.stream().map(item -> item.given).toList());
            if (result instanceof Wait) {
                synchronized (Batcher.this) {
                    hold(false);
                }
                advance();
            }
            return result;
        }

        private void end(@Nullable Object result, @Nullable Throwable failure) {
            List<Item> all;
            synchronized (Batcher.this) {
                // If it never got a lane, the items that it was sent for fail with it.
                gather();
                hold(false);
                ended = true;
                all = items;
                expected = Math.min(limits.maxSize, waiting.size() + all.size());
            }
            if (result instanceof Results results) {
                for (int i = 0; i < results.outcomes.size(); i++) {
                    Outcome outcome = results.outcomes.get(i);
                    all.get(i).call.settle(outcome.value, outcome.failure);
                }
            } else if (failure == null) {
                all.forEach(item -> new Batch().send(List.of(item)));
            } else if (all.size() < 2 || !isToBlameOnAnItem(failure)) {
                all.forEach(item -> item.call.settle(null, failure));
            } else {
                new Batch().send(all.subList(0, all.size() / 2));
                new Batch().send(all.subList(all.size() / 2, all.size()));
            }
            advance();
        }

        /** What a callback throws is its item's fault, even if that is the timeout or the crash of another call. */
        private boolean isToBlameOnAnItem(Throwable failure) {
            Transport reached = python;
            boolean crashed = reached != null
                    && !reached.isAlive()
                    && NestedExceptionUtils.getMostSpecificCause(failure) instanceof PyProcessException;
            return reached != null && !crashed && !call.wasAborted();
        }

        /**
         * The callers of the last batch may be ready to run, each with another item, and lack only a core. While no other
         * thread is ready, this takes no time.
         */
        @SuppressWarnings("ThreadPriorityCheck")
        private void giveWay() {
            for (int i = 0; i < YIELDS; i++) {
                synchronized (Batcher.this) {
                    if (!gathers || waiting.size() >= expected) {
                        return;
                    }
                }
                Thread.yield();
            }
        }

        /** Takes the waiting items, if it has yet to. */
        private boolean gather() {
            if (!gathers) {
                return false;
            }
            List<Item> next = new ArrayList<>();
            while (next.size() < limits.maxSize && !waiting.isEmpty()) {
                next.add(waiting.removeFirst());
            }
            take(next);
            gathers = false;
            forming = false;
            return true;
        }

        private void take(List<Item> next) {
            items = next;
            next.forEach(item -> item.batch = this);
        }

        private void hold(boolean lane) {
            onLanes += (lane ? 1 : 0) - (onLane ? 1 : 0);
            lastStart = lane ? System.nanoTime() : lastStart;
            onLane = lane;
        }

        /** A process is killed for a batch that will not stop only when the time of every item is up. */
        private @Nullable Long latestDeadline(List<Item> taken) {
            Long latest = null;
            for (Item item : taken) {
                Long own = item.call.caller.deadline;
                if (own == null) {
                    return null;
                }
                latest = latest == null || own - latest > 0 ? own : latest;
            }
            return latest;
        }

        private void report(List<Item> taken) {
            long now = System.nanoTime();
            for (BatchObserver observer : pool.batchObservers) {
                observer.started(
                        operation,
                        taken.stream().mapToLong(item -> now - item.since).toArray());
            }
        }
    }
}
