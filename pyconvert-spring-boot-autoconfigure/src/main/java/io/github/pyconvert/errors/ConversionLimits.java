package io.github.pyconvert.errors;

import java.util.Map;

/**
 * The bounds of one conversion, and what its errors may show.
 *
 * @param showValues whether messages quote values and map keys
 */
public record ConversionLimits(int maxDepth, long maxElements, boolean showValues) {

    public static final String TOO_LONG = "more elements than a Java array can hold";
    public static final String CYCLE = "it contains itself (a cycle)";

    /** Java cannot allocate a longer array. */
    public static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

    /** Rules may hand a value on without going deeper into it, but not without end. */
    public int maxHandovers() {
        return 8 * (maxDepth + 8);
    }

    public String tooDeep() {
        return "nested more than " + maxDepth + " levels deep (pyconvert.limits.depth)";
    }

    public String tooMany() {
        return "more than " + maxElements + " elements in one copy (pyconvert.limits.elements)";
    }

    /** With the remedy, if it is an object of a class, as entities that point at each other are. */
    public static String cycleOf(Object value) {
        boolean container = value instanceof Iterable
                || value instanceof Map
                || value.getClass().isArray();
        return container
                ? CYCLE
                : CYCLE
                        + ". Put @PyIgnore on the property that leads back, or @JsonBackReference with pyconvert.jackson-annotations=true";
    }
}
