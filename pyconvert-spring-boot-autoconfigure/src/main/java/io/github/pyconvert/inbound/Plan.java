package io.github.pyconvert.inbound;

import io.github.pyconvert.model.Recipe;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Follows a {@link Recipe} for the values of one class in a column, without choosing a rule for each. */
sealed interface Plan permits ListPlan, ObjectPlan, ScalarPlan {

    /** {@code null} if the recipe does not suit the place. */
    static @Nullable Plan of(Recipe recipe, PythonType type, Visit place) {
        if (recipe instanceof Recipe.OfParts parts) {
            return new ObjectPlan(parts, place);
        } else if (recipe instanceof Recipe.OfScalar scalar) {
            return new ScalarPlan(scalar, place);
        }
        return recipe instanceof Recipe.OfItems items
                        && (type.key() == PythonTypes.LIST || type.key() == PythonTypes.TUPLE)
                        && place.target.type().isAssignableFrom(ArrayList.class)
                ? new ListPlan(place, (ResolvedTarget) items.element())
                : null;
    }

    /** Converts the value that its place stands at, or gives {@code null} before converting any part of it. */
    @Nullable
    Object follow() throws Exception;

    /**
     * Adds what it makes of the values from its place on, which are all of its class, for as long as it has read them
     * already. It moves the place past them.
     */
    default void followRun(List<@Nullable Object> list, int to) throws Exception {}

    /** Forgets what it has read, since its place has moved to another column. */
    void reset();
}
