package io.github.pyconvert.inbound;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.runtime.wire.Tree;
import io.github.pyconvert.transfer.Column;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A fast path for irregular data under an {@code Object} target in {@code copy} mode. By column, each level of each
 * branch costs a crossing. Here whole lists and dicts come on one tape, and are read straight into their Java
 * form. It stands aside wherever a rule, an option or a limit might have a say.
 */
final class PlainTrees {

    private static final int[] KINDS = {
        PythonTypes.NONE,
        PythonTypes.BOOL,
        PythonTypes.INT,
        PythonTypes.FLOAT,
        PythonTypes.STR,
        PythonTypes.BYTES,
        PythonTypes.LIST,
        PythonTypes.TUPLE,
        PythonTypes.DICT
    };

    private final Traversal traversal;
    private @Nullable ResolvedTarget lastTarget;
    private boolean lastSuits;

    PlainTrees(Traversal traversal) {
        this.traversal = traversal;
    }

    static boolean mayApply(PythonType type, ResolvedTarget target) {
        return target.untyped() == PyOptions.Untyped.COPY
                && (type.key() == PythonTypes.DICT || type.key() == PythonTypes.LIST);
    }

    /** The copy of a part of the visit's value, or {@code null} to leave it to the rules. */
    @Nullable
    Object copy(Visit visit, Column column, int index, ResolvedTarget target) {
        Tree tree = traversal.transfer.expectsTrees() && suits(target)
                ? column.ahead().tree(index)
                : null;
        if (tree == null
                || visit.depth + tree.height() >= traversal.limits.maxDepth()
                || !traversal.allows(tree.elements())) {
            return null;
        }
        traversal.count(tree.elements(), visit);
        return tree.value();
    }

    private boolean suits(ResolvedTarget target) {
        if (target != lastTarget) {
            ResolvedTarget inner = (ResolvedTarget) target.of(Object.class);
            lastTarget = target;
            lastSuits = target.options().acceptNan()
                    && inner.untyped() == PyOptions.Untyped.COPY
                    && Arrays.stream(KINDS)
                            .mapToObj(traversal.types::get)
                            .noneMatch(kind -> traversal
                                            .rules
                                            .dispatch(kind, inner)
                                            .customized()
                                    || traversal.rules.dispatch(kind, target).customized());
        }
        return lastSuits;
    }
}
