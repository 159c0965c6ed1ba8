package io.github.pyconvert;

import org.jspecify.annotations.Nullable;

/** The work of a rule. */
@FunctionalInterface
public interface PyConversion {

    /**
     * Returns the Java value, which may be {@code null}, or {@link PyContext#decline(String)}. A value that is not an
     * instance of the target counts as a decline. An exception fails the whole conversion.
     */
    @Nullable
    Object convert(Py value, PyContext context) throws Exception;

    /**
     * An optional fast path for a {@linkplain PyContext#scalar scalar}, asked when this rule is the first candidate.
     * Returns just what {@link #convert} would, or {@code null} to have that called. It must not throw.
     */
    default @Nullable Object shortcut(Object scalar) {
        return null;
    }
}
