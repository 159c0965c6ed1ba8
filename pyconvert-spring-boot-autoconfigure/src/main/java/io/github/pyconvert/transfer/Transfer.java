package io.github.pyconvert.transfer;

import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Failures;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.runtime.wire.Keys;
import io.github.pyconvert.runtime.wire.Tree;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bulk reads of one conversion. Confined to its thread. */
public final class Transfer {

    private static final String PY = "_pyconvert.transfer.batches:";
    static final String READ = PY + "read";
    static final String READ_ONE = PY + "read_one";
    static final String CALL_AND_READ = PY + "call_and_read";
    static final String RAISE_KEPT = PY + "raise_kept";
    static final String CLAIM = PY + "claim";
    static final String LONG_SCALARS = PY + "long_scalars";
    static final String TREES = PY + "trees";
    static final String CONTENTS = PY + "contents";
    static final String OPEN_PAGES = PY + "open_pages";
    static final String NEXT_PAGE = PY + "next_page";

    private final BoundPython python;
    private long bytes;
    private int treeCredit = 4;

    public Transfer(BoundPython python) {
        this.python = python;
    }

    public BoundPython python() {
        return python;
    }

    /** Roughly how much has come over. */
    public long bytes() {
        return bytes;
    }

    /** Whether {@link ReadAhead#tree} has succeeded often enough to be worth the crossings that fail. */
    public boolean expectsTrees() {
        return treeCredit > 0;
    }

    /** A tree, or {@code null}, for each of the first few of some values. */
    List<?> trees(Object[] where, int count) {
        Object reply = ask(TREES, (Object) where);
        try {
            if (!(reply instanceof Long)) {
                List<?> trees = Tree.allOn(reply, this::received);
                treeCredit++;
                return trees;
            }
        } catch (IllegalArgumentException needsRules) {
            // Two keys become equal.
        }
        treeCredit--;
        return Arrays.asList(new Object[reply instanceof Long unsuitable ? unsuitable.intValue() : count]);
    }

    void requireRoom(long count) {
        if (!Heap.hasRoomFor(count)) {
            throw new Failures.Refused(Heap.FULL);
        }
    }

    Keys keys() {
        return python.interpreter().keys();
    }

    PythonTypes types() {
        return python.interpreter().types();
    }

    @Nullable
    Object ask(String function, @Nullable Object... arguments) {
        return python.askPlain(function, arguments);
    }

    public void received(long count) {
        bytes += count;
    }
}
