package io.github.pyconvert.runtime.pickle;

/** Jazzer's target: any bytes are either read or rejected, with no other outcome. */
public final class PickleReaderFuzzer {

    private PickleReaderFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            PickleReader.read(input);
        } catch (IllegalArgumentException rejected) {
            // The one way to fail.
        }
    }
}
