package io.github.pyconvert.rules.values;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.Calls;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.model.ValueTypes;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;

/** Makes a tree of Jackson 2 or 3, which have the same classes in different packages. What JSON cannot hold is refused. */
final class ToJsonNode implements PyConversion {

    private final PyTarget plain;
    private final Object factory;
    private final Method put;
    private final Method add;
    private final Map<Class<?>, Method> scalars = new HashMap<>();

    ToJsonNode(PyTarget target) {
        Class<?> base = requireNonNull(ValueTypes.jsonBase(target.type()));
        Function<String, Class<?>> node =
                name -> ClassUtils.resolveClassName(base.getPackageName() + ".node." + name, base.getClassLoader());
        this.plain = ((ResolvedTarget) target).plainCopy();
        this.factory = requireNonNull(ReflectionUtils.getField(
                requireNonNull(ReflectionUtils.findField(node.apply("JsonNodeFactory"), "instance")), null));
        this.put = ClassUtils.getMethod(node.apply("ObjectNode"), "replace", String.class, base);
        this.add = ClassUtils.getMethod(node.apply("ArrayNode"), "add", base);
        Map.of(
                        String.class,
                        base.getName().startsWith("tools") ? "StringNode" : "TextNode",
                        boolean.class,
                        "BooleanNode",
                        int.class,
                        "IntNode",
                        long.class,
                        "LongNode",
                        BigInteger.class,
                        "BigIntegerNode",
                        float.class,
                        "FloatNode",
                        double.class,
                        "DoubleNode",
                        BigDecimal.class,
                        "DecimalNode",
                        byte[].class,
                        "BinaryNode")
                .forEach((type, name) -> scalars.put(
                        ClassUtils.resolvePrimitiveIfNecessary(type),
                        ClassUtils.getMethod(node.apply(name), "valueOf", type)));
    }

    @Override
    public @Nullable Object convert(Py value, PyContext context) throws ReflectiveOperationException {
        return node(context.convert(value, plain), "", context);
    }

    private @Nullable Object node(@Nullable Object value, String path, PyContext context)
            throws ReflectiveOperationException {
        if (value == null) {
            return Calls.on(factory, "nullNode");
        } else if (add.getParameterTypes()[0].isInstance(value)) {
            return value;
        } else if (value instanceof Map<?, ?> map) {
            Object object = Calls.on(factory, "objectNode");
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                if (!(entry.getKey() instanceof String key)) {
                    throw refusal("a key that is not text", path, context);
                }
                put.invoke(object, key, node(entry.getValue(), path + "/" + key, context));
            }
            return object;
        } else if (value instanceof List || (value.getClass().isArray() && !(value instanceof byte[]))) {
            Object array = Calls.on(factory, "arrayNode");
            int index = 0;
            for (Object item : value instanceof List<?> list ? list : Arrays.asList(ObjectUtils.toObjectArray(value))) {
                add.invoke(array, node(item, path + "/" + index++, context));
            }
            return array;
        }
        // As Jackson's parser has it, so that equal trees are equal.
        boolean small = value instanceof Short
                || value instanceof Byte
                || (value instanceof Long whole && whole == whole.intValue());
        Object scalar = small ? (Object) ((Number) value).intValue() : value;
        Method valueOf = scalars.get(scalar.getClass());
        if (valueOf == null
                || ((scalar instanceof Double || scalar instanceof Float)
                        && !Double.isFinite(((Number) scalar).doubleValue()))) {
            throw refusal(
                    valueOf != null
                            ? scalar.toString()
                            : "a "
                                    + (value instanceof Set
                                            ? "set"
                                            : value.getClass().getSimpleName()),
                    path,
                    context);
        }
        return valueOf.invoke(null, scalar);
    }

    private static PyConversionException refusal(String what, String path, PyContext context) {
        String reason = "JSON has no form for " + what;
        return path.isEmpty()
                ? context.refusal(reason, null)
                : context.refusalAt(path.substring(1).replace('/', '.'), reason);
    }
}
