package io.github.pyconvert.engine;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.transfer.Chunk;
import io.github.pyconvert.transfer.Column;
import org.jspecify.annotations.Nullable;

/** One row of what a reader found. */
record Parts(Frame frame, Chunk chunk, int row) implements PyParts {

    @Override
    public boolean has(int part) {
        return !chunk.column(part).isAbsent(row);
    }

    @Override
    public Py get(int part) {
        return frame.handle(chunk.column(part), row, "");
    }

    @Override
    public @Nullable Object scalar(int part) {
        return chunk.column(part).scalar(row);
    }

    @Override
    public @Nullable Object convert(int part, PyTarget target, Object step) {
        frame.conversion.count(1, frame);
        Column column = chunk.column(part);
        if (frame.takesAsTheyAre(column, (ResolvedTarget) target)) {
            return column.cell(row);
        }
        return step instanceof Integer index
                ? frame.child(column, row, (ResolvedTarget) target, Step.INDEX, null, index)
                : frame.child(column, row, (ResolvedTarget) target, Step.NAME, step, 0);
    }
}
