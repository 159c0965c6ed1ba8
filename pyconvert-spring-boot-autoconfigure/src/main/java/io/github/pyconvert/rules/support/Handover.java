package io.github.pyconvert.rules.support;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import org.jspecify.annotations.Nullable;

/** Converts something simpler in a value's place, and declines if that is refused. */
public record Handover(PyReader reader) implements PyConversion {

    @Override
    public @Nullable Object convert(Py value, PyContext context) {
        PyParts parts = context.read(value, reader);
        return parts.has(0) ? of(parts.get(0), context) : context.decline();
    }

    public static @Nullable Object of(Py substitute, PyContext context) {
        PyContext.Attempt attempt = context.attempt(substitute, context.target());
        String refusal = attempt.refusal();
        return refusal == null ? attempt.value() : context.decline(refusal);
    }
}
