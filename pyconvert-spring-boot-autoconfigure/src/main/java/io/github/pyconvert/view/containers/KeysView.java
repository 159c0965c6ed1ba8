package io.github.pyconvert.view.containers;

import java.util.AbstractSet;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** A set's elements or a mapping's keys. */
class KeysView<T extends @Nullable Object> extends AbstractSet<T> {

    final KeyedContainer keys;

    KeysView(KeyedContainer keys) {
        this.keys = keys;
    }

    @Override
    public final int size() {
        return Items.size(keys.container);
    }

    @Override
    public final boolean contains(@Nullable Object value) {
        return keys.contains(value);
    }

    @Override
    public final boolean remove(@Nullable Object value) {
        return keys.remove(value);
    }

    @Override
    public final void clear() {
        keys.clear();
    }

    @Override
    public final Iterator<T> iterator() {
        return keys.keys();
    }
}
