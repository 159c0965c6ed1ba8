package io.github.pyconvert.engine;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.runtime.PythonType;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.runtime.pickle.TreeReader;
import io.github.pyconvert.transfer.Column;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A fast path for irregular data under an {@code Object} target in {@code copy} mode. By column, each level of each
 * branch costs a crossing. Here the C pickler writes whole lists and dicts, which are read straight into their Java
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

    private final Conversion conversion;
    private @Nullable ResolvedTarget lastTarget;
    private boolean lastSuits;

    PlainTrees(Conversion conversion) {
        this.conversion = conversion;
    }

    static boolean mayApply(PythonType type, ResolvedTarget target) {
        return target.untyped() == PyOptions.Untyped.COPY
                && (type.key() == PythonTypes.DICT || type.key() == PythonTypes.LIST);
    }

    /** The copy of a part of the frame's value, or {@code null} to leave it to the rules. */
    @Nullable
    Object copy(Frame frame, Column column, int index, ResolvedTarget target) {
        TreeReader.Tree tree = conversion.transfer.expectsTrees() && suits(target) ? column.tree(index) : null;
        if (tree == null
                || frame.depth + tree.height() >= conversion.settings.maxDepth()
                || !conversion.allows(tree.elements())) {
            return null;
        }
        conversion.count(tree.elements(), frame);
        return tree.value();
    }

    private boolean suits(ResolvedTarget target) {
        if (target != lastTarget) {
            ResolvedTarget inner = (ResolvedTarget) target.of(Object.class);
            lastTarget = target;
            lastSuits = target.options().acceptNan()
                    && inner.untyped() == PyOptions.Untyped.COPY
                    && Arrays.stream(KINDS)
                            .mapToObj(conversion.types::get)
                            .noneMatch(kind -> conversion
                                            .rules
                                            .dispatch(kind, inner)
                                            .customized()
                                    || conversion.rules.dispatch(kind, target).customized());
        }
        return lastSuits;
    }
}
