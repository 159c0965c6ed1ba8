package io.github.pyconvert.transfer;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyReader;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.Lease;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.wire.Tree;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads from a column. Whatever is read from one value is read from the following ones of its class too. */
public final class ReadAhead {

    private static final int MOST_READ = 8192;
    private static final int MOST_OPENED = 4096;

    private final Transfer transfer;
    private final Column column;
    private @Nullable Window windows;

    ReadAhead(Transfer transfer, Column column) {
        this.transfer = transfer;
        this.column = column;
    }

    /** The window that holds what the reader finds in a value. */
    public Window read(int index, PyReader reader) {
        Window window = window(reader, index);
        if (!window.covers(index) && column.source != null) {
            fill(window, index, 1, where -> window.hold(readAlone(reader)));
        } else if (!window.covers(index)) {
            fill(
                    window,
                    index,
                    MOST_READ,
                    where -> window.hold(requireNonNull(Chunk.fetch(transfer, chunk -> (List<?>)
                            transfer.ask(Transfer.READ, chunk, where, reader.function(), reader.arguments())))));
        }
        return window;
    }

    private Chunk readAlone(PyReader reader) {
        Chunk known = column.source instanceof ReadResult result ? result.take(transfer, reader) : null;
        return known != null
                ? known
                : Chunk.ofOneRow(transfer, transfer.keys().next(), key -> (List<?>) requireNonNull(
                        transfer.ask(Transfer.READ_ONE, key, column.key, reader.function(), reader.arguments())));
    }

    /** The window that holds a sized container's items, or its keys and values. {@code null} if it is too large. */
    public @Nullable Window contents(int index, boolean entries) {
        Window window = window(entries ? Purpose.ENTRIES : Purpose.ITEMS, index);
        if (!window.covers(index)) {
            fill(
                    window,
                    index,
                    MOST_OPENED,
                    where -> window.hold(Chunk.fetch(transfer, chunk -> {
                        Object[] reply = (Object[]) transfer.ask(Transfer.CONTENTS, chunk, where, entries);
                        window.measure(reply != null ? reply[0] : List.of());
                        return reply != null ? (List<?>) reply[1] : null;
                    })));
        }
        return window.covers(index) ? window : null;
    }

    /**
     * A list or a dict with all that is in it, if that is nothing but lists, dicts, tuples and scalars. Each value is
     * given out once. Otherwise {@code null}.
     */
    public @Nullable Tree tree(int index) {
        Window window = window(Purpose.TREES, index);
        if (!window.covers(index)) {
            fill(window, index, MOST_OPENED, where -> window.keep(transfer.trees(where, window.rows)));
        }
        return window.take(index) instanceof Tree tree ? tree : null;
    }

    /** A reference of its own to a value. */
    public Lease claim(int index) {
        Window window = window(Purpose.CLAIMS, index);
        if (!window.covers(index) || window.isClaimed(index)) {
            fill(
                    window,
                    index,
                    window.covers(index) ? 1 : MOST_OPENED,
                    where -> transfer.ask(Transfer.CLAIM, window.reserveKeys(), where));
        }
        return transfer.python().interpreter().lease(window.claim(index));
    }

    /** The value of a scalar, fetched now if it was too long to come with the others. Otherwise {@code null}. */
    public @Nullable Object scalar(int index) {
        Object cell = column.cell(index);
        if (!(cell instanceof PythonType type)) {
            return cell;
        }
        if (!type.isScalar()) {
            return null;
        }
        Window window = window(Purpose.SCALARS, index);
        if (!window.covers(index)) {
            fill(window, index, MOST_OPENED, where -> window.keep(fetchScalars(where, index)));
        }
        Object fetched = window.scalar(index);
        transfer.received(
                fetched instanceof String text ? text.length() : fetched instanceof byte[] raw ? raw.length : 0);
        return fetched;
    }

    private List<?> fetchScalars(Object[] where, int index) {
        Object reply = transfer.ask(Transfer.LONG_SCALARS, (Object) where);
        if (reply instanceof List<?> values) {
            return values;
        }
        // There are three copies for a moment: the reply, what is read from it, and what a rule makes of that.
        transfer.requireRoom(3 * (Long) requireNonNull(reply));
        return List.of(requireNonNull(transfer.ask(Handle.AT, column.key, column.position, index)));
    }

    void release() {
        for (Window window = windows; window != null; window = window.next) {
            window.clear();
        }
    }

    private Window window(Object purpose, int index) {
        PythonType type = column.type(index);
        for (Window window = windows; window != null; window = window.next) {
            if (window.purpose == purpose && window.type.key() == type.key()) {
                return window;
            }
        }
        windows = new Window(purpose, type, windows, transfer.keys());
        return windows;
    }

    /** If reading ahead fails, the fault may be a sibling's, so from then on each value is read alone. */
    private void fill(Window window, int index, int most, Consumer<Object[]> request) {
        if (column.source != null) {
            column.source.address();
        }
        while (true) {
            int stop = window.alone ? index + 1 : Math.min(column.size, index + most);
            byte[] mask = mask(window.type, index, stop);
            window.move(index, stop, mask);
            try {
                request.accept(new Object[] {column.key, column.position, index, stop, mask});
                return;
            } catch (RuntimeException e) {
                window.clear();
                if (stop == index + 1) {
                    throw e;
                }
                window.alone = true;
            }
        }
    }

    /** Which of the values are of the class, or {@code null} if all are. */
    private byte @Nullable [] mask(PythonType type, int start, int stop) {
        if (!column.mayBeMixed() || stop == start + 1) {
            return null;
        }
        byte[] mask = new byte[stop - start];
        int count = 0;
        for (int i = start; i < stop; i++) {
            if (column.type(i).key() == type.key()) {
                mask[i - start] = 1;
                count++;
            }
        }
        return count == mask.length ? null : mask;
    }

    private enum Purpose {
        ITEMS,
        ENTRIES,
        TREES,
        CLAIMS,
        SCALARS
    }
}
