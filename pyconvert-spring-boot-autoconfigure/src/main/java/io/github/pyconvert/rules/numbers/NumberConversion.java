package io.github.pyconvert.rules.numbers;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyType;
import io.github.pyconvert.numbers.ExactNumbers;
import io.github.pyconvert.numbers.Inexact;
import org.jspecify.annotations.Nullable;

/** Reads a number of one family, and makes one Java type of it. */
public record NumberConversion(NumberKind kind, ExactNumbers numbers) implements PyConversion {

    /** {@code null} if either side is no number, or if the value is a {@code bool} that may not count as one. */
    public static @Nullable NumberConversion of(PyType type, Class<?> to, PyOptions options, boolean lossy) {
        NumberKind kind = NumberKind.of(type);
        ExactNumbers numbers = ExactNumbers.to(to, options.acceptNan(), lossy);
        return kind == null || numbers == null || (kind == NumberKind.BOOL && !options.boolIsInt())
                ? null
                : new NumberConversion(kind, numbers);
    }

    @Override
    public Object convert(Py value, PyContext context) {
        Object result = numbers.convert(kind.read(value, context));
        if (result instanceof Inexact inexact
                && context.target().untyped() != null
                && ExactNumbers.isForbidden(inexact)) {
            // Declining would only turn the value into a handle.
            throw context.refusal(inexact.reason(), null);
        }
        return result instanceof Inexact inexact ? context.decline(inexact.reason()) : result;
    }

    @Override
    public @Nullable Object shortcut(Object scalar) {
        Object result = numbers.convert(scalar);
        return result instanceof Inexact ? null : result;
    }
}
