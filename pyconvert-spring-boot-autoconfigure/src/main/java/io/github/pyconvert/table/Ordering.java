package io.github.pyconvert.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.ToIntFunction;

/** Puts candidates into the order of trial. */
public final class Ordering {

    private Ordering() {}

    /**
     * By priority, then by specificity, then as given. Specificity is only a partial order, so no comparator can do
     * this: each rule is taken in turn, and those more specific than it are pulled ahead of it.
     */
    public static <T> List<T> sort(List<T> inCreationOrder, ToIntFunction<T> priority, BiPredicate<T, T> isNarrower) {
        List<T> waiting = new ArrayList<>(inCreationOrder);
        waiting.sort(Comparator.comparingInt(priority));
        List<T> sorted = new ArrayList<>();
        while (!waiting.isEmpty()) {
            take(
                    waiting.remove(0),
                    waiting,
                    sorted,
                    (a, b) -> priority.applyAsInt(a) == priority.applyAsInt(b) && isNarrower.test(a, b));
        }
        return sorted;
    }

    private static <T> void take(T next, List<T> waiting, List<T> sorted, BiPredicate<T, T> goesBefore) {
        int i = 0;
        while (i < waiting.size()) {
            if (goesBefore.test(waiting.get(i), next)) {
                take(waiting.remove(i), waiting, sorted, goesBefore);
                i = 0;
            } else {
                i++;
            }
        }
        sorted.add(next);
    }
}
