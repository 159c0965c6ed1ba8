package io.github.pyconvert.runtime.wire;

import java.nio.ByteBuffer;
import java.util.List;

/** Jazzer's target: any bytes are either read or rejected, with no other outcome. */
public final class PickleReaderFuzzer {

    private PickleReaderFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        accepted(input);
        // Bytes that are a tape's parts reach its checks far sooner than those that must be a pickle too.
        int size = input.length / 12;
        ByteBuffer parts = ByteBuffer.wrap(input);
        byte[] tags = new byte[size];
        byte[] slots = new byte[Long.BYTES * size];
        byte[] text = new byte[input.length - tags.length - slots.length];
        parts.get(tags).get(slots).get(text);
        acceptedAsTape(new Object[] {(long) size, tags, slots, text, List.of(12L, 13L)});
    }

    /** How many of the readers take the bytes. */
    static int accepted(byte[] input) {
        Object reply;
        try {
            reply = PickleReader.read(ByteBuffer.wrap(input));
        } catch (IllegalArgumentException rejected) {
            return 0;
        }
        return 1 + acceptedAsTape(reply);
    }

    private static int acceptedAsTape(Object reply) {
        int accepted = 0;
        try {
            Tree.allOn(reply, bytes -> {});
            accepted++;
        } catch (IllegalArgumentException rejected) {
            // It may still be a column.
        }
        Tape column;
        try {
            column = Tape.ofColumn(reply, key -> key);
        } catch (IllegalArgumentException rejected) {
            return accepted;
        }
        for (int i = 0; i < column.size(); i++) {
            var unused = column.value(i);
        }
        return accepted + 1;
    }
}
