package io.github.pyconvert.transfer;

import io.github.pyconvert.runtime.Failures;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a column of UTF-8 strings that come as Arrow keeps them. {@code transfer/columns.py} has the layout. */
final class Texts {

    private static final int VIEW = 16;
    private static final int LONGEST_INLINE = VIEW - Integer.BYTES;

    private Texts() {}

    static @Nullable Object[] read(int size, byte[] slots, int width, byte[] text, List<?> gaps) {
        ByteBuffer numbers = ByteBuffer.wrap(slots).order(ByteOrder.LITTLE_ENDIAN);
        BitSet missing = new BitSet();
        gaps.forEach(gap -> missing.set(((Long) gap).intValue()));
        @Nullable Object[] cells = new Object[size];
        int next = 0;
        for (int i = 0; i < size; i++) {
            int at = i * width;
            // The low halves of two bounds are enough, since a chunk is far smaller than 2 GiB.
            int length = width == VIEW ? numbers.getInt(at) : numbers.getInt(at + width) - numbers.getInt(at);
            boolean inline = width == VIEW && length <= LONGEST_INLINE;
            if (!missing.get(i)) {
                cells[i] = inline ? decode(slots, at + Integer.BYTES, length) : decode(text, next, length);
            }
            next += inline ? 0 : length;
        }
        return cells;
    }

    private static String decode(byte[] bytes, int start, int length) {
        String text = new String(bytes, start, length, StandardCharsets.UTF_8);
        if (text.indexOf('\uFFFD') >= 0
                && !ByteBuffer.wrap(text.getBytes(StandardCharsets.UTF_8))
                        .equals(ByteBuffer.wrap(bytes, start, length))) {
            throw new Failures.Refused("its text is not valid UTF-8");
        }
        return text;
    }
}
