package io.github.pyconvert.view.containers;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.view.PyDict;
import io.github.pyconvert.view.PyIterable;
import io.github.pyconvert.view.PyList;
import io.github.pyconvert.view.PyObjectArray;
import io.github.pyconvert.view.PySet;
import java.util.Iterator;
import java.util.Map;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Makes views of containers. Each takes over the handle that it is given. */
public final class ContainerViews {

    private ContainerViews() {}

    public static PyIterable<?> iterable(Py value, PyTarget target) {
        return new IterableView<>(Handle.of(value), element(value, target, target.argument(Iterable.class, 0)));
    }

    public static PyList<?> list(Py value, PyTarget target) {
        return new ListView<>(Handle.of(value), element(value, target, target.argument(Iterable.class, 0)));
    }

    public static PySet<?> set(Py value, PyTarget target) {
        return new SetView<>(new KeyedContainer(
                Handle.of(value),
                element(value, target, target.argument(Iterable.class, 0)),
                "collections.abc:MutableSet"));
    }

    public static PyDict<?, ?> dict(Py value, PyTarget target) {
        return new DictView<>(
                new KeyedContainer(
                        Handle.of(value),
                        element(value, target, target.argument(Map.class, 0)),
                        "collections.abc:MutableMapping"),
                element(value, target, target.argument(Map.class, 1)));
    }

    public static Iterator<?> iterator(Py value, PyTarget element) {
        return new LazyIterator<>(Handle.of(value), element, true);
    }

    /** Closing the stream closes a generator, so that its {@code finally} blocks run. */
    public static Stream<?> stream(Py value, PyTarget element) {
        LazyIterator<?> items = new LazyIterator<>(Handle.of(value), element, true);
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(items, Spliterator.ORDERED), false)
                .onClose(items::close);
    }

    public static PyObjectArray objectArray(Py value) {
        return new ObjectArrayView(Handle.of(value));
    }

    /** An {@code Object} inside a view is not being copied, so it goes by the mode for values. */
    private static PyTarget element(Py value, PyTarget view, PyTarget element) {
        if (element.untyped() == null) {
            return element;
        }
        PyOptions options =
                view.untyped() != null ? view.options().untypedValue(PyOptions.Untyped.VIEW) : view.options();
        return Handle.of(value).python().engine().target(element, options);
    }

    private record IterableView<T extends @Nullable Object>(Handle py, PyTarget element) implements PyIterable<T> {

        @Override
        public Iterator<T> iterator() {
            return new LazyIterator<>(py, element, false);
        }
    }

    private static final class SetView<T extends @Nullable Object> extends KeysView<T> implements PySet<T> {

        SetView(KeyedContainer elements) {
            super(elements);
        }

        @Override
        public Py py() {
            return keys.container;
        }

        @Override
        public boolean add(T value) {
            keys.requireMutable();
            return Boolean.TRUE.equals(keys.python.ask(Items.ADD, keys.container, keys.forWriting(value)));
        }
    }
}
