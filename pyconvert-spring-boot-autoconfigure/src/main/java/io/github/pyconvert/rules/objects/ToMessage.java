package io.github.pyconvert.rules.objects;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Descriptors.OneofDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.ListValue;
import com.google.protobuf.Message;
import com.google.protobuf.NullValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Timestamp;
import com.google.protobuf.Value;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyType;
import io.github.pyconvert.model.Calls;
import io.github.pyconvert.model.Names;
import io.github.pyconvert.model.ResolvedTarget;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ObjectUtils;

/** Builds a message of protobuf by its descriptor. Loaded only where protobuf is. */
final class ToMessage implements PyConversion {

    private static final PyReader SERIALIZED = PyReader.of("_pyconvert.rules.objects.messages:serialized");

    private final Message empty;
    private final List<FieldDescriptor> fields;
    private final List<List<String>> spellings;
    private final List<PyTarget> types;
    private final boolean mapping;
    private final PyReader reader;
    private final @Nullable PyReader unknown;

    private ToMessage(Message empty, PyTarget target, boolean mapping) {
        this.empty = empty;
        this.fields = empty.getDescriptorForType().getFields();
        List<String> own = fields.stream().map(FieldDescriptor::getName).toList();
        this.spellings = fields.stream()
                .map(field -> Stream.of(field.getName(), field.getJsonName(), Names.snakeCase(field.getName()))
                        .filter(name -> name.equals(field.getName()) || !own.contains(name))
                        .distinct()
                        .toList())
                .toList();
        this.types = fields.stream().map(field -> typeOf(field, empty, target)).toList();
        this.mapping = mapping;
        this.reader = Slot.reader(spellings, mapping);
        this.unknown = target.options().unknownKeys() == PyOptions.UnknownKeys.FAIL
                ? PyReader.of(Slot.UNKNOWN, spellings, mapping)
                : null;
    }

    static @Nullable PyConversion of(PyType type, PyTarget target) {
        if (!ClassUtils.hasMethod(target.type(), "getDefaultInstance")) {
            return null;
        }
        Message empty = (Message) requireNonNull(Calls.onClass(target.type(), "getDefaultInstance"));
        if (type.isA("google.protobuf.message:Message")) {
            return (value, context) -> parsed(empty, context.read(value, SERIALIZED), context);
        }
        boolean mapping = type.isA("collections.abc:Mapping");
        PyConversion plain = wellKnown(empty, target);
        if (plain != null && (!mapping || empty instanceof Struct || empty instanceof Value)) {
            return plain;
        }
        return mapping || ObjectRules.hasAttributes(type) ? new ToMessage(empty, target, mapping) : null;
    }

    private static Object parsed(Message empty, PyParts parts, PyContext context)
            throws InvalidProtocolBufferException {
        return parts.getString(0).equals(empty.getDescriptorForType().getFullName())
                ? empty.getParserForType().parseFrom((byte[]) requireNonNull(parts.scalar(1)))
                : context.decline("it is a " + parts.getString(0));
    }

