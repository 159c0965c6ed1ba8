package io.github.pyconvert.engine;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the checks that a target's annotations ask for. */
@FunctionalInterface
public interface Constraints {

    /**
     * The check for a converted value itself, not for its parts, which have targets of their own. {@code null} if
     * there is nothing to check.
     *
     * @throws IllegalStateException if the target has constraints that cannot be checked
     */
    @Nullable
    Check checkFor(PyTarget target);

    @FunctionalInterface
    interface Check {

        /** The violations, with paths relative to the value. */
        List<PyConversionException.Problem> violations(@Nullable Object value);
    }
}
