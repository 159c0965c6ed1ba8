package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.view.PyArray;
import io.github.pyconvert.view.PyBuffer;
import io.github.pyconvert.view.PyMemory;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ParameterizedTypeReference;

/** DLPack, sparse matrices, and other things that hold an array's bytes. {@link TorchChecks} has torch. */
class TensorRulesTests {

    private static final String TOO_LARGE = "the copy would not fit into the Java heap";

    @BeforeAll
    static void libraries() {
        exec("""
                import scipy.sparse as sp, tempfile
                class Exported:
                    def __init__(self, array): self.array = array
                    def __dlpack__(self, **options): return self.array.__dlpack__(**options)
                class Unversioned(Exported):
                    def __dlpack__(self): return self.array.__dlpack__()
                def written(file):
                    file.write(b'ab')
                    return file
                """);
    }

    @TestFactory
    Stream<DynamicTest> dlpack() {
        return Stream.of(
                gives("Exported(np.arange(6).reshape(2, 3).T[::-1])", int[][].class, new int[][] {{2, 5}, {1, 4}, {0, 3}
                }),
                gives("Unversioned(np.array([.5], 'f2'))", float[].class, new float[] {.5f}),
                gives("Exported(np.array([True]))", new ParameterizedTypeReference<List<Boolean>>() {}, list(true)),
                gives("Exported(np.array(7, 'u8'))", int.class, 7),
                gives("Exported(np.zeros((0, 2)))", double[][].class, new double[0][]),
                refuses("Exported(np.array([300]))", byte[].class, "[0]: above 127"),
                Cases.DEFAULT.giveA("Exported(np.zeros(1))", Object.class, Py.class));
    }

    @Test
    void aViewOfADlpackTensorSharesAndKeepsItsMemory() {
        exec("shared = np.zeros(2); alive = weakref.ref(shared)");
        PyArray view;
        try (Py source = eval("Exported(shared)")) {
            view = source.to(PyArray.class);
        }
        view.py().close();
        exec("shared[1] = 7; del shared");

        assertThat(view.getDouble(1)).isEqualTo(7);
        assertThat(eval("alive() is None").to(boolean.class)).isFalse();
        view.close();
        assertThat(eval("alive() is None").to(boolean.class)).isTrue();
    }

    @TestFactory
    Stream<DynamicTest> sparseMatrices() {
        String huge = "sp.coo_matrix((10**7, 10**7))";
        return Stream.concat(
                Stream.of("csr_matrix", "coo_matrix", "csc_array", "lil_matrix", "dok_array", "dia_matrix")
                        .map(name -> gives("sp." + name + "(np.array([[0, 2], [3, 0]]))", int[][].class, new int[][] {
                            {0, 2}, {3, 0}
                        })),
                Stream.of(
                        gives("[sp.csr_matrix([[.5]])]", List.class, list((Object) new double[][] {{.5}})),
                        refuses("sp.csr_matrix([[1, .5]])", int[][].class, "[0][1]: it has a fractional part"),
                        refuses(huge, double[][].class, TOO_LARGE),
                        refuses("[sp.coo_matrix((1, 1)), " + huge + "]", double[][][].class, "[1]: " + TOO_LARGE)));
    }

    @Test
    void aViewOfADenseCopyIsReadOnly() {
        try (PyArray view = eval("sp.csr_matrix([[0, 2.]])").to(PyArray.class)) {
            assertThat(view.getDouble(0, 1)).isEqualTo(2);
            assertThat(view.isReadOnly()).isTrue();
        }
    }

    @TestFactory
    Stream<DynamicTest> files() {
        return Stream.of(
                gives("written(io.BytesIO())", byte[].class, new byte[] {'a', 'b'}),
                gives("written(tempfile.TemporaryFile())", byte[].class, new byte[] {'a', 'b'}),
                refuses(
                        "written(io.BufferedWriter(io.BytesIO()))",
                        byte[].class,
                        "its bytes cannot be read from their start; an InputStream reads what is left"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "owner",
                "owner[1]",
                "memoryview(owner)",
                "np.ctypeslib.as_array(owner)[1:]",
                "(ctypes.c_char * 8).from_buffer(owner)"
            })
    void ctypesMemoryCannotBeResizedUnderAView(String source) {
        exec("owner = (ctypes.c_int * 64 * 2)()");
        List<PyMemory> views;
        try (Py value = eval(source)) {
            views = List.of(value.to(PyArray.class), value.to(PyBuffer.class));
        }
        for (PyMemory view : views) {
            view.py().close();
            assertThatThrownBy(() -> exec("ctypes.resize(owner, 10**6)")).hasMessageContaining("cannot be resized");
            view.close();
        }
        exec("ctypes.resize(owner, 10**6)");
        assertThat(eval("ctypes.sizeof(owner)").to(int.class)).isEqualTo(1_000_000);
    }
}
