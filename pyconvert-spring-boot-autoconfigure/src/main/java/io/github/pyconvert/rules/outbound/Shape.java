package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.Property;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** The readable properties of a record or JavaBean class, under their Python names. */
@SuppressWarnings("ArrayRecordComponent") // Walked for every value.
record Shape(List<Property> properties, List<String> names, Method[] getters, boolean clash) {

    private static final ClassValue<Shape> SHAPES = new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
            List<Property> readable = Property.of(type).stream()
                    .filter(property -> property.getter() != null)
                    .toList();
            List<String> names = readable.stream().map(Property::pythonName).toList();
            Method[] getters = readable.stream().map(Property::getter).toArray(Method[]::new);
            return new Shape(readable, names, getters, Set.copyOf(names).size() < names.size());
        }
    };

    static Shape of(Class<?> type, Context context) {
        Shape shape = SHAPES.get(type);
        if (shape.clash) {
            throw context.refusal("two properties of " + type.getSimpleName() + " have the same Python name");
        }
        return shape;
    }

    List<@Nullable Object> values(Object source) {
        @Nullable Object[] values = new Object[getters.length];
        for (int i = 0; i < getters.length; i++) {
            values[i] = ReflectionUtils.invokeMethod(getters[i], source);
        }
        return Arrays.asList(values);
    }

    /** A record's components, or those of a JavaBean's properties that are not {@code null}. */
    static ToPython dict(Object source, Context context) {
        Shape shape = of(source.getClass(), context);
        List<@Nullable Object> values = shape.values(source);
        if (source instanceof Record) {
            return new SendAs.Fields(shape.names, values);
        }
        int[] present = IntStream.range(0, values.size())
                .filter(i -> values.get(i) != null)
                .toArray();
        return new SendAs.Fields(
                Arrays.stream(present).mapToObj(shape.names::get).toList(),
                Arrays.stream(present).<@Nullable Object>mapToObj(values::get).toList());
    }
}
