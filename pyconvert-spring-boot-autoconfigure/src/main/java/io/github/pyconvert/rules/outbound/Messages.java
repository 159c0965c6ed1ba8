package io.github.pyconvert.rules.outbound;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.google.protobuf.MessageOrBuilder;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** Takes protobuf's messages apart by their descriptors. Loaded only where protobuf is. */
final class Messages {

    private Messages() {}

    /** A map of every field, with {@code null} for one that is unset and can tell. A well-known type is what it stands for. */
    static @Nullable Object plain(Object value) {
        MessageOrBuilder message = (MessageOrBuilder) value;
        Descriptor descriptor = message.getDescriptorForType();
        Assert.isTrue(
                message.getUnknownFields().asMap().isEmpty(),
                "it has fields that its class does not know. Clear those, or hint Python's class of the message");
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (FieldDescriptor field : descriptor.getFields()) {
            fields.put(
                    field.getName(),
                    field.hasPresence() && !message.hasField(field) ? null : whole(field, message.getField(field)));
        }
        if (descriptor.isExtendable()) {
            message.getAllFields().forEach((field, each) -> {
                if (field.isExtension()) {
                    fields.put("[" + field.getFullName() + "]", whole(field, each));
                }
            });
        }
        return switch (descriptor.getFile().getName()) {
            case "google/protobuf/timestamp.proto" ->
                Instant.ofEpochSecond(number(fields, "seconds"), number(fields, "nanos"));
            case "google/protobuf/duration.proto" ->
                Duration.ofSeconds(number(fields, "seconds"), number(fields, "nanos"));
            case "google/protobuf/wrappers.proto", "google/protobuf/struct.proto" -> {
                fields.remove("null_value");
                yield fields.values().stream()
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
            }
            default -> fields;
        };
    }

    /** Python's own message, if it is of the hinted type. */
    static ToPython asMessage(Object value, String hinted, PyOutboundRule.Context context) {
        Message message = value instanceof Message.Builder builder ? builder.buildPartial() : (Message) value;
        String name = message.getDescriptorForType().getFullName();
        if (!name.equals(hinted)) {
            throw context.refusal("it is a " + name + ", and the hint asks for a " + hinted);
        }
        return SendAs.plainCall("_pyconvert.rules.outbound.messages:parsed", name, message.toByteArray());
    }

    private static long number(Map<String, @Nullable Object> fields, String name) {
        return ((Number) requireNonNull(fields.get(name))).longValue();
    }

    private static Object whole(FieldDescriptor field, Object value) {
        if (field.isMapField()) {
            List<FieldDescriptor> pair = field.getMessageType().getFields();
            Map<Object, Object> entries = new LinkedHashMap<>();
            for (Object each : (List<?>) value) {
                Message entry = (Message) each;
                entries.put(
                        one(pair.get(0), entry.getField(pair.get(0))), one(pair.get(1), entry.getField(pair.get(1))));
            }
            return entries;
        }
        return field.isRepeated()
                ? ((List<?>) value).stream().map(each -> one(field, each)).toList()
                : one(field, value);
    }

    private static Object one(FieldDescriptor field, Object value) {
        if (value instanceof EnumValueDescriptor constant) {
            return field.getEnumType().findValueByNumber(constant.getNumber()) != null
                    ? constant.getName()
                    : constant.getNumber();
        }
        return switch (field.getType()) {
            case UINT32, FIXED32 -> Integer.toUnsignedLong((Integer) value);
            case UINT64, FIXED64 -> new BigInteger(Long.toUnsignedString((Long) value));
            case BYTES -> ((ByteString) value).toByteArray();
            default -> value;
        };
    }
}
