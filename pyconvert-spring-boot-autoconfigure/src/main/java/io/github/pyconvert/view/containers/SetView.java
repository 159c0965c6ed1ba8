package io.github.pyconvert.view.containers;

import io.github.pyconvert.Py;
import io.github.pyconvert.view.PySet;
import org.jspecify.annotations.Nullable;

final class SetView<T extends @Nullable Object> extends KeysView<T> implements PySet<T> {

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
