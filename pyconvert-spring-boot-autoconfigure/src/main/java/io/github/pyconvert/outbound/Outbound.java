package io.github.pyconvert.outbound;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Pointer;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.errors.PathStep;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Callback;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.JepObjects;
import io.github.pyconvert.runtime.Request;
import io.github.pyconvert.table.NamedRule;
import io.github.pyconvert.transfer.Heap;
import java.lang.reflect.Array;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.BaseStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.TypeDescriptor;

/** Writes one Java value into a request: it asks the rules for a form, and writes the form. */
public final class Outbound implements PyOutboundRule.Context {

    private static final Object DECLINED = new Object();

    /** A longer list goes over in runs of this many items, so that no buffer holds the whole of it. */
    private static final int RUN = 4096;

    /** The keys of a larger map are unlikely to recur. */
    private static final int MOST_SHARED_KEYS = 64;

    private final OutboundTable table;
    private final ConversionLimits limits;
    private final BoundPython python;
    private final OutboundPath path;
    private Request out;
    private PyOptions.Arguments mode;

    /** Above zero inside a key or a set's element, where lists become tuples so that they can be hashed. */
    private int hashed;

    private long written;
    private int handovers;
    private @Nullable Object current;

    public Outbound(OutboundTable table, ConversionLimits limits, BoundPython python, Request out) {
        this.table = table;
        this.limits = limits;
        this.python = python;
        this.path = new OutboundPath(limits.showValues());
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
    public Object decline() {
        return DECLINED;
    }

    @Override
    public PyConversionException refusal(String reason) {
        return failure(reason, null);
    }

    /** @param declared the value's declared type, for a wrapper's sake, if it is known */
    private void write(@Nullable Object value, @Nullable PyTarget declared) {
        if (value == null) {
            out.none();
        } else if (value instanceof Handle handle) {
            out.handle(handle);
        } else if (!(value instanceof ToPython form && writeForm(form, null, declared))) {
            applyRules(value, declared);
        }
    }

    private void applyRules(Object original, @Nullable PyTarget declared) {
        Object value = original;
        for (NamedRule<PyOutboundRule> rule : table.candidates(value.getClass(), mode)) {
            Object result = apply(rule, value);
            if (result == value && out.scalar(value)) {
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
        current = value;
        try {
            return rule.rule().convert(value, this);
        } catch (PyConversionException | CancellationException e) {
            throw e;
        } catch (Exception e) {
            throw failure(
                    "the rule '" + rule.name() + "' failed with "
                            + (limits.showValues() ? e : e.getClass().getName()),
                    e);
        }
    }

    private void replace(Object value, @Nullable Object result, @Nullable PyTarget declared) {
        if (++handovers > limits.maxHandovers()) {
            throw refusal(limits.tooDeep());
        }
        if (!(result instanceof ToPython form && writeForm(form, value, declared))) {
            write(result, null);
        }
        handovers--;
    }

    /**
     * Returns false for a form that a rule has to work out first.
     *
     * @param source the value that the form stands for, by which a cycle is recognised
     */
    private boolean writeForm(ToPython form, @Nullable Object source, @Nullable PyTarget declared) {
        if (form instanceof SendAs.Fields fields) {
            enter(source != null ? source : form);
            writeFields(fields);
            path.leave();
        } else if (form instanceof SendAs.Items items) {
            enter(items.items());
            writeItems(items, declared != null ? declared.argument(Iterable.class, 0) : null);
            path.leave();
        } else if (form instanceof SendAs.Entries entries) {
            enter(entries.map());
            writeEntries(entries.map(), declared != null ? declared.argument(Map.class, 1) : null);
            path.leave();
        } else if (form instanceof SendAs.Call call) {
            enter(source != null ? source : form);
            out.startCall(call.callable());
            call.arguments().forEach(argument -> write(argument, null));
            out.endCall();
            path.leave();
        } else if (form instanceof SendAs.Plain plain) {
            out.plain(plain.value());
        } else if (form instanceof SendAs.Named named) {
            path.enter(form, true);
            path.step(PathStep.TRAIL, "." + named.name(), 0);
            write(named.value(), declared);
            path.leave();
        } else if (form instanceof SendAs.InMode inMode) {
            PyOptions.Arguments outer = mode;
            mode = inMode.mode();
            write(inMode.value(), declared);
            mode = outer;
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

    private void enter(Object container) {
        current = container;
        if (path.contains(container)) {
            throw refusal(ConversionLimits.CYCLE);
        }
        if (path.depth() > limits.maxDepth()) {
            throw refusal(limits.tooDeep());
        }
        path.enter(container, false);
    }

    private void writeChild(
            @Nullable Object value, @Nullable PyTarget declared, PathStep step, @Nullable Object label, int position) {
        if (++written > limits.maxElements()) {
            throw refusal(limits.tooMany());
        }
        // The buffer doubles, in one piece, and the old one may lie in the middle of the free space.
        if ((written & 0xFFFF) == 0 && !Heap.hasRoomFor(4L * out.size())) {
            throw refusal(Heap.FULL);
        }
        path.step(step, label, position);
        write(value, declared);
    }

    private void writeFields(SendAs.Fields fields) {
        refuseIfHashed();
        out.startDict();
        for (int i = 0; i < fields.names().size(); i++) {
            String name = fields.names().get(i);
            out.name(name);
            writeChild(fields.values().get(i), null, PathStep.NAME, name, 0);
        }
        out.endDict();
    }

    private void writeEntries(Map<?, ?> map, @Nullable PyTarget declared) {
        refuseIfHashed();
        boolean checked = !staysDistinct(map.keySet());
        boolean shared = !checked && map.size() <= MOST_SHARED_KEYS;
        if (checked) {
            out.startCall("_pyconvert.build:checked_dict");
            out.text(path.toContainer());
        } else {
            out.startDict();
        }
        int position = 0;
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            if (shared && entry.getKey() instanceof String name) {
                out.name(name);
            } else {
                hashed++;
                path.step(PathStep.KEY, null, position);
                write(entry.getKey(), null);
                hashed--;
            }
            writeChild(entry.getValue(), declared, PathStep.VALUE, entry.getKey(), position++);
        }
        if (checked) {
            out.endCall();
        } else {
            out.endDict();
        }
    }

    /** Whether keys that differ in Java are sure to differ in Python, where {@code 1}, {@code 1.0} and {@code True} do not. */
    private boolean staysDistinct(Collection<?> keys) {
        Class<?> kind = null;
        for (Object key : keys) {
            if (key == null || (kind != null && key.getClass() != kind)) {
                return false;
            }
            kind = key.getClass();
        }
        return kind == null
                || ((kind == String.class || kind == Long.class || kind == Integer.class)
                        && table.candidates(kind, mode).stream().allMatch(NamedRule::builtIn));
    }

    private void writeItems(SendAs.Items form, @Nullable PyTarget declared) {
        Iterator<?> items = iterator(form.items());
        if (form.container() == SendAs.Container.SET) {
            out.startCall("_pyconvert.build:checked_set");
            out.text(path.toContainer());
            out.bool(form.items() instanceof Set);
            out.bool(hashed++ > 0);
            writeRun(items, declared, 0, Integer.MAX_VALUE);
            hashed--;
            out.endCall();
        } else if (form.container() == SendAs.Container.TUPLE || hashed > 0) {
            out.startTuple();
            writeRun(items, declared, 0, Integer.MAX_VALUE);
            out.endTuple();
        } else if (form.items() instanceof Collection<?> collection && collection.size() > 2 * RUN) {
            writeInRuns(items, declared);
        } else {
            out.startList();
            writeRun(items, declared, 0, Integer.MAX_VALUE);
            out.endList();
        }
    }

    private void writeInRuns(Iterator<?> items, @Nullable PyTarget declared) {
        Request whole = out;
        Handle list = python.holdPlain("builtins:list");
        whole.temporary(list);
        try {
            for (int first = 0; items.hasNext(); first += RUN) {
                out = new Request(python.interpreter(), "builtins:list.extend");
                out.handle(list);
                out.startList();
                writeRun(items, declared, first, RUN);
                out.endList();
                Request run = out;
                out = whole;
                python.send(run);
            }
        } finally {
            if (out != whole) {
                out.abandon();
                out = whole;
            }
        }
    }

    private void writeRun(Iterator<?> items, @Nullable PyTarget declared, int first, int most) {
        for (int i = 0; i < most && items.hasNext(); i++) {
            writeChild(items.next(), declared, PathStep.INDEX, null, first + i);
        }
    }

    private Iterator<?> iterator(Object items) {
        if (items instanceof Iterable<?> iterable) {
            return iterable.iterator();
        } else if (items instanceof Iterator<?> iterator) {
            return iterator;
        } else if (items instanceof BaseStream<?, ?> stream) {
            return stream.iterator();
        } else if (items instanceof Object[] array) {
            return Arrays.asList(array).iterator();
        } else if (items instanceof double[] doubles) {
            return Arrays.stream(doubles).iterator();
        } else if (items.getClass().isArray()) {
            return IntStream.range(0, Array.getLength(items))
                    .mapToObj(i -> Array.get(items, i))
                    .iterator();
        }
        throw refusal("it is not an iterable, iterator, stream or array");
    }

    private void writeWrapper(Callback.Wrapped wrapped, @Nullable PyTarget declared) {
        PyOptions.Arguments inForce = mode;
        BoundPython owner =
                python.with(options -> options.arguments() == inForce ? options : options.arguments(inForce));
        Class<?> type = wrapped.value().getClass();
        out.startCall(wrapped.factory());
        out.startCall("_pyconvert.java.bridge:Token");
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
        Handle array = python.holdPlain("numpy:empty", filled.shape(), filled.dtype());
        out.temporary(array);
        // Closing the context must not free it under the write.
        requireNonNull(array.lease()).outliveContext();
        if (filled.bytes() > 0) {
            long address = (Long) requireNonNull(python.askPlain("_pyconvert.build_arrays:address", array));
            filled.fill()
                    .accept(new Pointer(address)
                            .getByteBuffer(0, filled.bytes())
                            .order(ByteOrder.nativeOrder()));
        }
    }

    private void refuseIfHashed() {
        if (hashed > 0) {
            throw refusal("a dict cannot be a key or an element of a set");
        }
    }

    private PyConversionException failure(String reason, @Nullable Throwable cause) {
        String place = path.toValue();
        String shown = MessageText.reason(reason);
        return new PyConversionException(
                MessageText.at(place, "cannot convert " + describe(current) + " to Python: " + shown),
                TypeDescriptor.valueOf(Py.class),
                List.of(new PyConversionException.Problem(place, shown)),
                cause == null,
                cause);
    }

    /** Only simple values are quoted: the text of a container may be huge, or have no end. */
    private String describe(@Nullable Object value) {
        if (value == null || value instanceof ToPython) {
            return "the value";
        }
        boolean simple = value instanceof Temporal || value instanceof Duration || value instanceof CharSequence;
        return value.getClass().getSimpleName()
                + (simple && limits.showValues() ? " " + MessageText.value(value.toString()) : "");
    }
}
