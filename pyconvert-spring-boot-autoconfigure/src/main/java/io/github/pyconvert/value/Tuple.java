package io.github.pyconvert.value;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collection;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** A Python {@code tuple}: an immutable list that allows {@code null}. */
public sealed class Tuple extends AbstractList<@Nullable Object> implements RandomAccess permits NamedTuple {

    private final @Nullable Object[] items;

    Tuple(Collection<? extends @Nullable Object> items) {
        this.items = items.toArray();
    }

    public static Tuple of(@Nullable Object... items) {
        return new Tuple(Arrays.asList(items));
    }

    public static Tuple copyOf(Collection<? extends @Nullable Object> items) {
        return new Tuple(items);
    }

    @Override
    public final @Nullable Object get(int index) {
        return items[index];
    }

    @Override
    public final int size() {
        return items.length;
    }
}
