package io.github.pyconvert.transfer;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.wire.Keys;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** The columns that one crossing brought. Python keeps their objects under one key until this is released. */
@SuppressWarnings("ArrayRecordComponent") // Read for every value.
public record Chunk(Keys keys, long key, Column[] columns) {

    /** Runs a request that keeps its columns under the key it is given, and returns their encodings or {@code null}. */
    static @Nullable Chunk fetch(Transfer transfer, LongFunction<@Nullable List<?>> request) {
        return fetch(transfer, transfer.keys().next(), request);
    }

    /** The parts of one value, each as a column. */
    static Chunk ofOneRow(Transfer transfer, long key, LongFunction<List<?>> request) {
        return requireNonNull(fetch(transfer, key, same -> {
            List<Object> columns = new ArrayList<>();
            request.apply(key).forEach(part -> columns.add(Collections.singletonList(part)));
            return columns;
        }));
    }

    private static @Nullable Chunk fetch(Transfer transfer, long key, LongFunction<@Nullable List<?>> request) {
        Chunk chunk = null;
        try {
            List<?> encoded = request.apply(key);
            if (encoded != null) {
                Column[] columns = new Column[encoded.size()];
                Arrays.setAll(columns, i -> Column.decode(transfer, key, i, encoded.get(i)));
                chunk = new Chunk(transfer.keys(), key, columns);
            }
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
