package io.github.pyconvert.inbound;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyConversionException.Problem;
import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.transfer.Heap;
import io.github.pyconvert.transfer.Transfer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the visits of one inbound conversion share. Confined to one lane. */
final class Traversal implements AutoCloseable {

    private static final String PY = "_pyconvert.inbound.replay:";

    private static final int MOST_VIOLATIONS = 50;

    /** Below these, a copy is too small to be blamed for a full heap, or to be worth checking for a cycle. */
    private static final long WATCHED_ELEMENTS = 1 << 16;

    private static final long WATCHED_BYTES = 1 << 21;

    final RuleTable rules;
    final ConversionLimits limits;
    final BoundPython python;
    final PythonTypes types;
    final Transfer transfer;
    final PlainTrees trees = new PlainTrees(this);

    /** Above zero while a refusal would be swallowed, and so need not quote the value. */
    int attempts;

    /** Above zero while another rule or member may yet need what is read from an iterator. */
    int recorders;

    private long allowance;
    private long counted;
    private long nextReview;
    private long nextCycleCheck = WATCHED_ELEMENTS;
    private long nextByteReview = WATCHED_BYTES;
    private @Nullable Handle tapes;
    private @Nullable Set<PyConversionException> own;
    private @Nullable PyConversionException fatal;
    private final List<Problem> violations = new ArrayList<>(0);
    int violationCount;

    Traversal(RuleTable rules, ConversionLimits limits, BoundPython python) {
        this.rules = rules;
        this.limits = limits;
        this.python = python;
        this.types = python.interpreter().types();
        this.transfer = new Transfer(python);
        this.allowance = limits.maxElements();
        this.nextReview = Math.min(allowance, WATCHED_ELEMENTS);
    }

    /** Counts elements that are about to be copied. */
    void count(long elements, Place place) {
        counted += elements;
        if (counted > nextReview || transfer.bytes() > nextByteReview) {
            review(place);
        }
    }

    boolean allows(long elements) {
        return elements <= allowance - counted;
    }

    /** Refuses at once what would pass the limit later. */
    void expect(long elements, Place place) {
        if (!allows(elements)) {
            throw stop(place, limits.tooMany());
        }
        requireArrayOf(elements, place);
    }

    void requireArrayOf(long elements, Place place) {
        if (elements > ConversionLimits.LONGEST_ARRAY) {
            throw stop(place, ConversionLimits.TOO_LONG);
        }
    }

    /** Exempts an array's or a frame's values from the limit. */
    void allow(long elements) {
        allowance = allowance + elements < 0 ? Long.MAX_VALUE : allowance + elements;
    }

    /** What has been copied so far does not count against what follows. */
    void startAfresh() {
        allowance = 0;
        allow(counted);
        allow(limits.maxElements());
    }

    void reserve(long bytes, Place place) {
        transfer.received(bytes > WATCHED_BYTES ? 0 : bytes);
        if (bytes > WATCHED_BYTES && !Heap.hasRoomFor(bytes)) {
            throw stop(place, Heap.FULL);
        }
        count(0, place);
    }

    private void review(Place place) {
        if (counted > allowance) {
            throw stop(place, limits.tooMany());
        }
        if (!Heap.hasRoomFor(0)) {
            throw stop(place, Heap.FULL);
        }
        if (counted > nextCycleCheck) {
            nextCycleCheck = 2 * counted;
            Place repeat = place.firstRepeat();
            if (repeat != null) {
                throw stop(place, ConversionLimits.CYCLE);
            }
        }
        nextReview = Math.min(allowance, counted + WATCHED_ELEMENTS / 4);
        nextByteReview = transfer.bytes() + WATCHED_BYTES;
    }

    /** A refusal for passing a limit, which no attempt may swallow. If a cycle is to blame, it says so instead. */
    PyConversionException stop(Place place, String reason) {
        Place repeat = place.firstRepeat();
        fatal = repeat != null ? repeat.refusal(ConversionLimits.CYCLE, null) : place.refusal(reason, null);
        return fatal;
    }

    boolean isSwallowable(PyConversionException failure) {
        return failure.isRefusal() && failure != fatal;
    }

    PyConversionException own(PyConversionException failure) {
        if (own == null) {
            own = Collections.newSetFromMap(new WeakHashMap<>());
        }
        own.add(failure);
        return failure;
    }

    /** Whether its path is already one of this conversion. */
    boolean owns(PyConversionException failure) {
        return own != null && own.contains(failure);
    }

    void violated(Supplier<Problem> problem) {
        if (violationCount >= MOST_VIOLATIONS) {
            violationCount++;
            return;
        }
        // A value that one rule hands to another is checked by both.
        Problem found = problem.get();
        if (attempts > 0 || !violations.contains(found)) {
            violations.add(found);
            violationCount++;
        }
    }

    /** Takes the violations since an earlier count out, as one refusal. {@code null} if there are none. */
    @Nullable
    PyConversionException takeViolations(int since, Place place) {
        int count = violationCount - since;
        if (count == 0) {
            return null;
        }
        List<Problem> listed = violations.subList(Math.min(since, violations.size()), violations.size());
        List<Problem> problems =
                listed.isEmpty() ? List.of(new Problem(place.path(), "breaks a constraint")) : List.copyOf(listed);
        listed.clear();
        violationCount = since;
        return own(Refusals.violations(problems, count, place.target));
    }

    /** What to read in place of an iterator, so that every rule finds it at the same place. The caller closes it. */
    @Nullable
    Handle standIn(Handle value, boolean record) {
        if ((tapes == null && !record) || !value.type().isA("collections.abc:Iterator")) {
            return null;
        }
        if (tapes == null) {
            tapes = python.holdPlain("builtins:dict");
        }
        return python.holdPlain(PY + "stand_in", tapes, value, record);
    }

    @Override
    public void close() {
        if (tapes != null) {
            try (Handle finished = tapes) {
                python.askPlain(PY + "stop", finished);
            }
        }
    }
}
