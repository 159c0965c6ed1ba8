package io.github.pyconvert;

import java.awt.image.BufferedImage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Internal, and free to change: the forms behind {@link ToPython}. The engine writes the first group, and rules turn the
 * rest into those.
 */
public final class SendAs {

    private SendAs() {}

    public enum Container {
        LIST,
        TUPLE,
        SET
    }

    public record Items(Container container, Object items) implements ToPython {}

    /** Scalars, and lists of them, that no rule may change. */
    public record Plain(@Nullable Object value) implements ToPython {}

    public record Entries(Map<?, ?> map) implements ToPython {}

    /** A dict with text keys, which paths show as attributes. */
    public record Fields(List<String> names, List<@Nullable Object> values) implements ToPython {}

    public record Call(String callable, List<@Nullable Object> arguments) implements ToPython {}

    public record InMode(PyOptions.Arguments mode, @Nullable Object value) implements ToPython {}

    /** A value that is refused if anything in it does not suit what it is for. */
    public record For(Purpose purpose, @Nullable Object value) implements ToPython {}

    public enum Purpose {
        /** It has the items of several callers. They may be sent again, and none may change how another arrives. */
        BATCH,
        /** Every process is to get a copy, now and later. */
        SNAPSHOT
    }

    /** The values of a column of a frame, whose type has been chosen for plain data. */
    public record Cells(Object values) implements ToPython {}

    /** A value under a name of its own in paths, such as an argument. */
    public record Named(String name, @Nullable Object value) implements ToPython {}

    /** A value with its declared type: a {@code ParameterizedTypeReference} or a {@link PyTarget}. */
    public record Typed(Object value, Object type) implements ToPython {}

    /** A new numpy array, whose memory {@code fill} writes. */
    public record Filled(String dtype, List<Integer> shape, int bytes, Consumer<ByteBuffer> fill) implements ToPython {}

    /** Jep's own handle. */
    public record Foreign(Object jepHandle) implements ToPython {}

    public record Properties(Object source) implements ToPython {}

    public record Bytes(Object source) implements ToPython {}

    public record Image(BufferedImage source) implements ToPython {}

    public record NdArray(Object source) implements ToPython {}

    public record DataFrame(Iterable<?> rows, @Nullable Class<?> rowType) implements ToPython {}

    /** A call whose arguments no rule may change. */
    public static ToPython plainCall(String callable, Object... arguments) {

        List<@Nullable Object> plain = new ArrayList<>(arguments.length);
        for (Object argument : arguments) {
            plain.add(new Plain(argument));
        }
        return new Call(callable, plain);
    }
}
