package io.github.pyconvert.view.containers;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.OwnClasses;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.transfer.ReadResult;
import io.github.pyconvert.transfer.ReadResult.Expected;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Converts an iterable's items as they are asked for. Only a built-in container is read ahead. */
final class LazyIterator<T extends @Nullable Object> implements Iterator<T> {

    private static final int FIRST_CHUNK = 256;
    private static final int LARGEST_CHUNK = 4096;

    /** Chunks grow only while they convert within this time, since each has one time limit. */
    private static final long QUICK_NANOS = 5_000_000;

    private final Handle source;
    private final Handle iterator;
    private final PyTarget element;
    private final boolean ownsSource;
    private Iterator<T> ready = Collections.emptyIterator();
    /** How many items to read at once. 0 until the first are read. */
    private int chunk;

    /** The class of the last item, which the next is likely to have too. */
    private @Nullable Expected expected;

    private int fetched;
    private boolean ended;

    LazyIterator(Handle source, PyTarget element, boolean ownsSource) {
        this.source = source;
        this.iterator = source.python().call("builtins:iter", source);
        this.element = element;
        this.ownsSource = ownsSource;
    }

    @Override
    public boolean hasNext() {
        if (!ready.hasNext() && !ended) {
            ready = source.python().run("view", this::fetch);
            if (!ready.hasNext()) {
                release();
            }
        }
        return ready.hasNext();
    }

    @Override
    public T next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return ready.next();
    }

    void close() {
        if (!ended && !source.python().interpreter().isClosed()) {
            try {
                source.python().runToClose("call", () -> source.python().ask(Items.CLOSE_ITERATOR, source));
            } finally {
                release();
            }
        }
    }

    private void release() {
        ended = true;
        iterator.close();
        if (ownsSource) {
            source.close();
        }
    }

    private Iterator<T> fetch() {
        if (chunk == 0) {
            PythonType type = source.type();
            boolean inMemory =
                    type.key() <= PythonTypes.FROZENSET || type.isA("builtins:range") || type.isA(OwnClasses.PAGED);
            chunk = inMemory ? FIRST_CHUNK : 1;
        }
        return chunk == 1 ? fetchOne() : fetchMany();
    }

    @SuppressWarnings("unchecked")
    private Iterator<T> fetchOne() {
        BoundPython python = source.python();
        try (Handle item = expected != null
                ? ReadResult.of(python, expected, new Object[] {iterator})
                : python.call(Items.NEXT_ITEM, iterator)) {
            if (item.type().key() == PythonTypes.ABSENT) {
                return Collections.emptyIterator();
            }
            try {
                T converted = (T) python.engine().itemToJava(item, element, fetched++);
                expected = Expected.after(expected, item, element, Items.NEXT_ITEM, List::of);
                return Collections.singleton(converted).iterator();
            } catch (PyConversionException e) {
                return oneByOne(1, at -> {
                    throw e;
                });
            }
        }
    }

    @SuppressWarnings("unchecked")
    private Iterator<T> fetchMany() {
        BoundPython python = source.python();
        long start = System.nanoTime();
        Handle items = python.call(Items.NEXT_ITEMS, iterator, Items.plain(chunk));
        int first = fetched;
        try {
            List<T> converted = (List<T>) python.engine().eachToJava(items, element, first);
            items.close();
            fetched += converted.size();
            long kind = source.type().key();
            if ((kind == PythonTypes.LIST || kind == PythonTypes.TUPLE) && System.nanoTime() - start < QUICK_NANOS) {
                chunk = Math.min(2 * chunk, LARGEST_CHUNK);
            }
            return converted.iterator();
        } catch (PyConversionException e) {
            int count = Items.size(items);
            fetched += count;
            return oneByOne(count, at -> {
                if (count == 1) {
                    throw e;
                }
                return Items.<T>fetch(python, element, first + at, Items.PART, items, Items.plain(at), Items.plain(1))
                        .get(0);
            });
        }
    }

    /** A refusal belongs to the call of {@code next()} that reaches the item. */
    private Iterator<T> oneByOne(int count, IntFunction<T> item) {
        return new Iterator<>() {
            private int index;

            @Override
            public boolean hasNext() {
                return index < count;
            }

            @Override
            public T next() {
                return item.apply(index++);
            }
        };
    }
}
