package io.github.pyconvert.generator;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyName;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.model.Hint;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What some modules declare, as {@code generator/library.py} reads it. An {@code int} is the position of a hint.
 *
 * @param aliases the names that the modules have for unions and literals
 */
record Library(List<Module> modules, List<PythonClass> classes, List<Named> aliases) {

    private static final String PY = "_pyconvert.generator.library:";

    /** Imports the modules. */
    static Hinted read(BoundPython python, List<String> modules) {
        try (Handle read = python.call(PY + "describe", new SendAs.Plain(modules))) {
            return new Hinted(
                    read.to(Library.class),
                    Hint.graph(requireNonNull(read.python().ask(PY + "hints", read))));
        }
    }

    record Hinted(Library library, List<Hint> hints) {}

    record Named(String name, int hint) {}

    record Module(String name, String doc, List<Routine> functions, List<Attribute> attributes, List<Named> classes) {}

    /**
     * A class, with the members that it has itself.
     *
     * @param name as {@code module:qualname}
     * @param ancestors in the order in which Python searches them
     */
    record PythonClass(
            String name,
            Kind kind,
            boolean importable,
            String doc,
            List<String> ancestors,
            List<Component> fields,
            List<String> constants,
            List<Routine> functions,
            List<Attribute> attributes,
            @Nullable Routine constructor) {

        boolean isInterface() {
            return kind == Kind.OBJECT || kind == Kind.PROTOCOL;
        }
    }

    enum Kind {
        RECORD,
        ENUM,
        FLAG,
        OBJECT,
        PROTOCOL,
        /** It gets no Java type, and only lends its members to the classes that extend it. */
        BASE
    }

    /** @param defaultKind empty if it has no default that Java can spell */
    record Component(
            String name,
            int hint,
            String defaultKind,
            @PyName("default") String defaultText) {}

    record Attribute(String name, int hint, boolean settable, boolean ofClass, String doc) {}

    /** A function or a method, with one signature for each of its overloads. */
    record Routine(String name, String doc, boolean ofClass, List<Overload> signatures) {}

    record Overload(String text, List<Input> parameters, int result, Gives gives) {}

    enum Gives {
        VALUE,
        FUTURE,
        /** It is a generator function. */
        ITEMS,
        /** It is a generator function that {@code contextlib} has made a manager of. */
        MANAGER
    }

    record Input(String name, Passing kind, int hint, boolean optional, boolean noneByDefault) {}

    enum Passing {
        POSITIONAL,
        /** {@code *args}. */
        REST,
        KEYWORD,
        /** {@code **kwargs}. */
        KEYWORDS
    }
}
