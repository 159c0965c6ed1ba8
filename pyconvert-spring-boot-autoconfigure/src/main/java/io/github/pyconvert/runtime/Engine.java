package io.github.pyconvert.runtime;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What handles need from the engine. */
public interface Engine {

    /** Collects the rules if that has not been done. Called before a hop, since only the caller may create beans. */
    default void prepare() {}

    /** The target for a {@code Class}, {@code ParameterizedTypeReference}, {@code TypeDescriptor} or target */
    PyTarget target(Object type, PyOptions options);

    @Nullable
    Object toJava(Handle value, PyTarget target);

    /** As {@link #toJava}, but a refusal gives {@code fallback}. */
    @Nullable
    Object toJava(Handle value, PyTarget target, @Nullable Object fallback);

    /** What converting a value of this class is sure to read first, if that is known. Runs on a lane. */
    default @Nullable PyReader firstRead(PythonType type, PyTarget target) {
        return null;
    }

    /** Converts one item of something that is read lazily. Its paths start with the index. Runs on a lane. */
    @Nullable
    Object itemToJava(Handle item, PyTarget element, int index);

    /** Converts each item of a list, numbering them from {@code first} in paths. Runs on a lane. */
    List<@Nullable Object> eachToJava(Handle items, PyTarget element, int first);

    /**
     * Converts the items of a list as values that have nothing to do with each other, and hands each over once it has passed
     * every check. It stops at the first that fails, whose path does not lead through the list. Runs on a lane.
     */
    void eachApart(Handle items, PyTarget element, Consumer<@Nullable Object> converted);

    /** Writes one Java value by the outbound rules. Runs on a lane. */
    void write(Request request, @Nullable Object value, BoundPython python);

    /** Whether a rule of the application for this Java type depends on a bean that can make handles. */
    default boolean hasRuleThatUsesPython(Class<?> type) {
        return false;
    }

    /** The engine for a handle that is reached by one more step, such as {@code .cents}, for paths in errors. */
    default Engine below(Supplier<String> step) {
        return this;
    }

    /** The object that Python should see, or iterate, in place of this one. */
    default Handle standIn(Handle handle, boolean iterating) {
        return handle;
    }
}
