package io.github.pyconvert.rules.numbers;

import io.github.pyconvert.PyReader;

/** The ways to read a number exactly. */
public final class NumberReaders {

    private static final String PY = "_pyconvert.rules.numbers:";
    public static final PyReader INTEGERS = PyReader.of(PY + "integers");
    public static final PyReader FLOATS = PyReader.of(PY + "floats");
    public static final PyReader COMPLEX_PAIRS = PyReader.of(PY + "complex_pairs");
    public static final PyReader TRUNCATED = PyReader.of(PY + "truncated");

    static final PyReader NARROWED = PyReader.of(PY + "narrowed");
    static final PyReader RATIOS = PyReader.of(PY + "ratios");
    static final PyReader REALS = PyReader.of(PY + "reals");
    static final PyReader COMPLEXES = PyReader.of(PY + "complexes");
    static final PyReader DECIMALS = PyReader.of(PY + "decimals");

    private NumberReaders() {}
}