    /** The types that stand for a time, a scalar or JSON. */
    private static @Nullable PyConversion wellKnown(Message empty, PyTarget target) {
        Descriptor descriptor = empty.getDescriptorForType();
        if (empty instanceof Timestamp) {
            return (value, context) -> {
                Instant time = (Instant) requireNonNull(context.convert(value, target.of(Instant.class)));
                return Timestamp.newBuilder()
                        .setSeconds(time.getEpochSecond())
                        .setNanos(time.getNano())
                        .build();
            };
        } else if (empty instanceof com.google.protobuf.Duration) {
            return (value, context) -> {
                Duration span = (Duration) requireNonNull(context.convert(value, target.of(Duration.class)));
                // Both parts have the sign of the whole.
                int sign = span.isNegative() ? -1 : 1;
                return com.google.protobuf.Duration.newBuilder()
                        .setSeconds(sign * span.abs().toSeconds())
                        .setNanos(sign * span.abs().toNanosPart())
                        .build();
            };
        } else if (empty instanceof Struct || empty instanceof ListValue || empty instanceof Value) {
            PyTarget copy = ((ResolvedTarget) target).plainCopy();
            return (value, context) -> {
                Value json = json(context.convert(value, copy), context);
                Message whole = empty instanceof Value
                        ? json
                        : (Message) json.getAllFields().values().stream()
                                .filter(empty.getClass()::isInstance)
                                .findFirst()
                                .orElse(null);
                return whole != null ? whole : context.decline("it is another kind of JSON value");
            };
        } else if (!descriptor.getFile().getName().equals("google/protobuf/wrappers.proto")) {
            return null;
        }
        FieldDescriptor only = descriptor.getFields().get(0);
        PyTarget held = typeOf(only, empty, target);
        return (value, context) -> empty.newBuilderForType()
                .setField(only, stored(only, context.convert(value, held), "value", context))
                .build();
    }

    private static Value json(@Nullable Object plain, PyContext context) {
        Value.Builder json = Value.newBuilder();
        if (plain == null) {
            json.setNullValue(NullValue.NULL_VALUE);
        } else if (plain instanceof String text) {
            json.setStringValue(text);
        } else if (plain instanceof Boolean truth) {
            json.setBoolValue(truth);
        } else if (plain instanceof Double
                || plain instanceof Float
                || (plain instanceof Number whole
                        && whole.toString().matches("-?\\d+")
                        && Double.isFinite(whole.doubleValue())
                        && new BigDecimal(whole.toString()).compareTo(new BigDecimal(whole.doubleValue())) == 0)) {
            json.setNumberValue(((Number) plain).doubleValue());
        } else if (plain instanceof Map<?, ?> map && map.keySet().stream().allMatch(String.class::isInstance)) {
            Struct.Builder struct = json.getStructValueBuilder();
            map.forEach((key, each) -> struct.putFields((String) key, json(each, context)));
        } else if (plain instanceof List || (plain.getClass().isArray() && !(plain instanceof byte[]))) {
            ListValue.Builder list = json.getListValueBuilder();
            (plain instanceof List<?> items ? items : Arrays.asList(ObjectUtils.toObjectArray(plain)))
                    .forEach(each -> list.addValues(json(each, context)));
        } else {
            throw context.refusal(
                    "protobuf's Value cannot hold this " + plain.getClass().getSimpleName(), null);
        }
        return json.build();
    }

    private static PyTarget typeOf(FieldDescriptor field, Message owner, PyTarget any) {
        Message inner = field.getJavaType() == FieldDescriptor.JavaType.MESSAGE
                ? owner.newBuilderForType().newBuilderForField(field).getDefaultInstanceForType()
                : null;
        if (field.isMapField()) {
            return any.of(
                    Map.class,
                    field.getMessageType().getFields().stream()
                            .map(part -> typeOf(part, requireNonNull(inner), any))
                            .toArray(PyTarget[]::new));
        }
        PyTarget item = any.of(
                switch (field.getType()) {
                    case INT32, SINT32, SFIXED32 -> Integer.class;
                    case INT64, SINT64, SFIXED64 -> Long.class;
                    case UINT32, FIXED32, UINT64, FIXED64 -> BigInteger.class;
                    case FLOAT -> Float.class;
                    case DOUBLE -> Double.class;
                    case BOOL -> Boolean.class;
                    case STRING -> String.class;
                    case BYTES -> byte[].class;
                    case ENUM -> Object.class;
                    case MESSAGE, GROUP -> requireNonNull(inner).getClass();
                });
        item = item.type() == Object.class ? ((ResolvedTarget) any).plainCopy() : item;
        return field.isRepeated() ? any.of(List.class, item) : item;
    }

