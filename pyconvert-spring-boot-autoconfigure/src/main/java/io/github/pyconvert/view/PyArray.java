package io.github.pyconvert.view;

/**
 * An n-dimensional array of booleans, numbers, text or times. Items are read and written as the rules convert numbers:
 * what would change the value throws {@link ArithmeticException}.
 */
public interface PyArray extends PyMemory {

    /** The item type as the array interface spells it, such as {@code <f8}, {@code |b1} or {@code <M8[ns]}. */
    String dtype();

    /** An item, as the type that a numpy scalar of this dtype becomes. */
    Object get(long... index);

    boolean getBoolean(long... index);

    long getLong(long... index);

    double getDouble(long... index);

    /**
     * Writes an item.
     *
     * @throws IllegalArgumentException if the value is not of the array's kind
     */
    void set(Object value, long... index);
}
