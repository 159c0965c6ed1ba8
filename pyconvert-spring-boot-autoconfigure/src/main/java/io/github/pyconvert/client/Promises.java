package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.model.Hint;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonType;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What functions and hinted classes promise, as far as that is certain. Every method runs on a lane. */
record Promises(BoundPython python) {

    private static final String PY = "_pyconvert.client.contract:";

    /**
     * The hints of a module's function: that of its result, and then one for each argument.
     *
     * @throws Mismatch if it cannot take the method's arguments
     */
    List<Hint> ofFunction(Handle module, Signature signature) {
        Access access = Access.of(signature);
        return hints(python.askPlain(
                PY + "of_function", module, access.spellings(), Binding.request(signature, access, "")));
    }

    /** As {@link #ofFunction}, for a method of a hinted class. Empty if it cannot be told which is called. */
    List<Hint> ofMethod(Hint owner, Signature signature) {
        Access access = Access.of(signature);
        return hints(python.askPlain(
                PY + "of_method", owner.classKey, access.spellings(), Binding.request(signature, access, "")));
    }

    /** The classes that a value may have; none if any may do. */
    List<PythonType> classes(Hint hint) {
        return hint.classKey == 0
                ? List.of()
                : ((List<?>) requireNonNull(python.askPlain(PY + "family", hint.classKey)))
                        .stream()
                                .map(key -> python.interpreter().types().get((Long) key))
                                .toList();
    }

    /** What Java finds in the field that has one of these names. */
    Hint field(Hint hint, List<String> names) {
        Hint field = names.stream()
                .map(hint::field)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        return field != null && Boolean.TRUE.equals(python.askPlain(PY + "is_settled", hint.classKey, names))
                ? field
                : Hint.ANY;
    }

    boolean mayHave(Hint hint, List<String> names) {
        return Boolean.TRUE.equals(python.askPlain(PY + "may_have", hint.classKey, names));
    }

    boolean isCallable(Hint hint) {
        return Boolean.TRUE.equals(python.askPlain(PY + "is_callable", hint.classKey));
    }

    /** The required fields that are not among these. */
    List<?> unsent(Hint hint, List<String> sent) {
        return (List<?>) requireNonNull(python.askPlain(PY + "unsent", hint.classKey, sent));
    }

    /** Whether it is a container or an iterator, and its first type argument is that of its items. */
    static boolean hasItems(Hint hint) {
        return hint.form == Hint.Form.LONG_TUPLE
                || (hint.form == Hint.Form.ITEMS && hint.isStandard())
                || hint.className.matches("collections\\.abc:Async(Iterable|Iterator|Generator)");
    }

    static boolean hasEntries(Hint hint) {
        return hint.form == Hint.Form.MAP && hint.isStandard();
    }

    private static List<Hint> hints(@Nullable Object reply) {
        if (reply instanceof String mismatch) {
            throw new Mismatch(mismatch);
        }
        return reply != null ? Hint.described(reply) : List.of();
    }

    static final class Mismatch extends RuntimeException {

        private static final long serialVersionUID = 1L;

        Mismatch(String reason) {
            super(reason);
        }
    }
}
