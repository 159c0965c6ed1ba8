package io.github.pyconvert.rules.wrappers;

import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import org.jspecify.annotations.Nullable;

/** An output stream that can also go back and write over what it has. Position 0 is where it was when Python got it. */
interface Sink extends Seekable {

    void write(byte[] bytes) throws IOException;

    /** {@code null} if the stream cannot. A subclass may count or change what is written, and so cannot either. */
    static @Nullable Sink of(OutputStream stream) {
        if (stream.getClass() == ByteArrayOutputStream.class) {
            return new InMemory((ByteArrayOutputStream) stream);
        }
        return stream.getClass() == FileOutputStream.class ? OnDisk.of((FileOutputStream) stream) : null;
    }

    final class OnDisk implements Sink {

        private final FileOutputStream stream;
        private final Seekable.OnDisk place;

        private OnDisk(FileOutputStream stream, long start) {
            this.stream = stream;
            this.place = new Seekable.OnDisk(stream.getChannel(), start);
        }

        /** A file that was opened to append writes at its end wherever it is told to go, and a pipe fails. */
        static @Nullable OnDisk of(FileOutputStream stream) {
            try {
                FileChannel channel = stream.getChannel();
                long start = channel.position();
                boolean moves = channel.position(start + 1).position() == start + 1;
                channel.position(start);
                return moves ? new OnDisk(stream, start) : null;
            } catch (IOException pipeOrClosed) {
                return null;
            }
        }

        @Override
        public void write(byte[] bytes) throws IOException {
            stream.write(bytes);
        }

        @Override
        public long position() throws IOException {
            return place.position();
        }

        @Override
        public void position(long to) throws IOException {
            place.position(to);
        }

        @Override
        public long size() throws IOException {
            return place.size();
        }
    }

    final class InMemory implements Sink {

        private final ByteArrayOutputStream stream;
        private final int start;

        /** Negative while it is at the end, where Java's own writes move it too. */
        private long position = -1;

        private InMemory(ByteArrayOutputStream stream) {
            this.stream = stream;
            this.start = stream.size();
        }

        @Override
        public void write(byte[] bytes) throws IOException {
            long at = position();
            int over = (int) Math.max(0, Math.min(bytes.length, size() - at));
            if (over > 0) {
                replace(Math.toIntExact(start + at), bytes, over);
            } else if (at > size() && bytes.length > 0) {
                stream.write(new byte[Math.toIntExact(at - size())]);
            }
            stream.write(bytes, over, bytes.length - over);
            position(at + bytes.length);
        }

        /** A zip file goes back once for each entry, so this avoids a copy where the stream shows its own array. */
        private void replace(int offset, byte[] bytes, int length) throws IOException {
            byte[] all = shown();
            System.arraycopy(bytes, 0, all, offset, length);
            if (shown() != all) {
                int size = stream.size();
                stream.reset();
                stream.write(all, 0, size);
            }
        }

        private byte[] shown() throws IOException {
            byte[][] shown = new byte[1][];
            stream.writeTo(new ByteArrayOutputStream(0) {
                @Override
                public synchronized void write(byte[] array, int offset, int length) {
                    shown[0] = array;
                }
            });
            return shown[0];
        }

        @Override
        public long position() {
            return position < 0 ? size() : position;
        }

        @Override
        public void position(long to) {
            position = to == size() ? -1 : to;
        }

        @Override
        public long size() {
            return (long) stream.size() - start;
        }
    }
}
