package io.github.pyconvert.rules.outbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.Calls;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Libraries;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.model.Proxies;
import io.github.pyconvert.model.ValueTypes;
import io.github.pyconvert.rules.support.RuleList;
import java.lang.reflect.Proxy;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.stereotype.Component;
import org.springframework.util.ClassUtils;

/** The plain forms of values that stay wrappers unless Python asks for data. */
public final class DataRules {

    private static final ClassValue<Boolean> USUAL = cache(false);
    private static final ClassValue<Boolean> BY_JACKSON = cache(true);

    private DataRules() {}

    public static void addTo(RuleList rules) {
        rules.add("from-lazy-entity", Object.class, "the entity behind Hibernate's proxy, unless it is to be wrapped")
                .when((type, mode) -> Proxies.isLazyEntity(type)
                        && (mode == PyOptions.Arguments.DATA || (mode == PyOptions.Arguments.COPY && isCopied(type))))
                .convert((value, context) -> Proxies.loaded(value));
        StandIns.addTo(rules);
        rules.add(
                        "data-value",
                        Object.class,
                        "as data: text, an `int` or a time, for `URI`, `Currency`, `Year`, `Date` and their like")
                .when((type, mode) -> mode == PyOptions.Arguments.DATA && ValueTypes.isValue(type))
                .convert(DataRules::value);
        rules.add("data-text", CharSequence.class, "as data: `str`. Always so for one that has getters and setters")
                .when((type, mode) -> !type.isRecord()
                        && type != String.class
                        && (mode == PyOptions.Arguments.DATA
                                || (mode == PyOptions.Arguments.COPY && Property.isBean(type))))
                .convert((value, context) -> value.toString());
        rules.add("data-json", Object.class, "as data: what `json.loads` would give, for a `JsonNode`")
                .when((type, mode) -> mode == PyOptions.Arguments.DATA && ValueTypes.isJson(type))
                .convert(DataRules::json);
        rules.add("data-class", Object.class, "as data: `dict`, for a class that shows all of its state")
                .when((type, mode) -> mode == PyOptions.Arguments.DATA
                        && !ValueTypes.isJson(type)
                        && (hasProperties(type) || BY_JACKSON.get(type))
                        && !Property.isBean(type))
                .convert((value, context) ->
                        hasProperties(value.getClass(), context) ? Shape.form(value, context) : context.decline());
    }

    /** Whether an instance is data that is made of its properties, rather than something that is there for what it does. */
    public static boolean hasProperties(Class<?> type) {
        return USUAL.get(type);
    }

    /** Where Jackson's annotations decide, they can say so of a class that has no getters. */
    static boolean hasProperties(Class<?> type, Context context) {
        return USUAL.get(type) || (context.options().jacksonAnnotations() && BY_JACKSON.get(type));
    }

    /** Whether the plain form of a tree or an object is a {@code dict}, a {@code list} or a {@code scalar}. */
    public static String kind(Object value, PyOptions options) {
        if (ValueTypes.isJson(value.getClass())) {
            return switch (String.valueOf(Calls.on(value, "getNodeType"))) {
                case "OBJECT" -> "dict";
                case "ARRAY" -> "list";
                default -> "scalar";
            };
        }
        ClassModel model = ClassModel.of(value.getClass(), options.jacksonAnnotations());
        Object whole = options.jacksonAnnotations() && model.jsonValue() != null ? model.valueOf(value) : null;
        return whole instanceof String || whole instanceof Number
                ? "scalar"
                : whole instanceof Collection ? "list" : "dict";
    }

    /** Whether it is a dict in {@code copy} mode too. */
    static boolean isCopied(Class<?> type) {
        return Property.isBean(type) && hasProperties(type);
    }

    private static ClassValue<Boolean> cache(boolean jackson) {
        return new ClassValue<>() {
            @Override
            protected Boolean computeValue(Class<?> type) {
                Class<?> written = Proxies.userClass(type);
                if (!ClassModel.isCandidate(written) || type.isSynthetic() || hasBehaviour(written)) {
                    return false;
                } else if (Proxy.isProxyClass(type)) {
                    return Libraries.isProjection(type) && !Property.of(type).isEmpty();
                }
                ClassModel model = ClassModel.of(written, jackson);
                boolean service = AnnotatedElementUtils.hasAnnotation(written, Component.class);
                return model.isBean()
                        ? type == written || !service
                        : model.showsItsState() && !service && !Iterable.class.isAssignableFrom(type);
            }
        };
    }

    private static boolean hasBehaviour(Class<?> type) {
        return Stream.of(
                                AutoCloseable.class,
                                CharSequence.class,
                                BeanFactory.class,
                                Iterator.class,
                                Number.class,
                                Throwable.class)
                        .anyMatch(kind -> kind.isAssignableFrom(type))
                || ClassUtils.getAllInterfacesForClassAsSet(type).stream()
                        .anyMatch(face -> face.isAnnotationPresent(FunctionalInterface.class));
    }

    private static Object value(Object value, Context context) {
        try {
            Object plain = ValueTypes.plain(value);
            // JDBC shows a Timestamp, and Java a Date, in the JVM's zone, so that is where its day begins.
            return plain instanceof Instant instant && context.options().defaultsLevel() > 1
                    ? instant.atZone(ZoneId.systemDefault())
                    : plain;
        } catch (IllegalArgumentException e) {
            throw context.refusal(String.valueOf(e.getMessage()));
        }
    }

    static @Nullable Object json(Object node, Context context) {
        return switch (String.valueOf(Calls.on(node, "getNodeType"))) {
            case "OBJECT" -> {
                Map<Object, Object> entries = new LinkedHashMap<>();
                for (Object each : (Set<?>) requireNonNull(Calls.on(node, "properties"))) {
                    entries.put(((Map.Entry<?, ?>) each).getKey(), ((Map.Entry<?, ?>) each).getValue());
                }
                yield ToPython.dict(entries);
            }
            case "ARRAY" -> ToPython.list(node);
            case "STRING" -> Calls.on(node, "asText");
            case "NUMBER" -> Calls.on(node, "numberValue");
            case "BOOLEAN" -> Calls.on(node, "booleanValue");
            case "BINARY" -> Calls.on(node, "binaryValue");
            case "POJO" -> Calls.on(node, "getPojo");
            default -> null;
        };
    }
}
