package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyClass;
import io.github.pyconvert.PyProcessException;
import io.github.pyconvert.PyReplicated;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.Interpreter;
import io.github.pyconvert.runtime.Lease;
import io.github.pyconvert.runtime.Replication;
import io.github.pyconvert.runtime.wire.Timers;
import java.lang.ref.Cleaner;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** The copies of a {@link PyReplicated} object. Each process keeps its copy's methods under the same keys. */
final class Replicas {

    private static final Cleaner CLEANER = Cleaner.create(work -> Timers.daemon("pyconvert-cleaner", work));

    final PyTarget target;

    private final Function<BoundPython, Handle> maker;
    private final Map<Method, Long> keys = new HashMap<>();
    private final Map<Interpreter, Copy> copies = new ConcurrentHashMap<>();

    /** Why a method cannot be called, in an interface whose {@link PyClass} leaves that until it is. */
    private final Map<Method, String> unbound = new ConcurrentHashMap<>();

    /** Embedded, those that a restart has replaced. They stay open while a stream may be using them. */
    private final Queue<Handle> replaced = new ConcurrentLinkedQueue<>();

    /** Held to make a copy, so that two processes do not download the same file at once. */
    private final Lock turn = new ReentrantLock();

    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile @Nullable Map<Method, Binding> bindings;
    private volatile @Nullable Replication replication;
    private volatile @Nullable BoundPython python;

    /** @param maker calls the function. It runs on a lane */
    Replicas(PyTarget target, Function<BoundPython, Handle> maker) {
        this.target = target;
        this.maker = maker;
    }

    /** Returns once each process has its copy. If it throws, none has. */
    void start(String operation, BoundPython module, @Nullable Duration limit) {
        ObjectProxy.toBind(target.type())
                .forEach(method -> keys.put(method, module.interpreter().keys().next()));
        try {
            replication = module.replicate(operation, limit, this::make);
        } catch (Throwable failure) {
            try {
                close(module.timeout());
            } catch (RuntimeException e) {
                failure.addSuppressed(e);
            }
            throw failure;
        }
        python = module.within(replication);
    }

    /** The copies last until it is closed or unreachable. */
    Object proxy(UnaryOperator<String> placeholders) {
        Map<Method, MethodModel> models = new HashMap<>();
        requireNonNull(bindings)
                .forEach((method, binding) -> models.put(
                        method, new MethodModel(target.type(), () -> target, binding, python(), placeholders)));
        Copies subject = new Copies(models);
        CLEANER.register(subject, this::release);
        return ObjectProxy.maker(target.type()).apply(new ObjectProxy(target, subject));
    }

    /** Where calls go. */
    private BoundPython python() {
        return requireNonNull(python);
    }

    private long key(Method method) {
        return requireNonNull(keys.get(method));
    }

    /** Calls each copy's {@code close}, and releases them all. */
    void close(Duration timeout) {
        if (!closed.compareAndSet(false, true)) {
            return;
        }
        closeReplaced(timeout);
        RuntimeException first = null;
        for (Interpreter where : copies.keySet()) {
            try {
                closeCopy(where, timeout);
            } catch (RuntimeException e) {
                first = first != null ? first : e;
            }
        }
        release();
        if (first != null) {
            throw first;
        }
    }

    /** Lets go of the copies, without waiting for Python. */
    void release() {
        closed.set(true);
        replaced.forEach(Handle::close);
        Replication kept = replication;
        if (kept != null) {
            kept.end().run();
        }
        copies.keySet().stream().map(copies::remove).filter(Objects::nonNull).forEach(Copy::release);
    }

    /** Runs on a lane. A copy that is there already is replaced, and stays if that fails. */
    private void make(BoundPython there) {
        try {
            turn.lockInterruptibly();
        } catch (InterruptedException e) {
            throw new CancellationException("The Python call was cancelled");
        }
        try {
            if (!closed.get()) {
                install(maker.apply(there), there);
            }
        } finally {
            turn.unlock();
        }
        if (closed.get()) {
            closeCopy(there.interpreter(), there.timeout());
        }
    }

