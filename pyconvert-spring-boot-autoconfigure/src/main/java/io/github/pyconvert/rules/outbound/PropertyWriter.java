package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.model.AvroRecords;
import io.github.pyconvert.model.JacksonWork;
import io.github.pyconvert.model.KotlinValues;
import io.github.pyconvert.model.Libraries;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What goes to Python for a property whose getter does not give just that. */
interface PropertyWriter {

    /** In place of a value that is left out. */
    Object LEFT_OUT = new Object();

    /** Takes what the getter gave. */
    @Nullable
    Object write(@Nullable Object value, Object owner, Context context);

    /** {@code null} for a property that needs none. */
    static @Nullable PropertyWriter of(Class<?> type, Property property, boolean jackson) {
        JacksonWork work = JacksonWork.of(property, true);
        if (jackson && work.annotations().contains("JsonRawValue")) {
            return (value, owner, context) -> value != null ? SendAs.plainCall("json:loads", value.toString()) : null;
        } else if (jackson && work.isNeeded()) {
            return (ByJackson) (value, owner, context) -> {
                Collection<?> written =
                        byJackson(work, owner, property, context).values();
                return written.isEmpty() ? LEFT_OUT : written.iterator().next();
            };
        } else if (property.isUnboxed()) {
            return (value, owner, context) -> {
                Object boxed = property.boxed(value);
                if (boxed != null && !KotlinValues.isValueClass(boxed.getClass())) {
                    throw context.refusal("'" + property.javaName() + "' is of a Kotlin value class that has no plain"
                            + " form, or kotlin-reflect is not on the class path. Mark it @PyIgnore");
                }
                return boxed != null && StandIns.has(boxed.getClass(), context) ? StandIns.of(boxed, context) : boxed;
            };
        } else if (Optionals.mayBeUndefined(property.readType())) {
            return (value, owner, context) -> Optionals.isUndefined(value) ? LEFT_OUT : value;
        }
        boolean simple = property.readType().isPrimitive() || property.readType() == String.class;
        return Libraries.isAvroRecord(type) && !simple ? (value, owner, context) -> AvroRecords.plain(value) : null;
    }

    /** One whose values may be of any type. */
    interface ByJackson extends PropertyWriter {}

    static Map<?, ?> byJackson(JacksonWork work, Object owner, Property property, Context context) {
        try {
            return work.mapper().write(owner, property);
        } catch (IOException | RuntimeException e) {
            throw StandIns.failure(work, e, context);
        }
    }
}
