package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.PyTuple;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.rules.support.RuleList;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;

/** Records, the copies of {@code copy} mode, and the copies that {@link ToPython} asks for. */
public final class CopyRules {

    private CopyRules() {}

    public static void addTo(RuleList rules) {
        rules.add("ask-dict", SendAs.Properties.class, "`ToPython.dict`").convert(CopyRules::properties);
        rules.add("ask-bytes", SendAs.Bytes.class, "`ToPython.bytes`").convert(CopyRules::bytes);
        rules.add("ask-ndarray", SendAs.NdArray.class, "`ToPython.ndarray`").convert(BulkCopies::ndarray);
        rules.add("ask-image", SendAs.Image.class, "`ToPython.image`").convert(Images::pillow);
        rules.add("ask-data-frame", SendAs.DataFrame.class, "`ToPython.dataFrame`")
                .convert(BulkCopies::dataFrame);
        rules.add("record-as-tuple", Record.class, "with `@PyTuple`: `tuple`")
                .when((type, mode) -> type.isAnnotationPresent(PyTuple.class))
                .convert((value, context) ->
                        ToPython.tuple(Shape.of(value.getClass(), context).values(value, context)));
        rules.add("from-record", Record.class, "`dict` with snake_case keys, in declaration order")
                .convert(Shape::form);
        rules.add("copy-bytes", copy(byte[].class, "`bytes`")).convert((value, context) -> value);
        rules.add("copy-read-only-bytes", copy(ByteBuffer.class, "`bytes`, if it is read-only and not direct"))
                .convert((value, context) ->
                        value.isReadOnly() && !value.isDirect() ? ToPython.bytes(value) : context.decline());
        rules.add("copy-map", copy(Map.class, "`dict`"))
                .convert((value, context) -> ToPython.dict(withDefaults(value)));
        rules.add("copy-set", copy(Set.class, "`set`")).convert((value, context) -> ToPython.set(value));
        rules.add("copy-collection", copy(Collection.class, "`list`"))
                .convert((value, context) -> ToPython.list(value));
        rules.add("copy-array", copy(Object.class, "`list`, for an array").when((type, mode) -> type.isArray()))
                .convert((value, context) -> ToPython.list(value));
        rules.add(
                        "copy-bean",
                        copy(Object.class, "`dict` without `null` values, for a JavaBean")
                                .when((type, mode) -> DataRules.isCopied(type)))
                .convert(Shape::form);
    }

    private static <T> PyOutboundRule.Builder<T> copy(Class<T> type, String description) {
        return PyOutboundRule.from(type)
                .description("in `copy` mode: " + description)
                .when((actual, mode) -> mode != PyOptions.Arguments.VIEW);
    }

    /** The entries of {@code Properties} leave out the defaults that it answers with. */
    static Map<?, ?> withDefaults(Map<?, ?> map) {
        if (!(map instanceof Properties properties)) {
            return map;
        }
        Map<Object, Object> all = new LinkedHashMap<>(properties);
        properties.stringPropertyNames().forEach(name -> all.putIfAbsent(name, properties.getProperty(name)));
        return all;
    }

    private static Object properties(SendAs.Properties form, Context context) {
        Class<?> type = form.source().getClass();
        if (StandIns.has(type, context) && StandIns.of(form.source(), context) instanceof Map<?, ?> fields) {
            return BulkCopies.data(fields);
        }
        if (!type.isRecord()
                && !DataRules.hasProperties(type, context)
                && (Property.isPlatformClass(type) || Property.of(type).isEmpty())) {
            throw context.refusal("a " + type.getSimpleName() + " is not a map, record or JavaBean");
        }
        return Shape.dict(form.source(), context);
    }

    private static Object bytes(SendAs.Bytes form, Context context) throws IOException {
        if (form.source() instanceof byte[] bytes) {
            return new SendAs.Plain(bytes);
        } else if (form.source() instanceof InputStream stream) {
            return new SendAs.Plain(stream.readAllBytes());
        } else if (form.source() instanceof ByteBuffer buffer) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.duplicate().get(bytes);
            return new SendAs.Plain(bytes);
        }
        throw context.refusal(
                "a " + form.source().getClass().getSimpleName() + " is not a byte[], ByteBuffer or InputStream");
    }
}
