package io.github.pyconvert.outbound;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Pointer;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.errors.PathStep;
import io.github.pyconvert.model.ReadOnce;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Callback;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.JepObjects;
import io.github.pyconvert.runtime.Request;
import io.github.pyconvert.table.NamedRule;
import io.github.pyconvert.transfer.Heap;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Writes one Java value into a request: it asks the rules for a form, and writes the form. */
public final class Outbound implements PyOutboundRule.Context {

    private static final String PY = "_pyconvert.outbound.filled:";
    static final String READ_ONCE = "it can be read only once, so it cannot be in a batch that may be run again";
    private static final Object DECLINED = new Object();

    /** To copy an array of this size into the request costs less than a crossing of its own. */
    private static final int SMALL_ARRAY_BYTES = 32 << 10;

    /** Further arrays go by themselves, since a request is limited in size. */
    private static final int MOST_INLINE_BYTES = 16 << 20;

    private final OutboundTable table;
    private final ConversionLimits limits;
    final BoundPython python;
    private final OutboundPath path;
    private final ContainerWriter containers;
    /** The request being written. A long list replaces it for a while. */
    Request out;

    SendAs.@Nullable Purpose purpose;

    boolean inCells;

    private PyOptions.Arguments mode;

    private int handovers;
    private long inlineBytes;

    /** A bit for each {@linkplain #scalarBit kind of scalar} that a built-in rule has left as it was. */
    private int unchanged;

    public Outbound(OutboundTable table, ConversionLimits limits, BoundPython python, Request out) {
        this.table = table;
        this.limits = limits;
        this.python = python;
        this.path = new OutboundPath(limits);
        this.containers = new ContainerWriter(this, path);
        this.out = out;
        this.mode = python.options().arguments();
    }

    public void writeRoot(@Nullable Object value) {
        try {
            write(value, null);
        } catch (OutOfMemoryError e) {
            throw refusal(Heap.FULL);
        }
    }

    @Override
    public PyOptions options() {
        return python.options();
    }

    @Override
    public Object decline() {
        return DECLINED;
    }

    @Override
    public PyConversionException refusal(String reason) {
        return path.failure(reason, null);
    }

    PyConversionException refusal(String reason, Exception cause) {
        return path.failure(
                reason + ": "
                        + (limits.showValues()
                                ? cause.getMessage()
                                : cause.getClass().getName()),
                cause);
    }

    /** @param declared the value's declared type, for a wrapper's sake, if it is known */
    void write(@Nullable Object value, @Nullable PyTarget declared) {
        if (value == null) {
            out.none();
        } else if ((unchanged & scalarBit(value)) != 0) {
            path.current = value;
            out.scalar(value);
        } else if (value instanceof Handle handle) {
            writeHandle(handle);
        } else if (!writeForm(value, null, declared)) {
            applyRules(value, declared);
        }
    }

    /** The built-in rules treat all values of these classes alike, in a given mode. Zero for any other class. */
    @SuppressWarnings("EnumOrdinal") // Asked for every value.
    private int scalarBit(Object value) {
        int kind = value instanceof String
                ? 1
                : value instanceof Long
                        ? 2
                        : value instanceof Double
                                ? 4
                                : value instanceof Integer ? 8 : value instanceof Boolean ? 16 : 0;
        return kind << (Byte.SIZE * mode.ordinal());
    }

    boolean hasOnlyBuiltInRules(Class<?> type) {
        return table.candidates(type, mode).stream().allMatch(NamedRule::builtIn);
    }

    private void applyRules(Object original, @Nullable PyTarget declared) {
        Object value = original;
        boolean builtIn = true;
        for (NamedRule<PyOutboundRule> rule : table.candidates(value.getClass(), mode)) {
            Object result = apply(rule, value);
            builtIn &= rule.builtIn();
            if (result == value && out.scalar(value)) {
                unchanged |= builtIn ? scalarBit(value) : 0;
                return;
            } else if (result != null && result.getClass() == value.getClass() && !(result instanceof Optional)) {
                value = result;
            } else if (result != DECLINED) {
                replace(value, result, declared);
                return;
            }
        }
        throw refusal("no rule applies");
    }

    private @Nullable Object apply(NamedRule<PyOutboundRule> rule, Object value) {
        path.current = value;
        try {
            return rule.rule().convert(value, this);
        } catch (PyConversionException | CancellationException e) {
            throw e;
        } catch (Exception e) {
            throw path.failure(
                    "the rule '" + rule.name() + "' failed with "
                            + (limits.showValues() ? e : e.getClass().getName()),
                    e);
        }
    }

    private void replace(Object value, @Nullable Object result, @Nullable PyTarget declared) {
        if (++handovers > limits.maxHandovers()) {
            throw refusal(limits.tooDeep());
        }
        if (result == null || !writeForm(result, value, declared)) {
            write(result, null);
        }
        handovers--;
    }

