package io.github.pyconvert.classes;

import static io.github.pyconvert.classes.Seen.sees;
import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.refuses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JacksonInject;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.Nulls;
import io.github.pyconvert.PyIgnore;
import io.github.pyconvert.Python;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.TestPython;
import jakarta.validation.constraints.Positive;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Date;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.ser.std.ToStringSerializer;

/** Jackson's annotations that change the shape or the spelling of a class's data. Jackson's own tree is the oracle. */
class JacksonWorkTests {

    private static final Cases DECIDING = Cases.with(Seen.JACKSON);
    private static final Person PERSON = new Person("a", new Address("Oslo", 1), new Address("Rome", 2));
    private static final String FLAT = "{'name': 'a', 'city': 'Oslo', 'zip': 1, 'work_city': 'Rome', 'work_zip': 2}";
    private static final LocalDate DAY = LocalDate.of(2024, 2, 1);

    static Stream<Object> annotated() {
        return Stream.of(
                PERSON,
                new Person("a", new Address("Oslo", 1), null),
                new Open().with("a", "b"),
                new Tagged(1, Map.of("x", 2)),
                new Dated(DAY, List.of(DAY)),
                new Priced("a", new Cents(150)),
                new Shouted("A"),
                new Pair(1, 2),
                Size.LARGE,
                new Sparse(1, "a"),
                new Hidden("a"));
    }

    @ParameterizedTest
    @MethodSource("annotated")
    void pythonSeesWhatJacksonWritesAndItComesBack(Object value) {
        JsonMapper mapper = JsonMapper.shared();
        Python python = TestPython.python().with(Seen.JACKSON).with(Seen.DATA);
        String json = python.eval("__import__('json').dumps").call(value).to(String.class);
        Object back = python.eval("__import__('json').loads").call(json).to(value.getClass());

        assertThat(mapper.readTree(json)).isEqualTo(mapper.readTree(mapper.writeValueAsString(value)));
        assertThat(back).usingRecursiveComparison().isEqualTo(value);
    }

    @TestFactory
    Stream<DynamicTest> byDefaultTheyTakeWhatWouldBeDroppedOrRefused() {
        return Stream.of(
                gives(FLAT, Person.class, PERSON),
                gives("__import__('types').SimpleNamespace(**" + FLAT + ")", Person.class, PERSON),
                gives("__import__('pandas').DataFrame([" + FLAT + "] * 2)", Person[].class, new Person[] {PERSON, PERSON
                }),
                gives(
                        "{'name': 'a', 'home': {'city': 'Oslo', 'zip': 1}, 'work': {'city': 'Rome', 'zip': 2}}",
                        Person.class,
                        PERSON),
                refuses(
                        "{'name': 'a', 'city': 'Oslo', 'zip': 1.5}",
                        Person.class,
                        "home.zip: it has a fractional part"),
                gives("{'id': 1, 'x': 2, 'rest': {'y': 3}}", Tagged.class, new Tagged(1, Map.of("x", 2, "y", 3))),
                gives("__import__('pandas').DataFrame({'ID': [1], 'x': [2]})", Tagged[].class, new Tagged[] {
                    new Tagged(1, Map.of("x", 2))
                }),
                refuses("{'id': 1, 'x': 2.5}", Tagged.class, "rest['x']: it has a fractional part"),
                gives("{'day': '01.02.2024', 'more': ['2024-02-01']}", Dated.class, new Dated(DAY, List.of(DAY))),
                gives("{'word': 'a'}", Shouted.class, new Shouted("a")),
                gives("'1.50'", Cents.class, new Cents(150)),
                gives("{'count': 7}", Cents.class, new Cents(7)),
                gives("{'euros': 2, 'count': 7}", Cents.class, new Cents(207)),
                gives("{'value': '5!'}", OnJackson2.class, new OnJackson2(5)),
                sees(PERSON, "list(x)", "['name', 'home', 'work']"),
                sees(new Dated(DAY, List.of()), "x['day']", "datetime.date(2024, 2, 1)"),
                sees(new Open().with("a", "b"), "x", "{'id': 0}"));
    }

    @TestFactory
    Stream<DynamicTest> whereTheyDecideTheRestOfTheClassKeepsItsRules() {
        return Stream.of(
                DECIDING.give(
                        "{'day': __import__('datetime').date(2024, 2, 1), 'more': []}",
                        Dated.class,
                        new Dated(DAY, List.of())),
                DECIDING.give("{'word': 'a'}", Shouted.class, new Shouted("A")),
                DECIDING.give("{'skipped': None, 'emptied': None}", Blank.class, new Blank(null, List.of())),
                sees(
                        Seen.JACKSON,
                        new Mixed(DAY, DAY, "{\"a\": 1}"),
                        "x",
                        "{'text': '2024', 'plain_day': datetime.date(2024, 2, 1), 'raw': {'a': 1}}"),
                sees(Seen.JACKSON, new Sparse(0, "a"), "x", "{'name': 'a'}"),
                sees(Seen.JACKSON, new Trip(PERSON), "x['driver_work_zip']", "2"),
                DECIDING.give(
                        "{'driver_' + key: value for key, value in " + FLAT + ".items()}",
                        Trip.class,
                        new Trip(PERSON)),
                sees(Seen.JACKSON, new OnJackson2(5), "x", "{'value': '5'}"),
                sees(Seen.JACKSON, new Secret("a", "key"), "x", "['a']"));
    }

