package io.github.pyconvert.runtime.wire;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.value.Tuple;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TapeReaderTests {

    /** {@code {'a': [7, None]}} and {@code {'a': ()}}. */
    private static final byte[] TREES = HexFormat.of()
            .parseHex("0d01000000" + "0809050100000061" + "0b02000000" + "030700000000000000" + "02" + "0d01000000"
                    + "0909" + "0c00000000");

    @Test
    void treesAreMeasured() {
        assertThat(TapeReader.trees(TREES))
                .containsExactly(
                        new TreeReader.Tree(Map.of("a", Arrays.asList(7L, null)), 2, 3),
                        new TreeReader.Tree(Map.of("a", Tuple.of()), 1, 1));
    }

    @Test
    void aDamagedTapeIsReadOrRefused() {
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 20_000; i++) {
            byte[] tape = Arrays.copyOf(TREES, 1 + random.nextInt(TREES.length));
            tape[random.nextInt(tape.length)] = (byte) (random.nextBoolean() ? random.nextInt(15) : random.nextInt());
            try {
                if (i % 2 == 0) {
                    TapeReader.trees(tape);
                } else {
                    TapeReader.column(tape, 1 + random.nextInt(3), List.of("a class"));
                }
            } catch (IllegalArgumentException e) {
                refused++;
            }
        }

        assertThat(refused).isBetween(10_000, 19_999);
    }
}
