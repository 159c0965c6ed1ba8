package io.github.pyconvert.engine;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds a cycle on the path to a value. It costs a crossing, so it is done only once a copy has grown suspicious. */
final class Cycles {

    static final String REASON = "it contains itself (a cycle)";

    private Cycles() {}

    /** The first frame that converts the same object to the same target as one above it. */
    static @Nullable Frame firstRepeat(Frame last) {
        List<Frame> frames = last.fromRoot();
        List<Object[]> addresses = frames.stream()
                .map(Frame::address)
                .map(address -> new Object[] {address.key(), address.column(), address.index()})
                .toList();
        List<?> identities =
                (List<?>) requireNonNull(last.conversion.session.askPlain("_pyconvert.handles:identities", addresses));
        Map<List<Object>, Integer> depths = new HashMap<>();
        for (int i = 0; i < frames.size(); i++) {
            Frame frame = frames.get(i);
            Integer earlier = depths.putIfAbsent(List.of(identities.get(i), frame.target()), frame.depth);
            if (earlier != null && earlier < frame.depth) {
                return frame;
            }
        }
        return null;
    }
}
