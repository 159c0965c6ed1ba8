package io.github.pyconvert.view.containers;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.view.PyList;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

final class ListView<T extends @Nullable Object> extends AbstractList<T> implements PyList<T> {

    private final Handle sequence;
    private final BoundPython python;
    private final PyTarget element;

    /** Counts writes through this view, after which an iterator's chunk is stale. */
    private final AtomicInteger writes = new AtomicInteger();

    ListView(Handle sequence, PyTarget element) {
        this.sequence = sequence;
        this.python = sequence.python();
        this.element = element;
    }

    @Override
    public Py py() {
        return sequence;
    }

    @Override
    public int size() {
        return Items.size(sequence);
    }

    @Override
    public T get(int index) {
        List<T> found = index >= 0 ? part(index, 1) : List.of();
        if (found.isEmpty()) {
            throw new IndexOutOfBoundsException(index);
        }
        return found.get(0);
    }

    @Override
    public T set(int index, T value) {
        if (!sequence.type().isA("__setitem__")) {
            throw Items.unmodifiable(sequence);
        }
        return python.run("view", () -> {
            T old = get(index);
            python.ask("operator:setitem", sequence, Items.plain(index), value);
            writes.incrementAndGet();
            return old;
        });
    }

    @Override
    public boolean add(T value) {
        return insert(-1, Collections.singletonList(value));
    }

    @Override
    public void add(int index, T value) {
        addAll(index, Collections.singletonList(value));
    }

    @Override
    public boolean addAll(Collection<? extends T> values) {
        return insert(-1, values);
    }

    @Override
    public boolean addAll(int index, Collection<? extends T> values) {
        return insert(Objects.checkIndex(index, Integer.MAX_VALUE), values);
    }

    @Override
    public T remove(int index) {
        requireResizable();
        return python.run("view", () -> {
            T old = get(index);
            removeRange(index, index + 1);
            return old;
        });
    }

    @Override
    protected void removeRange(int from, int to) {
        requireResizable();
        python.ask(Items.DELETE, sequence, Items.plain(from), Items.plain(to));
        writes.incrementAndGet();
    }

    @Override
    public Iterator<T> iterator() {
        return new Cursor(0);
    }

    @Override
    public ListIterator<T> listIterator(int index) {
        if (index < 0 || (index > 0 && index > size())) {
            throw new IndexOutOfBoundsException(index);
        }
        return new Cursor(index);
    }

    private boolean insert(int index, Collection<? extends T> values) {
        requireResizable();
        List<T> items = new ArrayList<>(values);
        if (!Boolean.TRUE.equals(python.ask(Items.INSERT, sequence, Items.plain(index), ToPython.list(items)))) {
            throw new IndexOutOfBoundsException(index);
        }
        writes.incrementAndGet();
        return !items.isEmpty();
    }

    private void requireResizable() {
        if (!sequence.type().isA("collections.abc:MutableSequence")) {
            throw Items.unmodifiable(sequence);
        }
    }

    private List<T> part(int start, int count) {
        return Items.fetch(python, element, start, Items.PART, sequence, Items.plain(start), Items.plain(count));
    }

    private final class Cursor implements ListIterator<T> {

        private int next;
        private int last = -1;
        private List<T> chunk = List.of();
        private int chunkStart;
        private int writesSeen;

        /** Falls to 1 once a chunk is refused, so that the refusal comes only when its item is reached. */
        private int chunkSize = Items.CHUNK;

        Cursor(int next) {
            this.next = next;
        }

        @Override
        public boolean hasNext() {
            try {
                return load(next, next);
            } catch (PyConversionException e) {
                return true;
            }
        }

        @Override
        public T next() {
            T item = itemAt(next, next);
            last = next++;
            return item;
        }

        @Override
        public boolean hasPrevious() {
            return next > 0;
        }

        @Override
        public T previous() {
            T item = itemAt(next - 1, Math.max(0, next - chunkSize));
            last = --next;
            return item;
        }

        @Override
        public int nextIndex() {
            return next;
        }

        @Override
        public int previousIndex() {
            return next - 1;
        }

        @Override
        public void remove() {
            Assert.state(last >= 0, "There is no item to remove");
            boolean current = holds(last);
            removeRange(last, last + 1);
            if (current) {
                chunk.remove(last - chunkStart);
                writesSeen++;
            }
            next = last;
            last = -1;
        }

        @Override
        public void set(T value) {
            Assert.state(last >= 0, "There is no item to replace");
            boolean current = holds(last);
            ListView.this.set(last, value);
            if (current) {
                chunk.set(last - chunkStart, value);
                writesSeen++;
            }
        }

        @Override
        public void add(T value) {
            ListView.this.add(next, value);
            next++;
            last = -1;
        }

        private T itemAt(int index, int start) {
            if (index < 0 || !load(index, start)) {
                throw new NoSuchElementException();
            }
            return chunk.get(index - chunkStart);
        }

        private boolean holds(int index) {
            return writesSeen == writes.get() && index >= chunkStart && index < chunkStart + chunk.size();
        }

        private boolean load(int index, int start) {
            if (holds(index)) {
                return true;
            }
            int seen = writes.get();
            try {
                chunk = part(start, chunkSize);
            } catch (PyConversionException e) {
                if (chunkSize == 1) {
                    throw e;
                }
                chunkSize = 1;
                return load(index, index);
            }
            chunkStart = start;
            writesSeen = seen;
            return index < start + chunk.size();
        }
    }
}
