package io.github.pyconvert.numbers;

/** IEEE 754 half precision, which the JDK has only from version 20. */
public final class Half {

    private static final int INFINITY = 0x7C00;

    private Half() {}

    public static float toFloat(short bits) {
        int exponent = bits >> 10 & 0x1F;
        int fraction = bits & 0x3FF;
        float size = exponent == 0x1F
                ? (fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN)
                : Math.scalb((float) (exponent == 0 ? fraction : fraction | 0x400), Math.max(exponent, 1) - 25);
        return bits < 0 ? -size : size;
    }

    /** The nearest half. As for other floating types, a whole number must be exact and nothing becomes infinite. */
    public static short of(double value) {
        int sign = Double.doubleToRawLongBits(value) < 0 ? 0x8000 : 0;
        if (!Double.isFinite(value)) {
            return (short) (Double.isNaN(value) ? 0x7E00 : sign | INFINITY);
        }
        int exponent = Math.max(Math.getExponent(value), -14);
        int size = ((exponent + 14) << 10) + (int) Math.rint(Math.scalb(Math.abs(value), 10 - exponent));
        if (size >= INFINITY) {
            throw new ArithmeticException("too large for a float16");
        }
        short bits = (short) (sign | size);
        if (value == Math.rint(value) && toFloat(bits) != value) {
            throw new ArithmeticException("a float16 cannot hold this whole number exactly");
        }
        return bits;
    }
}
