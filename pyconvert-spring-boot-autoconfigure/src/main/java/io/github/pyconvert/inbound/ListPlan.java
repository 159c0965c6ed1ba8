package io.github.pyconvert.inbound;

import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.transfer.Chunk;
import io.github.pyconvert.transfer.Window;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Copies the short lists or tuples of a column, whose items were read ahead into one column. */
final class ListPlan implements Plan {

    private final Visit place;
    private final Siblings items;
    private @Nullable Window window;
    private @Nullable Chunk chunk;

    ListPlan(Visit place, ResolvedTarget element) {
        this.place = place;
        this.items = new Siblings(place, element, place.column);
    }

    @Override
    public @Nullable Object follow() {
        int index = place.index;
        if (window == null || !window.holds(chunk, index)) {
            window = place.column.ahead().contents(index, false);
            if (window == null) {
                return null;
            }
            chunk = window.chunk();
            items.moveTo(chunk.column(0), null);
        }
        int row = window.row(index);
        int from = window.offset(row);
        int to = window.offset(row + 1);
        place.traversal.count(to - from, place);
        List<@Nullable Object> list = new ArrayList<>(to - from);
        items.addTo(list, from, to, 0);
        return list;
    }

    @Override
    public void reset() {
        window = null;
    }
}
