package io.github.pyconvert.runtime;

/** Names what {@code Python} and {@code Py} do, where the standard library has no function of the right shape. */
public final class HandleOperations {

    private static final String PY = "_pyconvert.runtime.operations:";
    public static final String RUN = PY + "run";
    public static final String CALL = PY + "call";
    public static final String SAME = PY + "same";
    public static final String TO_REPR = PY + "to_repr";
    public static final String TO_STR = PY + "to_str";
    public static final String BRIEF = PY + "brief";
    public static final String CHUNKS = PY + "chunks";
    public static final String NEXT_CHUNK = PY + "next_chunk";

    private HandleOperations() {}
}
