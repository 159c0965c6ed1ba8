package io.github.pyconvert.constraints;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the checks that a target's annotations ask for. */
public interface Constraints {

    /**
     * The check for a converted value, or {@code null} if there is nothing to check.
     *
     * @throws IllegalStateException if the target has constraints that cannot be checked
     */
    @Nullable
    Check checkFor(PyTarget target);

    /** Throws {@link IllegalStateException} if a class was compiled with constraints that reflection cannot see. */
    void requireVisible(Class<?> declaring);

    @FunctionalInterface
    interface Check {

        /**
         * The violations, with paths relative to the value.
         *
         * @param withParts false if the value's parts were converted, and so checked, by targets of their own
         */
        List<PyConversionException.Problem> violations(@Nullable Object value, boolean withParts);
    }
}