    @Test
    void whatCannotBeFollowedIsRefusedByName() {
        assertThatThrownBy(() -> DECIDING.convert("{'day': '2024-02-01', 'more': []}", Dated.class))
                .hasMessageContainingAll("day", "could not follow @JsonFormat");
        assertThatThrownBy(() -> DECIDING.convert("{'value': 1}", Injected.class))
                .hasMessageContaining("@JacksonInject");
        assertThatThrownBy(() -> DECIDING.convert("[1.5, 2]", Pair.class)).hasMessageContaining("@JsonFormat");
        assertThatThrownBy(() -> Seen.as(Seen.JACKSON, new Filtered(1), "x")).hasMessageContaining("@JsonFilter");
        assertThatThrownBy(() -> Seen.as(Seen.JACKSON, new Tagged(1, Map.of("id", 2)), "x"))
                .hasMessageContaining("a key twice");
    }

    @TestFactory
    Stream<DynamicTest> jacksonIsHeldToWhatTheRulesPromise() {
        return Stream.of(
                DECIDING.refuse("[200, 1.0, True]", Narrow.class, "Jackson would change the number"),
                DECIDING.refuse("[1, 2**53 + 1, True]", Narrow.class, "Jackson would change the number"),
                DECIDING.refuse("[1, 1.0, 7]", Narrow.class, "Jackson would change the number"),
                DECIDING.give("[1, 0.1, True]", Narrow.class, new Narrow((byte) 1, 0.1, true)),
                DECIDING.refuse("[0, 1.0, True]", Narrow.class, "small: must be greater than 0"),
                DECIDING.refuse("{'day': '31.02.2026', 'more': []}", Dated.class, "day: its month has no such day"),
                DECIDING.refuse("{'day': 20260131, 'more': []}", Dated.class, "day: no rule applies"),
                refuses("{'day': 20260131, 'more': []}", Dated.class, "day: no rule applies"),
                DECIDING.refuse(
                        "{'day': '2026-02-03 10:11'}", Old.class, "day: it goes on after the end of the pattern"),
                DECIDING.give("{'NAME': 'x'}", AnyCase.class, new AnyCase("x")),
                sees(Seen.JACKSON, new Detected(DAY), "x", "{'day': datetime.date(2024, 2, 1)}"),
                sees(Seen.JACKSON, new Card("4111"), "x", "['CARD']"),
                sees(Seen.JACKSON, new Account(), "x", "{'hidden': 1}"));
    }

    @Test
    void pythonCannotSetWhatIsIgnored() {
        assertThat(((Account) DECIDING.convert("{'hidden': 2, 'pw': 'x'}", Account.class)).getPassword())
                .isEqualTo("secret");
    }

    @Test
    void anIgnoredKeyIsNotOneOfTheRest() {
        Open open = TestPython.python()
                .with(Seen.JACKSON)
                .eval("{'id': 1, 'token': 't', 'a': 'b'}")
                .to(Open.class);

        assertThat(open.any()).isEqualTo(Map.of("a", "b"));
    }

    @Test
    void hintsAndFramesGetTheSame() {
        Asking asking = Asking.with(Seen.JACKSON);

        assertThat(asking.asDict(new Hidden("a"))).isEqualTo("{'code': 'a'}");
        assertThat(asking.asPolars(List.of(PERSON))).isEqualTo("[" + FLAT + "]");
        assertThat(asking.asFrame(List.of(new Priced("a", new Cents(150)))))
                .isEqualTo("{'name': ['a'], 'price': ['1.50']}");
        assertThat(asking.asFrame(List.of(new Tagged(1, Map.of("x", 2))))).isEqualTo("{'id': [1], 'x': [2]}");
        assertThat(asking.asFrame(List.of(new Dated(DAY, List.of()))))
                .isEqualTo("{'day': ['01.02.2024'], 'more': [[]]}");
    }

    @Test
    void childrenPointAtTheirParent() {
        Parent parent = TestPython.python()
                .with(Seen.JACKSON)
                .eval("{'children': [{'id': 1}]}")
                .to(Parent.class);

        assertThat(parent.children.get(0).parent).isSameAs(parent);
    }

    record Address(String city, int zip) {}

