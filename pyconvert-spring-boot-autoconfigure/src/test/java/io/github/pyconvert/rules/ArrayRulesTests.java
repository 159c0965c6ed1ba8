package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.map;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.EmbeddedOnly;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.view.PyArray;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.nio.ShortBuffer;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.core.ParameterizedTypeReference;

class ArrayRulesTests {

    private static final Object STRINGS = new ParameterizedTypeReference<List<String>>() {};
    private static final Object INTS = new ParameterizedTypeReference<List<Integer>>() {};
    private static final Cases COPY = Cases.with(options -> options.untypedValue(PyOptions.Untyped.COPY));

    @SuppressWarnings("ArrayRecordComponent")
    record Reading(int id, String label, double[] xy) {}

    @BeforeAll
    static void protocols() {
        exec("""
                grid = np.arange(6, dtype='>i2').reshape(2, 3)[:, ::-1]
                class ByInterface: __array_interface__ = grid.__array_interface__
                class ByStruct: __array_struct__ = property(lambda self: grid.__array_struct__)
                class ByMethod:
                    def __array__(self, dtype=None, copy=None): return grid
                def described(**parts): return SimpleNamespace(__array_interface__={'version': 3, 'typestr': '|u1', **parts})
                readings = np.array([(1, 'a', [.5, 1]), (2, 'b', [2, 3])], dtype=[('id', '>u2'), ('label', 'U3'), ('xy', 'f4', 2)])
                """);
    }

    @TestFactory
    Stream<DynamicTest> everyProtocol() {
        return Stream.of(
                        "grid",
                        "memoryview(grid)",
                        "ByInterface()",
                        "ByStruct()",
                        "ByMethod()",
                        "np.matrix(grid)",
                        "described(**grid.__array_interface__)")
                .flatMap(source -> Stream.of(
                        gives(source, int[][].class, new int[][] {{2, 1, 0}, {5, 4, 3}}),
                        gives(
                                source,
                                new ParameterizedTypeReference<List<List<String>>>() {},
                                list(list("2", "1", "0"), list("5", "4", "3"))),
                        Cases.DEFAULT.giveA(source, PyArray.class, PyArray.class)));
    }

    @TestFactory
    Stream<DynamicTest> numbers() {
        return Stream.of(
                gives("np.arange(6.0).reshape(2, 3).T", double[][].class, new double[][] {{0, 3}, {1, 4}, {2, 5}}),
                gives("np.array([1, 258], dtype='>i4')", int[].class, new int[] {1, 258}),
                gives("np.array([2**32 - 1], dtype='u4')", long[].class, new long[] {4294967295L}),
                refuses("np.array([2**32 - 1], dtype='u4')", int[].class, "[0]: above 2147483647"),
                gives("np.array([2**64 - 1], dtype='u8')", BigInteger[].class, new BigInteger[] {
                    BigInteger.TWO.pow(64).subtract(BigInteger.ONE)
                }),
                gives("np.array([[200]], dtype='u1')", byte[][].class, new byte[][] {{-56}}),
                gives("np.array([200, 0, 1], dtype='u1')[::2]", byte[].class, new byte[] {-56, 1}),
                refuses("np.array([200], dtype='u1')", Byte[].class, "[0]: above 127"),
                refuses("np.array([200], dtype='u2')", byte[].class, "[0]: above 127"),
                gives("np.array([0.5, -65504, 6e-8], dtype='f2')", float[].class, new float[] {0.5f, -65504, 0x1p-24f}),
                gives("np.array([0.1], dtype='f4')", BigDecimal[].class, new BigDecimal[] {new BigDecimal("0.1")}),
                gives("np.array([1+2j], dtype='c8')", Complex[].class, new Complex[] {Complex.ofCartesian(1, 2)}),
                gives("np.array([2**63 + 1], dtype=np.longdouble) - 2**63", int[].class, new int[] {1}),
                gives("np.array([True, False])", boolean[].class, new boolean[] {true, false}),
                gives("np.array([1, 0])", boolean[].class, new boolean[] {true, false}),
                refuses("np.array([[1, 2], [3, 4.5]])", int[][].class, "[1][1]: it has a fractional part"),
                refuses("np.array([2**53 + 1])", double[].class, "[0]: a double cannot hold this whole number exactly"),
                refuses("np.zeros((1, 1))", double[].class, "[0]: it has 1 dimension"),
                refuses("np.zeros(1)", double[][].class, "[0]: no rule applies"),
                refuses("np.zeros(1)", double.class, "it has 1 dimension"),
                gives("np.array(2.0)", int.class, 2),
                refuses("np.array(2.0)", int[].class, "it has no dimensions"),
                gives("np.zeros((2, 0))", double[][].class, new double[2][0]),
                gives("np.broadcast_to(7, 3)", new ParameterizedTypeReference<Set<Integer>>() {}, Set.of(7)),
                refuses("np.broadcast_to(7, 2**40)", long[].class, "more elements than a Java array can hold"),
                refuses(
                        "np.broadcast_to(7, (2**30, 2**20))",
                        long[][].class,
                        "the copy would not fit into the Java heap"),
                gives("array.array('H', [65535])", INTS, list(65535)),
                gives("b'\\xff'", INTS, list(255)),
                gives("(ctypes.c_int * 2 * 1)((1, 2))", int[][].class, new int[][] {{1, 2}}),
                gives("np.ma.array([1, 2], mask=[0, 1])", INTS, list(1, null)),
                refuses("np.ma.array([1, 2], mask=[0, 1])", int[].class, "[1]: a primitive cannot be null"),
                gives("__import__('pyarrow').array([2**53 + 1, None])", Long[].class, new Long[] {(1L << 53) + 1, null
                }));
    }

