package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.Home;
import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.LentObjects;
import io.github.pyconvert.runtime.wire.Transport;
import java.lang.ref.Reference;
import java.nio.Buffer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * One Python process as one application context sees it: the keys of its objects, the Java objects that it holds, its
 * classes and the workers that enter it. Contexts that embed Python share the first two.
 */
public final class Interpreter {

    final Transport transport;
    final Duration defaultTimeout;
    final Set<Lease.Release> leases = ConcurrentHashMap.newKeySet();
    final LongAdder crossings = new LongAdder();

    /** The key of the module in which {@code exec} and {@code eval} run. */
    final long namespace;

    /** The modules that have a thread of their own. */
    final Map<String, Home> modules = new ConcurrentHashMap<>();

    final Queue<Long> lasting = new ConcurrentLinkedQueue<>();

    private final Dispatcher dispatcher;
    private final PythonTypes types = new PythonTypes(this);
    private final AtomicBoolean closed = new AtomicBoolean();

    Interpreter(Transport transport, RuntimeSettings settings) {
        this.transport = transport;
        this.defaultTimeout = settings.timeout();
        this.namespace = transport.keys().next();
        this.dispatcher = new Dispatcher(transport, settings.pool());
    }

    public Keys keys() {
        return transport.keys();
    }

    public PythonTypes types() {
        return types;
    }

    public Dispatcher dispatcher() {
        return dispatcher;
    }

    public Lease lease(long key) {
        return new Lease(key, keys(), leases);
    }

    /** The Java object behind a wrapper's key, unless its context has been closed. */
    public @Nullable Object lentObject(long key) {
        LentObjects.Lent found = lent().get(key);
        return found != null ? found.value() : null;
    }

    public boolean isClosed() {
        return closed.get();
    }

    LentObjects lent() {
        return transport.gate().lent();
    }

    /** Calls a Python function with {@linkplain Request#plain plain} arguments, and returns its plain result. */
    @Nullable
    Object ask(String function, @Nullable Object... arguments) {
        return send(Request.of(this, function, arguments), 0, null);
    }

    /**
     * Crosses into Python once. Runs on a worker.
     *
     * @param resultKey where Python keeps the result, or 0 to have it sent as plain data
     * @param python for a handle on an exception that may travel back up through a callback
     */
    @Nullable
    Object send(Request request, long resultKey, @Nullable BoundPython python) {

        crossings.increment();
        long errorKey = python != null && dispatcher.anyCallback() ? keys().next() : 0;
        Channel.Reply reply;
        try {
            reply = Dispatcher.send(request, resultKey, errorKey);
        } catch (RuntimeException cutShort) {
            keys().release(errorKey);
            throw cutShort;
        } finally {
            request.closeTemporaries();
            Reference.reachabilityFence(request);
        }
        types.observe(reply.epoch());
        if (reply.returned()) {
            return reply.value();
        }
        List<?> chain = (List<?>) requireNonNull(reply.value());
        Handle exception = python == null || errorKey == 0
                ? null
                : new Handle(python, types.get(Failures.classKey(chain)), null, lease(errorKey));
        throw Failures.raise(this, chain, exception);
    }

    /** {@code last} runs on a worker, once the running calls have ended and the handles are released. False if it was closed. */
    boolean close(Runnable last) {
        boolean first = closed.compareAndSet(false, true);
        if (first) {
            dispatcher.close(() -> {
                Lease.closeAll(leases);
                lasting.forEach(keys()::release);
                last.run();
                // A buffer stays until Python lets go of it, since an array there may be over its memory.
                lent().all()
                        .removeIf(lent -> lent instanceof Loan loan
                                && loan.python().interpreter() == this
                                && !(lent.value() instanceof Buffer));
            });
        }
        return first;
    }
}
