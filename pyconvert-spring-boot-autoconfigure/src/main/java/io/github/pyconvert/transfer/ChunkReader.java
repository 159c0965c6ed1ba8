package io.github.pyconvert.transfer;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.Handle;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Goes through a large or unsized iterable, holding one chunk at a time. */
public final class ChunkReader implements AutoCloseable {

    private final Transfer transfer;
    private final long cursor;
    private final long size;
    private final long exempt;
    private @Nullable Chunk current;

    /** @param entries whether to read a mapping's keys and values, as two columns */
    public ChunkReader(Transfer transfer, Handle iterable, boolean entries) {
        this.transfer = transfer;
        this.cursor = transfer.keys().next();
        try {
            Object[] reply = (Object[]) requireNonNull(transfer.ask(Transfer.OPEN_PAGES, cursor, iterable, entries));
            size = (Long) reply[0];
            exempt = (Long) reply[1];
        } catch (RuntimeException e) {
            transfer.keys().release(cursor);
            throw e;
        }
    }

    /** The number of items, or -1 if it is not known. */
    public long size() {
        return size;
    }

    /** How many values, at all levels, an array or frame is known to hold. 0 for anything else. */
    public long exempt() {
        return exempt;
    }

    /** Releases the last chunk, and fetches another if there is one. */
    public @Nullable Chunk next() {
        releaseCurrent();
        current = Chunk.fetch(transfer, key -> (List<?>) transfer.ask(Transfer.NEXT_PAGE, key, cursor));
        return current;
    }

    @Override
    public void close() {
        releaseCurrent();
        transfer.keys().release(cursor);
    }

    private void releaseCurrent() {
        if (current != null) {
            current.release();
            current = null;
        }
    }
}
