package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A Python class, whose facts are fetched when first needed. */
public final class PythonType implements PyType {

    private static final String PY = "_pyconvert.runtime.classes:";
    public static final String KEYS = PY + "keys";

    private final Interpreter interpreter;
    private final long key;
    private volatile @Nullable String name;
    private volatile Facts facts = new Facts(0);

    PythonType(Interpreter interpreter, long key) {
        this.interpreter = interpreter;
        this.key = key;
    }

    public long key() {
        return key;
    }

    /** Changes when an import or an ABC registration may have changed what this class is a subclass of. */
    public long epoch() {
        return interpreter.types().epoch();
    }

    /** A number that seldom clashes with that of another class, in any process. */
    public long spread() {
        return key + 13L * interpreter.number;
    }

    /** Whether its instances travel by value: {@code bool}, {@code int}, {@code float}, {@code str}, {@code bytes}. */
    public boolean isScalar() {
        return key >= PythonTypes.BOOL && key <= PythonTypes.BYTES;
    }

    @Override
    public String name() {
        String known = name;
        if (known == null) {
            name = known = (String) ask(PY + "name", key);
        }
        return known;
    }

    @Override
    public String simpleName() {
        String full = name();
        return full.substring(Math.max(full.lastIndexOf(':'), full.lastIndexOf('.')) + 1);
    }

    @Override
    public boolean isA(String from) {
        Boolean known = facts().membership.get(from);
        return known != null ? known : !matching(List.of(from)).isEmpty();
    }

    /** Those of the Froms that this class belongs to, found in at most one crossing. */
    public List<String> matching(List<String> froms) {
        Map<String, Boolean> membership = facts().membership;
        List<String> unknown =
                froms.stream().filter(from -> !membership.containsKey(from)).toList();
        if (!unknown.isEmpty()) {
            List<?> answers = (List<?>) ask(PY + "matching", key, unknown);
            for (int i = 0; i < unknown.size(); i++) {
                membership.put(unknown.get(i), (Boolean) answers.get(i));
            }
        }
        return froms.stream()
                .filter(from -> membership.getOrDefault(from, false))
                .toList();
    }

    /** For each of the Froms, which this class belongs to, the others that are strictly more specific. */
    public Map<String, Set<String>> narrower(List<String> froms) {
        List<?> answers = (List<?>) ask(PY + "narrower", key, froms);
        Map<String, Set<String>> narrower = new HashMap<>();
        for (int i = 0; i < froms.size(); i++) {
            narrower.put(
                    froms.get(i),
                    ((List<?>) answers.get(i))
                            .stream().map(j -> froms.get(((Long) j).intValue())).collect(Collectors.toSet()));
        }
        return narrower;
    }

    /** A place for what others work out about this class. It is emptied when the facts may have changed. */
    public Map<Object, Object> cache() {
        return facts().cache;
    }

    private Facts facts() {
        Facts current = facts;
        long epoch = epoch();
        if (current.epoch != epoch) {
            facts = current = new Facts(epoch);
        }
        return current;
    }

    private Object ask(String function, Object... arguments) {
        return requireNonNull(interpreter
                .dispatcher()
                .run(
                        "type",
                        interpreter.affinity,
                        () -> interpreter.ask(function, arguments),
                        interpreter.defaultTimeout));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof PythonType type && key == type.key && interpreter.sharesObjectsWith(type.interpreter);
    }

    @Override
    public int hashCode() {
        return Long.hashCode(key);
    }

    @Override
    public String toString() {
        return name();
    }

    private record Facts(long epoch, Map<String, Boolean> membership, Map<Object, Object> cache) {

        Facts(long epoch) {
            this(epoch, new ConcurrentHashMap<>(), new ConcurrentHashMap<>());
        }
    }
}
