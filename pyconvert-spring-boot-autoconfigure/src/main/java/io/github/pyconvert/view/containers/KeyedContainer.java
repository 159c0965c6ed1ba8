package io.github.pyconvert.view.containers;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.HandleOperations;
import io.github.pyconvert.value.Tuple;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Iterator;
import java.util.ListIterator;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** A set's elements or a mapping's keys, looked up so that the answers agree with Java's {@code equals}. */
final class KeyedContainer {

    /** Types whose values go back to Python as what they came from, so that Python's own hashing finds them. */
    private static final Set<Class<?>> HASHED_ALIKE = Set.of(
            Object.class,
            String.class,
            Boolean.class,
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            Double.class,
            BigInteger.class,
            LocalDate.class,
            UUID.class,
            Tuple.class,
            Py.class);

    final Handle container;
    final BoundPython python;
    private final PyTarget key;
    private final String mutableAbc;

    KeyedContainer(Handle container, PyTarget key, String mutableAbc) {
        this.container = container;
        this.python = container.python();
        // A number that is read as text could never be looked up again.
        PyOptions options = key.options().text(false).lossy(false);
        this.key = python.engine().target(key, key.untyped() != null ? options.untypedValue(key.untyped()) : options);
        this.mutableAbc = mutableAbc;
    }

    void requireMutable() {
        if (!container.type().isA(mutableAbc)) {
            throw Items.unmodifiable(container);
        }
    }

    /** The key as Python takes it: the container's own, if it has an equal one. */
    Object forWriting(@Nullable Object wanted) {
        Py own = HASHED_ALIKE.contains(key.boxedType()) ? null : scan(wanted);
        return boxed(own != null ? own : wanted);
    }

    /** Runs an operation on a key. Gives {@code absent} without running it if the container cannot have that key. */
    <T extends @Nullable Object> T withKey(@Nullable Object wanted, T absent, Function<Object, T> operation) {
        if (wanted != null && !key.boxedType().isInstance(wanted)) {
            return absent;
        }
        return python.run("view", () -> {
            if (!HASHED_ALIKE.contains(key.boxedType())) {
                Py own = scan(wanted);
                return own != null ? operation.apply(boxed(own)) : absent;
            }
            Handle sent;
            try {
                sent = python.call(HandleOperations.SAME, boxed(wanted));
            } catch (PyConversionException unhashable) {
                return absent;
            }
            try (sent) {
                return operation.apply(sent);
            }
        });
    }

    boolean contains(@Nullable Object wanted) {
        return withKey(wanted, false, sent -> Boolean.TRUE.equals(python.ask(Items.HAS, container, sent)));
    }

    boolean remove(@Nullable Object wanted) {
        requireMutable();
        return withKey(wanted, false, sent -> Boolean.TRUE.equals(python.ask(Items.DISCARD, container, sent)));
    }

    void clear() {
        requireMutable();
        python.ask(Items.CLEAR, container);
    }

    <K extends @Nullable Object> Keys<K> keys() {
        return keys(python.call("builtins:list", container));
    }

    <K extends @Nullable Object> Keys<K> keys(Handle snapshot) {
        return new Keys<>(snapshot);
    }

    private @Nullable Py scan(@Nullable Object wanted) {
        try (Handle snapshot = python.call("builtins:list", container)) {
            int index = new ListView<>(snapshot, key).indexOf(wanted);
            return index >= 0 ? snapshot.item(Items.plain(index)) : null;
        }
    }

    private static Object boxed(@Nullable Object key) {
        return ToPython.set(Collections.singletonList(key));
    }

    /** Goes over a snapshot of the keys, and removes from the container itself. */
    final class Keys<K extends @Nullable Object> implements Iterator<K> {

        private final Handle snapshot;
        private final ListIterator<K> items;
        private int last = -1;

        private Keys(Handle snapshot) {
            this.snapshot = snapshot;
            this.items = new ListView<K>(snapshot, key).listIterator();
        }

        @Override
        public boolean hasNext() {
            return items.hasNext();
        }

        @Override
        public K next() {
            K item = items.next();
            last = items.previousIndex();
            return item;
        }

        @Override
        public void remove() {
            requireMutable();
            Assert.state(last >= 0, "There is no item to remove");
            try (Handle own = snapshot.item(Items.plain(last))) {
                python.ask(Items.DISCARD, container, boxed(own));
            }
            last = -1;
        }
    }
}