    record Person(
            String name,
            @JsonUnwrapped Address home,
            @JsonUnwrapped(prefix = "work_") @Nullable Address work) {}

    record Trip(@JsonUnwrapped(prefix = "driver_") Person driver) {}

    record Tagged(int id, @JsonAnySetter @JsonAnyGetter Map<String, Integer> rest) {}

    record Dated(
            @JsonFormat(pattern = "dd.MM.yyyy") LocalDate day,
            @JsonFormat(pattern = "yyyy/MM/dd") List<LocalDate> more) {}

    record Mixed(
            @JsonFormat(pattern = "yyyy") LocalDate text,
            LocalDate plainDay,
            @JsonRawValue String raw) {}

    record Priced(String name, Cents price) {}

    record Shouted(@JsonDeserialize(using = Upper.class) String word) {}

    record Blank(
            @JsonSetter(nulls = Nulls.SKIP) @Nullable String skipped,
            @JsonSetter(nulls = Nulls.AS_EMPTY) List<String> emptied) {}

    record Injected(@JacksonInject int value) {}

    record Sparse(
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) @Nullable
            Integer count,

            String name) {}

    record OnJackson2(
            @com.fasterxml.jackson.databind.annotation.JsonSerialize(
                    using = com.fasterxml.jackson.databind.ser.std.ToStringSerializer.class)
            @com.fasterxml.jackson.databind.annotation.JsonDeserialize(using = Digits.class)
            int value) {}

    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Pair(int x, int y) {}

    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Secret(String name, @PyIgnore String key) {}

    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Narrow(@Positive byte small, double real, boolean flag) {}

    @JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
    record Detected(LocalDate day) {}

    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Card(
            @com.fasterxml.jackson.databind.annotation.JsonSerialize(converter = Masked.class)
            String number) {}

    public static class Masked extends com.fasterxml.jackson.databind.util.StdConverter<String, String> {
        @Override
        public String convert(String number) {
            return "CARD";
        }
    }

    @JsonAutoDetect(fieldVisibility = JsonAutoDetect.Visibility.ANY)
    public static class Account {
        int hidden = 1;

        @PyIgnore
        private String password = "secret";

        @JsonProperty("pw")
        public String getPassword() {
            return password;
        }

        @JsonProperty("pw")
        public void setPassword(String password) {
            this.password = password;
        }
    }

    record Old(@JsonFormat(pattern = "yyyy-MM-dd") Date day) {}

    @JsonFormat(with = JsonFormat.Feature.ACCEPT_CASE_INSENSITIVE_PROPERTIES)
    record AnyCase(String name) {}

    @JsonFilter("some")
    record Filtered(int id) {}

    @JsonFormat(shape = JsonFormat.Shape.NUMBER)
    enum Size {
        SMALL,
        LARGE
    }

    @JsonSerialize(using = ToStringSerializer.class)
    @JsonDeserialize(using = Euros.class)
    record Cents(long count) {
        @Override
        public String toString() {
            return BigDecimal.valueOf(count, 2).toString();
        }
    }

    static class Euros extends ValueDeserializer<Cents> {
        @Override
        public Cents deserialize(JsonParser parser, DeserializationContext context) {
            JsonNode tree = context.readTree(parser);
            return new Cents(
                    tree.isObject()
                            ? 100 * tree.get("euros").asLong()
                                    + tree.get("count").asLong()
                            : new BigDecimal(tree.asString()).movePointRight(2).longValueExact());
        }
    }

    static class Upper extends ValueDeserializer<String> {
        @Override
        public String deserialize(JsonParser parser, DeserializationContext context) {
            return parser.getString().toUpperCase(Locale.ROOT);
        }
    }

    public static class Digits extends com.fasterxml.jackson.databind.JsonDeserializer<Integer> {
        @Override
        public Integer deserialize(
                com.fasterxml.jackson.core.JsonParser parser,
                com.fasterxml.jackson.databind.DeserializationContext context)
                throws IOException {
            return Integer.valueOf(parser.getText().replace("!", ""));
        }
    }

    public static class Open {
        private final Map<String, Object> others = new LinkedHashMap<>();
        private int id;

        @JsonIgnore
        @PyIgnore
        public String token;

        public int getId() {
            return id;
        }

        public void setId(int id) {
            this.id = id;
        }

        @JsonAnyGetter
        public Map<String, Object> any() {
            return others;
        }

        @JsonAnySetter
        public Open with(String key, Object value) {
            others.put(key, value);
            return this;
        }
    }

    static class Hidden {
        @JsonProperty
        private String code;

        Hidden() {}

        Hidden(String code) {
            this.code = code;
        }

        @Override
        public String toString() {
            return code;
        }
    }

    public static class Parent {
        @JsonManagedReference
        public List<Child> children;
    }

    public static class Child {
        public int id;

        @JsonBackReference
        public Parent parent;
    }
}
