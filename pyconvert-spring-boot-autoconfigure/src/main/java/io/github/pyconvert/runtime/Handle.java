package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.runtime.pool.Affinity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;

/** The implementation of {@link Py}. */
@SuppressWarnings("unchecked") // A conversion gives an instance of its target.
public class Handle implements Py {

    private static final String PY = "_pyconvert.runtime.handles:";
    public static final String AT = PY + "at";
    public static final String IDENTITIES = PY + "identities";

    private static final Object[] ONE_NONE = {null};

    private final BoundPython python;
    private final PythonType type;
    private final @Nullable Object scalar;
    private final @Nullable Lease lease;

    /** @param lease {@code null} only for a subclass that has another {@link #address()} */
    public Handle(BoundPython python, PythonType type, @Nullable Object scalar, @Nullable Lease lease) {
        this.python = python;
        this.type = type;
        this.scalar = scalar;
        this.lease = lease;
    }

    /** The implementation behind a {@link Py}. */
    public static Handle of(Py py) {
        if (py instanceof Handle handle) {
            return handle;
        }
        throw new IllegalArgumentException(py.getClass().getName() + " is not a handle that pyconvert made");
    }

    public final BoundPython python() {
        return python;
    }

    /** The value, if it is a scalar that came along with the handle. */
    public final @Nullable Object knownScalar() {
        return scalar;
    }

    public final @Nullable Lease lease() {
        return lease;
    }

    /** Whether it is one process's copy of an object that every process has. */
    public final boolean isReplicated() {
        return lease != null && lease.isReplicated();
    }

    /** Where the object is. An {@link IllegalStateException} if the handle is closed. */
    public Address address() {
        if (lease == null || lease.isClosed()) {
            throw python.interpreter().isClosed() ? python.interpreter().whyClosed() : closedError();
        }
        return new Address(lease.key(), -1, 0);
    }

    /** The same reference under other options, time limit or engine. */
    public Handle in(BoundPython other) {
        return new Handle(other, other.interpreter().types().get(type.key()), scalar, lease);
    }

    @Override
    public final PythonType type() {
        return type;
    }

    @Override
    public final boolean isNone() {
        return type.key() == PythonTypes.NONE;
    }

    @Override
    public final Handle attr(String name) {
        BoundPython below = below(() -> "." + name);
        return python.run("attr", () -> besides(below.holdPlain("builtins:getattr", this, requireNonNull(name))));
    }

    @Override
    public final boolean hasAttr(String name) {
        return (Boolean) askPlain("builtins:hasattr", this, requireNonNull(name));
    }

    @Override
    public final void setAttr(String name, @Nullable Object value) {
        python.ask("builtins:setattr", this, new SendAs.Plain(requireNonNull(name)), value);
    }

    @Override
    public final Handle item(@Nullable Object key) {
        return below(() -> key instanceof Integer || key instanceof Long
                        ? "[" + key + "]"
                        : key instanceof String ? "." + key : "[?]")
                .call("operator:getitem", this, key);
    }

    @Override
    public final void setItem(@Nullable Object key, @Nullable Object value) {
        python.ask("operator:setitem", this, key, value);
    }

    @Override
    public final Handle call(@Nullable Object... arguments) {
        return callWith(Map.of(), arguments);
    }

    @Override
    public final Handle callWith(Map<String, ? extends @Nullable Object> keywords, @Nullable Object... arguments) {
        // call(null) arrives as a null array.
        @Nullable Object[] values = Objects.requireNonNullElse(arguments, ONE_NONE);
        @Nullable Object[] all = new Object[values.length + 2];
        all[0] = this;
        all[1] = keywords.isEmpty()
                ? null
                : new SendAs.Fields(List.copyOf(keywords.keySet()), new ArrayList<>(keywords.values()));
        for (int i = 0; i < values.length; i++) {
            all[i + 2] = new SendAs.Named("args[" + i + "]", values[i]);
        }
        return below(() -> "()").near(values).call(HandleOperations.CALL, all);
    }

    @Override
    public final long length() {
        return (Long) askPlain("builtins:len", this);
    }

    @Override
    public final String repr() {
        return (String) askPlain(HandleOperations.TO_REPR, this);
    }

    @Override
    public final Iterator<Py> iterator() {
        return new HandleIterator(python.run(
                "iterate",
                () -> python.holdPlain(HandleOperations.CHUNKS, python.engine().standIn(this, true))));
    }

    @Override
    @SuppressWarnings("NullAway") // The result is what the block gave.
    public final <R extends @Nullable Object> R enter(Function<Py, R> body) {
        Block block = new Block(target(Py.class), entered -> body.apply((Py) requireNonNull(entered)), null);
        return (R) block.awaitingExit(() -> python.run("with", () -> block.runIn(this)));
    }

    @Override
    @NullUnmarked
    public final <T> T to(Class<T> target) {
        return (T) python.engine().toJava(this, target(target));
    }

    @Override
    @NullUnmarked
    public final <T> T to(ParameterizedTypeReference<T> target) {
        return (T) python.engine().toJava(this, target(target));
    }

    @Override
    @NullUnmarked
    public final <T> T to(Class<T> target, T fallback) {
        return (T) python.engine().toJava(this, target(target), fallback);
    }

    @Override
    @NullUnmarked
    public final <T> T to(ParameterizedTypeReference<T> target, T fallback) {
        return (T) python.engine().toJava(this, target(target), fallback);
    }

    /** Converts a function's result, and closes this handle. A {@code void} target takes anything. */
    public final @Nullable Object intoResult(PyTarget target) {
        try (this) {
            return target.boxedType() == Void.class ? null : python.engine().toJava(this, target);
        }
    }

    @Override
    public final Handle with(UnaryOperator<PyOptions> change) {
        return in(python.with(change));
    }

    @Override
    public final Handle withTimeout(Duration timeout) {
        return in(python.withTimeout(timeout));
    }

    @Override
    public void close() {
        if (lease != null) {
            lease.close();
        }
    }

    @Override
    public final String toString() {
        if (python.interpreter().isClosed() || (lease != null && lease.isClosed())) {
            return "<closed Py>";
        }
        return (String) askPlain(HandleOperations.TO_STR, this);
    }

    /** A part or a helper of this object, such as a generator's {@code send}, which has to be used where this has. */
    public final Handle besides(Handle part) {
        Affinity own = python.affinity();
        return own == null || part.python.affinity() != null
                ? part
                : part.python.handleAt(own, part.type, part.scalar, requireNonNull(part.lease));
    }

    private PyTarget target(Object target) {
        return python.engine().target(requireNonNull(target), python.options());
    }

    private BoundPython below(Supplier<String> step) {
        return python.withEngine(python.engine().below(step));
    }

    private Object askPlain(String function, Object... arguments) {
        return requireNonNull(python.run("call", () -> python.askPlain(function, arguments)));
    }

    static IllegalStateException closedError() {
        return new IllegalStateException("This Python handle has been closed");
    }

    /** Where Python keeps the object: an entry of its table, or with a {@code column} a cell of that entry. */
    public record Address(long key, int column, int index) {}
}
