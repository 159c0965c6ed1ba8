package io.github.pyconvert.outbound;

import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.errors.PathStep;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The containers above the Java value being written, and the step taken in each. */
final class OutboundPath {

    private final boolean showValues;
    private final List<Level> levels = new ArrayList<>();
    private int size;
    private int depth;

    OutboundPath(boolean showValues) {
        this.showValues = showValues;
    }

    /** @param nominal whether it only names a value, and so adds no depth */
    void enter(Object container, boolean nominal) {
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

    int depth() {
        return depth;
    }

    boolean contains(Object container) {
        for (int i = 0; i < size; i++) {
            if (levels.get(i).container == container) {
                return true;
            }
        }
        return false;
    }

    String toValue() {
        return text(size);
    }

    String toContainer() {
        return text(size - 1);
    }

    private String text(int count) {
        StringBuilder path = new StringBuilder();
        levels.subList(0, count)
                .forEach(level -> path.append(level.step.text(level.label, level.position, showValues)));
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
