package io.github.pyconvert.rules;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.PyName;
import io.github.pyconvert.PyView;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.testing.TestPython;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What Python has not read from a Java stream is still there, and a write arrives or is refused. */
class WrapperLossTests {

    private static final List<String> LINES =
            IntStream.range(0, 40).mapToObj(i -> "é😀 " + i + "\n").toList();
    private static final String TEXT = String.join("", LINES);

    private final Writing writing = TestPython.python().importModule("writing").to(Writing.class);

    @TempDir
    static Path folder;

    static Stream<InputStream> streams() throws IOException {
        byte[] bytes = TEXT.getBytes(UTF_8);
        return Stream.of(
                new ByteArrayInputStream(bytes),
                new BufferedInputStream(new ByteArrayInputStream(bytes)),
                Files.newInputStream(Files.write(folder.resolve("lines"), bytes)));
    }

    static Stream<Reader> readers() {
        return Stream.of(new StringReader(TEXT), new BufferedReader(new StringReader(TEXT)));
    }

    private static String from(int line) {
        return String.join("", LINES.subList(line, LINES.size()));
    }

    private static String run(String expression, Object... values) {
        return TestPython.eval("lambda x, y=None: repr((" + expression + "))")
                .call(values)
                .to(String.class);
    }

    @ParameterizedTest
    @MethodSource("streams")
    void aStreamKeepsWhatPythonHasNotRead(InputStream stream) throws IOException {
        assertThat(run("x.read(2).decode(), x.tell(), x.readinto(bytearray(4)), x.read1(1), x.readline()", stream))
                .isEqualTo("('é', 2, 4, b' ', b'0\\n')");
        assertThat(writing.lines(stream, 1)).isEqualTo(LINES.subList(1, 2));
        assertThat(writing.lines(stream, 20)).isEqualTo(LINES.subList(2, 22));
        assertThat(new String(stream.readAllBytes(), UTF_8)).isEqualTo(from(22));
    }

    @ParameterizedTest
    @MethodSource("readers")
    void soDoesAReader(Reader reader) throws IOException {
        assertThat(run("x.read(2), x.readline()", reader)).isEqualTo("('é😀', ' 0\\n')");
        assertThat(writing.lines(reader, 20)).isEqualTo(LINES.subList(1, 21));
        StringWriter rest = new StringWriter();
        reader.transferTo(rest);
        assertThat(rest).hasToString(from(21));
    }

    @ParameterizedTest
    @MethodSource("streams")
    void aCallbackFindsTheRestAndSoDoesTheCallerOfAFunctionThatRaises(InputStream stream) throws IOException {
        Callable<String> next = () -> new String(stream.readNBytes(LINES.get(10).getBytes(UTF_8).length), UTF_8);

        assertThat(run("[x.readline() for _ in range(10)] and (y(), x.readline().decode())", stream, next))
                .isEqualTo("('é😀 10\\n', 'é😀 11\\n')");
        assertThatThrownBy(() -> run("[x.readline() for _ in range(10)] and 1 / 0", stream))
                .hasMessageContaining("ZeroDivisionError");
        assertThat(new String(stream.readAllBytes(), UTF_8)).isEqualTo(from(22));
    }

    @Test
    void textOverBytesTakesNoMoreThanItGives() throws IOException {
        for (Charset charset : List.of(UTF_8, UTF_16LE, StandardCharsets.UTF_16BE)) {
            InputStream stream = new BufferedInputStream(new ByteArrayInputStream(TEXT.getBytes(charset)));

            assertThat(run("len(x.readline(2) + x.read(46) + x.readline(2))", ToPython.textIO(stream, charset)))
                    .isEqualTo("50");
            assertThat(writing.lines(ToPython.textIO(stream, charset), 12)).isEqualTo(LINES.subList(10, 22));
            assertThat(new String(stream.readAllBytes(), charset)).isEqualTo(from(22));
        }
    }

    @Test
    void thePositionCountsWhatJavaHasReadMeanwhile() {
        InputStream stream = new ByteArrayInputStream(new byte[9]);
        Callable<Object> two = () -> stream.readNBytes(2);

        assertThat(run("x.read(1) and y() and x.tell()", stream, two)).isEqualTo("3");
    }

    @Test
    void picklesFollowEachOther() {
        InputStream stream = new BufferedInputStream(new ByteArrayInputStream(writing.pickles()));

        assertThat(List.of(writing.unpickled(stream), writing.unpickled(stream)))
                .containsExactly("[1, 'a']", "{'b': 2}");
    }

    @Test
    void aLoopOverAStreamThatCanGoBackReadsAhead() throws IOException {
        String text = "line\n".repeat(10_000);
        try (InputStream file = Files.newInputStream(Files.writeString(folder.resolve("many"), text))) {
            for (Object source :
                    List.of(file, new ByteArrayInputStream(text.getBytes(UTF_8)), new StringReader(text))) {
                assertThat(TestPython.crossings(() ->
                                assertThat(run("sum(1 for _ in x)", source)).isEqualTo("10000")))
                        .isLessThan(100);
            }
        }
    }

