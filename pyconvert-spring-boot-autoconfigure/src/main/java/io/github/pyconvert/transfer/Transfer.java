package io.github.pyconvert.transfer;

import io.github.pyconvert.runtime.Failures;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.runtime.Session;
import org.jspecify.annotations.Nullable;

/** The bulk reads of one conversion. Confined to its thread. */
public final class Transfer {

    private final Session session;
    private long bytes;

    public Transfer(Session session) {
        this.session = session;
    }

    public Session session() {
        return session;
    }

    /** Roughly how much has come over. */
    public long bytes() {
        return bytes;
    }

    void requireRoom(long count) {
        if (!Heap.hasRoomFor(count)) {
            throw new Failures.Refused(Heap.FULL);
        }
    }

    PythonTypes types() {
        return session.runtime().types();
    }

    @Nullable
    Object ask(String function, @Nullable Object... arguments) {
        return session.askPlain(function, arguments);
    }

    public void received(long count) {
        bytes += count;
    }
}
