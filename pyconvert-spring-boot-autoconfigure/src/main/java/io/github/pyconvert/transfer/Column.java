package io.github.pyconvert.transfer;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyReader;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.Lease;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.runtime.wire.ColumnReader;
import io.github.pyconvert.runtime.wire.TreeReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** Sibling values. Whatever is read from one of them is read from the following ones of its class too. */
public final class Column {

    private static final int MOST_READ = 4096;
    private static final int MOST_OPENED = 2048;

    private final Transfer transfer;
    private final long key;
    private final int position;
    private final int size;

    // One of these three describes the values.
    private @Nullable Object @Nullable [] cells;
    private double @Nullable [] floats;
    private @Nullable PythonType uniform;

    /** The class of all the values, if they are scalars of one class. */
    private @Nullable PythonType scalars;

    /** Keeps the object of a column of one alive. */
    private @Nullable Handle source;

    private @Nullable Object acceptedBy;
    private @Nullable Window windows;
    private boolean released;

    private Column(Transfer transfer, long key, int position, int size) {
        this.transfer = transfer;
        this.key = key;
        this.position = position;
        this.size = size;
    }

    /** A column of one. Releasing it leaves the handle open. */
    public static Column of(Transfer transfer, Handle handle) {
        Handle.Address address = handle.address();
        Assert.state(address.column() < 0, "A value was used outside the conversion that it belongs to");
        Column column = new Column(transfer, address.key(), -1, 1);
        column.source = handle;
        if (handle.knownScalar() != null || handle.isNone()) {
            column.cells = new Object[] {handle.knownScalar()};
        } else {
            column.uniform = transfer.types().get(handle.type().key());
        }
        return column;
    }

    /** Reads one of the forms that {@code _pyconvert.columns} describes. */
    static Column decode(Transfer transfer, long key, int position, Object encoded) {
        PythonTypes types = transfer.types();
        if (encoded instanceof List<?> few) {
            Column column = new Column(transfer, key, position, few.size());
            @Nullable Object[] cells = few.toArray();
            for (int i = 0; i < cells.length; i++) {
                cells[i] = cells[i] instanceof Object[] mark ? types.get((Long) mark[0]) : cells[i];
            }
            column.cells = cells;
            return column;
        }
        Object[] sizeAndContent = (Object[]) encoded;
        Column column = new Column(transfer, key, position, ((Long) sizeAndContent[0]).intValue());
        if (sizeAndContent.length > 2) {
            column.unpack((byte[]) sizeAndContent[1], types.get((Long) sizeAndContent[2]));
        } else if (sizeAndContent[1] instanceof byte[] pickle) {
            transfer.received(pickle.length);
            column.floats = ColumnReader.readFloats(pickle, column.size);
            if (column.floats != null) {
                column.scalars = types.get(PythonTypes.FLOAT);
            } else {
                @Nullable Object[] cells = ColumnReader.read(pickle, column.size, types::get);
                column.cells = cells;
                column.scalars = isOneKindOfScalar(cells) ? types.of(cells[0]) : null;
            }
        } else {
            column.uniform = types.get((Long) sizeAndContent[1]);
        }
        return column;
    }

    private void unpack(byte[] packed, PythonType type) {
        ByteBuffer numbers = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
        scalars = type;
        if (type.key() == PythonTypes.FLOAT) {
            floats = new double[size];
            numbers.asDoubleBuffer().get(floats);
            return;
        }
        cells = new Object[size];
        boolean bools = type.key() == PythonTypes.BOOL;
        for (int i = 0; i < size; i++) {
            long number = numbers.getLong(i * Long.BYTES);
            cells[i] = bools ? (Object) (number != 0) : (Object) number;
        }
    }

    private static boolean isOneKindOfScalar(@Nullable Object[] cells) {
        Class<?> kind = cells[0] == null ? PythonType.class : cells[0].getClass();
        for (int i = 1; i < cells.length && kind != PythonType.class; i++) {
            Object cell = cells[i];
            if (cell == null || cell.getClass() != kind) {
                return false;
            }
        }
        return kind == String.class || kind == Long.class || kind == Boolean.class;
    }

    public int size() {
        return size;
    }

    /** {@code null} for {@code None}, a scalar, or the {@link PythonType} of an object that stays in Python. */
    public @Nullable Object cell(int index) {
        return cells != null ? cells[index] : floats != null ? (Object) floats[index] : uniform;
    }

    /** Whether a reader found nothing here. */
    public boolean isAbsent(int index) {
        return scalars == null && cell(index) instanceof PythonType type && type.key() == PythonTypes.ABSENT;
    }

    /** Whether {@link #acceptAsTheyAre} has been called with this target. */
    public boolean isAcceptedBy(Object target) {
        return acceptedBy == target;
    }