    /**
     * Returns false for a value that is no form, or is one that a rule has to work out first.
     *
     * @param source the value that the form stands for, by which a cycle is recognised
     */
    private boolean writeForm(Object form, @Nullable Object source, @Nullable PyTarget declared) {
        if (form instanceof SendAs.Fields fields) {
            path.enter(source != null ? source : form);
            containers.writeFields(fields);
            path.leave();
        } else if (form instanceof SendAs.Items items) {
            path.enter(items.items());
            containers.writeItems(items, declared != null ? declared.argument(Iterable.class, 0) : null);
            path.leave();
        } else if (form instanceof SendAs.Entries entries) {
            path.enter(entries.map());
            containers.writeEntries(entries.map(), declared != null ? declared.argument(Map.class, 1) : null);
            path.leave();
        } else if (form instanceof SendAs.Call call) {
            path.enter(source != null ? source : form);
            out.startCall(call.callable());
            call.arguments().forEach(argument -> write(argument, null));
            out.endCall();
            path.leave();
        } else if (form instanceof SendAs.Plain plain) {
            out.plain(plain.value());
        } else if (form instanceof SendAs.Named named) {
            path.enterName(form);
            path.step(PathStep.TRAIL, "." + named.name(), 0);
            write(named.value(), declared);
            path.leave();
        } else if (form instanceof SendAs.InMode inMode) {
            PyOptions.Arguments outer = mode;
            // Data is a copy already.
            mode = outer == PyOptions.Arguments.DATA && inMode.mode() == PyOptions.Arguments.COPY
                    ? outer
                    : inMode.mode();
            write(inMode.value(), declared);
            mode = outer;
        } else if (form instanceof SendAs.For meant) {
            SendAs.Purpose outer = purpose;
            purpose = meant.purpose();
            write(meant.value(), declared);
            purpose = outer;
        } else if (form instanceof SendAs.Cells cells) {
            boolean outer = inCells;
            inCells = true;
            write(cells.values(), declared);
            inCells = outer;
        } else if (form instanceof SendAs.Typed typed) {
            write(
                    typed.value(),
                    typed.type() instanceof PyTarget given
                            ? given
                            : python.engine().target(typed.type(), python.options()));
        } else if (form instanceof Callback.Wrapped wrapped) {
            writeWrapper(wrapped, declared);
        } else if (form instanceof SendAs.Filled filled) {
            writeFilled(filled);
        } else if (form instanceof SendAs.Foreign foreign) {
            out.temporary(JepObjects.adopt(foreign.jepHandle(), python));
        } else {
            return false;
        }
        return true;
    }

    private void writeHandle(Handle handle) {
        if (purpose == SendAs.Purpose.SNAPSHOT && handle.isReplicated()) {
            throw refusal("@PyReplicated cannot replay another replicated object. Load both in one function");
        } else if (purpose == SendAs.Purpose.BATCH && handle.type().isA("collections.abc:Iterator")) {
            throw refusal(READ_ONCE);
        }
        out.handle(handle);
    }

    private void writeWrapper(Callback.Wrapped wrapped, @Nullable PyTarget declared) {
        if (purpose == SendAs.Purpose.SNAPSHOT) {
            throw refusal(
                    "@PyReplicated cannot replay a live Java object, such as a stream or a callback, for each copy."
                            + " Pass data, such as a path");
        } else if (purpose == SendAs.Purpose.BATCH
                && ReadOnce.is(wrapped.value().getClass())) {
            throw refusal(READ_ONCE);
        }
        // Asking for one value as data says nothing about what a wrapper inside it returns later.
        PyOptions.Arguments inForce =
                mode == PyOptions.Arguments.DATA && options().arguments() != mode ? PyOptions.Arguments.COPY : mode;
        BoundPython owner =
                python.with(options -> options.arguments() == inForce ? options : options.arguments(inForce));
        Class<?> type = wrapped.value().getClass();
        out.startCall(wrapped.factory());
        out.startCall(Callback.TOKEN);
        out.lend(
                wrapped.value(),
                owner,
                wrapped.operations(),
                declared != null
                                && declared.type() != Object.class
                                && declared.type().isAssignableFrom(type)
                        ? declared
                        : python.engine().target(type, python.options()));
        out.endCall();
        wrapped.arguments().forEach(out::plain);
        out.endCall();
    }

    private void writeFilled(SendAs.Filled filled) {
        if (filled.bytes() <= SMALL_ARRAY_BYTES && (inlineBytes += filled.bytes()) <= MOST_INLINE_BYTES) {
            out.startCall(PY + "of_content");
            out.plain(filled.shape());
            out.plain(filled.dtype());
            out.plain(content(filled));
            out.endCall();
            return;
        } else if (!python.interpreter().isEmbedded()) {
            out.temporary(python.holdPlain(PY + "of_content", filled.shape(), filled.dtype(), content(filled)));
            return;
        }
        Handle array = python.holdPlain("numpy:empty", filled.shape(), filled.dtype());
        out.temporary(array);
        // Closing the context must not free it under the write.
        requireNonNull(array.lease()).outliveContext();
        if (filled.bytes() > 0) {
            long address = (Long) requireNonNull(python.askPlain(PY + "address", array));
            filled.fill()
                    .accept(new Pointer(address)
                            .getByteBuffer(0, filled.bytes())
                            .order(ByteOrder.nativeOrder()));
        }
    }

    private static byte[] content(SendAs.Filled filled) {
        ByteBuffer content = ByteBuffer.allocate(filled.bytes()).order(ByteOrder.nativeOrder());
        filled.fill().accept(content);
        return content.array();
    }
}
