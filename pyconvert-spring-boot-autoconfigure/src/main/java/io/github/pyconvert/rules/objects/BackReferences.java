package io.github.pyconvert.rules.objects;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Jackson;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Points the children under a {@code @JsonManagedReference} at the object that has just been built. */
record BackReferences(PyConversion usual, List<Property> managed) implements PyConversion {

    static PyConversion around(PyConversion usual, ClassModel model) {
        List<Property> managed = model.properties().stream()
                .filter(property -> property.isReadable()
                        && !Jackson.reference(property, false).isEmpty())
                .toList();
        return managed.isEmpty() ? usual : new BackReferences(usual, managed);
    }

    @Override
    public @Nullable Object convert(Py value, PyContext context) throws Exception {
        Object parent = usual.convert(value, context);
        if (parent != null && context.target().type().isInstance(parent)) {
            for (Property property : managed) {
                for (Object child : children(Optionals.unwrap(property.read(parent)))) {
                    if (child != null && !link(child, Jackson.reference(property, false), parent)) {
                        throw context.refusalAt(
                                property.pythonName(),
                                "it has no @JsonBackReference that can be set for its @JsonManagedReference");
                    }
                }
            }
        }
        return parent;
    }

    private static Collection<?> children(@Nullable Object held) {
        if (held instanceof Map<?, ?> map) {
            return map.values();
        }
        return held instanceof Collection<?> items
                ? items
                : held instanceof Object[] array ? Arrays.asList(array) : Collections.singleton(held);
    }

    private static boolean link(Object child, String name, Object parent) throws ReflectiveOperationException {
        for (Property back : ClassModel.of(child.getClass(), true).properties()) {
            Method setter = back.setter();
            Field field = child instanceof Record ? null : back.field();
            if (Jackson.reference(back, true).equals(name) && (setter != null || field != null)) {
                if (setter != null) {
                    setter.invoke(child, parent);
                } else {
                    requireNonNull(field).set(child, parent);
                }
                return true;
            }
        }
        return false;
    }
}
