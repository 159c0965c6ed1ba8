package io.github.pyconvert;

/** A Python class. */
public interface PyType {

    /** The name as {@code module:qualname}, such as {@code builtins:int}. */
    String name();

    /** The last part of the name, such as {@code int}. */
    String simpleName();

    /**
     * Whether instances of this class belong to {@code from}, which is written as a {@linkplain PyRule#from(String)
     * rule's From}. Never imports a module.
     */
    boolean isA(String from);
}
