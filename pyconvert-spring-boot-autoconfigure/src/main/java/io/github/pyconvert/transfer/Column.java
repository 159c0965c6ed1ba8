package io.github.pyconvert.transfer;

import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.runtime.wire.ColumnReader;
import io.github.pyconvert.runtime.wire.TapeReader;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** Sibling values, such as the items of a list or the same field of many rows. */
public final class Column {

    private final Transfer transfer;
    final long key;
    final int position;
    final int size;

    // One of these three describes the values.
    private @Nullable Object @Nullable [] cells;
    private @Nullable Packed packed;
    private @Nullable PythonType uniform;

    /** The class of all the values, if they are scalars of one class. */
    private @Nullable PythonType scalars;

    /** Keeps the object of a column of one alive. */
    @Nullable
    Handle source;

    private @Nullable Object acceptedBy;
    private @Nullable ReadAhead ahead;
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

    /** Reads one of the forms that {@code transfer/columns.py} describes. */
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
        if (sizeAndContent.length > 2 && sizeAndContent[2] instanceof List<?> classes) {
            byte[] tape = (byte[]) sizeAndContent[1];
            transfer.received(tape.length);
            column.hold(TapeReader.column(
                    tape,
                    column.size,
                    classes.stream().map(each -> types.get((Long) each)).toList()));
        } else if (sizeAndContent.length > 2) {
            byte[] bytes = (byte[]) sizeAndContent[1];
            transfer.received(bytes.length);
            column.scalars = types.get((Long) sizeAndContent[2]);
            column.packed = Packed.of(column.scalars, bytes, column.size);
        } else if (sizeAndContent[1] instanceof byte[] pickle) {
            transfer.received(pickle.length);
            byte[] floats = ColumnReader.readFloats(pickle, column.size);
            if (floats != null) {
                column.scalars = types.get(PythonTypes.FLOAT);
                column.packed = Packed.of(column.scalars, floats, column.size);
            } else {
                column.hold(ColumnReader.read(pickle, column.size, types::get));
            }
        } else {
            column.uniform = types.get((Long) sizeAndContent[1]);
        }
        return column;
    }

    private void hold(@Nullable Object[] values) {
        cells = values;
        scalars = isOneKindOfScalar(values) ? transfer.types().of(values[0]) : null;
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
        if (cells != null) {
            return cells[index];
        }
        return packed != null ? packed.boxed(index) : uniform;
    }

    /** Whether a reader found nothing here. */
    public boolean isAbsent(int index) {
        return scalars == null && cell(index) instanceof PythonType type && type.key() == PythonTypes.ABSENT;
    }

    /** Whether a reader found nothing in any of the values. */
    public boolean isAllAbsent() {
        return uniform != null ? isAbsent(0) : IntStream.range(0, size).allMatch(this::isAbsent);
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

    /** The values, if they came packed. */
    public @Nullable Packed packed() {
        return packed;
    }

    /** The {@linkplain #cell cells}, if they came one by one. Not a copy. */
    public @Nullable Object @Nullable [] cells() {
        return cells;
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

    public ReadAhead ahead() {
        if (ahead == null) {
            ahead = new ReadAhead(transfer, this);
        }
        return ahead;
    }

    public void release() {
        released = true;
        cells = null;
        packed = null;
        if (ahead != null) {
            ahead.release();
            ahead = null;
        }
    }

    boolean mayBeMixed() {
        return cells != null && scalars == null;
    }
}
