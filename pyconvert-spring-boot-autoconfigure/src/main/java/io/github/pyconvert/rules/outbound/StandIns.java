package io.github.pyconvert.rules.outbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.model.AvroRecords;
import io.github.pyconvert.model.Calls;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.KotlinValues;
import io.github.pyconvert.model.Libraries;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.model.Proxies;
import io.github.pyconvert.outbound.OutboundSettings;
import io.github.pyconvert.rules.support.RuleList;
import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Values whose getters are not their data, and the simpler Java value that stands in for each. Rules, hints and frames
 * all ask here, so that such a value arrives alike at any depth.
 */
final class StandIns {

    private static final ClassValue<Optional<Kind>> KINDS = new ClassValue<>() {
        @Override
        protected Optional<Kind> computeValue(Class<?> type) {
            if (Optionals.isOfLibrary(type)) {
                return Optional.of(new Kind(
                        Optionals::unwrap,
                        Optionals.mayBeUndefined(type) ? PyOptions.Arguments.VIEW : PyOptions.Arguments.DATA));
            } else if (KotlinValues.isValueClass(type)) {
                return Optional.of(new Kind(KotlinValues::content, PyOptions.Arguments.DATA));
            } else if (Libraries.isDescribedMessage(type)) {
                return Optional.of(new Kind(value -> Messages.plain(value), PyOptions.Arguments.DATA));
            } else if (Libraries.isHttpHeaders(type)) {
                return Optional.of(new Kind(StandIns::headers, PyOptions.Arguments.COPY));
            } else if (Libraries.isAvroFixed(type)) {
                return Optional.of(new Kind(value -> AvroRecords.plain(value), PyOptions.Arguments.DATA));
            }
            return Libraries.isAvroRecord(type) && !Property.isBean(type)
                    ? Optional.of(new Kind(value -> AvroRecords.fields(value), PyOptions.Arguments.DATA))
                    : Optional.empty();
        }
    };

    private StandIns() {}

    static void addTo(RuleList rules) {
        rules.add(
                        "from-jackson",
                        Object.class,
                        "with `jackson-annotations`: what Jackson writes, where only it can follow an annotation of the class")
                .order(PyRule.DEFAULT_ORDER - 1)
                .when((type, mode) -> JacksonWork.of(userClass(type), true).isNeeded()
                        && !PyWrapper.class.isAssignableFrom(type)
                        && isCopied(type, mode))
                .convert((value, context) -> isForJackson(value.getClass(), context)
                                && !OutboundSettings.isCustomized(value.getClass(), context)
                        ? data(of(value, context))
                        : context.decline());
        rules.add(
                        "data-stand-in",
                        Object.class,
                        "as data: the fields of protobuf's and Avro's records, and the content of a holder or a Kotlin value class. In `copy` mode too for `JsonNullable` and `HttpHeaders`")
                .when((type, mode) ->
                        KINDS.get(type).filter(kind -> kind.appliesIn(mode)).isPresent())
                .convert((value, context) -> of(value, context));
    }

    /** Whether it has one, and no rule of the application's has a say. */
    static boolean has(Class<?> type, Context context) {
        return (KINDS.get(type).isPresent() || isForJackson(type, context))
                && !OutboundSettings.isCustomized(type, context);
    }

    static @Nullable Object of(Object value, Context context) {
        if (isForJackson(value.getClass(), context)) {
            JacksonWork work = JacksonWork.of(userClass(value.getClass()), true);
            requireNoRule(work, context);
            try {
                return work.mapper().write(Proxies.loaded(value));
            } catch (IOException | RuntimeException e) {
                throw failure(work, e, context);
            }
        }
        try {
            return KINDS.get(value.getClass()).orElseThrow().simpler.apply(value);
        } catch (IllegalArgumentException e) {
            throw context.refusal(String.valueOf(e.getMessage()));
        }
    }

    /** A rule may be there to hide something, and Jackson would not ask it. */
    private static void requireNoRule(JacksonWork work, Context context) {
        for (Class<?> inside : work.custom() ? Set.<Class<?>>of() : work.classes()) {
            if (OutboundSettings.isCustomized(inside, context)) {
                throw context.refusal(work.failure() + " and your rule for " + inside.getSimpleName() + " as well");
            }
        }
    }

    static PyConversionException failure(JacksonWork work, Exception cause, Context context) {
        return OutboundSettings.refusal(work.failure(), cause, context);
    }

    static @Nullable Object data(@Nullable Object value) {
        return value != null ? BulkCopies.data(value) : null;
    }

    private static boolean isForJackson(Class<?> type, Context context) {
        return context.options().jacksonAnnotations()
                && JacksonWork.of(userClass(type), true).isNeeded();
    }

    /** An annotation does not make a copy of what would be wrapped. */
    private static boolean isCopied(Class<?> type, PyOptions.Arguments mode) {
        return mode == PyOptions.Arguments.DATA
                || type.isRecord()
                || Enum.class.isAssignableFrom(type)
                || (mode == PyOptions.Arguments.COPY
                        && (DataRules.isCopied(type)
                                || Collection.class.isAssignableFrom(type)
                                || Map.class.isAssignableFrom(type)));
    }

    /** A constant with a body has a class of its own. */
    private static Class<?> userClass(Class<?> type) {
        Class<?> parent = type.getSuperclass();
        return parent != null && parent.isEnum() ? parent : type;
    }

    private static Object headers(Object headers) {
        Map<Object, Object> all = new LinkedHashMap<>();
        for (Object each : (Set<?>) requireNonNull(Calls.on(headers, "headerSet"))) {
            all.put(((Map.Entry<?, ?>) each).getKey(), ((Map.Entry<?, ?>) each).getValue());
        }
        return all;
    }

    /** @param from the mode with the most wrappers in which it is not wrapped */
    private record Kind(Function<Object, @Nullable Object> simpler, PyOptions.Arguments from) {

        boolean appliesIn(PyOptions.Arguments mode) {
            return mode == from || mode == PyOptions.Arguments.DATA || from == PyOptions.Arguments.VIEW;
        }
    }
}
