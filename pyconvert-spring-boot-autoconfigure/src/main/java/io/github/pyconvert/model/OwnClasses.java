package io.github.pyconvert.model;

/** The Python classes of our own that rules meet in place of a value. */
public final class OwnClasses {

    private static final String PY = "_pyconvert.model.own_classes:";
    public static final String PAGED = PY + "Paged";
    public static final String ROW = PY + "Row";
    public static final String WRAPPER = PY + "Wrapper";

    private OwnClasses() {}
}
