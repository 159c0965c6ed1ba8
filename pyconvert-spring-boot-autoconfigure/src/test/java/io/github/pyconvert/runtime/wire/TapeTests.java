package io.github.pyconvert.runtime.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.value.Tuple;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TapeTests {

    private static final String COLUMN =
            "[None, True, -2**63, 0.5, '', 'word', 'é', b'b', 'word', 2**63, [], '\\ud800']";
    private static final String TREES = "[{'a': [7, None]}, {'a': ()}]";

    /** The pickle of the tape that the C walker or its stand-in writes. */
    private static byte[] pickle(boolean inC, String kind, String values) {
        return TestPython.python()
                .importModule("walker_checks")
                .attr("pickled_tape")
                .call(inC, kind, TestPython.eval(values))
                .to(byte[].class);
    }

    private static Object tape(boolean inC, String kind, String values) {
        return PickleReader.read(ByteBuffer.wrap(pickle(inC, kind, values)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aColumnHasItsScalarsAndTheClassesOfTheRest(boolean inC) {
        Tape tape = Tape.ofColumn(tape(inC, "column", COLUMN), key -> "class " + key);

        assertThat(Cases.comparable(
                        IntStream.range(0, tape.size()).mapToObj(tape::value).toList()))
                .isEqualTo(Cases.comparable(Cases.list(
                        null,
                        true,
                        Long.MIN_VALUE,
                        0.5,
                        "",
                        "word",
                        "é",
                        new byte[] {'b'},
                        "word",
                        "class 3",
                        "class 7",
                        "class 5")));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void treesAreMeasured(boolean inC) {
        assertThat(Tree.allOn(tape(inC, "trees", TREES), bytes -> {}))
                .containsExactly(
                        new Tree(Map.of("a", Arrays.asList(7L, null)), 2, 3), new Tree(Map.of("a", Tuple.of()), 1, 1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "(2, b'\\5', b'\\0\\0\\0\\0\\1\\0\\0\\0' * 2, b'a', [])", // the same text twice
                "(1, b'\\5', b'\\0\\0\\0\\0\\2\\0\\0\\0', b'a', [])", // text beyond the end
                "(2, b'\\3\\10', b'', b'', [])", // a name for an int
                "(1, b'\\11', b'', b'', [])", // an object without a class
                "(1, b'\\43', b'', b'', [])",
                "(1, b'\\12', b'', b'', [])", // a list in a column
                "(2, b'\\3', b'123', b'', [])",
                "(2**31, b'\\2', b'', b'', [])"
            })
    void aTapeThatCannotBeTrueIsRefused(String parts) {
        Object encoded = PickleReader.read(ByteBuffer.wrap(
                TestPython.eval("__import__('pickle').dumps(" + parts + ", 4)").to(byte[].class)));

        assertThatIllegalArgumentException().isThrownBy(() -> Tape.ofColumn(encoded, key -> key));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDamagedTapeIsReadOrRefused(boolean inC) {
        Random random = new Random(1);
        for (byte[] whole : List.of(pickle(inC, "column", COLUMN), pickle(inC, "trees", TREES))) {
            Set<Integer> outcomes = new HashSet<>();
            for (int i = 0; i < 10_000; i++) {
                byte[] damaged = whole.clone();
                damaged[random.nextInt(damaged.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt(14) : random.nextInt());
                outcomes.add(PickleReaderFuzzer.accepted(damaged));
            }
            assertThat(outcomes).contains(0, 1, 2);
        }
    }
}
