package io.github.pyconvert.runtime.wire;

import java.util.List;

/** Jazzer's target: any bytes are either read or rejected, with no other outcome. */
public final class PickleReaderFuzzer {

    private PickleReaderFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        accepted(input);
    }

    /** How many of the readers take the bytes. */
    static int accepted(byte[] input) {
        int size = input.length % 4 + 1;
        List<Runnable> readers = List.of(
                () -> PickleReader.read(input),
                () -> TreeReader.read(input),
                () -> ColumnReader.read(input, size, key -> key),
                () -> ColumnReader.readFloats(input, size));
        int accepted = 0;
        for (Runnable reader : readers) {
            try {
                reader.run();
                accepted++;
            } catch (IllegalArgumentException rejected) {
                // The one way to fail.
            }
        }
        return accepted;
    }
}
