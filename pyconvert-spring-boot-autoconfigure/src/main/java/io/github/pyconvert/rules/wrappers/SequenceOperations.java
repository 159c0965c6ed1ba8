package io.github.pyconvert.rules.wrappers;

import static java.util.Objects.requireNonNull;

import com.sun.jna.Native;
import com.sun.jna.Pointer;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.numbers.Buffers;
import io.github.pyconvert.numbers.Primitives;
import io.github.pyconvert.runtime.Callback;
import java.lang.reflect.Array;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the wrapper of a list, an array or an NIO buffer can ask. */
final class SequenceOperations {

    private SequenceOperations() {}

    static @Nullable Object perform(Object self, Callback call) throws Throwable {
        List<@Nullable Object> items = asList(self);
        PyTarget element = element(self, call.selfType());
        return switch (call.operation()) {
            case "size" -> new SendAs.Plain(items.size());
            case "get" -> ObjectOperations.element(items.get(Arguments.index(call, 0)), element);
            case "slice" -> {
                int stop = Math.min(Arguments.index(call, 1), items.size());
                yield ToPython.list(items.subList(Math.min(Arguments.index(call, 0), stop), stop).stream()
                        .map(item -> ObjectOperations.element(item, element)));
            }
            case "ndarray" -> ToPython.ndarray(self);
            case "bytes" ->
                self instanceof byte[] || self instanceof ByteBuffer ? ToPython.bytes(self) : ToPython.list(items);
            case "memory" -> memory((Buffer) self, call.isEmbedded());
            default -> change(items, element, call) ? null : ObjectOperations.perform(self, call);
        };
    }

    /** Converts every new item before it changes anything. False if the operation is no change. */
    private static boolean change(List<@Nullable Object> items, PyTarget element, Callback call) {
        switch (call.operation()) {
            case "set" -> {
                List<@Nullable Object> given = rest(call, 2, element, items);
                for (int i = 0; i < given.size(); i++) {
                    items.set(Arguments.index(call, 0) + i * Arguments.index(call, 1), given.get(i));
                }
            }
            case "splice" -> {
                List<@Nullable Object> given = rest(call, 2, element, items);
                int start = Arguments.index(call, 0);
                int stop = Arguments.index(call, 1);
                Objects.checkFromToIndex(start, stop, items.size());
                items.addAll(stop, given);
                items.subList(start, stop).clear();
            }
            case "extend" -> items.addAll(rest(call, 0, element, items));
            case "store" -> {
                int[] positions = (int[]) requireNonNull(call.argument(0, element.of(int[].class)));
                Object given = requireNonNull(
                        call.argument(1, element.of(element.type().arrayType())));
                IntStream.range(0, positions.length).forEach(i -> items.set(positions[i], Array.get(given, i)));
            }
            case "clear" -> items.clear();
            case "permute" -> {
                List<@Nullable Object> before = new ArrayList<>(items);
                int[] order = (int[]) requireNonNull(call.argument(0, element.of(int[].class)));
                IntStream.range(0, order.length).forEach(i -> items.set(i, before.get(order[i])));
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private static List<@Nullable Object> rest(Callback call, int from, PyTarget element, List<?> present) {
        List<@Nullable Object> given = new ArrayList<>();
        for (int i = from; i < call.count(); i++) {
            given.add(Arguments.element(call, i, element, present));
        }
        return given;
    }

    private static PyTarget element(Object self, PyTarget declared) {
        if (self instanceof Buffer) {
            return declared.of(Objects.requireNonNullElse(Primitives.itemOf(self.getClass()), char.class));
        }
        return self instanceof List
                ? declared.argument(Iterable.class, 0)
                : declared.of(self.getClass().getComponentType());
    }

    /** A worker process gets a read-only copy in place of the address. */
    private static Object memory(Buffer buffer, boolean shared) {
        Class<?> item = requireNonNull(Primitives.itemOf(buffer.getClass()));
        long bytes = Primitives.bytes(item);
        long address = Pointer.nativeValue(Native.getDirectBufferPointer(buffer)) + buffer.position() * bytes;
        return new SendAs.Plain(List.of(
                shared
                        ? (Object) address
                        : new Pointer(address).getByteArray(0, Math.toIntExact(buffer.remaining() * bytes)),
                buffer.remaining() * bytes,
                Primitives.dtype(item, Buffers.order(buffer)),
                buffer.isReadOnly() || !shared));
    }

    @SuppressWarnings("unchecked")
    private static List<@Nullable Object> asList(Object self) {
        if (self instanceof List) {
            return (List<@Nullable Object>) self;
        }
        return new AbstractList<>() {
            @Override
            public int size() {
                return self instanceof Buffer buffer ? buffer.remaining() : Array.getLength(self);
            }

            @Override
            public @Nullable Object get(int index) {
                return self instanceof Buffer buffer
                        ? Buffers.get(buffer, Objects.checkIndex(index, size()))
                        : Array.get(self, index);
            }

            @Override
            public @Nullable Object set(int index, @Nullable Object value) {
                Object old = get(index);
                if (self instanceof Buffer buffer) {
                    Buffers.put(buffer, index, requireNonNull(value));
                } else {
                    Array.set(self, index, value);
                }
                return old;
            }
        };
    }
}
