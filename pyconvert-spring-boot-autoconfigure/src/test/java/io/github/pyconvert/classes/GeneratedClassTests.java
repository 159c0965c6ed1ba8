package io.github.pyconvert.classes;

import static io.github.pyconvert.classes.Seen.sees;
import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.refuses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.api.HttpRule;
import com.google.protobuf.ByteString;
import com.google.protobuf.DescriptorProtos.UninterpretedOption;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.Struct;
import com.google.protobuf.UInt64Value;
import com.google.protobuf.UnknownFieldSet;
import com.google.rpc.ErrorInfo;
import com.google.rpc.RetryInfo;
import com.google.type.Color;
import com.google.type.Interval;
import com.google.type.Money;
import io.github.pyconvert.classes.avro.Seal;
import io.github.pyconvert.classes.avro.Shipment;
import io.github.pyconvert.classes.avro.State;
import io.github.pyconvert.testing.TestPython;
import io.vavr.control.Option;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.util.Utf8;
import org.immutables.value.Value;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.openapitools.jackson.nullable.JsonNullable;

/** Generated classes and holders go by their own model of their content, and not by their getters. */
class GeneratedClassTests {

    private static final Money PRICE =
            Money.newBuilder().setCurrencyCode("EUR").setUnits(5).build();
    private static final RetryInfo RETRY = RetryInfo.newBuilder()
            .setRetryDelay(
                    com.google.protobuf.Duration.newBuilder().setSeconds(-1).setNanos(-500_000_000))
            .build();

    static {
        System.setProperty("org.apache.avro.SERIALIZABLE_PACKAGES", Shipment.class.getPackageName());
    }

    private static DynamicTest comesBack(Object value, Class<?> type) {
        return DynamicTest.dynamicTest(
                value.toString(),
                () -> assertThat(TestPython.python()
                                .with(Seen.DATA)
                                .eval("lambda x: __import__('copy').deepcopy(x)")
                                .call(value)
                                .to(type))
                        .isEqualTo(value));
    }

    private static DynamicTest through(String expression, Class<?> type, String expected) {
        return DynamicTest.dynamicTest(
                expression,
                () -> assertThat(Seen.as(Seen.DATA, TestPython.eval(expression).to(type), "x"))
                        .isEqualTo(expected));
    }

