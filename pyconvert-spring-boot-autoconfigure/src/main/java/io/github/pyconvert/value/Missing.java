package io.github.pyconvert.value;

/** A value that is marked as missing: {@code pandas.NA}, {@code NaT} and, on request, {@code None} and NaN. */
public enum Missing {
    VALUE
}
