package io.github.pyconvert.transfer;

import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.runtime.wire.Tape;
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

    // One of these has the values. Only a few come as cells.
    private @Nullable Object @Nullable [] cells;
    private @Nullable Tape tape;

    /** The class of all the values, if they are scalars of one class. */
    private @Nullable PythonType scalars;

    /** Keeps the object of a column of one alive. */
    @Nullable
    Handle source;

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
        boolean known = handle.knownScalar() != null || handle.isNone();
        column.cells = new Object[] {
            known ? handle.knownScalar() : transfer.types().get(handle.type().key())
        };
        return column;
    }

    /** Reads a list of a few values, in which {@code (class,)} stands for an object, or else a tape. */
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
        Tape tape = Tape.ofColumn(encoded, types::get);
        transfer.received(tape.bytes());
        Column column = new Column(transfer, key, position, tape.size());
        column.tape = tape;
        Object first = tape.value(0);
        column.scalars = first != null && tape.isAll(Tape.kindOf(first)) ? types.of(first) : null;
        return column;
    }

    public int size() {
        return size;
    }

    /** {@code null} for {@code None}, a scalar, or the {@link PythonType} of an object that stays in Python. */
    public @Nullable Object cell(int index) {
        return tape != null ? tape.value(index) : cells != null ? cells[index] : null;
    }

    /** Whether a reader found nothing here. */
    public boolean isAbsent(int index) {
        return (tape == null || tape.is(index, Tape.OBJECTS)) && isAbsent(cell(index));
    }

    /** Whether a reader found nothing in any of the values. */
    public boolean isAllAbsent() {
        return IntStream.range(0, mayBeMixed() ? size : 1).allMatch(this::isAbsent);
    }

    /** Whether a reader found nothing in some of the values. */
    public boolean hasGaps() {
        return Arrays.stream(tape != null ? tape.classes() : cells).anyMatch(Column::isAbsent);
    }

    private static boolean isAbsent(@Nullable Object cell) {
        return cell instanceof PythonType type && type.key() == PythonTypes.ABSENT;
    }

    public PythonType type(int index) {
        Object cell = scalars != null ? scalars : tape != null && tape.is(index, Tape.STRINGS) ? "" : cell(index);
        return cell instanceof PythonType type ? type : transfer.types().of(cell);
    }

    /** The class of all the values, if they are known to be {@code String}s, or to be all of one primitive's box. */
    public @Nullable PythonType scalarType() {
        return scalars;
    }

    /** The values, unless they are only a few. */
    public @Nullable Tape tape() {
        return tape;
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
        // A handle that a rule has kept still refers to its column, and must not keep the scalars alive.
        cells = source != null ? cells : null;
        tape = tape != null && tape.isAll(Tape.OBJECTS) ? tape : null;
        if (ahead != null) {
            ahead.release();
            ahead = null;
        }
    }

    /** False if the values are known to be of one class. */
    public boolean mayBeMixed() {
        return scalars == null && (tape == null || !tape.isAll(Tape.OBJECTS) || tape.classes().length > 1);
    }
}