    @TestFactory
    Stream<DynamicTest> aMessageIsItsFields() {
        HttpRule rule = HttpRule.newBuilder()
                .setGet("")
                .addAdditionalBindings(HttpRule.newBuilder().setPut("/a"))
                .build();
        UninterpretedOption option = UninterpretedOption.newBuilder()
                .setPositiveIntValue(-1)
                .setStringValue(ByteString.copyFrom(new byte[] {-1}))
                .build();
        return Stream.of(
                sees(Seen.DATA, PRICE, "x", "{'currency_code': 'EUR', 'units': 5, 'nanos': 0}"),
                sees(Seen.DATA, DynamicMessage.newBuilder(PRICE).build(), "x['units']", "5"),
                sees(Seen.DATA, PRICE.toBuilder(), "x['units']", "5"),
                sees(PRICE, "x.getUnits()", "5"),
                sees(Seen.DATA, rule, "x['get'], x['put'], x['additional_bindings'][0]['put']", "('', None, '/a')"),
                sees(
                        Seen.DATA,
                        option,
                        "x['positive_int_value'], x['string_value']",
                        "(18446744073709551615, b'\\xff')"),
                sees(Seen.DATA, RETRY, "x['retry_delay'].total_seconds()", "-1.5"),
                sees(
                        Seen.DATA,
                        com.google.protobuf.Field.newBuilder()
                                .setKindValue(9)
                                .setCardinalityValue(77)
                                .build(),
                        "x['kind'], x['cardinality']",
                        "('TYPE_STRING', 77)"),
                comesBack(
                        com.google.protobuf.Field.newBuilder()
                                .setKindValue(9)
                                .setCardinalityValue(77)
                                .build(),
                        com.google.protobuf.Field.class),
                comesBack(rule, HttpRule.class),
                comesBack(option, UninterpretedOption.class),
                comesBack(RETRY, RetryInfo.class),
                comesBack(ErrorInfo.newBuilder().putMetadata("a", "b").build(), ErrorInfo.class),
                through("{'a': [1, None, {'b': True}]}", Struct.class, "{'a': [1.0, None, {'b': True}]}"),
                through(
                        "{'red': 0.5, 'alpha': 0}",
                        Color.class,
                        "{'red': 0.5, 'green': 0.0, 'blue': 0.0, 'alpha': 0.0}"),
                through(
                        "{'startTime': '1969-12-31T23:59:59.5Z'}",
                        Interval.class,
                        "{'start_time': datetime.datetime(1969, 12, 31, 23, 59, 59, 500000, tzinfo=datetime.timezone.utc), 'end_time': None}"),
                gives("__import__('types').SimpleNamespace(currency_code='EUR', units=5)", Money.class, PRICE),
                gives(
                        "__import__('google.type.money_pb2', fromlist='x').Money(currency_code='EUR', units=5)",
                        Money.class,
                        PRICE),
                refuses(
                        "__import__('google.type.money_pb2', fromlist='x').Money()",
                        Color.class,
                        "it is a google.type.Money"),
                refuses("{'nanos': 2**31}", Money.class, "nanos: above 2147483647"),
                refuses("{'get': 'a', 'put': 'b'}", HttpRule.class, "put: only one of it and 'get' can be set"),
                refuses("-1", UInt64Value.class, "value: it is out of range for UINT64"),
                refuses("{'a': 2**53 + 1}", Struct.class, "protobuf's Value cannot hold this Long"),
                refuses(
                        "{'syntax': 'X'}",
                        com.google.protobuf.Api.class,
                        "syntax: not one of [SYNTAX_PROTO2, SYNTAX_PROTO3, SYNTAX_EDITIONS]"),
                refuses(
                        "{'name': [{'name_part': 'a'}]}",
                        UninterpretedOption.class,
                        "name[0]: it lacks [is_extension]"));
    }

    @Test
    void aHintAsksForAMessageAsDataOrAsPythonsOwn() {
        Asking asking = Asking.usual();
        Money newer = PRICE.toBuilder()
                .setUnknownFields(UnknownFieldSet.newBuilder()
                        .addField(
                                9,
                                UnknownFieldSet.Field.newBuilder().addVarint(1).build())
                        .build())
                .build();

        assertThat(asking.asDict(PRICE)).isEqualTo("{'currency_code': 'EUR', 'units': 5, 'nanos': 0}");
        assertThat(asking.asFrame(List.of(PRICE))).isEqualTo("{'currency_code': ['EUR'], 'units': [5], 'nanos': [0]}");
        assertThat(asking.asMessage(RETRY)).isEqualTo("RetryInfo -1");
        assertThatThrownBy(() -> asking.asMessage(PRICE)).hasMessageContaining("asks for a google.rpc.RetryInfo");
        assertThatThrownBy(() -> asking.asDict(newer)).hasMessageContaining("fields that its class does not know");
    }

    @TestFactory
    Stream<DynamicTest> anAvroRecordIsItsFields() {
        Shipment shipment = Shipment.newBuilder()
                .setId(1)
                .setShipTo(new Utf8("Oslo"))
                .setNote("n")
                .build();
        String fields =
                "{'id': 1, 'ship_to': 'Oslo', 'parcels': 1, 'note': 'n', 'label': b'ab', 'state': 'NEW', 'seal': b'xy', 'schema': {}}";
        Object generic = new GenericRecordBuilder(Shipment.getClassSchema())
                .set("id", 1L)
                .set("ship_to", new Utf8("Oslo"))
                .set("note", "n")
                .build();
        Shipment other = Shipment.newBuilder(shipment)
                .setState(State.SENT)
                .setSeal(new Seal(new byte[] {1, -1}))
                .setSchema$(Map.of("k", ByteBuffer.wrap(new byte[] {2})))
                .build();
        return Stream.of(
                sees(shipment, "x == " + fields, "True"),
                sees(Seen.DATA, generic, "x", fields),
                gives("{'id': 1, 'ship_to': 'Oslo', 'note': 'n'}", Shipment.class, shipment),
                sees(
                        Seen.DATA,
                        new GenericRecordBuilder(new Schema.Parser().parse("""
                        {"type": "record", "name": "R", "fields": [{"name": "days", "type":
                            {"type": "array", "items": ["null", {"type": "int", "logicalType": "date"}]}}]}
                        """))
                                .set("days", Arrays.asList(1, null))
                                .build(),
                        "x",
                        "{'days': [datetime.date(1970, 1, 2), None]}"),
                comesBack(other, Shipment.class),
                refuses("{'seal': b'xyz'}", Shipment.class, "seal: it does not have 2 bytes"));
    }

