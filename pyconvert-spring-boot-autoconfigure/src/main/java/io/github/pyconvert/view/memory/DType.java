package io.github.pyconvert.view.memory;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.numbers.ExactNumbers;
import io.github.pyconvert.numbers.Half;
import io.github.pyconvert.numbers.Inexact;
import io.github.pyconvert.value.DateTime64;
import io.github.pyconvert.value.Missing;
import io.github.pyconvert.value.TimeDelta64;
import io.github.pyconvert.value.TimeUnit64;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * The type of an array's items, and how to read and write one.
 *
 * @param text as the array interface spells it, such as {@code <f8}
 * @param unit for times
 */
public record DType(
        String text,
        char kind,
        int itemSize,
        ByteOrder order,
        @Nullable TimeUnit64 unit) {

    private static final Pattern SPELLING = Pattern.compile("([<>|=])([a-zA-Z])(\\d{1,8})(?:\\[(\\w+)])?");
    private static final Set<String> NUMERIC =
            Set.of("b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8", "c8", "c16");
    private static final Map<String, DType> KNOWN = new ConcurrentHashMap<>();
    private static final ExactNumbers TO_WHOLE = exactly(BigInteger.class);
    private static final ExactNumbers TO_FLOAT = exactly(Float.class);
    private static final ExactNumbers TO_DOUBLE = exactly(Double.class);
    private static final ExactNumbers TO_COMPLEX = exactly(Complex.class);

    /** {@code null} for items that Java cannot read in place, such as long doubles. */
    public static @Nullable DType parse(String text) {
        DType known = KNOWN.get(text);
        Matcher match = SPELLING.matcher(text);
        if (known != null || !match.matches()) {
            return known;
        }
        char kind = match.group(2).charAt(0);
        int count = Integer.parseInt(match.group(3));
        ByteOrder order = match.group(1).equals(">")
                ? ByteOrder.BIG_ENDIAN
                : match.group(1).equals("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.nativeOrder();
        if (NUMERIC.contains(match.group(2) + count)) {
            return KNOWN.computeIfAbsent(text, key -> new DType(text, kind, count, order, null));
        } else if (kind == 'S' || kind == 'U') {
            return new DType(text, kind, kind == 'U' ? 4 * count : count, order, null);
        }
        boolean time = (kind == 'M' || kind == 'm') && count == 8 && match.group(4) != null;
        return time ? new DType(text, kind, count, order, TimeUnit64.parse(match.group(4))) : null;
    }

    static ExactNumbers exactly(Class<?> type) {
        return requireNonNull(ExactNumbers.to(type, true, false));
    }

    static Object require(Object converted) {
        if (converted instanceof Inexact inexact) {
            throw new ArithmeticException(inexact.reason());
        }
        return converted;
    }

    public boolean isNumeric() {
        return "biufc".indexOf(kind) >= 0;
    }

    /** The primitive type with the very same bits, if there is one. */
    public @Nullable Class<?> sameBits() {
        if (kind == 'f') {
            return itemSize == 8 ? double.class : itemSize == 4 ? float.class : null;
        }
        return kind == 'i' ? whole(itemSize) : null;
    }

    /** The narrowest primitive type that holds every item, if there is one. */
    public @Nullable Class<?> primitive() {
        return switch (kind) {
            case 'b' -> boolean.class;
            case 'i' -> whole(itemSize);
            case 'u' -> whole(2 * itemSize);
            case 'f' -> itemSize == 8 ? double.class : float.class;
            default -> null;
        };
    }

    /** An item. A number comes as a source for {@link ExactNumbers}. */
    public Object read(ByteBuffer memory, int at) {
        return switch (kind) {
            case 'b' -> memory.get(at) != 0;
            case 'i' -> signed(memory, at);
            case 'u' -> unsigned(signed(memory, at));
            case 'f' -> floating(memory, at, itemSize);
            case 'c' ->
                Complex.ofCartesian(
                        floating(memory, at, itemSize / 2).doubleValue(),
                        floating(memory, at + itemSize / 2, itemSize / 2).doubleValue());
            case 'S', 'U' -> padded(memory, at);
            default -> time(memory.getLong(at));
        };
    }

    /** A whole number that was {@linkplain #read read}, in the box of its own width. */
    Object narrow(Object item) {
        if (!(item instanceof Long value)) {
            return item;
        }
        return switch (kind == 'u' ? 2 * itemSize : itemSize) {
            case 1 -> (Object) value.byteValue();
            case 2 -> (Object) value.shortValue();
            case 4 -> (Object) value.intValue();
            case 8 -> value;
            default -> BigInteger.valueOf(value);
        };
    }

    void write(ByteBuffer memory, int at, Object value) {
        switch (kind) {
            case 'b' -> memory.put(at, (byte) (expect(Boolean.class, value) ? 1 : 0));
            case 'i', 'u' -> writeWhole(memory, at, (BigInteger) number(TO_WHOLE, value));
            case 'f' -> writeFloating(memory, at, value);
            case 'c' -> writeComplex(memory, at, (Complex) number(TO_COMPLEX, value));
            case 'S' -> writePadded(memory, at, expect(byte[].class, value));
            case 'U' -> {
                int[] points = expect(String.class, value).codePoints().toArray();
                ByteBuffer encoded = ByteBuffer.allocate(4 * points.length).order(order);
                encoded.asIntBuffer().put(points);
                writePadded(memory, at, encoded.array());
            }
            default ->
                memory.putLong(
                        at,
                        value == Missing.VALUE
                                ? Long.MIN_VALUE
                                : kind == 'M'
                                        ? expect(DateTime64.class, value)
                                                .to(requireNonNull(unit))
                                                .count()
                                        : expect(TimeDelta64.class, value)
                                                .to(requireNonNull(unit))
                                                .count());
        }
    }

    private static @Nullable Class<?> whole(int bytes) {
        return switch (bytes) {
            case 1 -> byte.class;
            case 2 -> short.class;
            case 4 -> int.class;
            case 8 -> long.class;
            default -> null;
        };
    }

    private long signed(ByteBuffer memory, int at) {
        return switch (itemSize) {
            case 1 -> memory.get(at);
            case 2 -> memory.getShort(at);
            case 4 -> memory.getInt(at);
            default -> memory.getLong(at);
        };
    }

    private Object unsigned(long bits) {
        if (itemSize < Long.BYTES) {
            return bits & ((1L << (Byte.SIZE * itemSize)) - 1);
        }
        return bits >= 0 ? (Object) bits : BigInteger.valueOf(bits).add(BigInteger.ONE.shiftLeft(Long.SIZE));
    }

    private static Number floating(ByteBuffer memory, int at, int bytes) {
        if (bytes == Double.BYTES) {
            return memory.getDouble(at);
        }
        return bytes == Float.BYTES ? memory.getFloat(at) : Half.toFloat(memory.getShort(at));
    }

    private Object time(long count) {
        if (count == Long.MIN_VALUE) {
            return Missing.VALUE;
        }
        return kind == 'M' ? new DateTime64(count, requireNonNull(unit)) : new TimeDelta64(count, requireNonNull(unit));
    }

    /** Text and bytes are padded with zeros. */
    private Object padded(ByteBuffer memory, int at) {
        int width = kind == 'U' ? 4 : 1;
        int length = itemSize;
        while (length > 0 && memory.get(at + length - 1) == 0) {
            length--;
        }
        byte[] raw = new byte[(length + width - 1) / width * width];
        memory.get(at, raw);
        if (kind == 'S') {
            return raw;
        }
        int[] points = new int[raw.length / width];
        ByteBuffer.wrap(raw).order(order).asIntBuffer().get(points);
        return new String(points, 0, points.length);
    }

    private void writePadded(ByteBuffer memory, int at, byte[] encoded) {
        Assert.isTrue(encoded.length <= itemSize, () -> "The value is too long for an item of " + text);
        memory.put(at, Arrays.copyOf(encoded, itemSize));
    }

    private void writeWhole(ByteBuffer memory, int at, BigInteger value) {
        int bits = Byte.SIZE * itemSize;
        if (kind == 'u' ? value.signum() < 0 || value.bitLength() > bits : value.bitLength() >= bits) {
            throw new ArithmeticException("out of range for " + text);
        }
        switch (itemSize) {
            case 1 -> memory.put(at, value.byteValue());
            case 2 -> memory.putShort(at, value.shortValue());
            case 4 -> memory.putInt(at, value.intValue());
            default -> memory.putLong(at, value.longValue());
        }
    }

    private void writeFloating(ByteBuffer memory, int at, Object value) {
        switch (itemSize) {
            case 2 -> memory.putShort(at, Half.of((Double) number(TO_DOUBLE, value)));
            case 4 -> memory.putFloat(at, (Float) number(TO_FLOAT, value));
            default -> memory.putDouble(at, (Double) number(TO_DOUBLE, value));
        }
    }

    private void writeComplex(ByteBuffer memory, int at, Complex value) {
        if (itemSize == 16) {
            memory.putDouble(at, value.getReal()).putDouble(at + 8, value.getImaginary());
        } else {
            float imaginary = (Float) number(TO_FLOAT, value.getImaginary());
            memory.putFloat(at, (Float) number(TO_FLOAT, value.getReal())).putFloat(at + 4, imaginary);
        }
    }

    private Object number(ExactNumbers numbers, Object value) {
        Object source = value instanceof Integer || value instanceof Short || value instanceof Byte
                ? (Object) ((Number) value).longValue()
                : value;
        Assert.isTrue(ExactNumbers.isSource(source), () -> mismatch(value));
        return require(numbers.convert(source));
    }

    private <T> T expect(Class<T> type, Object value) {
        Assert.isTrue(type.isInstance(value), () -> mismatch(value));
        return type.cast(value);
    }

    private String mismatch(Object value) {
        return "An array of " + text + " cannot hold a " + value.getClass().getSimpleName();
    }
}
