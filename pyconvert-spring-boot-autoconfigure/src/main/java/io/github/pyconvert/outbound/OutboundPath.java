package io.github.pyconvert.outbound;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.errors.PathStep;
import io.github.pyconvert.transfer.Heap;
import java.time.Duration;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The containers above the Java value being written, and the step taken in each. It keeps the limits. */
final class OutboundPath {

    /** What a refusal would be about. */
    @Nullable
    Object current;

    private final ConversionLimits limits;
    private final List<Level> levels = new ArrayList<>();
    private int size;
    private int depth;
    private long written;

    OutboundPath(ConversionLimits limits) {
        this.limits = limits;
    }

    void enter(Object container) {
        current = container;
        for (int i = 0; i < size; i++) {
            if (levels.get(i).container == container) {
                throw failure(ConversionLimits.cycleOf(container), null);
            }
        }
        if (depth > limits.maxDepth()) {
            throw failure(limits.tooDeep(), null);
        }
        push(container, false);
    }

    /** Enters a form that only names a value, and so adds no depth. */
    void enterName(Object form) {
        push(form, true);
    }

    /** Counts one more element of a request that has this many bytes so far. */
    void count(int bytes) {
        if (++written > limits.maxElements()) {
            throw failure(limits.tooMany(), null);
        }
        // The buffer doubles, in one piece, and the old one may lie in the middle of the free space.
        if ((written & 0xFFFF) == 0 && !Heap.hasRoomFor(4L * bytes)) {
            throw failure(Heap.FULL, null);
        }
    }

    private void push(Object container, boolean nominal) {
        if (size == levels.size()) {
            levels.add(new Level());
        }
        Level level = levels.get(size++);
        level.container = container;
        level.nominal = nominal;
        level.step = PathStep.SAME;
        depth += nominal ? 0 : 1;
    }

    void leave() {
        depth -= levels.get(--size).nominal ? 0 : 1;
    }

    void step(PathStep step, @Nullable Object label, int position) {
        Level level = levels.get(size - 1);
        level.step = step;
        level.label = label;
        level.position = position;
    }

    String toContainer() {
        return text(size - 1);
    }

    PyConversionException failure(String reason, @Nullable Throwable cause) {
        return MessageText.toPython(text(size), describe(current), MessageText.reason(reason), cause);
    }

    /** Only simple values are quoted: the text of a container may be huge, or have no end. */
    private String describe(@Nullable Object value) {
        if (value == null || value instanceof ToPython) {
            return "the value";
        }
        boolean simple = value instanceof Temporal || value instanceof Duration || value instanceof CharSequence;
        return value.getClass().getSimpleName()
                + (simple && limits.showValues() ? " " + MessageText.value(value.toString()) : "");
    }

    private String text(int count) {
        StringBuilder path = new StringBuilder();
        levels.subList(0, count)
                .forEach(level -> path.append(level.step.text(level.label, level.position, limits.showValues())));
        return MessageText.path(path);
    }

    private static final class Level {
        @Nullable
        Object container;

        boolean nominal;
        PathStep step = PathStep.SAME;

        @Nullable
        Object label;

        int position;
    }
}
