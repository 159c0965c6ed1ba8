package io.github.pyconvert.inbound;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds a cycle on the path to a value. It costs a crossing, so it is done only once a copy has grown suspicious. */
final class Cycles {

    private Cycles() {}

    /** The first visit that converts the same object to the same target as one above it. */
    static @Nullable Visit firstRepeat(Visit last) {
        List<Visit> visits = last.fromRoot();
        List<Object[]> addresses = visits.stream()
                .map(Visit::address)
                .map(address -> new Object[] {address.key(), address.column(), address.index()})
                .toList();
        List<?> identities =
                (List<?>) requireNonNull(last.traversal.python.askPlain("_pyconvert.handles:identities", addresses));
        Map<List<Object>, Integer> depths = new HashMap<>();
        for (int i = 0; i < visits.size(); i++) {
            Visit visit = visits.get(i);
            Integer earlier = depths.putIfAbsent(List.of(identities.get(i), visit.target()), visit.depth);
            if (earlier != null && earlier < visit.depth) {
                return visit;
            }
        }
        return null;
    }
}
