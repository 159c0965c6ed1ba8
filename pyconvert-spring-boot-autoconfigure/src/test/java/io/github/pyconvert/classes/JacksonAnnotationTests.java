package io.github.pyconvert.classes;

import static io.github.pyconvert.classes.Seen.JACKSON;
import static io.github.pyconvert.classes.Seen.sees;
import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import com.fasterxml.jackson.annotation.JsonValue;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.TestPython;
import java.time.Year;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.annotation.JsonNaming;
import tools.jackson.databind.json.JsonMapper;

class JacksonAnnotationTests {

    public static class Result {
        @JsonProperty("p_value")
        @JsonAlias("p")
        private double significance;

        public double getSignificance() {
            return significance;
        }

        public void setSignificance(double significance) {
            this.significance = significance;
        }
    }

    record Swapped(
            @JsonProperty("b") int a, @JsonProperty("a") int b) {}

    record Account(String user, @JsonIgnore String apiKey) {}

    record Token(String user, @JsonIgnore String secret) {}

    @JsonNaming(PropertyNamingStrategies.KebabCaseStrategy.class)
    @JsonIgnoreProperties("left-out")
    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    record Styled(
            String firstName,
            @Nullable String leftOut,
            @Nullable List<String> allTags,

            @JsonProperty(value = "pin", access = JsonProperty.Access.WRITE_ONLY) @Nullable
            String code) {}

    record Range(int low, int high) {
        @JsonCreator
        static Range of(@JsonProperty("low") int start, @JsonProperty("length") int length) {
            return new Range(start, start + length);
        }
    }

    record Team(@JsonIgnoreProperties("user") List<Token> members) {}

    record Total(int net) {
        @JsonProperty("gross")
        int withTax() {
            return 2 * net;
        }
    }

    public static class Dial {
        private int turns;

        public void setUnused(int unused) {}

        @JsonProperty("level")
        void turn(int turns) {
            this.turns = turns;
        }

        @JsonProperty("level")
        int turns() {
            return turns;
        }
    }

    record Isbn(@JsonValue String code) {}

    record Tags(@JsonValue List<String> all) {}

    enum Size {
        S("m"),
        M("large");

        private final String text;

        Size(String text) {
            this.text = text;
        }

        @JsonValue
        String text() {
            return text;
        }
    }

    enum Code {
        OK;

        @JsonValue
        int number() {
            return 200;
        }
    }

    enum Mood {
        @JsonProperty("not-bad")
        @JsonAlias("ok")
        FINE,
        BAD;

        @JsonCreator
        static Mood of(String text) {
            return text.equals(":(") ? BAD : null;
        }
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes({@JsonSubTypes.Type(value = Dog.class, name = "dog"), @JsonSubTypes.Type(Cat.class)})
    public static class Animal {
        private String name;

        public String getName() {
            return name;
        }

        public void setName(String name) {
            this.name = name;
        }
    }

    public static class Dog extends Animal {
        public int tricks;
    }

    @JsonTypeName("cat")
    public static class Cat extends Animal {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS)
    @JsonSubTypes(@JsonSubTypes.Type(Square.class))
    interface Figure {}

    record Square(int side) implements Figure {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_ARRAY)
    @JsonSubTypes(@JsonSubTypes.Type(Boxed.class))
    interface Boxing {}

    record Boxed(int n) implements Boxing {}

    @Test
    void namesAreFurtherSpellings() {
        assertThat(eval("{'level': 3}").to(Dial.class).turns()).isEqualTo(3);
        assertThat(Seen.as(options -> options, new Total(1), "x")).isEqualTo("{'net': 1}");
        assertThat(eval("[{'p_value': 0.73}, {'p': 0.73}, {'significance': 0.73, 'p': 1}]")
                        .to(Result[].class))
                .extracting(Result::getSignificance)
                .containsExactly(0.73, 0.73, 0.73);
    }

