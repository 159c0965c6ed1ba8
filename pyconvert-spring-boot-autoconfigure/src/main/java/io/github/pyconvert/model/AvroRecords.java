package io.github.pyconvert.model;

import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.Conversion;
import org.apache.avro.Conversions;
import org.apache.avro.LogicalType;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.IndexedRecord;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificRecordBase;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.Assert;

/** What only Avro knows of its records. Loaded only where Avro is. */
public final class AvroRecords {

    private static final List<Conversion<?>> CONVERSIONS = List.of(
            new Conversions.DecimalConversion(),
            new Conversions.UUIDConversion(),
            new TimeConversions.DateConversion(),
            new TimeConversions.TimeMillisConversion(),
            new TimeConversions.TimeMicrosConversion(),
            new TimeConversions.TimestampMillisConversion(),
            new TimeConversions.TimestampMicrosConversion(),
            new TimeConversions.LocalTimestampMillisConversion(),
            new TimeConversions.LocalTimestampMicrosConversion());

    private AvroRecords() {}

    /** The fields of a record, under their Python names. An {@link IllegalArgumentException} if two have the same. */
    public static Map<String, @Nullable Object> fields(Object record) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        IndexedRecord indexed = (IndexedRecord) record;
        for (Schema.Field field : indexed.getSchema().getFields()) {
            String name = Names.snakeCase(field.name());
            Assert.isTrue(!fields.containsKey(name), "two of its fields have the same Python name");
            fields.put(name, plain(logical(indexed.get(field.pos()), field.schema())));
        }
        return fields;
    }

    /** Unless its reader had conversions, a generic record holds a date as a count of days, and a decimal as bytes. */
    private static @Nullable Object logical(@Nullable Object value, Schema schema) {
        if (value instanceof Collection<?> items && branch(schema, Schema.Type.ARRAY) instanceof Schema list) {
            return items.stream()
                    .map(item -> logical(item, list.getElementType()))
                    .toList();
        } else if (value instanceof Map<?, ?> map && branch(schema, Schema.Type.MAP) instanceof Schema whole) {
            Map<Object, @Nullable Object> entries = new LinkedHashMap<>();
            map.forEach((key, each) -> entries.put(key, logical(each, whole.getValueType())));
            return entries;
        }
        boolean raw = value instanceof Integer
                || value instanceof Long
                || value instanceof CharSequence
                || value instanceof ByteBuffer
                || value instanceof GenericFixed;
        Schema own = raw && schema.isUnion()
                ? schema.getTypes().get(GenericData.get().resolveUnion(schema, value))
                : schema;
        LogicalType type = raw ? own.getLogicalType() : null;
        return CONVERSIONS.stream()
                .filter(each -> type != null && each.getLogicalTypeName().equals(type.getName()))
                .findFirst()
                .map(each -> Conversions.convertToLogicalType(value, own, type, each))
                .orElse(value);
    }

    /** A union has at most one array and one map. */
    private static @Nullable Object branch(Schema schema, Schema.Type type) {
        return (schema.isUnion() ? schema.getTypes() : List.of(schema))
                .stream().filter(each -> each.getType() == type).findFirst().orElse(null);
    }

    /** A field's value with arrays for Avro's two kinds of bytes, and text for its text and its symbols. */
    public static @Nullable Object plain(@Nullable Object value) {
        if (value instanceof ByteBuffer buffer) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.duplicate().get(bytes);
            return bytes;
        } else if (value instanceof GenericFixed fixed) {
            return fixed.bytes();
        } else if (value instanceof Collection<?> items) {
            return items.stream().map(AvroRecords::plain).toList();
        } else if (value instanceof Map<?, ?> map) {
            Map<String, @Nullable Object> entries = new LinkedHashMap<>();
            map.forEach((key, each) -> entries.put(String.valueOf(key), plain(each)));
            return entries;
        }
        return value instanceof CharSequence || (value instanceof GenericEnumSymbol && !(value instanceof Enum))
                ? value.toString()
                : value;
    }

    /**
     * The no-argument constructor of a generated class leaves out the defaults of its schema.
     *
     * @param absent the Java names of the properties that get no value
     */
    public static void fillDefaults(Object record, List<String> absent) {
        List<String> wanted = absent.stream().map(AvroRecords::letters).toList();
        if (record instanceof SpecificRecordBase specific) {
            SpecificData data = specific.getSpecificData();
            for (Schema.Field field : specific.getSchema().getFields()) {
                if (field.hasDefaultValue() && wanted.contains(letters(field.name()))) {
                    specific.put(field.pos(), data.deepCopy(field.schema(), data.getDefaultValue(field)));
                }
            }
        }
    }

    private static String letters(String name) {
        return name.replaceAll("[_$]", "").toLowerCase(Locale.ROOT);
    }

    /** An {@link IllegalArgumentException} if the type has another size. */
    public static Object fixed(Class<?> type, byte[] bytes) {
        GenericFixed fixed = (GenericFixed) BeanUtils.instantiateClass(type);
        Assert.isTrue(
                bytes.length == fixed.bytes().length, () -> "it does not have " + fixed.bytes().length + " bytes");
        System.arraycopy(bytes, 0, fixed.bytes(), 0, bytes.length);
        return fixed;
    }
}
