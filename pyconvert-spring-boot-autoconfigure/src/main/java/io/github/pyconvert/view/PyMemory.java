package io.github.pyconvert.view;

import io.github.pyconvert.PyWrapper;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;

/**
 * Memory that Python owns, read and written in place from any thread without entering Python.
 *
 * <p>The source cannot be resized, and its memory stays valid, even after the application context closes, until this
 * is closed or unreachable and every buffer from {@link #asByteBuffer()} is unreachable too. Access after {@link
 * #close()} throws {@link IllegalStateException}, an index out of bounds {@link IndexOutOfBoundsException}, and a write
 * to read-only memory {@link ReadOnlyBufferException}.
 */
public interface PyMemory extends PyWrapper, AutoCloseable {

    long[] shape();

    /** The distance in bytes between neighbours along each axis. It may be zero or negative. */
    long[] strides();

    /** The number of items. */
    long size();

    int itemSize();

    boolean isReadOnly();

    /** Whether the items lie in C order with no gaps. */
    boolean isContiguous();

    /**
     * A direct buffer over the same memory, in the items' byte order. From a worker process, a read-only copy.
     *
     * @throws IllegalStateException if the memory is not contiguous, or is larger than a buffer can be
     */
    ByteBuffer asByteBuffer();

    @Override
    void close();
}