    @Override
    public Object convert(Py value, PyContext context) {
        if (unknown != null && context.read(value, unknown).has(0)) {
            throw context.refusalAt(
                    context.read(value, unknown).getString(0), "no such field (pyconvert.cast.unknown-keys)");
        }
        PyParts parts = context.read(value, reader);
        Message.Builder message = empty.newBuilderForType();
        boolean any = mapping || fields.isEmpty();
        for (int i = 0, part = 0; i < fields.size(); i++) {
            boolean found = false;
            for (String name : spellings.get(i)) {
                if (found && mapping && parts.has(part)) {
                    throw context.refusalAt(name, "the field is there under another spelling too");
                } else if (!found && parts.has(part)) {
                    any = found = true;
                    set(message, fields.get(i), parts.convert(part, types.get(i), name), name, context);
                }
                part++;
            }
        }
        if (!any) {
            return context.decline("it has none of the message's fields");
        }
        return message.isInitialized()
                ? message.build()
                : context.decline("it lacks " + message.findInitializationErrors());
    }

    /** {@code None} leaves a field unset, as it does in Python's own constructors. */
    private static void set(
            Message.Builder message, FieldDescriptor field, @Nullable Object value, String name, PyContext context) {
        if (value == null) {
            return;
        }
        OneofDescriptor choice = field.getContainingOneof();
        if (choice != null && message.hasOneof(choice)) {
            throw context.refusalAt(
                    name,
                    "only one of it and '"
                            + message.getOneofFieldDescriptor(choice).getName() + "' can be set");
        } else if (field.isMapField()) {
            List<FieldDescriptor> pair = field.getMessageType().getFields();
            ((Map<?, ?>) value)
                    .forEach((key, each) -> message.addRepeatedField(
                            field,
                            message.newBuilderForField(field)
                                    .setField(pair.get(0), stored(pair.get(0), key, name, context))
                                    .setField(pair.get(1), stored(pair.get(1), each, name, context))
                                    .build()));
        } else if (field.isRepeated()) {
            ((List<?>) value).forEach(each -> message.addRepeatedField(field, stored(field, each, name, context)));
        } else {
            message.setField(field, stored(field, value, name, context));
        }
    }

    /** One value as a builder takes it. */
    private static Object stored(FieldDescriptor field, @Nullable Object value, String name, PyContext context) {
        if (value == null) {
            if (field.getJavaType() == FieldDescriptor.JavaType.MESSAGE
                    && field.getMessageType().equals(Value.getDescriptor())) {
                return json(null, context);
            }
            throw context.refusalAt(name, "a message cannot hold None");
        } else if (field.getType() == FieldDescriptor.Type.ENUM) {
            return constant(field, value, name, context);
        } else if (value instanceof BigInteger unsigned) {
            boolean wide = field.getJavaType() == FieldDescriptor.JavaType.LONG;
            if (unsigned.signum() < 0 || unsigned.bitLength() > (wide ? Long.SIZE : Integer.SIZE)) {
                throw context.refusalAt(name, "it is out of range for " + field.getType());
            }
            return wide ? (Object) unsigned.longValue() : (Object) unsigned.intValue();
        } else if (value instanceof String text
                && !StandardCharsets.UTF_8.newEncoder().canEncode(text)) {
            throw context.refusalAt(name, "it has a lone surrogate, which UTF-8 cannot hold");
        }
        return value instanceof byte[] bytes ? ByteString.copyFrom(bytes) : value;
    }

    private static EnumValueDescriptor constant(FieldDescriptor field, Object value, String name, PyContext context) {
        EnumValueDescriptor found =
                value instanceof String text ? field.getEnumType().findValueByName(text) : null;
        if (value instanceof Number number && number.toString().equals(String.valueOf(number.intValue()))) {
            // An open enum keeps a number that it has no name for.
            found = field.getEnumType().isClosed()
                    ? field.getEnumType().findValueByNumber(number.intValue())
                    : field.getEnumType().findValueByNumberCreatingIfUnknown(number.intValue());
        }
        if (found == null) {
            throw context.refusalAt(name, "not one of " + field.getEnumType().getValues());
        }
        return found;
    }
}
