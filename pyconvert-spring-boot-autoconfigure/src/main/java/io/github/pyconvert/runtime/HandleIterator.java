package io.github.pyconvert.runtime;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Gives a handle for each item of an iterable. */
final class HandleIterator implements Iterator<Py> {

    private static final int MOST_PER_CHUNK = 256;

    private final Handle chunks;
    private final Queue<Py> ready = new ArrayDeque<>();
    private boolean ended;

    HandleIterator(Handle chunks) {
        this.chunks = chunks;
    }

    @Override
    public boolean hasNext() {
        if (ready.isEmpty() && !ended) {
            ready.addAll(chunks.python().run("iterate", this::fetch));
            ended = ready.isEmpty();
            if (ended) {
                chunks.close();
            }
        }
        return !ready.isEmpty();
    }

    @Override
    public Py next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return ready.remove();
    }

    private List<Py> fetch() {
        BoundPython python = chunks.python();
        Interpreter interpreter = python.interpreter();
        long key = interpreter.keys().reserve(MOST_PER_CHUNK);
        List<Py> items = new ArrayList<>();
        List<?> summaries;
        try {
            summaries = (List<?>) requireNonNull(python.askPlain(HandleOperations.NEXT_CHUNK, chunks, key));
        } catch (RuntimeException e) {
            LongStream.range(key, key + MOST_PER_CHUNK).forEach(interpreter.keys()::release);
            throw e;
        }
        for (Object entry : summaries) {
            @Nullable Object[] summary = (Object[]) entry;
            PythonType type = interpreter.types().get((Long) requireNonNull(summary[0]));
            items.add(python.handle(type, summary[1], interpreter.lease(key++)));
        }
        return items;
    }
}
