package io.github.pyconvert.client;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.runtime.pool.Task;
import io.github.pyconvert.runtime.pool.Wait;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The items of a streamed call's result. Every method but {@link #python()} and {@link #kind()} runs on one of that one's lanes. */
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

    /** Whether a step runs the application's code on the lane. */
    Task.Kind kind();

    /** Gives the result of reading, or a {@link Wait} for it if the next item is still to come. */
    @Nullable
    Object whenReady(Supplier<@Nullable Object> read);

    /** Whether each item needs a {@link #whenReady} of its own. */
    default boolean waits() {
        return false;
    }

    /** Gives one item, or returns false at the end. */
    boolean read(Consumer<@Nullable Object> items);

    /** Runs a generator's {@code finally} blocks. */
    void close();

    /** If it is {@code inMemory}, taking an item runs none of the application's code. */
    record Iterated(BoundPython python, Stream<?> stream, Iterator<?> rest, boolean inMemory) implements ItemSource {

        @Override
        public Task.Kind kind() {
            return inMemory ? Task.Kind.RESULT : Task.Kind.RESUMED;
        }

        @Override
        public @Nullable Object whenReady(Supplier<@Nullable Object> read) {
            return read.get();
        }

        @Override
        public boolean read(Consumer<@Nullable Object> items) {
            if (!rest.hasNext()) {
                return false;
            }
            items.accept(rest.next());
            return true;
        }

        @Override
        public void close() {
            stream.close();
        }
    }

    /** It holds no lane while it waits for an item. */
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
        public Task.Kind kind() {
            return Task.Kind.RESULT;
        }

        @Override
        public Wait whenReady(Supplier<@Nullable Object> read) {
            return Awaiting.until(feed, read, early -> {});
        }

        @Override
        public boolean waits() {
            return true;
        }

        @Override
        public boolean read(Consumer<@Nullable Object> items) {
            try (Handle next = Awaiting.result(feed)) {
                List<@Nullable Object> converted = python().engine().eachToJava(next, item, index++);
                converted.forEach(items);
                return !converted.isEmpty();
            }
        }

        @Override
        public void close() {
            Awaiting.end(feed, true);
        }
    }
}
