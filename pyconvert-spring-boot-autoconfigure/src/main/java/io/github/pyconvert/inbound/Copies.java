package io.github.pyconvert.inbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.errors.ConversionLimits;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.errors.PathStep;
import io.github.pyconvert.model.OwnClasses;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.numbers.Primitives;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.runtime.wire.Tape;
import io.github.pyconvert.transfer.Cell;
import io.github.pyconvert.transfer.Chunk;
import io.github.pyconvert.transfer.ChunkReader;
import io.github.pyconvert.transfer.Column;
import io.github.pyconvert.transfer.Window;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Copies containers: small ones from what was read ahead with their siblings, the others a chunk at a time. */
final class Copies {

    /** Fewer elements than this do not repay a plan. */
    private static final int WORTH_PLANNING = 16;

    private Copies() {}

    /** Paths number the elements from {@code base}. */
    static List<@Nullable Object> toList(Visit visit, Cell iterable, ResolvedTarget element, int base) {
        ListCopy copy = new ListCopy(visit, element, base, new ArrayList<>(0));
        run(visit, iterable, false, copy);
        return copy.list;
    }

    /** Paths start at each element. */
    static void apart(Visit visit, Cell list, ResolvedTarget element, Consumer<@Nullable Object> converted) {
        run(visit, list, false, new ApartCopy(visit, element, converted));
    }

    static Object toArray(Visit visit, Cell iterable, ResolvedTarget component) {
        ArrayCopy copy = new ArrayCopy(visit, component);
        run(visit, iterable, false, copy);
        return copy.finish();
    }

    static void toMap(
            Visit visit,
            Cell mapping,
            ResolvedTarget key,
            ResolvedTarget value,
            Map<@Nullable Object, @Nullable Object> map) {
        run(visit, mapping, true, new MapCopy(visit, key, value, map));
    }

    private static void run(Visit visit, Cell container, boolean entries, Copy copy) {
        Window window =
                isSized(container.type()) ? container.column().ahead().contents(container.index(), entries) : null;
        if (window == null) {
            page(visit, container, entries, copy);
            return;
        }
        int row = window.row(container.index());
        int from = window.offset(row);
        int to = window.offset(row + 1);
        if (container.type().key() > PythonTypes.FROZENSET && container.type().isA(OwnClasses.PAGED)) {
            visit.traversal.allow(to - from);
        }
        visit.traversal.count(to - from, visit);
        copy.expect(to - from);
        copy.add(window.chunk(), from, to, 0);
    }

    private static boolean isSized(PythonType type) {
        return type.key() <= PythonTypes.FROZENSET
                || (type.isA("collections.abc:Collection")
                        && !type.isA("collections.abc:Iterator")
                        && !type.isA("builtins:range"));
    }

    private static void page(Visit visit, Cell container, boolean entries, Copy copy) {
        Traversal traversal = visit.traversal;
        Handle plain = container.in(traversal.python);
        try (Handle standIn = traversal.standIn(plain, traversal.recorders > 0);
                ChunkReader chunks = new ChunkReader(traversal.transfer, standIn != null ? standIn : plain, entries)) {
            traversal.allow(chunks.exempt());
            if (chunks.size() >= 0) {
                traversal.expect(chunks.size(), visit);
                traversal.reserve(chunks.size() * Long.BYTES, visit);
                copy.expect((int) chunks.size());
            }
            long done = 0;
            long capacity = chunks.size();
            for (Chunk chunk = chunks.next(); chunk != null; chunk = chunks.next()) {
                int size = chunk.column(0).size();
                traversal.count(size, visit);
                traversal.requireArrayOf(done + size, visit);
                if (done + size > capacity) {
                    // Growing needs one block for the new array while the old is still there.
                    capacity = Math.min(ConversionLimits.LONGEST_ARRAY, done + size + done / 2);
                    traversal.reserve(2 * capacity * Long.BYTES, visit);
                    copy.expect((int) capacity);
                }
                copy.add(chunk, 0, size, (int) done);
                done += size;
            }
        }
    }

    private static @Nullable Siblings planned(Visit visit, ResolvedTarget element, Column items, int count) {
        return count >= WORTH_PLANNING ? new Siblings(visit, element, items) : null;
    }

    private interface Copy {

        /** Makes room for this many elements in all. */
        void expect(int size);

        /** Takes a run of the chunk's rows, of which the first is the container's element number {@code first}. */
        void add(Chunk chunk, int from, int to, int first);
    }

    private record ListCopy(Visit visit, ResolvedTarget element, int base, ArrayList<@Nullable Object> list)
            implements Copy {

        @Override
        public void expect(int size) {
            list.ensureCapacity(size);
        }

        @Override
        public void add(Chunk chunk, int from, int to, int first) {
            Column items = chunk.column(0);
            Siblings many = planned(visit, element, items, to - from);
            if (many != null) {
                many.addTo(list, from, to, base + first);
                return;
            }
            for (int i = from; i < to; i++) {
                list.add(visit.child(items, i, element, PathStep.INDEX, null, base + first + i - from));
            }
        }
    }

    private record ApartCopy(Visit visit, ResolvedTarget element, Consumer<@Nullable Object> converted)
            implements Copy {

        @Override
        public void expect(int size) {}

        @Override
        public void add(Chunk chunk, int from, int to, int first) {
            Column items = chunk.column(0);
            Siblings many = planned(visit, element, items, to - from);
            if (many != null) {
                many.moveTo(items, "");
            }
            for (int i = from; i < to; i++) {
                visit.traversal.startAfresh();
                Object value =
                        many != null ? many.convert(i, 0) : visit.child(items, i, element, PathStep.TRAIL, "", 0);
                PyConversionException violations = visit.traversal.takeViolations(0, visit);
                if (violations != null) {
                    throw violations;
                }
                converted.accept(value);
            }
        }
    }

    private static final class ArrayCopy implements Copy {

        private final Visit visit;
        private final ResolvedTarget component;
        private Object array;
        private int size;

        ArrayCopy(Visit visit, ResolvedTarget component) {
            this.visit = visit;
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
            Tape tape = items.tape();
            if (tape != null && visit.takesAsTheyAre(items, component) && tape.copyTo(array, size, from, to)) {
                size += to - from;
                return;
            }
            Siblings many = planned(visit, component, items, to - from);
            for (int i = from; i < to; i++, size++) {
                if (many == null) {
                    Primitives.store(array, size, visit.child(items, i, component, PathStep.INDEX, null, size));
                } else if (array instanceof int[] ints) {
                    ints[size] = many.keepsAsInt(i)
                            ? (int) many.tape().whole(i)
                            : (Integer) requireNonNull(many.convert(i, size));
                } else {
                    Primitives.store(array, size, many.convert(i, size));
                }
            }
        }

        Object finish() {
            expect(size);
            return array;
        }
    }

    private record MapCopy(
            Visit visit,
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
                Object key = visit.child(chunk.column(0), i, keyTarget, PathStep.KEY, null, position);
                Object value = visit.child(chunk.column(1), i, valueTarget, PathStep.VALUE, key, 0);
                try {
                    map.put(key, value);
                } catch (NullPointerException | ClassCastException | IllegalArgumentException e) {
                    throw visit.refusalBelow(step(key), map.getClass().getSimpleName() + " does not take this entry");
                }
                if (map.size() <= position) {
                    throw visit.refusalBelow(step(key), "two keys become the same " + keyTarget);
                }
            }
        }

        private String step(@Nullable Object key) {
            return MessageText.key(key, visit.traversal.limits.showValues());
        }
    }
}
