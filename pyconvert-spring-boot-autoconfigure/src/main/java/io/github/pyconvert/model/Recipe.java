package io.github.pyconvert.model;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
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
     * An object, built from the converted parts that a reader finds.
     *
     * @param needsOne whether a value that has none of the arguments is left to the conversion
     * @param direct the constructor, if building is no more than calling that with the arguments
     */
    record OfParts(
            PyReader reader,
            List<Argument> arguments,
            boolean needsOne,
            Builder builder,
            @Nullable Constructor<?> direct)
            implements Recipe {}

    /** The steps of the conversion that an {@link OfParts} stands for. */
    interface Builder {

        /** Finds and converts one argument, or gives what stands for it if it is absent. */
        @Nullable
        Object argument(int index, Py value, PyParts parts, PyContext context) throws Exception;

        Object build(@Nullable Object[] arguments, PyContext context) throws Exception;

        /** The refusal for a constructor that throws. */
        PyConversionException rejection(InvocationTargetException thrown, PyContext context);
    }

    /**
     * One value that goes into the object, whether through a constructor, a builder, a setter or a field.
     *
     * @param firstPart the reader's part for its first spelling; those for the others follow
     * @param required whether a value that lacks it is left to the conversion
     * @param plain whether it is stored, and its target alone says how it converts
     */
    record Argument(PyTarget target, int firstPart, List<String> spellings, boolean required, boolean plain) {}
}
