package io.github.pyconvert.runtime.wire;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigInteger;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes a pickle, so that Python builds a whole structure at C speed and no value is ever part of source code. */
public class PickleWriter {

    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final VarHandle FLOAT = MethodHandles.byteArrayViewVarHandle(double[].class, ByteOrder.BIG_ENDIAN);
    private static final int LARGEST = Integer.MAX_VALUE - 16;

    private static final int LONGEST_SCANNED = 64;

    private byte[] bytes = new byte[256];
    private int size;
    private final Map<String, Integer> names = new HashMap<>();
    private final Map<String, Integer> globals = new HashMap<>();

    public PickleWriter() {
        put(Opcode.PROTO);
        put((byte) 4);
    }

    public final void none() {
        put(Opcode.NONE);
    }

    public final void bool(boolean value) {
        put(value ? Opcode.NEWTRUE : Opcode.NEWFALSE);
    }

    public final void whole(long value) {
        if (value == (int) value) {
            put(Opcode.BININT);
            int32((int) value);
        } else {
            put(Opcode.LONG1);
            put((byte) Long.BYTES);
            int at = claim(Long.BYTES);
            LONG.set(bytes, at, value);
        }
    }

    public final void whole(BigInteger value) {
        byte[] bigEndian = value.toByteArray();
        put(Opcode.LONG4);
        int32(bigEndian.length);
        for (int i = bigEndian.length - 1; i >= 0; i--) {
            put(bigEndian[i]);
        }
    }

    public final void floating(double value) {
        put(Opcode.BINFLOAT);
        int at = claim(Double.BYTES);
        FLOAT.set(bytes, at, value);
    }

    public final void text(String value) {
        if (value.length() > LONGEST_SCANNED || !ascii(value)) {
            sized(Opcode.BINUNICODE, Utf8.encode(value));
        }
    }

    /** Text that is likely to recur, such as a key. Python makes one object for all its uses. */
    public final void name(String value) {
        if (!recall(names, value)) {
            text(value);
            remember(names, value);
        }
    }

    public final void bytes(byte[] value) {
        sized(Opcode.BINBYTES, value);
    }

    public final void startList() {
        put(Opcode.EMPTY_LIST);
        put(Opcode.MARK);
    }

    public final void endList() {
        put(Opcode.APPENDS);
    }

    public final void startTuple() {
        put(Opcode.MARK);
    }

    public final void endTuple() {
        put(Opcode.TUPLE);
    }

    /** Keys and values follow in turn. */
    public final void startDict() {
        put(Opcode.EMPTY_DICT);
        put(Opcode.MARK);
    }

    public final void endDict() {
        put(Opcode.SETITEMS);
    }

    /** Starts a call of {@code module:qualname}. Its arguments follow. */
    public final void startCall(String callable) {
        if (!recall(globals, callable)) {
            int colon = callable.indexOf(':');
            text(callable.substring(0, colon));
            text(callable.substring(colon + 1));
            put(Opcode.STACK_GLOBAL);
            remember(globals, callable);
        }
        startTuple();
    }

    public final void endCall() {
        endTuple();
        put(Opcode.REDUCE);
    }

    /** Writes {@code null} or a scalar, and returns false for anything else. */
    public final boolean scalar(@Nullable Object value) {
        if (value == null) {
            none();
        } else if (value instanceof String text) {
            text(text);
        } else if (value instanceof Long
                || value instanceof Integer
                || value instanceof Short
                || value instanceof Byte) {
            whole(((Number) value).longValue());
        } else if (value instanceof Double || value instanceof Float) {
            floating(((Number) value).doubleValue());
        } else if (value instanceof Boolean flag) {
            bool(flag);
        } else if (value instanceof BigInteger big) {
            whole(big);
        } else if (value instanceof byte[] raw) {
            bytes(raw);
        } else {
            return false;
        }
        return true;
    }

    public final int size() {
        return size;
    }

    /** Ends the pickle, which is the first {@link #size()} bytes of the result. */
    public final byte[] finish() {
        put(Opcode.STOP);
        return bytes;
    }

    private boolean recall(Map<String, Integer> memo, String key) {
        Integer index = memo.get(key);
        if (index != null) {
            put(Opcode.LONG_BINGET);
            int32(index);
        }
        return index != null;
    }

    private void remember(Map<String, Integer> memo, String key) {
        put(Opcode.MEMOIZE);
        memo.put(key, names.size() + globals.size());
    }

    /** Writes text without making an array for it. If it is not ASCII, writes nothing and returns false. */
    private boolean ascii(String value) {
        int length = value.length();
        int at = claim(1 + Integer.BYTES + length);
        byte[] into = bytes;
        into[at] = Opcode.BINUNICODE;
        INT.set(into, at + 1, length);
        int all = 0;
        for (int i = 0; i < length; i++) {
            char each = value.charAt(i);
            into[at + 1 + Integer.BYTES + i] = (byte) each;
            all |= each;
        }
        size = all < 0x80 ? size : at;
        return all < 0x80;
    }

    private void sized(byte opcode, byte[] value) {
        put(opcode);
        int32(value.length);
        int at = claim(value.length);
        System.arraycopy(value, 0, bytes, at, value.length);
    }

    private void int32(int value) {
        int at = claim(Integer.BYTES);
        INT.set(bytes, at, value);
    }

    private void put(byte value) {
        int at = claim(1);
        bytes[at] = value;
    }

    private int claim(int length) {
        if (length > bytes.length - size) {
            grow((long) size + length);
        }
        size += length;
        return size - length;
    }

    private void grow(long needed) {
        if (needed > LARGEST) {
            throw new IllegalArgumentException("More than 2 GiB cannot be sent to Python in one piece");
        }
        bytes = Arrays.copyOf(bytes, (int) Math.min(LARGEST, Math.max(needed + 64, 2L * bytes.length)));
    }
}
