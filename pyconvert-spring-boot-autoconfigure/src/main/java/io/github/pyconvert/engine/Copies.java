package io.github.pyconvert.engine;

import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.transfer.Cell;
import io.github.pyconvert.transfer.Chunk;
import io.github.pyconvert.transfer.Column;
import io.github.pyconvert.transfer.Pages;
import io.github.pyconvert.transfer.Window;
import io.github.pyconvert.value.internal.Primitives;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Copies containers: small ones from what was read ahead with their siblings, the others a chunk at a time. */
final class Copies {

    private Copies() {}

    /** Paths number the elements from {@code base}. */
    static List<@Nullable Object> toList(Frame frame, Cell iterable, ResolvedTarget element, int base) {
        ListCopy copy = new ListCopy(frame, element, base);
        run(frame, iterable, false, copy);
        return copy.list;
    }

    static Object toArray(Frame frame, Cell iterable, ResolvedTarget component) {
        ArrayCopy copy = new ArrayCopy(frame, component);
        run(frame, iterable, false, copy);
        return copy.finish();
    }

    static void toMap(
            Frame frame,
            Cell mapping,
            ResolvedTarget key,
            ResolvedTarget value,
            Map<@Nullable Object, @Nullable Object> map) {
        run(frame, mapping, true, new MapCopy(frame, key, value, map));
    }

    private static void run(Frame frame, Cell container, boolean entries, Copy copy) {
        Window window = isSized(container.type()) ? container.column().contents(container.index(), entries) : null;
        if (window == null) {
            page(frame, container, entries, copy);
            return;
        }
        int row = window.row(container.index());
        int from = window.offset(row);
        int to = window.offset(row + 1);
        if (container.type().key() > PythonTypes.FROZENSET && container.type().isA("_pyconvert.batches:Paged")) {
            frame.conversion.allow(to - from);
        }
        frame.conversion.count(to - from, frame);
        copy.expect(to - from);
        copy.add(window.chunk(), from, to, 0);
    }

    private static boolean isSized(PythonType type) {
        return type.key() <= PythonTypes.FROZENSET
                || (type.isA("collections.abc:Collection")
                        && !type.isA("collections.abc:Iterator")
                        && !type.isA("builtins:range"));
    }

    private static void page(Frame frame, Cell container, boolean entries, Copy copy) {
        Conversion conversion = frame.conversion;
        Handle plain = container.in(conversion.session);
        try (Handle standIn = conversion.standIn(plain, conversion.recorders > 0);
                Pages pages = new Pages(conversion.transfer, standIn != null ? standIn : plain, entries)) {
            conversion.allow(pages.exempt());
            if (pages.size() >= 0) {
                conversion.expect(pages.size(), frame);
                conversion.reserve(pages.size() * Long.BYTES, frame);
                copy.expect((int) pages.size());
            }
            long done = 0;
            long capacity = pages.size();
            for (Chunk chunk = pages.next(); chunk != null; chunk = pages.next()) {
                int size = chunk.column(0).size();
                conversion.count(size, frame);
                if (done + size > EngineSettings.LONGEST_ARRAY) {
                    throw conversion.stop(frame, "more elements than a Java array can hold");
                }
                if (done + size > capacity) {
                    // Growing needs one block for the new array while the old is still there.
                    capacity = Math.min(EngineSettings.LONGEST_ARRAY, done + size + done / 2);
                    conversion.reserve(2 * capacity * Long.BYTES, frame);
                    copy.expect((int) capacity);
                }
                copy.add(chunk, 0, size, (int) done);
                done += size;
            }
        }
    }

    private interface Copy {

        /** Makes room for this many elements in all. */
        void expect(int size);

        /** Takes a run of the chunk's rows, of which the first is the container's element number {@code first}. */
        void add(Chunk chunk, int from, int to, int first);
    }

    private static final class ListCopy implements Copy {

        private final Frame frame;
        private final ResolvedTarget element;
        private final int base;
        private final ArrayList<@Nullable Object> list = new ArrayList<>(0);

        ListCopy(Frame frame, ResolvedTarget element, int base) {
            this.base = base;
            this.frame = frame;
            this.element = element;
        }

        @Override
        public void expect(int size) {
            list.ensureCapacity(size);
        }

        @Override
        public void add(Chunk chunk, int from, int to, int first) {
            Column items = chunk.column(0);
            if (frame.takesAsTheyAre(items, element)) {
                items.addTo(list, from, to);
                return;
            }
            for (int i = from; i < to; i++) {
                list.add(frame.child(items, i, element, Step.INDEX, null, base + first + i - from));
            }
        }
    }

    private static final class ArrayCopy implements Copy {

        private final Frame frame;
        private final ResolvedTarget component;
        private Object array;
        private int size;

        ArrayCopy(Frame frame, ResolvedTarget component) {
            this.frame = frame;
            this.component = component;
            this.array = Array.newInstance(component.type(), 0);
        }

        @Override
        public void expect(int length) {
            if (length != Array.getLength(array)) {
                Object resized = Array.newInstance(component.type(), length);
                System.arraycopy(array, 0, resized, 0, size);
                array = resized;
            }
        }

        @Override
        public void add(Chunk chunk, int from, int to, int first) {

            Column items = chunk.column(0);
            double[] floats = items.floats();
            if (floats != null && array instanceof double[] && frame.takesAsTheyAre(items, component)) {
                System.arraycopy(floats, from, array, size, to - from);
                size += to - from;
                return;
            }
            for (int i = from; i < to; i++, size++) {
                Primitives.store(array, size, frame.child(items, i, component, Step.INDEX, null, size));
            }
        }

        Object finish() {
            expect(size);
            return array;
        }
    }

    private record MapCopy(
            Frame frame,
            ResolvedTarget keyTarget,
            ResolvedTarget valueTarget,
            Map<@Nullable Object, @Nullable Object> map)
            implements Copy {

        @Override
        public void expect(int size) {}

        @Override
        public void add(Chunk chunk, int from, int to, int first) {
            for (int i = from; i < to; i++) {
                int position = first + i - from;
                Object key = frame.child(chunk.column(0), i, keyTarget, Step.KEY, null, position);
                Object value = frame.child(chunk.column(1), i, valueTarget, Step.VALUE, key, 0);
                try {
                    map.put(key, value);
                } catch (NullPointerException | ClassCastException | IllegalArgumentException e) {
                    throw frame.refusalBelow(step(key), map.getClass().getSimpleName() + " does not take this entry");
                }
                if (map.size() <= position) {
                    throw frame.refusalBelow(step(key), "two keys become the same " + keyTarget);
                }
            }
        }

        private String step(@Nullable Object key) {
            return Shown.key(key, frame.conversion.settings.showValues());
        }
    }
}