    @TestFactory
    Stream<DynamicTest> otherDtypes() {
        return Stream.of(
                gives("np.array(['p', None], dtype=object)", STRINGS, list("p", null)),
                gives("np.array(['a\\U0001F680', ''], dtype='>U3')", STRINGS, list("a\uD83D\uDE80", "")),
                gives("np.array(['long text'], dtype='T')", STRINGS, list("long text")),
                gives("np.array([(1, 2)], dtype='i4, f8')", int[][].class, new int[][] {{1, 2}}),
                gives("np.array([(1, 2)], dtype='i4, i4')[0]", STRINGS, list("1", "2")),
                gives("np.ma.array(5, mask=True)", Integer.class, null),
                gives("np.array([.5], 'f4')", FloatBuffer.class, FloatBuffer.wrap(new float[] {.5f})),
                gives("__import__('pyarrow').array([[2**53 + 1, None]])", Long[][].class, new Long[][] {
                    {(1L << 53) + 1, null}
                }),
                refuses(
                        "__import__('pyarrow').table({'a': [2**53 + 1], 'b': [.5]})",
                        double[][].class,
                        "[0][0]: a double cannot hold this whole number exactly"),
                refuses(
                        "__import__('pyarrow').array([0], __import__('pyarrow').timestamp('s', 'UTC'))",
                        LocalDateTime[].class,
                        "[0]: its time zone would be lost"),
                refuses("np.clongdouble(2**53) + 1", long.class, "no rule applies"),
                Cases.DEFAULT.giveA(
                        "type('Proxy', (), {'__getattr__': lambda self, name: {}[name]})()", Object.class, Py.class),
                gives("np.array([b'ab'])", STRINGS, list("ab")),
                gives(
                        "np.array(['2031-05-06', 'NaT'], dtype='M8[D]')",
                        new ParameterizedTypeReference<List<LocalDate>>() {},
                        list(LocalDate.of(2031, 5, 6), null)),
                gives("np.array([90], dtype='>m8[m]')", Duration[].class, new Duration[] {Duration.ofMinutes(90)}),
                gives(
                        "readings[['id', 'label']]",
                        List.class,
                        list(map("id", 1, "label", "a"), map("id", 2, "label", "b"))),
                refuses(
                        "readings",
                        new ParameterizedTypeReference<List<Map<String, Integer>>>() {},
                        "[0]['label']: expected a whole number such as 1500 or -7"));
    }

    @Test
    void structuredItemsBecomeRecords() {
        Reading expected = new Reading(2, "b", new double[] {2, 3});

        assertThat(List.of(
                        eval("readings").to(Reading[].class)[1],
                        eval("readings[1]").to(Reading.class),
                        eval("readings.reshape(2, 1)").to(Reading[][].class)[1][0]))
                .allSatisfy(reading ->
                        assertThat(reading).usingRecursiveComparison().isEqualTo(expected));
    }

