package io.github.pyconvert.engine;

/**
 * The bounds of one conversion, and what its errors may show.
 *
 * @param showValues whether messages quote values and map keys
 */
public record ConversionLimits(int maxDepth, long maxElements, boolean showValues) {

    /** Java cannot allocate a longer array. */
    static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

    /** Rules may hand a value on without going deeper into it, but not without end. */
    int maxHandovers() {
        return 8 * (maxDepth + 8);
    }

    String tooDeep() {
        return "nested more than " + maxDepth + " levels deep (pyconvert.limits.depth)";
    }

    String tooMany() {
        return "more than " + maxElements + " elements in one copy (pyconvert.limits.elements)";
    }
}
