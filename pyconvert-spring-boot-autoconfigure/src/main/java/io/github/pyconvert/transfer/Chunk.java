package io.github.pyconvert.transfer;

import io.github.pyconvert.runtime.wire.Keys;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The columns that one crossing brought. Python keeps their objects under one key until this is released. */
public final class Chunk {

    private final Keys keys;
    private final long key;
    private final Column[] columns;

    private Chunk(Transfer transfer, long key, List<?> encoded) {
        this.keys = transfer.keys();
        this.key = key;
        this.columns = new Column[encoded.size()];
        for (int i = 0; i < columns.length; i++) {
            columns[i] = Column.decode(transfer, key, i, encoded.get(i));
        }
    }

    /** Runs a request that keeps its columns under the key it is given, and returns their encodings or {@code null}. */
    static @Nullable Chunk fetch(Transfer transfer, LongFunction<@Nullable List<?>> request) {
        long key = transfer.keys().next();
        Chunk chunk = null;
        try {
            List<?> encoded = request.apply(key);
            chunk = encoded != null ? new Chunk(transfer, key, encoded) : null;
            return chunk;
        } finally {
            if (chunk == null) {
                transfer.keys().release(key);
            }
        }
    }

    public Column column(int index) {
        return columns[index];
    }

    public void release() {
        keys.release(key);
        for (Column column : columns) {
            column.release();
        }
    }
}
