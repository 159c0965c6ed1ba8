package io.github.pyconvert.view.containers;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.HandleOperations;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** Converts an iterable's items as they are asked for. Only a built-in container is read ahead. */
final class LazyIterator<T extends @Nullable Object> implements Iterator<T> {

    private final Handle source;
    private final Handle chunks;
    private final PyTarget element;
    private final boolean ownsSource;
    private Iterator<T> ready = Collections.emptyIterator();
    private int fetched;
    private boolean ended;

    LazyIterator(Handle source, PyTarget element, boolean ownsSource) {
        this.source = source;
        this.chunks = source.python().call(HandleOperations.CHUNKS, source);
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
        chunks.close();
        if (ownsSource) {
            source.close();
        }
    }

    @SuppressWarnings("unchecked")
    private Iterator<T> fetch() {
        BoundPython python = source.python();
        Handle items = python.call(Items.NEXT_ITEMS, chunks);
        int first = fetched;
        try {
            List<T> converted = (List<T>) python.engine().eachToJava(items, element, first);
            items.close();
            fetched += converted.size();
            return converted.iterator();
        } catch (PyConversionException e) {
            // The refusal belongs to the call of next() that reaches the item.
            int count = Items.size(items);
            fetched += count;
            return new Iterator<>() {
                private int index;

                @Override
                public boolean hasNext() {
                    return index < count;
                }

                @Override
                public T next() {
                    int at = index++;
                    if (count == 1) {
                        throw e;
                    }
                    return Items.<T>fetch(
                                    python, element, first + at, Items.PART, items, Items.plain(at), Items.plain(1))
                            .get(0);
                }
            };
        }
    }
}
