package io.github.pyconvert.runtime.wire;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.util.Arrays;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The keys of one Python process's table of objects. A release costs no crossing: it rides with the next request.
 *
 * <p>A release may run a finalizer. So a request that is made inside another, as a callback's are, carries only the keys
 * that came about there. Any other finalizer would run with the locks and the transaction of the call that is waiting.
 */
public final class Keys {

    private static final long[] NONE = {};

    private final ReferenceQueue<Object> unreachable = new ReferenceQueue<>();
    private final Set<Reference<?>> orphans = ConcurrentHashMap.newKeySet();
    private final AtomicLong next;
    private final Queue<Long> released = new ConcurrentLinkedQueue<>();
    private final LongConsumer toAnyRequest = released::add;

    @SuppressWarnings("ThreadLocalUsage") // A thread is inside one process's requests, and not another's.
    private final ThreadLocal<@Nullable Nesting> nestings = new ThreadLocal<>();

    /** The counter may be shared, so that a key is unique among several processes. */
    public Keys(AtomicLong next) {
        this.next = next;
    }

    /** A key that was never used. Whoever takes it must release it. */
    public long next() {
        return reserve(1);
    }

    /** The first of {@code count} keys in a row. */
    public long reserve(int count) {
        return next.getAndAdd(count);
    }

    /** For a key that this thread has taken. */
    public void release(long key) {
        releaser().accept(key);
    }

    /** For a key that may be any caller's. */
    public void releaseOutside(long key) {
        released.add(key);
    }

    /** What releases a key that this thread takes now, later and on any thread. */
    public LongConsumer releaser() {
        Nesting nesting = nestings.get();
        return nesting != null && nesting.depth > 0 ? nesting.own() : toAnyRequest;
    }

    /** For a reference that is a {@code Runnable}, and is run once its referent is unreachable. */
    public ReferenceQueue<Object> unreachable() {
        return unreachable;
    }

    /** Keeps those references reachable that outlive their application context. */
    public Set<Reference<?>> orphans() {
        return orphans;
    }

    /** Whether a request from this thread would carry any. */
    public boolean anyReleased() {
        return !due(nestings.get()).isEmpty();
    }

    /** This thread goes into Python, until it {@linkplain #leave leaves}. Returns up to {@code most} keys to take along. */
    public long[] enter(int most) {
        Nesting nesting = nestings.get();
        if (nesting == null) {
            nesting = new Nesting();
            nestings.set(nesting);
        }
        Queue<Long> due = due(nesting);
        nesting.depth++;
        if (most == 0 || due.isEmpty()) {
            return NONE;
        }
        long[] keys = new long[Math.min(most, 16)];
        int count = 0;
        for (Long key; count < most && (key = due.poll()) != null; keys[count++] = key) {
            keys = count < keys.length ? keys : Arrays.copyOf(keys, count * 4);
        }
        return Arrays.copyOf(keys, count);
    }

    public void leave() {
        Nesting nesting = nestings.get();
        if (nesting != null && --nesting.depth == 0 && nesting.own != null) {
            nesting.own.end();
            nesting.own = null;
        }
    }

    private Queue<Long> due(@Nullable Nesting nesting) {
        for (Reference<?> gone = unreachable.poll(); gone != null; gone = unreachable.poll()) {
            ((Runnable) gone).run();
        }
        return nesting != null && nesting.depth > 0 ? nesting.own().keys : released;
    }

    /** How many requests one thread is inside. */
    private final class Nesting {

        int depth;

        @Nullable
        Own own;

        Own own() {
            if (own == null) {
                own = new Own();
            }
            return own;
        }
    }

    /** The released keys of one outermost request. When that ends, any request may carry them. */
    private final class Own implements LongConsumer {

        final Queue<Long> keys = new ConcurrentLinkedQueue<>();
        private boolean ended;

        @Override
        public synchronized void accept(long key) {
            (ended ? released : keys).add(key);
        }

        synchronized void end() {
            ended = true;
            released.addAll(keys);
            keys.clear();
        }
    }
}
