package io.github.pyconvert.view.containers;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.view.PyDict;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

final class DictView<K extends @Nullable Object, V extends @Nullable Object> extends AbstractMap<K, V>
        implements PyDict<K, V> {

    private final KeyedContainer keys;
    private final PyTarget valueTarget;

    DictView(KeyedContainer keys, PyTarget valueTarget) {
        this.keys = keys;
        this.valueTarget = valueTarget;
    }

    @Override
    public Py py() {
        return keys.container;
    }

    @Override
    public int size() {
        return Items.size(keys.container);
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return keys.contains(key);
    }

    @Override
    public @Nullable V get(@Nullable Object key) {
        List<V> found = keys.withKey(
                key, List.of(), sent -> Items.fetch(keys.python, valueTarget, 0, Items.LOOK_UP, keys.container, sent));
        return found.isEmpty() ? null : found.get(0);
    }

    @Override
    public @Nullable V put(K key, V value) {
        keys.requireMutable();
        return keys.python.<@Nullable V>run("view", () -> {
            V old = get(key);
            keys.python.ask(Items.PUT, keys.container, keys.forWriting(key), value);
            return old;
        });
    }

    @Override
    public @Nullable V remove(@Nullable Object key) {
        keys.requireMutable();
        return keys.python.<@Nullable V>run("view", () -> {
            V old = get(key);
            keys.remove(key);
            return old;
        });
    }

    @Override
    public void clear() {
        keys.clear();
    }

    @Override
    public Set<K> keySet() {
        return new KeysView<>(keys);
    }

    @Override
    public Set<Entry<K, V>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public int size() {
                return DictView.this.size();
            }

            @Override
            public void clear() {
                keys.clear();
            }

            @Override
            public Iterator<Entry<K, V>> iterator() {
                return keys.python.run("view", () -> {
                    try (Handle both = keys.python.call(Items.KEYS_AND_VALUES, keys.container)) {
                        return new Entries(
                                keys.keys(both.item(Items.plain(0))),
                                new ListView<V>(both.item(Items.plain(1)), valueTarget).iterator());
                    }
                });
            }
        };
    }

    private final class Entries implements Iterator<Entry<K, V>> {

        private final Iterator<K> keyItems;
        private final Iterator<V> valueItems;

        /** A key whose value could not be fetched waits here, so that the two never go out of step. */
        private final List<K> fetchedKey = new ArrayList<>(1);

        Entries(Iterator<K> keyItems, Iterator<V> valueItems) {
            this.keyItems = keyItems;
            this.valueItems = valueItems;
        }

        @Override
        public boolean hasNext() {
            return !fetchedKey.isEmpty() || keyItems.hasNext();
        }

        @Override
        public Entry<K, V> next() {
            if (fetchedKey.isEmpty()) {
                fetchedKey.add(keyItems.next());
            }
            V fetchedValue = valueItems.next();
            return new SimpleEntry<>(fetchedKey.remove(0), fetchedValue) {
                private static final long serialVersionUID = 1L;

                @Override
                public V setValue(V value) {
                    put(getKey(), value);
                    return super.setValue(value);
                }
            };
        }

        @Override
        public void remove() {
            keyItems.remove();
        }
    }
}
