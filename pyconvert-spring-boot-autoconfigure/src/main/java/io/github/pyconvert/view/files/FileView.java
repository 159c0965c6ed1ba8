package io.github.pyconvert.view.files;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyException;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.view.PyIO;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

public record FileView(Handle py) implements PyIO {

    private static final String PY = "_pyconvert.view.files:";

    /** Bounds the memory of one crossing. */
    private static final int MOST = 1 << 18;

    public static PyIO of(Py file) {
        return new FileView(Handle.of(file));
    }

    @Override
    public boolean isText() {
        return Boolean.TRUE.equals(py.python().ask(PY + "is_text", py));
    }

    @Override
    public InputStream inputStream() {
        return new Input(end());
    }

    @Override
    public OutputStream outputStream() {
        return new Output(end());
    }

    @Override
    public Reader reader() {
        return new TextInput(end());
    }

    @Override
    public Writer writer() {
        return new TextOutput(end());
    }

    @Override
    public void close() throws IOException {
        end().close();
    }

    private End end() {
        return new End(py.besides(py.python().call(PY + "End", py)));
    }

    private record End(Handle handle) {

        @Nullable
        Object ask(String method, Object... arguments) throws IOException {
            List<Object> all = new ArrayList<>(List.of(handle));
            Arrays.stream(arguments).map(SendAs.Plain::new).forEach(all::add);
            try {
                return handle.python().ask(method, all.toArray());
            } catch (PyException e) {
                throw new IOException(e.getMessage(), e);
            }
        }

        void close() throws IOException {
            try {
                handle.python().runToClose("call", () -> handle.python().ask(PY + "End.close", handle));
            } catch (PyException e) {
                throw new IOException(e.getMessage(), e);
            }
        }
    }

    private static final class Input extends InputStream {

        private final End end;
        private ByteBuffer ready = ByteBuffer.allocate(0);

        Input(End end) {
            this.end = end;
        }

        @Override
        public int read() throws IOException {
            return fill(1) ? ready.get() & 0xFF : -1;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(offset, length, into.length);
            if (length > 0 && !fill(length)) {
                return -1;
            }
            int count = Math.min(length, ready.remaining());
            ready.get(into, offset, count);
            return count;
        }

        @Override
        public void close() throws IOException {
            ready = ByteBuffer.allocate(0);
            end.close();
        }

        private boolean fill(int wanted) throws IOException {
            if (!ready.hasRemaining()) {
                ready = ByteBuffer.wrap(
                        (byte[]) requireNonNull(end.ask(PY + "End.read_bytes", Math.min(wanted, MOST))));
            }
            return ready.hasRemaining();
        }
    }

    private static final class Output extends OutputStream {

        private final End end;

        Output(End end) {
            this.end = end;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(offset, length, bytes.length);
            end.ask(PY + "End.write_bytes", (Object) Arrays.copyOfRange(bytes, offset, offset + length));
        }

        @Override
        public void flush() throws IOException {
            end.ask(PY + "End.flush");
        }

        @Override
        public void close() throws IOException {
            end.close();
        }
    }

    private static final class TextInput extends Reader {

        private final End end;

        /** Python counts code points, so it may give more than was asked for. */
        private CharBuffer ready = CharBuffer.allocate(0);

        TextInput(End end) {
            this.end = end;
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(offset, length, into.length);
            if (length > 0 && !ready.hasRemaining()) {
                ready = CharBuffer.wrap((String) requireNonNull(end.ask(PY + "End.read_text", Math.min(length, MOST))));
            }
            int count = Math.min(length, ready.remaining());
            ready.get(into, offset, count);
            return count == 0 && length > 0 ? -1 : count;
        }

        @Override
        public void close() throws IOException {
            ready = CharBuffer.allocate(0);
            end.close();
        }
    }

    private static final class TextOutput extends Writer {

        private final End end;

        /** The first half of a surrogate pair, which must not go to Python without the second. */
        private String held = "";

        TextOutput(End end) {
            this.end = end;
        }

        @Override
        public void write(char[] chars, int offset, int length) throws IOException {
            String text = held + new String(chars, offset, length);
            int cut = !text.isEmpty() && Character.isHighSurrogate(text.charAt(text.length() - 1))
                    ? text.length() - 1
                    : text.length();
            held = text.substring(cut);
            end.ask(PY + "End.write_text", text.substring(0, cut));
        }

        @Override
        public void flush() throws IOException {
            end.ask(PY + "End.flush");
        }

        @Override
        public void close() throws IOException {
            String rest = held;
            held = "";
            try {
                if (!rest.isEmpty()) {
                    end.ask(PY + "End.write_text", rest);
                }
            } finally {
                end.close();
            }
        }
    }
}