    @TestFactory
    Stream<DynamicTest> untyped() {
        return Stream.of(
                Cases.DEFAULT.giveA("bytearray(1)", Object.class, PyArray.class),
                Cases.DEFAULT.giveA("array.array('d')", Object.class, PyArray.class),
                Cases.DEFAULT.giveA("memoryview(b'a')", Object.class, PyArray.class),
                Cases.DEFAULT.giveA("grid", Object.class, PyArray.class),
                Cases.DEFAULT.giveA("np.array([None])", Object.class, Py.class),
                Cases.DEFAULT.giveA("ByMethod()", Object.class, Py.class),
                COPY.give("grid", Object.class, new short[][] {{2, 1, 0}, {5, 4, 3}}),
                COPY.give("np.array([200], dtype='u1')", Object.class, new short[] {200}),
                COPY.give("memoryview(b'\\xff')", Object.class, new byte[] {-1}),
                COPY.give("np.array([['a']])", Object.class, list(list("a"))),
                COPY.give("np.array(1.5)", Object.class, 1.5));
    }

    @TestFactory
    Stream<DynamicTest> aFalseLayoutIsRefusedRatherThanRead() {
        return Stream.of(
                gives("described(shape=(2,), data=b'abc', offset=1)", int[].class, new int[] {98, 99}),
                refuses("described(shape=(4,), data=b'abc')", int[].class, "its layout reaches outside its memory"),
                refuses(
                        "described(shape=(2,), strides=(-1,), data=b'abc')",
                        int[].class,
                        "its layout reaches outside its memory"),
                refuses("described(shape=(4,), data=(8, False))", int[].class, "its layout reaches outside its memory"),
                refuses("described(shape=(-1,), data=b'abc')", int[].class, "its shape and strides are not valid"));
    }

    @Test
    @EmbeddedOnly
    void aMatchingNioBufferSharesMemoryAndAnyOtherIsAReadOnlyCopy() {
        exec("shared = np.zeros((2, 2), dtype='>f8')");
        eval("shared").to(DoubleBuffer.class).put(3, 1.5);

        assertThat(eval("shared[1, 1]").to(double.class)).isEqualTo(1.5);
        assertThat(eval("shared").to(ByteBuffer.class).getDouble(24)).isEqualTo(1.5);
        assertThat(eval("grid").to(LongBuffer.class))
                .isEqualTo(LongBuffer.wrap(new long[] {2, 1, 0, 5, 4, 3}))
                .matches(LongBuffer::isReadOnly);
        assertThat(eval("grid").to(ByteBuffer.class).asShortBuffer())
                .isEqualTo(ShortBuffer.wrap(new short[] {2, 1, 0, 5, 4, 3}));
        assertThat(eval("shared").to(IntBuffer.class, null)).isNull();
    }

    @Test
    void manySmallArraysAreReadTogether() {
        Py rows = eval("list(np.arange(20_000).reshape(-1, 2))");

        assertThat(TestPython.crossings(
                        () -> assertThat(rows.to(int[][].class)[9999]).containsExactly(19_998, 19_999)))
                .isLessThan(100);
        assertThat(TestPython.crossings(
                        () -> assertThat(rows.to(String[][].class)[9999]).containsExactly("19998", "19999")))
                .isLessThan(150);
    }

    @Test
    void anyDtypeShapeStridesAndByteOrderAgreeWithTolist() {
        exec("from drawn import random_array");
        for (int seed = 0; seed < 400; seed++) {
            Py drawn = eval("random_array(" + seed + ")");
            Py array = drawn.item(0);
            int rank = array.attr("ndim").to(int.class);
            Class<?> leaf = Map.of(
                            "b",
                            boolean.class,
                            "i",
                            long.class,
                            "u",
                            BigInteger.class,
                            "f",
                            double.class,
                            "c",
                            Complex.class,
                            "U",
                            String.class)
                    .get(array.attr("dtype").attr("kind").to(String.class));
            Class<?> target =
                    rank == 0 ? leaf : Array.newInstance(leaf, new int[rank]).getClass();

            Object expected = Cases.comparable(array.attr("tolist").call().to(target));

            assertThat(Cases.comparable(array.to(target))).as("seed %d", seed).isEqualTo(expected);
            assertThat(Cases.comparable(drawn.item(1).to(target)))
                    .as("seed %d, as a plain buffer", seed)
                    .isEqualTo(expected);
            try (PyArray view = array.to(PyArray.class)) {
                for (Py index : eval("np.ndindex").call(array.attr("shape"))) {
                    assertThat(view.get(index.to(long[].class)))
                            .as("seed %d at %s", seed, index)
                            .isEqualTo(array.item(index).to(Object.class));
                }
            }
        }
    }
}
