package io.github.pyconvert.numbers;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;

/** The decimal that Python's {@code repr} shows. Before JDK 19, {@code Double.toString} sometimes has a digit more. */
final class ShortestDecimal {

    private ShortestDecimal() {}

    /** @param narrow whether the value is a {@code float}, which needs fewer digits */
    static BigDecimal of(double value, boolean narrow) {
        BigDecimal digits = search(value, narrow).stripTrailingZeros();
        // Python writes 100.0, and turns to an exponent only at 1e+16.
        return digits.scale() < 1 && Math.abs(value) < 1e16 ? digits.setScale(1) : digits;
    }

    private static BigDecimal search(double value, boolean narrow) {
        BigDecimal exact = new BigDecimal(value);
        boolean subnormal = Math.abs(value) < (narrow ? Float.MIN_NORMAL : Double.MIN_NORMAL);
        // A normal value that has a form this short rounds to that form, padded with zeros.
        for (int digits = subnormal ? 1 : narrow ? 6 : 15; ; digits++) {
            // Just above a power of two the gap is wider, so the farther neighbour may be the one that reads back.
            for (RoundingMode mode : List.of(RoundingMode.HALF_EVEN, RoundingMode.UP)) {
                BigDecimal rounded = exact.round(new MathContext(digits, mode));
                String text = rounded.toString();
                if ((narrow ? (double) Float.parseFloat(text) : Double.parseDouble(text)) == value) {
                    return rounded;
                }
            }
        }
    }
}
