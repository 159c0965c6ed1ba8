package io.github.pyconvert.runtime.wire;

import java.util.Collection;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** The Java objects that one Python process holds, through wrappers or as exceptions on their way up. */
public final class LentObjects {

    private final Map<Long, Lent> table = new ConcurrentHashMap<>();
    private final AtomicLong next = new AtomicLong(1);

    public long add(Lent lent) {
        long key = next.getAndIncrement();
        table.put(key, lent);
        return key;
    }

    public @Nullable Lent get(long key) {
        return table.get(key);
    }

    public void remove(long key) {
        table.remove(key);
    }

    public Collection<Lent> all() {
        return table.values();
    }

    public interface Lent {

        Object value();

        /** Performs a wrapper's operation. Python keeps the arguments under {@code call}, and so the outcome. */
        default void perform(String operation, int count, long call, @Nullable Origin origin) {}
    }
}
