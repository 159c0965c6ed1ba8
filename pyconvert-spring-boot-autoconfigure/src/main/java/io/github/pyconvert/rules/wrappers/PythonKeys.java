package io.github.pyconvert.rules.wrappers;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.runtime.Handle;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Finds a Python object among a Java collection's keys by Python's hash and equality. In Java, a handle equals only
 * itself. The index is made again when Java has changed the collection's size.
 */
final class PythonKeys {

    private static final String PY = "_pyconvert.rules.wrappers.keys:";

    /** Outlives the wrappers, since a nested collection gets a new one at each access. */
    private static final Map<Py, Long> HASHES = Collections.synchronizedMap(new WeakHashMap<>());

    private final Map<Long, List<Py>> byHash = new ConcurrentHashMap<>();
    private final AtomicInteger indexedSize = new AtomicInteger(-1);

    /** The key that equals this one, or none. */
    List<@Nullable Object> find(Py wanted, Collection<?> keys) {
        long hash = hash(wanted);
        if (indexedSize.get() != keys.size()) {
            byHash.clear();
            List<?> present = new ArrayList<>(keys);
            present.forEach(this::index);
            indexedSize.set(present.size());
        }
        for (Py candidate : byHash.getOrDefault(hash, List.of())) {
            if (KeyedOperations.holds(keys, candidate)
                    && Boolean.TRUE.equals(Handle.of(wanted).python().ask(PY + "same", candidate, wanted))) {
                return List.of(candidate);
            }
        }
        return List.of();
    }

    void added(@Nullable Object key) {
        if (indexedSize.get() >= 0) {
            index(key);
            indexedSize.incrementAndGet();
        }
    }

    void removed(@Nullable Object key) {
        if (indexedSize.get() >= 0) {
            if (key instanceof Py python) {
                byHash.computeIfPresent(hash(python), (hash, all) -> all.remove(python) && all.isEmpty() ? null : all);
            }
            indexedSize.decrementAndGet();
        }
    }

    private void index(@Nullable Object key) {
        if (key instanceof Py python) {
            byHash.computeIfAbsent(hash(python), hash -> new CopyOnWriteArrayList<>())
                    .add(python);
        }
    }

    private static long hash(Py key) {
        Long hash = HASHES.get(key);
        if (hash == null) {
            hash = (Long) requireNonNull(Handle.of(key).python().ask("builtins:hash", key));
            HASHES.put(key, hash);
        }
        return hash;
    }
}
