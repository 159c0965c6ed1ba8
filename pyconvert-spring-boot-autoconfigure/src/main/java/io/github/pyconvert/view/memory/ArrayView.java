package io.github.pyconvert.view.memory;

import io.github.pyconvert.Py;
import io.github.pyconvert.numbers.ExactNumbers;
import io.github.pyconvert.view.PyArray;
import java.util.Arrays;
import org.springframework.util.Assert;

final class ArrayView extends MemoryView implements PyArray {

    private static final ExactNumbers TO_LONG = DType.exactly(Long.class);
    private static final ExactNumbers TO_DOUBLE = DType.exactly(Double.class);

    private final DType dtype;

    ArrayView(Py source, Export export, DType dtype) {
        super(source, export, dtype.order());
        this.dtype = dtype;
    }

    @Override
    public String dtype() {
        return dtype.text();
    }

    @Override
    public Object get(long... index) {
        return dtype.narrow(read(index));
    }

    @Override
    public boolean getBoolean(long... index) {
        Assert.state(dtype.kind() == 'b', () -> "An array of " + dtype.text() + " does not hold booleans");
        return (Boolean) read(index);
    }

    @Override
    public long getLong(long... index) {
        return (Long) number(TO_LONG, index);
    }

    @Override
    public double getDouble(long... index) {
        return (Double) number(TO_DOUBLE, index);
    }

    @Override
    public void set(Object value, long... index) {
        long offset = layout.offset(index);
        long stamp = export.enter(true);
        try {
            region.write(offset, dtype, value);
        } finally {
            export.leave(stamp);
        }
    }

    private Object number(ExactNumbers numbers, long[] index) {
        Assert.state(dtype.isNumeric(), () -> "An array of " + dtype.text() + " does not hold numbers");
        return DType.require(numbers.convert(read(index)));
    }

    private Object read(long[] index) {
        long offset = layout.offset(index);
        long stamp = export.enter(false);
        try {
            return region.read(offset, dtype);
        } finally {
            export.leave(stamp);
        }
    }

    @Override
    public String toString() {
        return "PyArray(" + dtype.text() + ", " + Arrays.toString(shape()) + ")";
    }
}
