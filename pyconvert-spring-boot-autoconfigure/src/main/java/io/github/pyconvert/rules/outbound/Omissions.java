package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.Jackson;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/**
 * What Jackson's annotations leave out at one property.
 *
 * @param inclusion the name of its {@code JsonInclude.Include}
 * @param below the names that are left out of its value
 */
record Omissions(String inclusion, List<String> below) {

    private static final JacksonWork INCLUDE = JacksonWork.asking("JsonInclude");

    static Omissions of(Class<?> type, Property property) {
        return new Omissions(Jackson.inclusion(type, property), Jackson.omittedBelow(property));
    }

    boolean skips(@Nullable Object value, Object owner, Property property, Context context) {
        return switch (inclusion) {
            case "NON_NULL" -> value == null;
            case "NON_ABSENT" -> Optionals.unwrap(value) == null;
            case "NON_EMPTY" -> Optionals.unwrap(value) == null || ObjectUtils.isEmpty(value);
            case "NON_DEFAULT", "CUSTOM" ->
                PropertyWriter.byJackson(INCLUDE, owner, property, context).isEmpty();
            default -> false;
        };
    }

    @Nullable
    Object trim(@Nullable Object given, Context context) {
        Object value = Optionals.unwrap(given);
        if (value == null || below.isEmpty()) {
            return given;
        } else if (value instanceof Collection || value instanceof Object[]) {
            Collection<?> items = value instanceof Object[] array ? Arrays.asList(array) : (Collection<?>) value;
            return ToPython.list(items.stream().map(item -> trim(item, context)));
        } else if (value instanceof Map<?, ?> map) {
            Map<?, @Nullable Object> kept = new LinkedHashMap<>(map);
            kept.replaceAll((key, each) -> trim(each, context));
            kept.keySet().removeIf(key -> key != null && below.contains(key.toString()));
            return kept;
        }
        return value instanceof Record || DataRules.hasProperties(value.getClass(), context)
                ? Shape.dict(value, below, context)
                : value;
    }
}
