package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.refuses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.view.PyArray;
import java.nio.IntBuffer;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Arrays that need no numpy. */
class StandardLibraryArrayTests {

    record Pair(int x, double y) {}

    @Test
    void whatJavaWritesIntoItsCopyComesBack() {
        BiConsumer<byte[], double[]> fill = (bytes, reals) -> {
            bytes[1] = -1;
            reals[0] = 0.1;
        };
        Py call = TestPython.eval(
                "lambda f, kind: f(b := bytearray(2), a := __import__('array').array(kind, [0, 1])) or repr((b, a))");

        assertThat(call.call(fill, "d").to(String.class))
                .isEqualTo("(bytearray(b'\\x00\\xff'), array('d', [0.1, 1.0]))");
        for (String narrower : List.of("f", "i")) {
            assertThatThrownBy(() -> call.call(fill, narrower)).hasMessageContaining("cannot hold");
        }
    }

    @TestFactory
    Stream<DynamicTest> buffersAndInterfaces() {
        TestPython.exec("class CPair(ctypes.Structure): _fields_ = [('x', ctypes.c_int), ('y', ctypes.c_double)]");
        String image =
                "SimpleNamespace(__array_interface__={'version': 3, 'shape': (2, 1), 'typestr': '>u2', 'data': b'\\x01\\x02\\x03\\x04'})";
        return Stream.of(
                gives("array.array('d', [1, 2.5])", double[].class, new double[] {1, 2.5}),
                gives("array.array('H', [65535])", List.class, list(65535L)),
                refuses("array.array('H', [65535])", short[].class, "[0]: above 32767"),
                gives("memoryview(bytes(range(6))).cast('B', (2, 3))[::-1]", int[][].class, new int[][] {
                    {3, 4, 5}, {0, 1, 2}
                }),
                gives("(ctypes.c_wchar * 2)('a')", char[].class, new char[] {'a', 0}),
                gives("(CPair * 1)(CPair(1, 2))", Pair[].class, new Pair[] {new Pair(1, 2)}),
                gives(image, int[][].class, new int[][] {{258}, {772}}),
                gives(image, String[][].class, new String[][] {{"258"}, {"772"}}),
                gives("array.array('i', [7])", IntBuffer.class, IntBuffer.wrap(new int[] {7})),
                Cases.DEFAULT.giveA("bytearray(1)", Object.class, PyArray.class));
    }
}
