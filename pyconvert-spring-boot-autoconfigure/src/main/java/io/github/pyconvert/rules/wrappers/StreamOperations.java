package io.github.pyconvert.rules.wrappers;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.SendAs;
import io.github.pyconvert.runtime.Callback;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.Writer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.InputStreamSource;

/** What the wrapper of a byte or character stream can ask. */
final class StreamOperations {

    private StreamOperations() {}

    /** For an input stream, which Python can also seek in if there is a position. */
    static Callback.Operations reading(InputStream stream, @Nullable Seekable position) {
        return (self, call) -> switch (name(call)) {
            case "read" -> new SendAs.Plain(read(stream, size(call)));
            case "line" -> new SendAs.Plain(line(stream, size(call)));
            case "rewinds" -> new SendAs.Plain(position != null || skipsBack(stream));
            case "unread" ->
                new SendAs.Plain(position != null ? position.seek(-size(call), 1) : stream.skip(-size(call)));
            case "seekable" -> new SendAs.Plain(position != null);
            case "seek" ->
                new SendAs.Plain(
                        requireNonNull(position).seek((Long) requireNonNull(call.scalar(0)), Arguments.index(call, 1)));
            default -> perform(stream, call);
        };
    }

    static Callback.Operations reading(Reader reader) {
        return (self, call) -> switch (name(call)) {
            case "read" -> new SendAs.Plain(read(reader, size(call)));
            case "line" -> new SendAs.Plain(line(reader, size(call)));
            case "rewinds" -> new SendAs.Plain(reader.getClass() == StringReader.class);
            case "unread" -> {
                goBack((StringReader) reader, size(call));
                yield null;
            }
            default -> perform(reader, call);
        };
    }

    /** For an upload or a resource, which is a file and still has its own methods. */
    static Callback.Operations reading(InputStreamSource source) {
        SourceStream stream = new SourceStream(source);
        Callback.Operations file = reading(stream, stream.isSeekable() ? stream : null);
        return (self, call) -> switch (name(call)) {
            case "read", "seek", "seekable", "flush", "close" -> file.perform(self, call);
            default -> ObjectOperations.perform(self, call);
        };
    }

    /** For an output stream in which Python can seek. */
    static Callback.Operations writing(Sink sink) {
        return (self, call) -> switch (call.operation()) {
            case "write" -> {
                sink.write((byte[]) requireNonNull(call.scalar(0)));
                yield null;
            }
            case "tell" -> new SendAs.Plain(sink.position());
            case "seek" -> new SendAs.Plain(sink.seek((Long) requireNonNull(call.scalar(0)), Arguments.index(call, 1)));
            default -> perform(self, call);
        };
    }

    static @Nullable Object perform(Object self, Callback call) throws IOException {
        switch (call.operation()) {
            case "write" -> {
                Object data = requireNonNull(call.scalar(0));
                if (self instanceof Writer writer) {
                    writer.write((String) data);
                } else {
                    ((OutputStream) self).write((byte[]) data);
                }
            }
            case "flush" -> {
                if (self instanceof Flushable flushable) {
                    flushable.flush();
                }
            }
            default -> ((Closeable) self).close();
        }
        return null;
    }

    /** A read has its size after its name, since to fetch an argument would take a crossing. */
    private static String name(Callback call) {
        return call.operation().split(" ", 2)[0];
    }

    private static int size(Callback call) {
        return Integer.parseInt(call.operation().split(" ", 2)[1]);
    }

    /** That of {@code Files.newInputStream} can, unless it is a pipe. Something has to have been read from it. */
    private static boolean skipsBack(InputStream stream) {
        try {
            return stream.getClass().getName().equals("sun.nio.ch.ChannelInputStream")
                    && stream.skip(-1) == -1
                    && stream.read() >= 0;
        } catch (IOException pipe) {
            return false;
        }
    }

    private static byte[] read(InputStream stream, int most) throws IOException {
        byte[] bytes = new byte[most];
        return Arrays.copyOf(bytes, Math.max(0, stream.read(bytes)));
    }

    /** At its end it does not skip backwards, and the owner's mark has to stay where it is. */
    private static void goBack(StringReader reader, int count) throws IOException {
        if (reader.skip(-count) == 0) {
            reader.reset();
            long fromMark = reader.skip(Long.MAX_VALUE);
            reader.reset();
            var unused = reader.skip(fromMark - count);
        }
    }

    /** One at a time, since nothing can be put back. */
    private static byte[] line(InputStream stream, int most) throws IOException {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        for (byte[] next = {0}; next[0] != '\n' && line.size() < most && stream.read(next) > 0; ) {
            line.write(next[0]);
        }
        return line.toByteArray();
    }

    private static String line(Reader reader, int most) throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = 0; next != '\n' && line.length() < most && (next = reader.read()) >= 0; ) {
            line.append((char) next);
        }
        return whole(line.toString(), reader);
    }

    private static String read(Reader reader, int most) throws IOException {
        char[] chars = new char[most];
        return whole(new String(chars, 0, Math.max(0, reader.read(chars))), reader);
    }

    /** Never ends in the middle of a surrogate pair, which Python would keep as two characters. */
    private static String whole(String text, Reader reader) throws IOException {
        int low = !text.isEmpty() && Character.isHighSurrogate(text.charAt(text.length() - 1)) ? reader.read() : -1;
        return low < 0 ? text : text + (char) low;
    }
}
