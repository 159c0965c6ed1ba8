package io.github.pyconvert.client;

import io.github.pyconvert.runtime.BoundPython;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Supplier;
import java.util.stream.BaseStream;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** A lazy result whose generator runs after the method has returned, with its exceptions mapped all the same. */
record GuardedItems(Iterator<?> items, BoundPython python, Raises.Guard guard) implements Iterator<@Nullable Object> {

    /** Any other result is left as it is. */
    static @Nullable Object of(@Nullable Object result, Class<?> type, BoundPython python, Raises.Guard guard) {
        if (guard.isIdle()) {
            return result;
        } else if (type == Iterator.class && result instanceof Iterator<?> items) {
            return new GuardedItems(items, python, guard);
        } else if (result instanceof BaseStream<?, ?> source && type.getPackage() == Stream.class.getPackage()) {
            Supplier<Spliterator<@Nullable Object>> items = () -> Spliterators.spliteratorUnknownSize(
                    new GuardedItems(source.iterator(), python, guard), Spliterator.ORDERED);
            Stream<?> stream =
                    StreamSupport.stream(items, Spliterator.ORDERED, false).onClose(source::close);
            if (source instanceof IntStream) {
                return stream.mapToInt(Integer.class::cast);
            } else if (source instanceof LongStream) {
                return stream.mapToLong(Long.class::cast);
            }
            return source instanceof DoubleStream ? stream.mapToDouble(Double.class::cast) : stream;
        }
        return result;
    }

    @Override
    public boolean hasNext() {
        return guard.run(python, "view", python.where(), items::hasNext);
    }

    @Override
    public @Nullable Object next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return items.next();
    }
}
