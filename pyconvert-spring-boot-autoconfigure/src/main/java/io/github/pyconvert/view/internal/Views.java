package io.github.pyconvert.view.internal;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Pointer;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.Failures;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.view.PyArray;
import io.github.pyconvert.view.PyBuffer;
import io.github.pyconvert.view.PyDict;
import io.github.pyconvert.view.PyIO;
import io.github.pyconvert.view.PyIterable;
import io.github.pyconvert.view.PyList;
import io.github.pyconvert.view.PyObjectArray;
import io.github.pyconvert.view.PySet;
import io.github.pyconvert.view.PyTable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** Makes views. Each takes over the handle that it is given. */
public final class Views {

    private Views() {}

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

    public static Object function(Py value, PyTarget target) {
        return PythonFunction.implement(Handle.of(value), target);
    }

    public static PyIO io(Py value) {
        return new FileView(Handle.of(value));
    }

    public static PyObjectArray objectArray(Py value) {
        return new ObjectArrayView(Handle.of(value));
    }

    public static PyTable table(Py value) {
        return value.type().isA("pandas:DataFrame")
                ? new TableView.DataFrameView(Handle.of(value))
                : new TableView(Handle.of(value));
    }

    /** A Java exception that is passing through Python is itself again. */
    public static Throwable exception(Py value) {
        Handle handle = Handle.of(value);
        return Failures.build(
                (List<?>) requireNonNull(handle.python().ask("_pyconvert.views:describe", handle)), handle);
    }

    public static PyArray array(Py value, Py keeper, DType dtype, Layout layout) {
        return new ArrayView(value, new Export(keeper, layout), dtype);
    }

    public static PyBuffer buffer(Py value, Py keeper, String format, Layout layout) {
        return new BufferView(value, new Export(keeper, layout), format);
    }

    /** A buffer that keeps the memory in place for as long as it, or any buffer made from it, is reachable. */
    public static ByteBuffer sharedBuffer(Py keeper, Layout layout, ByteOrder order) {
        try (Export export = new Export(keeper, layout)) {
            return export.share().order(order);
        }
    }

    /** A pointer that keeps its Python object, and so the memory which that owns, alive. */
    public static Pointer pointer(Py value, long address) {
        return new KeptPointer(value, address);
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
}
