package io.github.pyconvert.view.containers;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.view.PyObjectArray;
import io.github.pyconvert.view.memory.Layout;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

record ObjectArrayView(Handle py) implements PyObjectArray {

    @Override
    public long[] shape() {
        List<?> sizes = (List<?>) requireNonNull(py.python().ask(Items.SHAPE, py));
        return sizes.stream().mapToLong(size -> (Long) size).toArray();
    }

    @Override
    public Py get(long... index) {
        return py.python().run("view", () -> py.item(key(index)));
    }

    @Override
    public void set(@Nullable Object value, long... index) {
        if (!py.type().isA("__setitem__")) {
            throw Items.unmodifiable(py);
        }
        py.python().run("view", () -> py.python().ask("operator:setitem", py, key(index), value));
    }

    private Object key(long[] index) {
        Layout.checkIndex(index, shape());
        return Items.plain(
                index.length == 1 ? index[0] : Arrays.stream(index).boxed().toArray());
    }
}
