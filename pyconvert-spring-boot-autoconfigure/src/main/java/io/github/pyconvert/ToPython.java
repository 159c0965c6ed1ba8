package io.github.pyconvert;

import static java.util.Objects.requireNonNull;

import java.awt.image.BufferedImage;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.util.Assert;

/**
 * Says what a Java value should become in Python. Pass one wherever an argument goes, or return one from an {@link
 * PyOutboundRule}. Nothing is converted until then, and the contents go by the outbound rules.
 */
public interface ToPython {

    /** A {@code list} of an iterable, iterator, stream or array. */
    static ToPython list(Object items) {
        return new SendAs.Items(SendAs.Container.LIST, items);
    }

    /** A {@code tuple} of an iterable, iterator, stream or array. */
    static ToPython tuple(Object items) {
        return new SendAs.Items(SendAs.Container.TUPLE, items);
    }

    /** A {@code set} of an iterable, iterator, stream or array. */
    static ToPython set(Object items) {
        return new SendAs.Items(SendAs.Container.SET, items);
    }

    /** A {@code dict} of a map, record or JavaBean. */
    static ToPython dict(Object source) {
        return source instanceof Map<?, ?> map ? new SendAs.Entries(map) : new SendAs.Properties(source);
    }

    /** The {@code bytes} of a {@code byte[]}, what remains of a {@code ByteBuffer}, or a whole {@code InputStream}. */
    static ToPython bytes(Object source) {
        return new SendAs.Bytes(source);
    }

    /** A numpy array of a rectangular Java array, nested lists or an NIO buffer. */
    static ToPython ndarray(Object source) {
        return new SendAs.NdArray(source);
    }

    /** A pandas frame with a column for each component of the rows, which are records, JavaBeans or maps. */
    static ToPython dataFrame(Iterable<?> rows) {
        return new SendAs.DataFrame(rows, null);
    }

    /** As {@link #dataFrame(Iterable)}, with the columns of {@code rowType} even if there are no rows. */
    static <T> ToPython dataFrame(Iterable<? extends T> rows, Class<T> rowType) {
        return new SendAs.DataFrame(rows, rowType);
    }

    /** A text file that reads from a byte stream. */
    static ToPython textIO(InputStream stream, Charset charset) {
        return call("_pyconvert.to_python:text_over", stream, charset.name());
    }

    /** A text file that writes to a byte stream. */
    static ToPython textIO(OutputStream stream, Charset charset) {
        return call("_pyconvert.to_python:text_over", stream, charset.name());
    }

    /** An image of Pillow, with the same pixels. */
    static ToPython image(BufferedImage image) {
        return new SendAs.Image(requireNonNull(image));
    }

    /**
     * An instance of a dataclass, attrs class or pydantic model, with nested ones built as its type hints say.
     *
     * @param pythonClass as {@code module:qualname}
     * @param fields a map, record or JavaBean
     */
    static ToPython instance(String pythonClass, Object fields) {
        return call(
                "_pyconvert.to_python:instance",
                pythonClass,
                new SendAs.InMode(PyOptions.Arguments.DATA, dict(fields)));
    }

    /**
     * What a Python function or class returns for these arguments.
     *
     * @param callable as {@code module:qualname}; its module is imported
     */
    static ToPython call(String callable, @Nullable Object... arguments) {
        Assert.isTrue(callable.indexOf(':') > 0, () -> "Expected 'module:qualname', but got '" + callable + "'");
        return new SendAs.Call(callable, Arrays.asList(arguments));
    }

    /** The value with mutable parts copied, whatever {@code pyconvert.arguments} says. */
    static ToPython copy(@Nullable Object value) {
        return new SendAs.InMode(PyOptions.Arguments.COPY, value);
    }

    /** The value with mutable parts wrapped, so that changes show on both sides. */
    static ToPython view(@Nullable Object value) {
        return new SendAs.InMode(PyOptions.Arguments.VIEW, value);
    }

    /**
     * The value with the type arguments that Java erased, so that what Python passes to a callback or puts into a
     * wrapped collection is converted to them.
     */
    static <T> ToPython typed(T value, ParameterizedTypeReference<T> type) {
        return new SendAs.Typed(value, type);
    }
}