    @TestFactory
    Stream<DynamicTest> immutablesKnowsItsOwnDefaults() {
        Ticket least = ImmutableTicket.builder().title("a").build();
        Ticket most = ImmutableTicket.builder()
                .title("a")
                .owner("b")
                .seat(3)
                .priority(1)
                .addTags("c")
                .putVotes("d", 2)
                .build();
        return Stream.of(
                gives("{'title': 'a'}", ImmutableTicket.class, least),
                gives("{'title': 'a', 'owner': None}", Ticket.class, least),
                sees(
                        Seen.DATA,
                        least,
                        "x",
                        "{'title': 'a', 'owner': None, 'seat': None, 'priority': 5, 'tags': [], 'votes': {}}"),
                comesBack(most, Ticket.class),
                refuses(
                        "{'owner': 'b'}",
                        Ticket.class,
                        "ImmutableTicket rejected it: Cannot build Ticket, some of required attributes are not set [title]"));
    }

    @TestFactory
    Stream<DynamicTest> aKotlinValueClassIsItsContentAndKeepsItsChecks() {
        String lease = "{'time': datetime.timedelta(seconds=5), 'skus': ['a'], 'age': 200, 'serial': %s}";
        String given = "{'time': __import__('datetime').timedelta(seconds=5), 'skus': ['a'], 'age': 200";
        return Stream.of(
                through(given + "}", Rental.class, lease.formatted(7)),
                through(given + ", 'serial': 2**64 - 1}", Rental.class, lease.formatted("18446744073709551615")),
                through("{'sku': 'a'}", Stock.class, "{'sku': 'a', 'count': 1}"),
                through("{'limit': 'PT1M'}", Alarm.class, "{'name': '', 'limit': datetime.timedelta(seconds=60)}"),
                sees(new Alarm(), "x['limit'].total_seconds()", "5.0"),
                refuses("{'count': -1}", Flags.class, "count: it is out of range"),
                refuses("{'sku': ''}", Stock.class, "sku: Sku rejected it: a SKU is never empty"),
                refuses("{'sku': None}", Stock.class, "sku: its Kotlin type is not nullable"));
    }

    @TestFactory
    Stream<DynamicTest> aHolderIsItsContent() {
        Patch patch = new Patch(JsonNullable.of("a"), JsonNullable.of(null), JsonNullable.undefined());
        Maybe maybe = new Maybe(com.google.common.base.Optional.of(1), Option.none());
        return Stream.of(
                sees(patch, "x", "{'name': 'a', 'note': None}"),
                gives("{'name': 'a', 'note': None}", Patch.class, patch),
                gives(
                        "[{'name': 'a', 'note': None}] * 200",
                        Patch[].class,
                        Collections.nCopies(200, patch).toArray(Patch[]::new)),
                sees(Seen.DATA, maybe, "x", "{'guava': 1, 'vavr': None}"),
                sees(maybe, "x['guava'].get()", "1"),
                gives("{'guava': 1}", Maybe.class, maybe),
                refuses("{'guava': 1.5}", Maybe.class, "guava: it has a fractional part"));
    }

    record Patch(JsonNullable<String> name, JsonNullable<String> note, JsonNullable<Integer> rank) {}

    record Maybe(com.google.common.base.Optional<Integer> guava, Option<String> vavr) {}

    @Value.Immutable
    interface Ticket {
        String title();

        Optional<String> owner();

        OptionalInt seat();

        @Value.Default
        default int priority() {
            return 5;
        }

        List<String> tags();

        Map<String, Integer> votes();
    }
}
