package io.github.pyconvert.client;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonTypes;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The items of a streamed call's result. Every method but {@link #python()} runs on one of that one's workers. */
sealed interface ItemSource {

    /** Takes over the handle. */
    static ItemSource of(Handle value, PyTarget item) {
        try (value) {
            if (value.type().isA("collections.abc:AsyncIterable")) {
                return new Awaited(Awaiting.feed(value), item);
            }
            BoundPython python = value.python();
            Stream<?> stream = (Stream<?>) python.engine().toJava(value, item.of(Stream.class, item));
            Stream<?> items = stream != null ? stream : Stream.empty();
            long type = value.type().key();
            return new Iterated(python, items, items.iterator(), type == PythonTypes.LIST || type == PythonTypes.TUPLE);
        }
    }

    BoundPython python();

    /** Returns true if the next item is to be waited for, in which case the listener is told when it is there. */
    boolean prepare(Runnable listener);

    /** Gives at least one item and at most so many, or returns false at the end. */
    boolean read(long most, Consumer<@Nullable Object> items);

    /** Runs a generator's {@code finally} blocks. */
    void close();

    /** If it is {@code inMemory}, taking an item runs none of the application's code, so one hop may take many. */
    record Iterated(BoundPython python, Stream<?> stream, Iterator<?> rest, boolean inMemory) implements ItemSource {

        private static final int MOST_PER_HOP = 256;

        @Override
        public boolean prepare(Runnable listener) {
            return false;
        }

        @Override
        public boolean read(long most, Consumer<@Nullable Object> items) {
            for (long left = inMemory ? Math.min(most, MOST_PER_HOP) : 1; left > 0; left--) {
                if (!rest.hasNext()) {
                    return false;
                }
                items.accept(rest.next());
            }
            return true;
        }

        @Override
        public void close() {
            stream.close();
        }
    }

    /** It holds no worker while it waits for an item. */
    final class Awaited implements ItemSource {

        private final Handle feed;
        private final PyTarget item;
        private int index;

        private Awaited(Handle feed, PyTarget item) {
            this.feed = feed;
            this.item = item;
        }

        @Override
        public BoundPython python() {
            return feed.python();
        }

        @Override
        public boolean prepare(Runnable listener) {
            Awaiting.whenReady(feed, listener);
            return true;
        }

        @Override
        public boolean read(long most, Consumer<@Nullable Object> items) {
            try (Handle next = Awaiting.result(feed)) {
                List<@Nullable Object> converted = python().engine().eachToJava(next, item, index++);
                converted.forEach(items);
                return !converted.isEmpty();
            }
        }

        @Override
        public void close() {
            feed.close();
        }
    }
}
