package io.github.pyconvert.engine;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.transfer.Chunk;
import org.jspecify.annotations.Nullable;

/** One row of what a reader found. */
record Parts(Frame frame, Chunk chunk, int row) implements PyParts {

    @Override
    public boolean has(int part) {
        return !(chunk.column(part).cell(row) instanceof PythonType type && type.key() == PythonTypes.ABSENT);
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
        return step instanceof Integer index
                ? frame.child(chunk.column(part), row, (ResolvedTarget) target, Step.INDEX, null, index)
                : frame.child(chunk.column(part), row, (ResolvedTarget) target, Step.NAME, step, 0);
    }
}
