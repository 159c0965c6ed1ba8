package io.github.pyconvert.rules.tensors;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyRuleBuilder;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.rules.numbers.NumberRules;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.view.PyArray;
import java.nio.Buffer;

/** Sparse matrices, and tensors whose own memory cannot be read. A dense copy goes by the rules for arrays. */
public final class TensorRules {

    private static final String PY = "_pyconvert.rules.tensors.dense:";

    private TensorRules() {}

    public static void addTo(RuleList rules) {
        rules.add("torch-tensor", dense("torch:Tensor"))
                .note("a copy, if it needs gradients, is sparse or has a dtype that numpy lacks")
                .prepare((type, target) -> copy("torch"));
        rules.add("scipy-sparse-matrix", dense("scipy.sparse:spmatrix")).prepare((type, target) -> copy("scipy"));
        rules.add("scipy-sparse-array", dense("scipy.sparse:sparray")).prepare((type, target) -> copy("scipy"));
    }

    private static PyRuleBuilder dense(String from) {
        return PyRule.from(from)
                .to(Object.class)
                .description("a dense copy, if the heap has room for it")
                .when(TensorRules::wantsArray);
    }

    /** A dictionary of keys is a mapping too, and a record may be after attributes such as the shape. */
    private static boolean wantsArray(PyType type, PyTarget target) {
        Class<?> wanted = target.boxedType();
        return (target.untyped() == PyOptions.Untyped.COPY && !type.isA("collections.abc:Mapping"))
                || Conditions.holdsItems(target)
                || wanted == PyArray.class
                || Buffer.class.isAssignableFrom(wanted)
                || (type.isA("torch:Tensor")
                        && (NumberRules.isNumber(target) || wanted == Boolean.class || wanted == String.class));
    }

    private static PyConversion copy(String library) {
        PyReader reader = PyReader.of(PY + "copies", library);
        return (value, context) -> {
            PyParts parts = context.read(value, reader);
            if (!parts.has(0)) {
                return context.decline();
            }
            context.reserve(parts.getLong(0));
            try (Py dense = parts.get(1).call()) {
                return context.convert(dense, context.target());
            }
        };
    }
}