    @TestFactory
    Stream<DynamicTest> fromPythonTheyAlwaysWork() {
        return Stream.of(
                gives("{'a': 1, 'b': 2}", Swapped.class, new Swapped(1, 2)),
                refuses("{'a': 1}", Swapped.class, "it lacks 'b'"),
                gives("{'first-name': 'f', 'pin': '1'}", Styled.class, new Styled("f", null, null, "1")),
                gives("{'low': 1, 'length': 2}", Range.class, new Range(1, 3)),
                gives("{'low': 1, 'high': 2}", Range.class, new Range(1, 2)),
                refuses(
                        "{'low': 1, 'length': 2, 'high': 9}",
                        Range.class,
                        "high: Range has no way to store it, and gives another value for it"),
                gives("['1', {'code': '2'}, None]", Isbn[].class, new Isbn[] {new Isbn("1"), new Isbn("2"), null}),
                gives("['a']", Tags.class, new Tags(List.of("a"))),
                gives("['large', 'm', 'M', 's']", Size[].class, new Size[] {Size.M, Size.S, Size.M, Size.S}),
                gives("200", Code.class, Code.OK),
                refuses("404", Code.class, "not one of [200]"),
                gives("['not-bad', 'ok', ':(']", Mood[].class, new Mood[] {Mood.FINE, Mood.FINE, Mood.BAD}),
                refuses("'?'", Mood.class, "not one of [FINE, BAD]; its creator gave null"),
                Cases.DEFAULT.giveA("{'kind': 'cat', 'name': 'n'}", Animal.class, Cat.class),
                Cases.with(options -> options.unknownKeys(PyOptions.UnknownKeys.FAIL))
                        .giveA("SimpleNamespace(kind='dog', tricks=1)", Animal.class, Dog.class),
                refuses(
                        "{'kind': 'cow'}",
                        Animal.class,
                        "its 'kind' is not one of [JacksonAnnotationTests$Animal, dog, cat]"),
                refuses("{'kind': 'cat'}", Dog.class, "its 'kind' is not one of [dog]"),
                gives("{'@class': '" + Square.class.getName() + "', 'side': 1}", Figure.class, new Square(1)),
                refuses(
                        "{'@class': 'java.lang.Thread'}",
                        Figure.class,
                        "its '@class' is not one of [" + Square.class.getName() + "]"),
                refuses(
                        "{'n': 1}",
                        Boxing.class,
                        "@JsonTypeInfo(use = NAME, include = WRAPPER_ARRAY) is not supported; the tag must be a name in a property"));
    }

    @TestFactory
    Stream<DynamicTest> withThePropertyTheyDecide() {
        Cases decided = Cases.with(JACKSON);
        return Stream.of(
                decided.give("{'a': 1, 'b': 2}", Swapped.class, new Swapped(2, 1)),
                decided.give("{'user': 'u', 'api_key': 'k'}", Account.class, new Account("u", null)),
                decided.refuse(
                        "{'name': 'n'}",
                        Animal.class,
                        "it lacks the tag 'kind', one of [JacksonAnnotationTests$Animal, dog, cat]"),
                sees(
                        List.of(new Result(), Size.M, new Isbn("1"), new Dog()),
                        "x",
                        "[{'significance': 0.0}, 'M', {'code': '1'}, {'tricks': 0}]"),
                sees(JACKSON, new Account("u", "k"), "x", "{'user': 'u'}"),
                sees(JACKSON, ToPython.dataFrame(List.of(new Account("u", "k"))), "list(x)", "['user']"));
    }

    @TestFactory
    Stream<DynamicTest> withThePropertyPythonGetsWhatJacksonWrites() {
        Dog dog = new Dog();
        dog.setName("n");
        return Stream.of(
                        new Result(),
                        new Swapped(1, 2),
                        new Account("u", "k"),
                        new Styled("f", "l", List.of(), "1"),
                        new Styled("", null, List.of("t"), null),
                        new Isbn("1"),
                        new Tags(List.of("a")),
                        Size.M,
                        Code.OK,
                        Mood.FINE,
                        new Total(1),
                        new Dial(),
                        new Team(List.of(new Token("u", "s"))),
                        dog,
                        new Square(1))
                .map(value -> sees(
                        JACKSON,
                        List.of(value, JsonMapper.shared().writeValueAsString(value)),
                        "x[0] == json.loads(x[1]) or x",
                        "True"));
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aHiddenPropertyThatCrossesIsLoggedOnce(CapturedOutput output) {
        assertThat(Seen.as(options -> options, List.of(new Token("u", "s"), new Token("v", "t")), "x[1]"))
                .isEqualTo("{'user': 'v', 'secret': 't'}");
        assertThat(output).containsOnlyOnce("Token hides [secret] from Jackson");
    }

    @Test
    void thePropertiesReachTheOptions() {
        TestPython.runner("pyconvert.jackson-annotations=true", "pyconvert.arguments=data")
                .run(context -> assertThat(TestPython.python(context)
                                .eval("repr")
                                .call(List.of(new Account("u", "k"), Year.of(2030)))
                                .to(String.class))
                        .isEqualTo("[{'user': 'u'}, 2030]"));
    }
}
