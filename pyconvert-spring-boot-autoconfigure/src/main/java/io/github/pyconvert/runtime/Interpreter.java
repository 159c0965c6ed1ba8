package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.runtime.pool.Affinity;
import io.github.pyconvert.runtime.pool.Dispatcher;
import io.github.pyconvert.runtime.pool.Lane;
import io.github.pyconvert.runtime.process.WorkerProcess;
import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.LentObjects;
import io.github.pyconvert.runtime.wire.Transport;
import java.lang.ref.Reference;
import java.nio.Buffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * One Python process as one application context sees it: the keys of its objects, the Java objects that it holds, its
 * classes and the lanes that enter it. Contexts that embed Python share the first two.
 */
public final class Interpreter {

    private static final String PY = "_pyconvert.runtime.context:";
    private static final AtomicInteger NUMBER = new AtomicInteger();

    final int number = NUMBER.getAndIncrement();
    final Transport transport;

    /** What leads a task to its process, unless it is embedded. */
    final @Nullable Affinity affinity;

    final Duration defaultTimeout;
    final Set<Lease.Release> leases = ConcurrentHashMap.newKeySet();
    final LongAdder crossings = new LongAdder();

    /** The key of the module in which {@code exec} and {@code eval} run. */
    final long namespace;

    final Queue<Long> lasting = new ConcurrentLinkedQueue<>();

    private final Dispatcher dispatcher;
    private final PythonTypes types = new PythonTypes(this);
    private final RuntimeSettings settings;
    private final Set<CompletableFuture<?>> dependents = ConcurrentHashMap.newKeySet();
    private volatile @Nullable PyProcessException death;
    volatile boolean closed;

    volatile String walker = "";

    Interpreter(Transport transport, Dispatcher dispatcher, @Nullable Affinity affinity, RuntimeSettings settings) {
        this.affinity = affinity;
        this.settings = settings;
        this.transport = transport;
        this.defaultTimeout = settings.timeout();
        this.namespace = transport.keys().next();
        this.dispatcher = dispatcher;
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
        return closed || death != null;
    }

    /** Whether a program holds anything here that no other process has. */
    boolean hasHandles() {
        return leases.stream().anyMatch(lease -> !lease.replicated);
    }

    /** Whether Java can read its memory by address. */
    public boolean isEmbedded() {
        return affinity == null;
    }

    /** Why one of its handles cannot be passed to a call in another process. */
    RuntimeException whyForeignTo(Interpreter other) {
        if (isClosed() || other.isClosed()) {
            return (isClosed() ? this : other).whyClosed();
        }
        return new IllegalStateException(
                settings.group().equals(other.settings.group())
                        ? "This handle belongs to another Python process than the call that it was passed to"
                        : "This handle belongs to " + owner() + ", and cannot be passed to " + other.owner()
                                + ". Convert it to a Java value, and pass that");
    }

    /** Whether their objects are in one process. */
    public boolean sharesObjectsWith(Interpreter other) {
        return transport == other.transport;
    }

    /** Fails the future if the process dies before it completes. */
    @SuppressWarnings("CollectionUndefinedEquality") // Identity is what is wanted.
    public void failOnDeath(CompletableFuture<?> future) {
        dependents.add(future);
        var unused = future.handle((value, failure) -> dependents.remove(future));
        if (death != null) {
            future.completeExceptionally(death);
        }
    }

    /** Why its handles cannot be used, once it {@linkplain #isClosed is closed}. */
    RuntimeException whyClosed() {
        PyProcessException how =
                death == null && !closed && transport instanceof WorkerProcess process && !process.isAlive()
                        ? process.failure()
                        : death;
        return closed || how == null
                ? Dispatcher.closedError()
                : new PyProcessException(
                        "The object is gone: "
                                + requireNonNull(how.getMessage())
                                        .lines()
                                        .findFirst()
                                        .orElseThrow()
                                        .replace(". The end of its standard error:", ""),
                        how.getExitCode(),
                        how.getStderr());
    }

    void died(PyProcessException failure) {
        death = failure;
        dependents.forEach(future -> future.completeExceptionally(failure));
        leases.clear();
        lent().all().clear();
    }

    /** Returns a clash with another context's modules, if there is one. Runs on a lane. */
    @Nullable
    Object start() {
        walker = Walker.start(this, settings.environment().cacheDirectory());
        return ask(PY + "start", namespace, folders(), settings.logLevels(), settings.variables());
    }

    private String owner() {
        return settings.group().isEmpty() ? "the application's own Python" : "the group '" + settings.group() + "'";
    }

    private List<String> folders() {
        return settings.modulePath().stream().map(Path::toString).toList();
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
     * Crosses into Python once. Runs on a lane.
     *
     * @param resultKey where Python keeps the result, or 0 to have it sent as plain data
     * @param python for a handle on an exception that may travel back up through a callback
     */
    @Nullable
    Object send(Request request, long resultKey, @Nullable BoundPython python) {
        Lane lane = Lane.current();
        if (lane == null || lane.python().keys() != keys() || death != null) {
            request.abandon();
            throw whyClosed();
        }
        crossings.increment();
        long errorKey = python != null && dispatcher.anyCallback() ? keys().next() : 0;
        Channel.Reply reply;
        try {
            reply = lane.send(request, resultKey, errorKey);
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

    /** Releases all that the context has in a Python that outlives it. Runs on a lane. */
    void stop() {
        Lease.closeAll(leases);
        lasting.forEach(keys()::release);
        ask(PY + "stop", namespace, folders());
        // A buffer stays until Python lets go of it, since an array there may be over its memory.
        lent().all()
                .removeIf(lent -> lent instanceof Loan loan
                        && loan.python().interpreter() == this
                        && !(lent.value() instanceof Buffer));
    }
}
