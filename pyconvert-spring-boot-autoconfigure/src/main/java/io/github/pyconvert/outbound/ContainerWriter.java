package io.github.pyconvert.outbound;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.errors.PathStep;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.Request;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.stream.BaseStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes dicts, lists, tuples and sets, and hands what is in them back to the rules. */
final class ContainerWriter {

    private static final String PY = "_pyconvert.outbound.containers:";

    /** A longer list goes over in runs, so that no buffer holds the whole of it. */
    private static final int LONGEST_WHOLE = 8192;

    /** Python's cycle collector starts after each run, and goes through all of the last ten after every tenth. */
    private static final int RUN_BYTES = 2_000_000;

    /** The keys of a larger map are unlikely to recur. */
    private static final int MOST_SHARED_KEYS = 64;

    private final Outbound outbound;
    private final OutboundPath path;

    /** Above zero inside a key or a set's element, where lists become tuples so that they can be hashed. */
    private int hashed;

    ContainerWriter(Outbound outbound, OutboundPath path) {
        this.outbound = outbound;
        this.path = path;
    }

    void writeFields(SendAs.Fields fields) {
        refuseIfHashed();
        outbound.out.startDict();
        for (int i = 0; i < fields.names().size(); i++) {
            String name = fields.names().get(i);
            outbound.out.name(name);
            writeChild(fields.values().get(i), null, PathStep.NAME, name, 0);
        }
        outbound.out.endDict();
    }

    void writeEntries(Map<?, ?> map, @Nullable PyTarget declared) {
        refuseIfHashed();
        boolean checked = map instanceof IdentityHashMap || !staysDistinct(map.keySet());
        boolean shared = !checked && map.size() <= MOST_SHARED_KEYS;
        if (checked) {
            outbound.out.startCall(PY + "checked_dict");
            outbound.out.text(path.toContainer());
        } else {
            outbound.out.startDict();
        }
        int position = 0;
        for (Map.Entry<?, ?> entry : map.entrySet()) {
            if (shared && entry.getKey() instanceof String name) {
                outbound.out.name(name);
            } else {
                hashed++;
                path.step(PathStep.KEY, null, position);
                outbound.write(entry.getKey(), null);
                hashed--;
            }
            writeChild(entry.getValue(), declared, PathStep.VALUE, entry.getKey(), position++);
        }
        if (checked) {
            outbound.out.endCall();
        } else {
            outbound.out.endDict();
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
                        && outbound.hasOnlyBuiltInRules(kind));
    }

    void writeItems(SendAs.Items form, @Nullable PyTarget declared) {
        Iterator<?> items = iterator(form.items());
        if (form.container() == SendAs.Container.SET) {
            outbound.out.startCall(PY + "checked_set");
            outbound.out.text(path.toContainer());
            outbound.out.bool(form.items() instanceof Set);
            outbound.out.bool(hashed++ > 0);
            writeAll(items, declared);
            hashed--;
            outbound.out.endCall();
        } else if (form.container() == SendAs.Container.TUPLE || hashed > 0) {
            outbound.out.startTuple();
            writeAll(items, declared);
            outbound.out.endTuple();
        } else if (form.items() instanceof Collection<?> collection && collection.size() > LONGEST_WHOLE) {
            writeInRuns(items, declared);
        } else {
            outbound.out.startList();
            writeAll(items, declared);
            outbound.out.endList();
        }
    }

    private void writeInRuns(Iterator<?> items, @Nullable PyTarget declared) {
        Request whole = outbound.out;
        Handle list = outbound.python.holdPlain("builtins:list");
        whole.temporary(list);
        try {
            for (int position = 0; items.hasNext(); ) {
                outbound.out = new Request(outbound.python.interpreter(), "builtins:list.extend");
                outbound.out.handle(list);
                outbound.out.startList();
                while (outbound.out.size() < RUN_BYTES && items.hasNext()) {
                    writeChild(items.next(), declared, PathStep.INDEX, null, position++);
                }
                outbound.out.endList();
                Request run = outbound.out;
                outbound.out = whole;
                outbound.python.send(run);
            }
        } finally {
            if (outbound.out != whole) {
                outbound.out.abandon();
                outbound.out = whole;
            }
        }
    }

    private void writeAll(Iterator<?> items, @Nullable PyTarget declared) {
        for (int position = 0; items.hasNext(); position++) {
            writeChild(items.next(), declared, PathStep.INDEX, null, position);
        }
    }

    private void writeChild(
            @Nullable Object value, @Nullable PyTarget declared, PathStep step, @Nullable Object label, int position) {
        path.count(outbound.out.size());
        path.step(step, label, position);
        outbound.write(value, declared);
    }

    private Iterator<?> iterator(Object items) {
        // The JVM remembers one interface for each class, and the rest of the way asks for this one.
        if (items instanceof Collection<?> collection) {
            return collection.iterator();
        } else if (items instanceof Iterable<?> iterable) {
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
        throw outbound.refusal("it is not an iterable, iterator, stream or array");
    }

    private void refuseIfHashed() {
        if (hashed > 0) {
            throw outbound.refusal("a dict cannot be a key or an element of a set");
        }
    }
}
