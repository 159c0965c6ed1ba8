package io.github.pyconvert.value;

/** A {@link Range} with a step of 1. */
public final class UnitRange extends Range {

    public UnitRange(long start, long stop) {
        super(start, stop, 1);
    }
}