    @Test
    void aViewUnderAnArraysHintComputesAsOneAndKeepsItsWrites() {
        double[] flat = {1, 2};
        int[][] matrix = {{1, 2}, {3, 4}};
        int[] row = matrix[1];
        List<Integer> list = new ArrayList<>(List.of(1, 2));
        DoubleBuffer direct = ByteBuffer.allocateDirect(8).asDoubleBuffer().put(0, 3);

        assertThat(writing.doubled(flat)).hasToString("[4.0, 8.0]");
        Stream.of(matrix, list, direct).forEach(writing::doubled);

        assertThat(flat).containsExactly(2, 4);
        assertThat(row).containsExactly(6, 8);
        assertThat(list).containsExactly(2, 4);
        assertThat(direct.get(0)).isEqualTo(6);
    }

    @Test
    void itStaysLiveAndRefusesAWriteThatWouldBeLost() {
        long[] values = {1, 0, 2};

        assertThatThrownBy(() -> writing.masked(values)).hasMessageContaining("after the writes");
        assertThat(values).containsExactly(1, 8, 3);
        writing.keep(values);
        values[0] = 0;
        writing.writeToKept();
        assertThat(values).containsExactly(1, 8, 3);
        assertThat(writing.meanwhile(values, () -> values[1] = values[0])).isEqualTo(7);
        assertThatThrownBy(() -> writing.throughACopy(values)).hasMessageContaining("read-only");
    }

    @Test
    void withoutTheHintAnArrayIsNotRepeatedInPlace() {
        assertThatThrownBy(() -> run("__import__('operator').imul(x, 2)", ToPython.view(new int[] {1})))
                .hasMessageContaining("length of a Java array is fixed");
    }

    @Test
    void whatAJavaMethodWritesIntoItsArrayReachesPython() {
        String numpy = "__import__('numpy')";
        Map.of(
                        "x.bytes(a := bytearray(2)) or a",
                        "bytearray(b'\\xff\\x00')",
                        "x.bytes(a := " + numpy + ".zeros(2, 'uint8')) or a.tolist()",
                        "[255, 0]",
                        "x.halves((a := " + numpy + ".zeros(4))[::2]) or a.tolist()",
                        "[0.5, 0.0, 0.5, 0.0]",
                        "x.corner(a := " + numpy + ".zeros((2, 2), int)) or a.tolist()",
                        "[[0, 0], [0, 9]]",
                        "x.halves(a := __import__('pandas').Series([1.0])) or a.tolist()",
                        "[0.5]",
                        "x.halves(a := __import__('array').array('d', [0])) or a.tolist()",
                        "[0.5]",
                        "x.halves(a := (1.0,)) or a",
                        "(1.0,)")
                .forEach((expression, expected) ->
                        assertThat(run(expression, new Filler())).isEqualTo(expected));
        // In a worker process a ByteBuffer over Python's memory is read-only.
        if (TestPython.EMBEDDED) {
            assertThat(run("x.buffer(a := bytearray(2)) or list(a)", new Filler()))
                    .isEqualTo("[0, 5]");
        }
        Consumer<float[]> first = floats -> floats[0] = 7;
        assertThat(run("x(a := " + numpy + ".array([0, 0.1])) or a.tolist()", first))
                .isEqualTo("[7.0, 0.1]");
        assertThat(run("x(a := (__import__('ctypes').c_double.__ctype_be__ * 2)()) or list(a)", first))
                .isEqualTo("[7.0, 0.0]");
        Consumer<byte[]> lambda = bytes -> bytes[0] = 1;
        assertThat(run("x(a := bytearray(1)) or a", lambda)).isEqualTo("bytearray(b'\\x01')");
        assertThatThrownBy(() -> run("x.halves(" + numpy + ".zeros(2, int))", new Filler()))
                .hasMessageContaining("int64 cannot hold");
    }

    public static class Filler {
        public void bytes(byte[] bytes) {
            bytes[0] = -1;
        }

        public void buffer(ByteBuffer buffer) {
            buffer.put(1, (byte) 5);
        }

        public void halves(double[] values) {
            Arrays.fill(values, 0.5);
        }

        public void corner(int[][] matrix) {
            matrix[1][1] = 9;
        }
    }

    interface Writing {
        List<Object> doubled(@PyView Object xs);

        void masked(@PyView long[] xs);

        void keep(@PyView long[] xs);

        void writeToKept();

        long meanwhile(@PyView long[] xs, Runnable callback);

        @PyName("through_a_copy")
        void throughACopy(@PyView long[] xs);

        List<String> lines(Object file, int count);

        byte[] pickles();

        String unpickled(InputStream file);
    }
}
