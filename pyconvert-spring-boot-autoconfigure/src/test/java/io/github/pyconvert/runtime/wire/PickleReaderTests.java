package io.github.pyconvert.runtime.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.TestPython;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PickleReaderTests {

    private static byte[] pickle(String expression) {
        return TestPython.eval("__import__('pickle').dumps(" + expression + ", 4)")
                .to(byte[].class);
    }

    private static Object read(byte[] pickle) {
        return PickleReader.read(ByteBuffer.wrap(pickle));
    }

    @Test
    void readsPlainData() {
        assertThat(Cases.comparable(read(pickle(
                        "[None, True, 255, 65535, -1, 2**31, -2**63, 2**63, 0.5, 'a' * 300, b'b', (1, 2, 3, 4)]"))))
                .isEqualTo(Cases.comparable(Cases.list(
                        null,
                        true,
                        255L,
                        65535L,
                        -1L,
                        1L << 31,
                        Long.MIN_VALUE,
                        BigInteger.TWO.pow(63),
                        0.5,
                        "a".repeat(300),
                        new byte[] {'b'},
                        new Object[] {1L, 2L, 3L, 4L})));
    }

    @ParameterizedTest
    @ValueSource(strings = {"print", "Decimal(1)", "{'a': 1}", "frozenset([1])"})
    void rejectsWhatIsNotPlainData(String expression) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(pickle(expression)))
                .withMessageContaining("not plain data");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "2e",
                "58ffffff7f",
                "42ffffffff",
                "8bffffff7f",
                "65",
                "4e612e",
                "284e285d866574",
                "6800",
                "972e",
                "4200",
                "4205000000972e"
            })
    void rejectsMalformedBytes(String hex) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(HexFormat.of().parseHex(hex)));
    }

    @Test
    void damagedPicklesAreReadOrRejected() {
        byte[] whole = pickle("[[1, 'text', 2**70, ('\\ud800', b'x')], 0.5, [], 'text']");
        Random random = new Random(7);
        Set<Integer> outcomes = new HashSet<>();
        for (int i = 0; i < 20_000; i++) {
            byte[] damaged = Arrays.copyOf(whole, whole.length - random.nextInt(2));
            damaged[random.nextInt(damaged.length)] = (byte) random.nextInt();
            outcomes.add(PickleReaderFuzzer.accepted(damaged));
        }
        assertThat(outcomes).hasSizeGreaterThan(1);
    }
}
