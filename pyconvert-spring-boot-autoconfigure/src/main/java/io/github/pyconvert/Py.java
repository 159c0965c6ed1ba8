package io.github.pyconvert;

import java.time.Duration;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;

/**
 * A handle on a Python object. Safe to use from any thread.
 *
 * <p>The object is released when the handle is closed or unreachable. Using a closed handle throws {@link
 * IllegalStateException}. Java arguments go to Python by the outbound rules. Handles are equal only to themselves.
 */
public interface Py extends Iterable<Py>, AutoCloseable {

    PyType type();

    boolean isNone();

    /** {@code getattr(self, name)}. */
    Py attr(String name);

    boolean hasAttr(String name);

    void setAttr(String name, @Nullable Object value);

    /** {@code self[key]}. */
    Py item(@Nullable Object key);

    void setItem(@Nullable Object key, @Nullable Object value);

    /** {@code self(*arguments)}. */
    Py call(@Nullable Object... arguments);

    /** {@code self(*arguments, **keywords)}. */
    Py callWith(Map<String, ? extends @Nullable Object> keywords, @Nullable Object... arguments);

    /** {@code len(self)}. */
    long length();

    String repr();

    /** {@code iter(self)}. An iterator or generator is advanced only as far as the result is. */
    @Override
    Iterator<Py> iterator();

    /**
     * {@code with self as value: return block(value)}, or {@code async with}. An exception from the block goes to
     * {@code __exit__}, and is then thrown as it is, even if that swallows it. The time limit covers the whole block.
     *
     * @see PyWith
     */
    default <R extends @Nullable Object> R enter(Function<Py, R> block) {
        throw new UnsupportedOperationException(getClass().getName() + " is not a handle that pyconvert made");
    }

    /**
     * Converts this object. {@code None} gives {@code null} for a reference type.
     *
     * @throws PyConversionException if no rule gives the same value as that type
     */
    @NullUnmarked
    <T> T to(Class<T> type);

    /** As {@link #to(Class)}, for a generic type. Annotations on its type arguments count. */
    @NullUnmarked
    <T> T to(ParameterizedTypeReference<T> type);

    /** As {@link #to(Class)}, but a refusal gives {@code fallback}. An error in a rule or in Python is still thrown. */
    @NullUnmarked
    <T> T to(Class<T> type, T fallback);

    /** As {@link #to(Class, Object)}, for a generic type. */
    @NullUnmarked
    <T> T to(ParameterizedTypeReference<T> type, T fallback);

    /** This handle with changed options, which the handles it returns inherit. Closing either closes both. */
    Py with(UnaryOperator<PyOptions> change);

    /** As {@link #with}, for the time limit. Zero means none. */
    Py withTimeout(Duration timeout);

    /** Releases the object. Closing twice is harmless. */
    @Override
    void close();

    /** {@code str(self)}, or a placeholder once closed. */
    @Override
    String toString();
}
