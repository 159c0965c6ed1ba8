package io.github.pyconvert.transfer;

import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.Lease;
import io.github.pyconvert.runtime.PythonType;
import org.jspecify.annotations.Nullable;

/** A handle on one value of a column. Without a lease it costs nothing, and lasts only as long as the column. */
public final class Cell extends Handle {

    private Column column;
    private int index;

    public Cell(BoundPython python, Column column, int index, @Nullable Lease lease) {
        super(python, column.type(index), scalarIn(column.cell(index)), lease);
        this.column = column;
        this.index = index;
    }

    private static @Nullable Object scalarIn(@Nullable Object cell) {
        return cell instanceof PythonType ? null : cell;
    }

    /** Makes a cell that has no lease stand for another object of the same class. False if it cannot. */
    public boolean moveTo(Column other, int at) {
        if (lease() != null || knownScalar() != null || other.cell(at) != type()) {
            return false;
        }
        column = other;
        index = at;
        return true;
    }

    public Column column() {
        return column;
    }

    public int index() {
        return index;
    }

    @Override
    public Address address() {
        return lease() != null ? super.address() : column.address(index);
    }

    @Override
    public Handle in(BoundPython other) {
        return lease() != null ? super.in(other) : new Cell(other, column, index, null);
    }
}
