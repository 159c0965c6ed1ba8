package io.github.pyconvert.value;

import java.util.Collection;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** A Python named tuple. As in Python, it equals any list of the same items, whatever their names. */
public final class NamedTuple extends Tuple {

    private final List<String> names;

    public NamedTuple(List<String> names, Collection<? extends @Nullable Object> items) {
        super(items);
        Assert.isTrue(names.size() == size(), "A named tuple needs one name for each item");
        this.names = List.copyOf(names);
    }

    public List<String> names() {
        return names;
    }

    /** The item of that name, or else a {@link NoSuchElementException}. */
    public @Nullable Object get(String name) {
        int index = names.indexOf(name);
        if (index < 0) {
            throw new NoSuchElementException("No item '" + name + "' among " + names);
        }
        return get(index);
    }

    @Override
    public String toString() {
        return IntStream.range(0, size())
                .mapToObj(i -> names.get(i) + "=" + get(i))
                .collect(Collectors.joining(", ", "(", ")"));
    }
}
