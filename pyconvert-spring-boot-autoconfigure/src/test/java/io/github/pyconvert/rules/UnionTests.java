package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.refuses;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.Literal;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyName;
import io.github.pyconvert.testing.TestPython;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.core.ParameterizedTypeReference;

class UnionTests {

    sealed interface Shape {}

    record Point(int x, int y) implements Shape {}

    record Vector(int x, int y) implements Shape {}

    sealed interface Round extends Shape {}

    @PyName("Money")
    record Coin(int cents) implements Round {}

    enum Named implements Shape {
        UNIT
    }

    sealed interface Event {}

    record Opened(@Literal({"open", "reopen"}) String kind, int id) implements Event {}

    record Closed(@Literal("close") String kind, int id) implements Event {}

    record Versioned(@Literal("2") int version) implements Event {}

    record Other(String kind) implements Event {}

    sealed interface Tree<T> {}

    record Leaf<T>(T value) implements Tree<T> {}

    record Branch<U>(List<Tree<U>> children) implements Tree<U> {}

    sealed interface Numbers {}

    record Whole(List<Integer> values) implements Numbers {}

    record Dates(List<LocalDate> values) implements Numbers {}

    @TestFactory
    Stream<DynamicTest> byClassNameThenLiteralThenTheOnlyFit() {
        return Stream.of(
                gives("Point(1, 2)", Shape.class, new Point(1, 2)),
                gives("Money(5)", Shape.class, new Coin(5)),
                gives("{'cents': 5}", Shape.class, new Coin(5)),
                gives("'unit'", Shape.class, Named.UNIT),
                gives("None", Shape.class, null),
                refuses("Point(1, 2.5)", Shape.class, "y: it has a fractional part"),
                refuses(
                        "{'x': 1, 'y': 2}",
                        Shape.class,
                        "several members fit (Point fits; Vector fits; Coin: it lacks 'cents'; Named: no rule applies)"),
                refuses(
                        "[{'x': 1, 'y': 0.5}]",
                        Shape[].class,
                        "[0]: no member fits (Point: y: it has a fractional part; Vector: y: it has a fractional part; Coin: it lacks 'cents'; Named: no rule applies)"),
                gives(
                        "[{'kind': 'reopen', 'id': 1}, SimpleNamespace(kind='close', id=2), {'version': 2.0}, {'kind': 'else'}]",
                        Event[].class,
                        new Event[] {
                            new Opened("reopen", 1), new Closed("close", 2), new Versioned(2), new Other("else")
                        }),
                refuses("{'kind': 'close'}", Event.class, "it lacks 'id'"),
                gives(
                        "{'children': [{'value': 1}, {'children': []}]}",
                        new ParameterizedTypeReference<Tree<Short>>() {},
                        new Branch<>(List.of(new Leaf<>((short) 1), new Branch<Short>(List.of())))),
                gives(
                        "{'values': (date(2030, 1, n) for n in (1, 2))}",
                        Numbers.class,
                        new Dates(List.of(LocalDate.of(2030, 1, 1), LocalDate.of(2030, 1, 2)))));
    }

    @TestFactory
    Stream<DynamicTest> aLiteralAllowsOnlyItsValues() {
        Object sizes = new ParameterizedTypeReference<List<@Literal({"1", "2.5"}) Double>>() {};
        return Stream.of(
                gives("1", new ParameterizedTypeReference<@Literal("1") OptionalInt>() {}, OptionalInt.of(1)),
                gives("[1, 2.5]", sizes, list(1.0, 2.5)),
                refuses("np.array([1.0, 2.0])", sizes, "[1]: not one of [1, 2.5]"),
                refuses("[None]", sizes, "[0]: not one of [1, 2.5]"),
                gives("None", new ParameterizedTypeReference<Optional<@Literal("a") String>>() {}, Optional.empty()),
                refuses("{'kind': 'shut', 'id': 1}", Closed.class, "kind: not one of [close]"));
    }

    @Test
    void aLargeListOfMixedMembersIsReadInBulk() {
        Py events = TestPython.eval("[{'kind': 'open' if n % 3 else 'close', 'id': n} for n in range(30_000)]");

        assertThat(TestPython.crossings(
                        () -> assertThat(events.to(Event[].class)[3]).isEqualTo(new Closed("close", 3))))
                .isLessThan(300);
    }
}
