package io.github.pyconvert.rules.casts;

import io.github.pyconvert.PyTarget;
import org.jspecify.annotations.Nullable;

/** The application's own ways to read text. */
@FunctionalInterface
public interface TextParsers {

    /** {@code null} if the application has none for the target. */
    @Nullable
    Reading find(PyTarget target);

    @FunctionalInterface
    interface Reading {
        @Nullable
        Object parse(String text) throws Exception;
    }
}
