package io.github.pyconvert.model;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a built-in conversion does with a usual value, as data, so that it can be planned once for many siblings. */
public sealed interface Recipe {

    /** A conversion that may have a recipe. Following that gives just what the conversion gives. */
    interface Source extends PyConversion {

        @Nullable
        Recipe recipe();
    }

    /** The converted items, in an {@code ArrayList}. */
    record OfItems(PyTarget element) implements Recipe {}

    /**
     * What a function makes of the one part that a reader finds, if that is a scalar.
     *
     * @param make must not throw. It gives {@code null} to leave the value to the conversion
     */
    record OfScalar(PyReader reader, Function<Object, @Nullable Object> make) implements Recipe {}

    /** A conversion, with the recipe that gives the same. */
    record With(PyConversion conversion, @Nullable Recipe recipe) implements Source {

        @Override
        public @Nullable Object convert(Py value, PyContext context) throws Exception {
            return conversion.convert(value, context);
        }
    }

    /**
     * A constructor, called with the converted parts that a reader finds.
     *
     * @param rejection makes the refusal for a constructor that throws
     */
    record OfParts(
            PyReader reader,
            List<Argument> arguments,
            Constructor<?> constructor,
            BiFunction<InvocationTargetException, PyContext, PyConversionException> rejection)
            implements Recipe {}

    /**
     * One argument of the constructor.
     *
     * @param firstPart the reader's part for its first spelling; those for the others follow
     * @param optional whether it is {@code null} or an empty optional when it is absent
     */
    record Argument(PyTarget target, String name, int firstPart, List<String> spellings, boolean optional) {}
}
