package io.github.pyconvert.runtime.wire;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Reads a reply: scalars, a list as {@code List} and a tuple as {@code Object[]}. It never recurses.
 *
 * <p>The large parts of a {@link Tape} come ahead of the pickle, as its out-of-band buffers, so that they are copied only
 * once on each side. Each is written as bytes are in a pickle.
 */
public final class PickleReader {

    private final PickleInput input;
    private final List<@Nullable Object> stack = new ArrayList<>();
    private final List<Integer> marks = new ArrayList<>(4);
    private final List<@Nullable Object> memo = new ArrayList<>();

    private final Queue<byte[]> buffers = new ArrayDeque<>(0);

    private PickleReader(ByteBuffer reply) {
        while (reply.get(reply.position()) == Opcode.BINBYTES) {
            buffers.add(take(reply, reply.position(reply.position() + 1).getInt()));
        }
        this.input = new PickleInput(take(reply, reply.remaining()));
    }

    /** Reads a whole pickle of plain data. Anything else is an {@link IllegalArgumentException}. */
    public static @Nullable Object read(ByteBuffer reply) {
        try {
            return new PickleReader(reply.order(ByteOrder.LITTLE_ENDIAN)).readAll();
        } catch (IndexOutOfBoundsException
                | BufferUnderflowException
                | NegativeArraySizeException
                | NoSuchElementException e) {
            throw new IllegalArgumentException("Malformed data from Python", e);
        }
    }

    private static byte[] take(ByteBuffer reply, int length) {
        if (reply.hasArray() && reply.arrayOffset() == 0 && length == reply.array().length && reply.position() == 0) {
            return reply.array();
        }
        byte[] bytes = new byte[Objects.checkIndex(length, reply.remaining() + 1)];
        reply.get(bytes);
        return bytes;
    }

    private @Nullable Object readAll() {
        for (byte opcode = input.opcode(); opcode != Opcode.STOP; opcode = input.opcode()) {
            int top = stack.size();
            switch (opcode) {
                case Opcode.MEMOIZE -> memo.add(stack.get(top - 1));
                case Opcode.BINGET -> stack.add(memo.get(input.uint8()));
                case Opcode.LONG_BINGET -> stack.add(memo.get(input.int32()));
                case Opcode.MARK -> marks.add(top);
                case Opcode.EMPTY_LIST -> stack.add(new ArrayList<>());
                case Opcode.APPEND -> append(top - 1);
                case Opcode.APPENDS -> append(marks.remove(marks.size() - 1));
                case Opcode.EMPTY_TUPLE -> stack.add(pop(top));
                case Opcode.TUPLE1 -> stack.add(pop(top - 1));
                case Opcode.TUPLE2 -> stack.add(pop(top - 2));
                case Opcode.TUPLE3 -> stack.add(pop(top - 3));
                case Opcode.TUPLE -> stack.add(pop(marks.remove(marks.size() - 1)));
                case Opcode.NEXT_BUFFER -> stack.add(buffers.remove());
                case Opcode.READONLY_BUFFER -> {}
                default -> stack.add(input.scalar(opcode));
            }
        }
        return stack.get(stack.size() - 1);
    }

    private @Nullable Object[] pop(int from) {
        @Nullable Object[] items = new Object[stack.size() - from];
        for (int i = items.length - 1; i >= 0; i--) {
            items[i] = stack.remove(from + i);
        }
        return items;
    }

    @SuppressWarnings("unchecked")
    private void append(int from) {
        @Nullable Object[] items = pop(from);
        if (!(stack.get(from - 1) instanceof List<?> list)) {
            throw new IllegalArgumentException("Items were appended to something that is not a list");
        }
        Collections.addAll((List<@Nullable Object>) list, items);
    }
}
