package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A type hint, as far as it promises anything. Every method runs on a lane.
 *
 * @param classes those that a value may have; none if any may do
 * @param options how many a union has
 * @param held takes each handle, to close it when the check is over
 */
record PythonHint(Handle hint, Form form, String text, List<PythonType> classes, int options, Consumer<Handle> held) {

    private static final String PY = "_pyconvert.client.contract:";

    private static PythonHint of(Handle hint, Consumer<Handle> held) {
        held.accept(hint);
        Object[] outline = (Object[]) requireNonNull(hint.python().askPlain(PY + "outline", hint));
        PythonTypes types = hint.python().interpreter().types();
        return new PythonHint(
                hint,
                Form.valueOf(((String) outline[0]).toUpperCase(Locale.ROOT)),
                (String) outline[1],
                ((List<?>) outline[2])
                        .stream().map(key -> types.get((Long) key)).toList(),
                ((Long) outline[3]).intValue(),
                held);
    }

    /** An option of a union, the item of a container (0), or the value of a map (1). */
    PythonHint part(int index) {
        return of(hint.python().holdPlain(PY + "part", hint, index), held);
    }

    /** The field of one of these names, as Java reads it. */
    PythonHint fieldRead(List<String> names) {
        return of(hint.python().holdPlain(PY + "field", hint, names, true), held);
    }

    /** The field that a key of this name goes to. */
    PythonHint fieldSent(String name) {
        return of(hint.python().holdPlain(PY + "field", hint, List.of(name), false), held);
    }

    boolean mayHave(List<String> names) {
        return Boolean.TRUE.equals(hint.python().askPlain(PY + "may_have", hint, names));
    }

    boolean isCallable() {
        return Boolean.TRUE.equals(hint.python().askPlain(PY + "is_callable", hint));
    }

    /** The required fields that are not among these. */
    List<?> unsent(List<String> sent) {
        return (List<?>) requireNonNull(hint.python().askPlain(PY + "unsent", hint, sent));
    }

    /** The hints of a function. */
    record Function(Handle function, List<Object> request, Consumer<Handle> held) {

        /** {@code null} if it cannot be told which function the method calls. {@code owner} is a module or a hint. */
        static @Nullable Function of(Handle owner, boolean isHint, Signature signature, Consumer<Handle> held) {
            Handle function =
                    owner.python().holdPlain(PY + "function", owner, Binding.spellings(signature.method()), isHint);
            held.accept(function);
            return function.isNone() ? null : new Function(function, Binding.request(signature, ""), held);
        }

        /** Why it cannot take the method's arguments. */
        @Nullable
        String mismatch() {
            return (String) function.python().askPlain(PY + "mismatch", function, request);
        }

        PythonHint argument(int position) {
            return PythonHint.of(function.python().holdPlain(PY + "argument", function, request, position), held);
        }

        PythonHint result() {
            return PythonHint.of(function.python().holdPlain(PY + "result", function), held);
        }
    }

    enum Form {
        UNION,
        /** A dataclass, a model, a {@code TypedDict} or their like. */
        FIELDS,
        ITEMS,
        MAP,
        OTHER
    }
}
