package io.github.pyconvert.rules.wrappers;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.InputStreamSource;
import org.springframework.core.io.Resource;

/** The content of an upload or a resource. It is opened when it is first read, and opened again to go back. */
final class SourceStream extends InputStream implements Seekable {

    private final InputStreamSource source;
    private @Nullable InputStream stream;

    /** How far {@link #stream} has been read. */
    private long read;

    private long position;
    private long size = -1;

    SourceStream(InputStreamSource source) {
        this.source = source;
    }

    /** An open resource can be read only once. */
    boolean isSeekable() {
        return !(source instanceof Resource resource) || !resource.isOpen();
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public synchronized int read(byte[] bytes, int offset, int most) throws IOException {
        if (stream == null || position < read) {
            close();
            stream = source.getInputStream();
            read = 0;
        }
        try {
            stream.skipNBytes(position - read);
        } catch (EOFException beyondTheEnd) {
            close();
            return -1;
        }
        int count = stream.read(bytes, offset, most);
        read = position += Math.max(0, count);
        return count;
    }

    @Override
    public synchronized long position() {
        return position;
    }

    @Override
    public synchronized void position(long to) {
        position = to;
    }

    @Override
    public synchronized long size() throws IOException {
        if (size < 0 && source instanceof Resource resource) {
            size = resource.contentLength();
        }
        if (size < 0) {
            try (InputStream whole = source.getInputStream()) {
                size = whole.transferTo(OutputStream.nullOutputStream());
            }
        }
        return size;
    }

    @Override
    public synchronized void close() throws IOException {
        InputStream open = stream;
        stream = null;
        if (open != null) {
            open.close();
        }
    }
}
