package io.github.pyconvert.inbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.runtime.Handle;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds a cycle on the path to a value. It costs a crossing, so it is done only once a copy has grown suspicious. */
final class Cycles {

    private Cycles() {}

    /** The first visit that converts the same object to the same target as one above it. */
    static @Nullable Place firstRepeat(Place last) {
        List<Place> places = last.fromRoot();
        List<Object[]> addresses = places.stream()
                .map(Place::address)
                .map(address -> new Object[] {address.key(), address.column(), address.index()})
                .toList();
        List<?> identities = (List<?>) requireNonNull(last.traversal.python.askPlain(Handle.IDENTITIES, addresses));
        Map<List<Object>, Integer> depths = new HashMap<>();
        for (int i = 0; i < places.size(); i++) {
            Place place = places.get(i);
            Integer earlier = depths.putIfAbsent(List.of(identities.get(i), place.target), place.depth);
            if (earlier != null && earlier < place.depth) {
                return place;
            }
        }
        return null;
    }
}
