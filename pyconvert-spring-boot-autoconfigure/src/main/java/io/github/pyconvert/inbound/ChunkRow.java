package io.github.pyconvert.inbound;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.errors.PathStep;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.transfer.Chunk;
import io.github.pyconvert.transfer.Column;
import org.jspecify.annotations.Nullable;

/** One row of what a reader found. */
record ChunkRow(Visit visit, Chunk chunk, int row) implements PyParts {

    @Override
    public boolean has(int part) {
        return !chunk.column(part).isAbsent(row);
    }

    @Override
    public Py get(int part) {
        return visit.handle(chunk.column(part), row, "");
    }

    @Override
    public @Nullable Object scalar(int part) {
        Object cell = chunk.column(part).cell(row);
        return cell instanceof PythonType ? chunk.column(part).ahead().scalar(row) : cell;
    }

    @Override
    public @Nullable Object convert(int part, PyTarget target, Object step) {
        visit.traversal.count(1, visit);
        Column column = chunk.column(part);
        return step instanceof Integer index
                ? visit.child(column, row, (ResolvedTarget) target, PathStep.INDEX, null, index)
                : visit.child(column, row, (ResolvedTarget) target, PathStep.NAME, step, 0);
    }
}
