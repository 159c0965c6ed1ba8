package io.github.pyconvert.inbound;

import io.github.pyconvert.model.Recipe;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.transfer.Chunk;
import io.github.pyconvert.transfer.Window;
import org.jspecify.annotations.Nullable;

/** Makes each value from one scalar that was read ahead, as a date from its ordinal. */
final class ScalarPlan implements Plan {

    private final Recipe.OfScalar recipe;
    private final Visit place;

    private @Nullable Window window;
    private @Nullable Chunk chunk;

    ScalarPlan(Recipe.OfScalar recipe, Visit place) {
        this.recipe = recipe;
        this.place = place;
    }

    @Override
    public @Nullable Object follow() {
        if (window == null || !window.holds(chunk, place.index)) {
            window = place.column.ahead().read(place.index, recipe.reader());
            chunk = window.chunk();
        }
        Object part = window.chunk().column(0).cell(window.row(place.index));
        return part == null || part instanceof PythonType ? null : recipe.make().apply(part);
    }

    @Override
    public void reset() {
        window = null;
    }
}