    /** Whoever takes a copy out of the map closes it, since a restart may be replacing it just now. */
    private void closeCopy(Interpreter where, Duration timeout) {
        Copy copy = copies.remove(where);
        if (copy == null) {
            return;
        }
        try {
            ObjectProxy.callClose(copy.object.withTimeout(timeout), target.type());
        } catch (PyProcessException wentWithItsProcess) {
            // Nothing is left to close.
        } finally {
            copy.release();
        }
    }

    private void install(Handle object, BoundPython there) {
        Map<Method, Binding> bound;
        try {
            bound = bind(object);
        } catch (RuntimeException e) {
            object.close();
            throw e;
        }
        requireNonNull(object.lease()).asReplicated();
        Copy last = copies.get(there.interpreter());
        List<Lease> functions = last != null
                ? last.functions
                : keys.values().stream()
                        .map(key -> there.lease(key).asReplicated())
                        .toList();
        Copy taken = copies.put(there.interpreter(), new Copy(object, functions));
        copies.keySet().removeIf(Interpreter::isClosed);
        bound.forEach((method, binding) -> binding.install(object, key(method), false));
        if (taken != null) {
            replaced.add(taken.object);
            if (!requireNonNull(there.affinity()).hasOpenIterators()) {
                closeReplaced(there.timeout());
            }
        }
    }

    private void closeReplaced(Duration timeout) {
        for (Handle next = replaced.poll(); next != null; next = replaced.poll()) {
            try (Handle old = next) {
                ObjectProxy.callClose(old.withTimeout(timeout), target.type());
            } catch (RuntimeException e) {
                LogFactory.getLog(Replicas.class).warn("The " + target + " that a restart replaced failed to close", e);
            }
        }
    }

    /** Arguments are sent as the first copy's hints asked, so a later copy has to ask the same. */
    private Map<Method, Binding> bind(Handle object) {
        String label = object.type().simpleName();
        List<String> problems = new ArrayList<>();
        Map<Method, Binding> bound = Methods.bind(
                target.type(),
                List.copyOf(keys.keySet()),
                object,
                label,
                object.python().runtime().hasSeveralProcesses(),
                (method, problem) -> {
                    if (target.type().isAnnotationPresent(PyClass.class)
                            && (bindings == null || unbound.containsKey(method))) {
                        unbound.put(method, problem);
                    } else {
                        problems.add(problem);
                    }
                });
        bound.keySet().removeAll(unbound.keySet());
        Map<Method, Binding> first = Objects.requireNonNullElse(bindings, bound);
        bound.forEach((method, binding) -> {
            if (!binding.sendsAs(requireNonNull(first.get(method)))) {
                problems.add(method.getName() + ": its hints differ from those of the first copy");
            }
        });
        if (!problems.isEmpty()) {
            throw MessageText.toJava("", label, target, String.join("; ", problems));
        }
        bindings = first;
        return bound;
    }

    /** What the proxy holds. The processes hold the rest, so only this can tell when the proxy has become unreachable. */
    private final class Copies implements ObjectProxy.Subject {

        private final Map<Method, MethodModel> models;

        Copies(Map<Method, MethodModel> models) {
            this.models = models;
        }

        /** On a lane, the copy in that lane's process. Anywhere else, the home's. */
        @Override
        public Handle handle() {
            Copy copy = copies.get(python().here().interpreter());
            // Only while the home is being replaced is there none.
            copy = copy != null ? copy : copies.values().stream().findAny().orElse(null);
            requireOpen();
            return requireNonNull(copy).object;
        }

        @Override
        public boolean isSingle() {
            return false;
        }

        @Override
        public boolean isOpen() {
            return !closed.get() && copies.keySet().stream().anyMatch(each -> !each.isClosed());
        }

        @Override
        public void requireOpen() {
            Assert.state(!closed.get(), () -> "This " + target + " has been closed");
        }

        @Override
        public ModuleMethod method(Method method) {
            Assert.state(!unbound.containsKey(method), () -> target + "." + unbound.get(method));
            return new ModuleMethod(
                    requireNonNull(models.get(method)), new Installed(key(method), null, this::requireOpen), python());
        }

        @Override
        public void close() {
            Replicas.this.close(python().timeout());
        }
    }

    private record Copy(Handle object, List<Lease> functions) {

        void release() {
            functions.forEach(Lease::close);
            object.close();
        }
    }
}
