package io.github.pyconvert.view.memory;

import io.github.pyconvert.Py;
import io.github.pyconvert.view.PyBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;

final class BufferView extends MemoryView implements PyBuffer {

    private final String format;

    BufferView(Py source, Export export, String format) {
        super(source, export, order(format));
        this.format = format;
    }

    private static ByteOrder order(String format) {
        if (format.startsWith(">") || format.startsWith("!")) {
            return ByteOrder.BIG_ENDIAN;
        }
        return format.startsWith("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.nativeOrder();
    }

    @Override
    public String format() {
        return format;
    }

    @Override
    public long byteSize() {
        return layout.byteSize();
    }

    @Override
    public byte getByte(long position) {
        byte[] one = new byte[1];
        read(position, one);
        return one[0];
    }

    @Override
    public void setByte(long position, byte value) {
        write(position, new byte[] {value});
    }

    @Override
    public void read(long position, byte[] into) {
        copy(position, into, false);
    }

    @Override
    public void write(long position, byte[] bytes) {
        copy(position, bytes, true);
    }

    private void copy(long position, byte[] bytes, boolean writing) {
        Objects.checkFromIndexSize(position, /* size= */ bytes.length, /* length= */ byteSize());
        long stamp = export.enter(writing);
        try {
            region.copy(position, bytes, writing);
        } finally {
            export.leave(stamp);
        }
    }

    @Override
    public String toString() {
        return "PyBuffer(" + format + ", " + Arrays.toString(shape()) + ")";
    }
}
