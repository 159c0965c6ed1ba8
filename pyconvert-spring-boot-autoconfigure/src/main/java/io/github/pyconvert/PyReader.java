package io.github.pyconvert;

import java.util.List;

/** A way to take many Python values of one class apart at once. Create it once and reuse it. */
public final class PyReader {

    private final String function;
    private final List<Object> arguments;

    private PyReader(String function, List<Object> arguments) {
        this.function = function;
        this.arguments = arguments;
    }

    /** One part for each attribute. */
    public static PyReader attributes(String... names) {
        return of("_pyconvert.readers:attributes", (Object[]) names);
    }

    /**
     * The parts that a Python function finds. It gets a list of values and then the arguments, and returns a list of
     * columns, each a list with one entry for each value. It must have no side effects.
     *
     * @param function as {@code module:qualname}; its module is imported
     * @param arguments strings, numbers, booleans and lists of them
     */
    public static PyReader of(String function, Object... arguments) {
        return new PyReader(function, List.of(arguments));
    }

    public String function() {
        return function;
    }

    public List<Object> arguments() {
        return arguments;
    }
}
