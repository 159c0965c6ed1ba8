package io.github.pyconvert.rules.objects;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.AvroRecords;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.KotlinValues;
import io.github.pyconvert.model.Libraries;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.rules.support.RuleList;
import java.lang.reflect.InvocationTargetException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Classes whose accessors are not their data, such as those that a tool generates. Each goes by its own model. */
final class GeneratedClassRules {

    private GeneratedClassRules() {}

    static void addTo(RuleList rules, int order) {
        rules.add("protobuf", "builtins:object", Object.class)
                .order(order)
                .note("a message: from Python's message of the same type, or by its fields")
                .when((type, target) ->
                        Libraries.isA(target.type(), "com.google.protobuf.Message") && !type.isA("builtins:NoneType"))
                .prepare((type, target) -> ToMessage.of(type, target));
        rules.add("avro-fixed", "buffer", Object.class)
                .order(order)
                .note("a `fixed` type of Avro, from as many bytes")
                .when((type, target) ->
                        Libraries.isAvroFixed(target.type()) && ClassUtils.hasConstructor(target.type()))
                .prepare((type, target) -> from(
                        target.of(byte[].class),
                        bytes -> AvroRecords.fixed(target.type(), (byte[]) requireNonNull(bytes))));
        rules.add("kotlin-value", "builtins:object", Object.class)
                .order(order)
                .note("a Kotlin value class, from what it holds and through its checks")
                .when((type, target) -> KotlinValues.isValueClass(target.type()) && !type.isA("builtins:NoneType"))
                .prepare((type, target) ->
                        from(KotlinValues.contentTarget(target), content -> KotlinValues.of(target.type(), content)));
        rules.add("http-headers", "collections.abc:Mapping", Object.class)
                .order(order)
                .note("Spring's `HttpHeaders`, from a list of values for each name")
                .when((type, target) -> Libraries.isHttpHeaders(target.type()))
                .prepare((type, target) -> from(
                        target.of(Map.class, target.of(String.class), target.of(List.class, target.of(String.class))),
                        all -> headers(target.type(), (Map<?, ?>) requireNonNull(all))));
        rules.add("implementation", "builtins:object", Object.class)
                .order(order)
                .note("an abstract type, as the class that `@JsonDeserialize(as)` names or that Immutables generates")
                .when((type, target) -> ObjectRules.isData(type))
                .prepare((type, target) -> implementation(target));
    }

    private static @Nullable PyConversion implementation(PyTarget target) {
        Class<?> named = Property.isPlatformClass(target.type()) ? null : JacksonWork.implementation(target.type());
        Class<?> concrete = named != null ? named : Libraries.immutableOf(target.type());
        if (concrete == null) {
            return null;
        }
        PyTarget built = ((ResolvedTarget) target).subtype(concrete);
        return (value, context) -> context.convert(value, built);
    }

    private static Object headers(Class<?> type, Map<?, ?> all) throws ReflectiveOperationException {
        Object headers = type.getConstructor().newInstance();
        for (Map.Entry<?, ?> header : all.entrySet()) {
            type.getMethod("addAll", String.class, List.class).invoke(headers, header.getKey(), header.getValue());
        }
        return headers;
    }

    private static PyConversion from(PyTarget simpler, Maker maker) {
        return (value, context) -> {
            PyContext.Attempt content = context.attempt(value, simpler);
            String refusal = content.refusal();
            try {
                return refusal != null ? context.decline(refusal) : maker.make(content.value());
            } catch (IllegalArgumentException e) {
                return context.decline(String.valueOf(e.getMessage()));
            } catch (InvocationTargetException e) {
                throw Assembly.rejected(e, context);
            }
        };
    }

    private interface Maker {
        Object make(@Nullable Object content) throws ReflectiveOperationException;
    }
}