    /** Notes a target to which each of these values converts as it is. */
    public void acceptAsTheyAre(Object target) {
        acceptedBy = target;
    }

    /** Adds a run of the values to a list. */
    public void addTo(List<@Nullable Object> list, int from, int to) {
        if (cells != null && to - from > 16) {
            list.addAll(Arrays.asList(from == 0 && to == size ? cells : Arrays.copyOfRange(cells, from, to)));
        } else {
            for (int i = from; i < to; i++) {
                list.add(cell(i));
            }
        }
    }

    public PythonType type(int index) {
        Object cell = scalars != null ? scalars : cell(index);
        return cell instanceof PythonType type ? type : transfer.types().of(cell);
    }

    /** The class of all the values, if they are known to be {@code String}s, or to be all of one primitive's box. */
    public @Nullable PythonType scalarType() {
        return scalars;
    }

    /** The values, if they are known to be all floats. Not a copy. */
    public double @Nullable [] floats() {
        return floats;
    }

    /** The value of a scalar, fetched now if it was too long to come with the others. Otherwise {@code null}. */
    public @Nullable Object scalar(int index) {
        Object cell = cell(index);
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
        Object reply = transfer.ask("_pyconvert.batches:long_scalars", (Object) where);
        if (reply instanceof List<?> values) {
            return values;
        }
        // There are three copies for a moment: the reply, what is read from it, and what a rule makes of that.
        transfer.requireRoom(3 * (Long) requireNonNull(reply));
        return List.of(requireNonNull(transfer.ask("_pyconvert.handles:at", key, position, index)));
    }

    public Handle.Address address(int index) {
        if (source != null) {
            return source.address();
        }
        Assert.state(!released, "A value was used after its conversion moved on. Keep it with PyContext.keep");
        return new Handle.Address(key, position, index);
    }

    /** Whether this conversion can still read from it. */
    public boolean isOpenIn(Transfer other) {
        return transfer == other && !released;
    }

    /** The window that holds what the reader finds in a value. */
    public Window read(int index, PyReader reader) {
        Window window = window(reader, index);
        if (!window.covers(index) && source != null) {
            fill(
                    window,
                    index,
                    1,
                    where -> window.hold(requireNonNull(Chunk.fetch(transfer, chunk -> readAlone(chunk, reader)))));
        } else if (!window.covers(index)) {
            fill(
                    window,
                    index,
                    MOST_READ,
                    where -> window.hold(requireNonNull(Chunk.fetch(transfer, chunk -> (List<?>) transfer.ask(
                            "_pyconvert.batches:read", chunk, where, reader.function(), reader.arguments())))));
        }
        return window;
    }

    private List<?> readAlone(long chunk, PyReader reader) {
        List<?> parts = (List<?>) requireNonNull(
                transfer.ask("_pyconvert.batches:read_one", chunk, key, reader.function(), reader.arguments()));
        List<Object> columns = new ArrayList<>(parts.size());
        parts.forEach(part -> columns.add(Collections.singletonList(part)));
        return columns;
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
                        Object[] reply = (Object[]) transfer.ask("_pyconvert.batches:contents", chunk, where, entries);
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
    public TreeReader.@Nullable Tree tree(int index) {
        Window window = window(Purpose.TREES, index);
        if (!window.covers(index)) {
            fill(window, index, MOST_OPENED, where -> window.keep(transfer.trees(where, window.rows())));
        }
        return window.take(index) instanceof TreeReader.Tree tree ? tree : null;
    }

    /** A reference of its own to a value. */
    public Lease claim(int index) {
        Window window = window(Purpose.CLAIMS, index);
        if (!window.covers(index) || window.isClaimed(index)) {
            fill(
                    window,
                    index,
                    window.covers(index) ? 1 : MOST_OPENED,
                    where -> transfer.ask("_pyconvert.batches:claim", window.reserveKeys(), where));
        }
        return transfer.python().interpreter().lease(window.claim(index));
    }

    public void release() {
        released = true;
        cells = null;
        floats = null;
        for (Window window = windows; window != null; window = window.next) {
            window.clear();
        }
        windows = null;
    }

    private Window window(Object purpose, int index) {
        PythonType type = type(index);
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
        if (source != null) {
            source.address();
        }
        while (true) {
            int stop = window.alone ? index + 1 : Math.min(size, index + most);
            byte[] mask = mask(window.type, index, stop);
            window.move(index, stop, mask);
            try {
                request.accept(new Object[] {key, position, index, stop, mask});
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
        if (cells == null || scalars != null || stop == start + 1) {
            return null;
        }
        byte[] mask = new byte[stop - start];
        int count = 0;
        for (int i = start; i < stop; i++) {
            if (type(i).key() == type.key()) {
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
