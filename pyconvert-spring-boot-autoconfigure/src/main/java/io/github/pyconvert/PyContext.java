package io.github.pyconvert;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A rule's view of the conversion in progress. Valid only until the rule returns, and only on its thread. Not for
 * applications to implement.
 *
 * <p>The bulk methods cross into Python once for a whole chunk of the value's siblings, so they see those siblings as
 * they were when the chunk was read. The methods of {@link Py} always see the present, at one crossing each.
 */
public interface PyContext {

    PyTarget target();

    /** Return this to pass the value to the next rule. If no rule takes it, the refusal quotes the reason. */
    Object decline(String reason);

    /** Return this to pass on a value that was never this rule's business. */
    Object decline();

    /** Throw this to refuse the value without asking any further rule. The cause's message is added to the reason. */
    PyConversionException refusal(String reason, @Nullable Throwable cause);

    /** Throw this to refuse one part of the value, named by a {@code String} or an {@code Integer} index. */
    PyConversionException refusalAt(Object step, String reason);

    /**
     * The {@code Boolean}, {@code Long}, {@code BigInteger}, {@code Double}, {@code String} or {@code byte[]} of a
     * value whose class is exactly {@code bool}, {@code int}, {@code float}, {@code str} or {@code bytes}. Otherwise
     * {@code null}.
     */
    @Nullable
    Object scalar(Py value);

    /** The Java object that a wrapper of ours or of Jep's stands for. Otherwise {@code null}. */
    @Nullable
    Object javaObject(Py value);

    /** The class that a value is, which must be an instance of {@code type}. */
    PyType asType(Py pythonClass);

    /** Converts by all the rules, at the same path. */
    @Nullable
    Object convert(Py value, PyTarget target);

    /** As {@link #convert}, but a refusal is returned, and leaves iterators whole for the next attempt. */
    Attempt attempt(Py value, PyTarget target);

    /** Copies an iterable into a new, mutable list. */
    List<@Nullable Object> toList(Py iterable, PyTarget element);

    /** Copies an iterable into a new array, primitive or not. */
    Object toArray(Py iterable, PyTarget component);

    /** Copies a mapping into an empty map, refusing keys that become equal. */
    void toMap(Py mapping, PyTarget key, PyTarget value, Map<@Nullable Object, @Nullable Object> map);

    /** Takes the value apart in Python. */
    PyParts read(Py value, PyReader reader);

    /** Checks the constraints of a part that the rule supplied itself, such as the {@code null} for a missing key. */
    void check(@Nullable Object part, PyTarget target, String name);

    /** A handle of its own on the same object, for a result to hold. */
    Py keep(Py value);

    /**
     * Whether values of this Python type would meet anything but the built-in rules on their way to the target: an
     * application's rule, a rule switched off, or a constraint. A rule that handles such values in bulk must then
     * stand aside.
     */
    boolean isCustomized(PyType type, PyTarget target);

    /** Refuses the value unless the heap has room for this many more bytes. */
    void reserve(long bytes);

    /**
     * A converted value, or why there is none.
     *
     * @param refusal the reason, after the path from the attempted value if the fault lies deeper
     */
    record Attempt(@Nullable Object value, @Nullable String refusal) {}
}
