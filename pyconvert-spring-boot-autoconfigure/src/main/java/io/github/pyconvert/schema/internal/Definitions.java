package io.github.pyconvert.schema.internal;

import com.fasterxml.classmate.ResolvedType;
import com.github.victools.jsonschema.generator.SchemaGenerationContext;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.ClassModel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import tools.jackson.databind.node.ObjectNode;

/**
 * The records and JavaBeans of one schema. Victools keys a definition by its Java type, but one class needs several
 * when its type arguments, their constraints or its options differ. The second is filed as an array of the class, the
 * third as an array of that, and so on.
 */
final class Definitions {

    private static final int MOST_VARIANTS = 200;

    private final Map<List<Object>, ResolvedType> keys = new HashMap<>();
    private final Map<ResolvedType, PyTarget> targets = new HashMap<>();

    ObjectNode reference(PyTarget target, SchemaGenerationContext context) {
        List<Object> variant = List.of(
                target.type(),
                target.options(),
                ClassModel.of(target).stored().stream()
                        .map(input -> input.property().target(target))
                        .toList());
        ResolvedType key = keys.get(variant);
        Class<?> alias = target.type();
        for (int i = 0; key == null; i++, alias = alias.arrayType()) {
            Assert.isTrue(
                    i < MOST_VARIANTS, () -> target.type().getSimpleName() + " expands into ever new generic types");
            ResolvedType free = context.getTypeContext().resolve(alias);
            if (targets.putIfAbsent(free, target) == null) {
                key = free;
                keys.put(variant, key);
            }
        }
        return context.createDefinitionReference(key);
    }

    @Nullable
    PyTarget targetOf(ResolvedType key) {
        return targets.get(key);
    }

    String nameOf(ResolvedType key) {
        PyTarget target = targets.get(key);
        return (target != null ? target.type() : key.getErasedType()).getSimpleName();
    }
}
