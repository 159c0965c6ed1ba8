package io.github.pyconvert.rules.containers;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.Recipe;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Copies an iterable into a collection.
 *
 * @param factory {@code null} when the engine's own list will do
 * @param distinct whether the source's elements are all different, so that losing one would change the value
 */
public record IterableToCollection(
        PyTarget element, @Nullable Supplier<Collection<@Nullable Object>> factory, boolean distinct)
        implements Recipe.Source {

    /** {@code null} if the target is not a collection that can be made. */
    public static @Nullable PyConversion of(PyType type, PyTarget target) {
        PyTarget element = target.argument(Iterable.class, 0);
        if (target.type().isAssignableFrom(ArrayList.class)) {
            return new IterableToCollection(element, null, false);
        }
        Supplier<Collection<@Nullable Object>> factory = Containers.collection(target);
        return factory != null ? new IterableToCollection(element, factory, type.isA("collections.abc:Set")) : null;
    }

    @Override
    public @Nullable Recipe recipe() {
        return factory == null ? new Recipe.OfItems(element) : null;
    }

    @Override
    public Object convert(Py value, PyContext context) {
        List<@Nullable Object> items = context.toList(value, element);
        if (factory == null) {
            return items;
        }
        Collection<@Nullable Object> collection = factory.get();
        for (int i = 0; i < items.size(); i++) {
            boolean added;
            try {
                added = collection.add(items.get(i));
            } catch (NullPointerException | ClassCastException | IllegalArgumentException | IllegalStateException e) {
                throw context.refusalAt(i, collection.getClass().getSimpleName() + " does not take this element");
            }
            if (distinct && !added) {
                throw context.refusalAt(i, "two elements become the same " + element);
            }
        }
        if (collection.size() < items.size() && !(collection instanceof Set)) {
            throw context.refusal(
                    collection.getClass().getSimpleName() + " keeps only " + collection.size() + " of its elements",
                    null);
        }
        return collection;
    }
}
