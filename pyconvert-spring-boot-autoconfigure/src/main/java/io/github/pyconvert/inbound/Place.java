package io.github.pyconvert.inbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.errors.PathStep;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.transfer.Cell;
import io.github.pyconvert.transfer.Column;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a value is: its cell, its target, and the steps that lead to it. The path is made into text only on failure. */
abstract class Place {

    final Traversal traversal;
    final @Nullable Place parent;

    int depth;
    PathStep step = PathStep.SAME;

    @Nullable
    Object label;

    int position;
    Column column;
    int index;

    /** The target as the running rule sees it: the one asked for, or a member of that union. */
    ResolvedTarget target;

    /** Used again for each value, since a cell for each would outweigh the result. */
    private @Nullable Cell lastBorrowed;

    Place(Traversal traversal, @Nullable Place parent, Column column, ResolvedTarget target) {
        this.traversal = traversal;
        this.parent = parent;
        this.column = column;
        this.target = target;
    }

    /** The value, for use while this place runs. */
    Cell borrowed() {
        if (lastBorrowed == null || !lastBorrowed.moveTo(column, index)) {
            lastBorrowed = new Cell(traversal.python, column, index, null);
        }
        return lastBorrowed;
    }

    Handle.Address address() {
        return column.address(index);
    }

    List<Place> fromRoot() {
        List<Place> places = new ArrayList<>();
        for (Place place = this; place != null; place = place.parent) {
            places.add(place);
        }
        Collections.reverse(places);
        return places;
    }

    /** The first place at this path, whose value and target are the ones that the caller knows. */
    Place outermost() {
        return step == PathStep.SAME && parent != null ? parent.outermost() : this;
    }

    String path() {
        return path("");
    }

    String path(String suffix) {
        StringBuilder path = new StringBuilder();
        fromRoot()
                .forEach(place ->
                        path.append(place.step.text(place.label, place.position, traversal.limits.showValues())));
        return MessageText.path(path.append(suffix));
    }

    PyConversionException refusalBelow(String suffix, String reason) {
        return traversal.own(Refusals.of(this, path(suffix), reason, true, null));
    }

    PyConversionException refusal(String reason, @Nullable Throwable cause) {
        String detail = cause != null && cause.getMessage() != null && traversal.limits.showValues()
                ? ": " + cause.getMessage()
                : "";
        return traversal.own(Refusals.of(this, path(), reason + detail, true, cause));
    }

    /** The first place that converts the same object to the same target as one above it. It costs a crossing. */
    @Nullable
    Place firstRepeat() {
        List<Place> places = fromRoot();
        List<Object[]> addresses = places.stream()
                .map(Place::address)
                .map(address -> new Object[] {address.key(), address.column(), address.index()})
                .toList();
        List<?> identities = (List<?>) requireNonNull(traversal.python.askPlain(Handle.IDENTITIES, addresses));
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
