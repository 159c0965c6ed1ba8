package io.github.pyconvert.view;

import static io.github.pyconvert.testing.TestPython.crossings;
import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.testing.EmbeddedOnly;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.value.DateTime64;
import io.github.pyconvert.value.Missing;
import java.math.BigInteger;
import java.nio.IntBuffer;
import java.nio.ReadOnlyBufferException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemoryViewTests {

    private static boolean succeeds(String statement) {
        return catchThrowable(() -> exec(statement)) == null;
    }

    @Test
    @EmbeddedOnly
    void readsAndWritesInPlaceWithoutEnteringPython() {
        Py source = eval("np.arange(6, dtype='>i2').reshape(2, 3).T");
        PyArray array = source.to(PyArray.class);

        assertThat(crossings(() -> CompletableFuture.runAsync(() -> array.set(array.getLong(2, 1) + 2.0, 0, 1))
                        .join()))
                .isZero();

        assertThat(source.attr("tolist").call().repr()).isEqualTo("[[0, 7], [1, 4], [2, 5]]");
        assertThat(array.shape()).containsExactly(3, 2);
        assertThat(array.strides()).containsExactly(2, 6);
        assertThat(array.dtype()).isEqualTo(">i2");
        assertThat(array.isContiguous()).isFalse();
    }

    @Test
    void checksBoundsValuesAndWritability() {
        PyArray array = eval("np.array([2**53 + 1])").to(PyArray.class);

        for (long[] index : new long[][] {{1}, {-1}, {}, {0, 0}}) {
            assertThatThrownBy(() -> array.get(index)).isInstanceOf(IndexOutOfBoundsException.class);
        }
        assertThatThrownBy(() -> array.getDouble(0)).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> array.set(0.5, 0)).isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> array.set("1", 0)).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> eval("bytearray(1)").to(PyArray.class).set(256, 0))
                .isInstanceOf(ArithmeticException.class);
        assertThatThrownBy(() -> eval("b'a'").to(PyArray.class).set(1, 0)).isInstanceOf(ReadOnlyBufferException.class);
        assertThat(eval("b'a'").to(PyBuffer.class).asByteBuffer().isReadOnly()).isTrue();
        assertThat(eval("np.array([None])").to(PyArray.class, null)).isNull();
        assertThat(eval("np.array([None])").to(PyBuffer.class, null)).isNull();
        assertThat(eval("np.ma.array([1], mask=[1])").to(PyArray.class, null)).isNull();
    }

    @Test
    void writesEveryKindOfItem() {
        Map<String, Object> values = Map.of(
                "?",
                true,
                ">u8",
                BigInteger.TWO.pow(63),
                "f2",
                -0.375f,
                ">f4",
                0.1f,
                "c8",
                Complex.I,
                ">U2",
                "\uD83D\uDE80",
                "M8[s]",
                DateTime64.of(5, "s"),
                "m8[D]",
                Missing.VALUE);
        values.forEach((dtype, value) -> {
            Py source = eval("np.ones(1, '" + dtype + "')");
            source.to(PyArray.class).set(value, 0);

            assertThat(source.item(0).to(Object.class)).as(dtype).isEqualTo(value);
            assertThat(source.to(PyArray.class).get(0)).as(dtype).isEqualTo(value);
        });
    }

    @Test
    void halvesRoundAsNumpyRoundsThem() {
        Random random = new Random(4);
        double[] values = DoubleStream.generate(() -> Math.scalb(random.nextDouble() - 0.5, random.nextInt(44) - 28))
                .limit(5000)
                .toArray();
        Py halves = eval("np.zeros(5000, 'f2')");
        PyArray view = halves.to(PyArray.class);
        IntStream.range(0, values.length).forEach(i -> view.set(values[i], i));

        assertThat(halves.to(float[].class))
                .isEqualTo(eval("lambda values: np.array(values, 'f2')")
                        .call((Object) values)
                        .to(float[].class));
    }

    @Test
    void aBufferCountsBytesAsTobytesDoes() {
        Py source = eval("np.arange(6, dtype='>u2').reshape(2, 3)[:, ::-2]");
        PyBuffer buffer = source.to(PyBuffer.class);
        buffer.write(1, new byte[] {9, 1});
        byte[] bytes = new byte[8];
        buffer.read(0, bytes);

        assertThat(buffer.format()).isEqualTo(">H");
        assertThat(bytes)
                .containsExactly(0, 9, 1, 0, 0, 5, 0, 3)
                .isEqualTo(source.attr("tobytes").call().to(byte[].class));
        assertThatThrownBy(() -> buffer.getByte(8)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatIllegalStateException().isThrownBy(buffer::asByteBuffer).withMessage("The memory is not contiguous");
    }

    @Test
    void addressesMoreThanTwoGibibytes() {
        try (Py source = eval("np.zeros(5 * 2**27, 'i8')");
                PyArray array = source.to(PyArray.class);
                PyBuffer buffer = source.to(PyBuffer.class)) {
            long last = array.size() - 1;
            array.set(-1, last);

            assertThat(source.item(-1).to(long.class)).isEqualTo(-1);
            assertThat(buffer.byteSize()).isEqualTo(5L << 30);
            assertThat(buffer.getByte(8 * last)).isEqualTo((byte) -1);
            assertThat(eval("lambda a: a[::-2**27]").call(source).to(long[].class))
                    .containsExactly(-1, 0, 0, 0, 0);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            bytearray(64)                    | owner                            | owner.extend(bytes(10**6))
            array.array('b', bytes(64))      | owner                            | owner.extend(bytes(10**6))
            np.zeros(64, 'u1')               | owner[1:]                        | owner.resize(10**6, refcheck=False)
            np.zeros(64, 'u1')               | memoryview(owner)                | owner.resize(10**6, refcheck=False)
            bytearray(64)                    | np.ndarray(64, 'u1', owner)      | owner.extend(bytes(10**6))
            __import__('mmap').mmap(-1, 64)  | np.ndarray(64, 'u1', owner)      | owner.close()
            """)
    void theMemoryCannotMoveUntilTheViewIsClosed(String owner, String source, String move) {
        for (Class<? extends PyMemory> type : List.of(PyArray.class, PyBuffer.class)) {
            exec("owner = " + owner);
            PyMemory view;
            try (Py value = eval(source)) {
                view = value.to(type);
            }
            view.py().close();

            assertThat(succeeds(move)).isFalse();
            view.close();
            assertThat(succeeds(move)).isTrue();
            assertThatIllegalStateException().isThrownBy(view::asByteBuffer).withMessageContaining("closed");
        }
    }

    @Test
    @EmbeddedOnly
    void aDerivedBufferKeepsTheMemoryUntilItIsCollected() {
        exec("owner = bytearray(b'\\x07' * 64)");
        List<IntBuffer> derived = new ArrayList<>();
        try (Py source = eval("owner");
                PyArray array = source.to(PyArray.class)) {
            derived.add(array.asByteBuffer().slice(4, 8).asReadOnlyBuffer().asIntBuffer());
        }
        for (int i = 0; i < 3; i++) {
            System.gc();
            assertThat(succeeds("owner.clear()")).isFalse();
        }
        assertThat(derived.remove(0).get(0)).isEqualTo(0x07070707);

        await().until(() -> {
            System.gc();
            return succeeds("owner.clear()");
        });
    }

    @Test
    @EmbeddedOnly
    void outlivesItsContext() {
        AtomicReference<PyArray> kept = new AtomicReference<>();
        TestPython.runner()
                .run(context -> kept.set(
                        TestPython.python(context).eval("np.full(10**7, 1.5)").to(PyArray.class)));
        exec("gc.collect()");

        assertThat(kept.get().getDouble(9_999_999)).isEqualTo(1.5);
    }

    @Test
    void closingWhileOthersReadIsSafe() {
        for (int round = 0; round < 20; round++) {
            PyArray array;
            try (Py source = eval("np.full(5 * 10**6, 1.5)")) {
                array = source.to(PyArray.class);
            }
            CountDownLatch reading = new CountDownLatch(1);
            CompletableFuture<Throwable> reader = CompletableFuture.supplyAsync(() -> catchThrowable(() -> {
                while (array.getDouble(4_000_000) == 1.5) {
                    reading.countDown();
                }
            }));
            await().pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(1)).until(() -> reading.getCount() == 0);
            array.close();
            exec("pass");

            assertThat(reader.join()).isInstanceOf(IllegalStateException.class);
        }
    }
}
