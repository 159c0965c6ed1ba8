package io.github.pyconvert;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** What a {@link PyReader} found in one value. Valid until the rule returns. Not for applications to implement. */
public interface PyParts {

    /** False if the reader looked for this part and the value has none. */
    boolean has(int part);

    Py get(int part);

    /** The part as {@link PyContext#scalar} gives it. */
    @Nullable
    Object scalar(int part);

    /** Converts the part by all the rules, adding a {@code String} name or an {@code Integer} index to the path. */
    @Nullable
    Object convert(int part, PyTarget target, Object step);

    /** A part that is known to be an {@code int} of at most 64 bits. */
    default long getLong(int part) {
        return (Long) requireNonNull(scalar(part));
    }

    /** A part that is known to be a {@code str}. */
    default String getString(int part) {
        return (String) requireNonNull(scalar(part));
    }
}
