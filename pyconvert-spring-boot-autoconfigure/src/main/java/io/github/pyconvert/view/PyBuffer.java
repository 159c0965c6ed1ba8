package io.github.pyconvert.view;

/** The raw bytes of a buffer. Positions count through the items in C order, as {@code memoryview.tobytes()} does. */
public interface PyBuffer extends PyMemory {

    /** The item format, in the syntax of Python's {@code struct} module. */
    String format();

    long byteSize();

    byte getByte(long position);

    void setByte(long position, byte value);

    /** Fills {@code into} with the bytes from a position on. */
    void read(long position, byte[] into);

    void write(long position, byte[] bytes);
}
