package io.github.pyconvert.view.containers;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.view.PyIterable;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

record IterableView<T extends @Nullable Object>(Handle py, PyTarget element) implements PyIterable<T> {

    @Override
    public Iterator<T> iterator() {
        return new LazyIterator<>(py, element, false);
    }
}
