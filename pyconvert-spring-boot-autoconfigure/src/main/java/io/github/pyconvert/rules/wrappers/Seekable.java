package io.github.pyconvert.rules.wrappers;

import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** The position of a stream that can go back. It is 0 where the stream was when Python got it. */
interface Seekable {

    long position() throws IOException;

    void position(long to) throws IOException;

    long size() throws IOException;

    /** {@code null} if the stream cannot. A subclass may count or change what is read, and so cannot either. */
    static @Nullable Seekable of(InputStream stream) {
        try {
            if (stream.getClass() == ByteArrayInputStream.class) {
                return new InMemory((ByteArrayInputStream) stream, stream.available());
            } else if (stream.getClass() == FileInputStream.class) {
                FileChannel channel = ((FileInputStream) stream).getChannel();
                return channel.size() > 0 ? new OnDisk(channel, channel.position()) : null;
            }
            return null;
        } catch (IOException pipeOrClosed) {
            return null;
        }
    }

    /** As Python's {@code seek}. */
    default long seek(long offset, int whence) throws IOException {
        long to = offset + (whence == 0 ? 0 : whence == 1 ? position() : size());
        if (to < 0) {
            throw new IOException("Negative seek position " + to);
        }
        position(to);
        return position();
    }

    /** It stops at its end. */
    record InMemory(ByteArrayInputStream stream, long size) implements Seekable {

        @Override
        public long position() {
            return size - stream.available();
        }

        @Override
        public void position(long to) throws IOException {
            // The owner's mark is never beyond where Python got the stream, so it can stay where it is.
            stream.reset();
            stream.skipNBytes(Math.min(to, size) - position());
        }
    }

    record OnDisk(FileChannel channel, long start) implements Seekable {

        @Override
        public long position() throws IOException {
            return channel.position() - start;
        }

        @Override
        public void position(long to) throws IOException {
            channel.position(start + to);
        }

        @Override
        public long size() throws IOException {
            return channel.size() - start;
        }
    }
}
