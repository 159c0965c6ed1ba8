package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.ToPython;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What Python's libraries expect of the functions, methods and files that Java hands them. */
class CallingJavaTests {

    @SuppressWarnings("unused")
    public static final class Overloaded {
        public String keys(List<String> list) {
            return "list";
        }

        public String keys(Map<String, Integer> map) {
            return "map";
        }

        public String repeats(Set<Integer> set) {
            return "set";
        }

        public String repeats(int[] array) {
            return "array";
        }

        public String width(float[] array) {
            return "float[]";
        }

        public String width(long[] array) {
            return "long[]";
        }

        public String width(int[] array) {
            return "int[]";
        }

        public String digits(float value) {
            return "float";
        }

        public String digits(BigDecimal value) {
            return "decimal";
        }

        public String deep(List<Float> values) {
            return "floats";
        }

        public String deep(double[] values) {
            return "doubles";
        }

        public String wide(Collection<Object> values) {
            return "collection";
        }

        public String wide(Iterable<Object> values) {
            return "iterable";
        }

        public String only(float value) {
            return "float";
        }

        public String only(UUID value) {
            return "uuid";
        }

        public String tie(UUID value) {
            return "uuid";
        }

        public String tie(Path value) {
            return "path";
        }

        public String once(List<Long> values) {
            return "list" + values;
        }

        public String once(Set<Long> values) {
            return "set" + values;
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            keys({'a': 1})                        | map
            keys(['a'])                           | list
            repeats([1, 1, 2])                    | array
            repeats({1, 2})                       | set
            width(numpy.array([1, 2]))            | long[]
            width(numpy.array([1, 2], 'int32'))   | int[]
            width(numpy.array([1, 2], 'float32')) | float[]
            width([1, 2])                         | long[]
            digits(0.1)                           | decimal
            digits(0.5)                           | decimal
            digits(numpy.float32(0.1))            | float
            deep([0.1])                           | doubles
            wide([1])                             | collection
            only(0.1)                             | float
            tie('/tmp')                           | path
            """)
    void theOverloadThatLosesNothingWins(String call, String chosen) {
        exec("import numpy");
        assertThat(eval("lambda it: it." + call).call(ToPython.view(new Overloaded())))
                .hasToString(chosen);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tie(None)", "tie('123e4567-e89b-12d3-a456-426614174000')", "once(iter([1, 1]))"})
    void aTieIsRefused(String call) {
        assertThatThrownBy(() -> eval("lambda it: it." + call).call(ToPython.view(new Overloaded())))
                .hasMessageContaining("equally well");
    }

    public interface Line {
        double[] line(double[] x, double slope, double from);
    }

    @Test
    @SuppressWarnings("UnnecessaryStringBuilder")
    void aCallbackHasItsParametersAndAName() {
        Line line = (x, slope, from) ->
                Arrays.stream(x).map(each -> slope * each + from).toArray();
        exec("import inspect, scipy.optimize");
        assertThat(eval("lambda f: f'{f.__name__}{inspect.signature(f)} {f([1], from_=2, slope=3)}'")
                        .call(line))
                .hasToString("line(x, slope, from_) [5.0]");
        assertThat(eval("lambda f: scipy.optimize.curve_fit(f, [0, 1, 2], [1, 3, 5.01])[0]")
                        .call(line)
                        .to(double[].class))
                .containsExactly(new double[] {2, 1}, Offset.offset(0.01));
        assertThat(eval("lambda it: [str(inspect.signature(m)) for m in (it.char_at, it.append)]")
                        .call(ToPython.view(new StringBuilder()))
                        .to(String[].class)[0])
                .matches("\\(\\w+\\)");
    }

    @Test
    void aWriterCanSeekInAnArrayOrAFile(@TempDir Path folder) throws IOException {
        exec("""
                def patch(out):
                    out.write(b"abcdef")
                    places = [out.tell(), out.seek(1), out.write(b"X"), out.seek(-1, 2), out.write(b"YZ"), out.seek(1, 1)]
                    out.write(b"!")
                    return [*places, out.tell()]
                """);
        ByteArrayOutputStream memory = new ByteArrayOutputStream();
        try (OutputStream file = new FileOutputStream(folder.resolve("out").toFile())) {
            for (OutputStream out : List.of(memory, file)) {
                out.write('>');
                assertThat(eval("patch").call(out)).hasToString("[6, 1, 1, 5, 2, 8, 9]");
            }
        }
        assertThat(folder.resolve("out")).hasContent(">aXcdeYZ\0!").hasBinaryContent(memory.toByteArray());
    }

    @Test
    void anyOtherStreamTellsAndDoesNotPretendToSeek(@TempDir Path folder) throws IOException {
        exec("""
                def pack(out):
                    import zipfile
                    with zipfile.ZipFile(out, "w") as archive:
                        archive.writestr("a.txt", "text")
                    return out.seekable(), out.tell()
                """);
        File file = folder.resolve("a.zip").toFile();
        for (boolean append : List.of(true, false)) {
            try (OutputStream out =
                    append ? new FileOutputStream(file, true) : new BufferedOutputStream(new FileOutputStream(file))) {
                Py told = eval("pack").call(out);
                assertThat(told).hasToString("(False, " + file.length() + ")");
            }
            try (ZipFile zip = new ZipFile(file)) {
                assertThat(zip.getInputStream(new ZipEntry("a.txt"))).hasContent("text");
            }
        }
    }
}
