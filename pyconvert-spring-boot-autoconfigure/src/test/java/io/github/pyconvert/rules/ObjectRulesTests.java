package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyDefault;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyName;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.core.ParameterizedTypeReference;

class ObjectRulesTests {

    record Line(String sku, double unitPrice) {}

    record Order(List<Line> lines) {}

    record Names(@PyName("class") String kind, String baseURL, String addressLine1) {}

    record Extras(
            Optional<String> note,
            @Nullable Integer count,
            OptionalInt size,
            @PyDefault("['new']") List<String> tags) {}

    record Described(String sku, @Nullable String schema) {}

    record Box<T>(T value, List<? extends T> more) {}

    record Tree(int value, List<Tree> children) {}

    record Positive(int n) {
        Positive {
            if (n <= 0) {
                throw new IllegalArgumentException("n must be positive");
            }
        }
    }

    static class Base<T> {
        T id;

        public T getId() {
            return id;
        }

        public void setId(T id) {
            this.id = id;
        }
    }

    static class LineBean extends Base<Short> {
        String sku = "none";
        double unitPrice = -1;

        public void setSku(String sku) {
            this.sku = sku;
        }

        public void setUnitPrice(double unitPrice) {
            this.unitPrice = unitPrice;
        }
    }

    private static final List<String> LINES = List.of(
            "{'sku': 'a', 'unit_price': 1.5, 'other': 0}",
            "{'sku': 'a', 'unitPrice': 1.5, 'unit_price': 9}",
            "OrderedDict(sku='a', unit_price=1.5)",
            "DataLine('a', 1.5)",
            "AttrsLine('a', 1.5)",
            "ModelLine(sku='a', unit_price=1.5)",
            "TupleLine(1.5, 'a')",
            "PlainLine('a', 150)",
            "SimpleNamespace(sku='a', unitPrice=1.5)");

    @TestFactory
    Stream<DynamicTest> everyKindOfObjectBecomesARecord() {
        return Stream.concat(LINES.stream(), Stream.of("('a', 1.5)", "['a', 1.5]"))
                .map(line -> gives(line, Line.class, new Line("a", 1.5)));
    }

    @Test
    void siblingsOfDifferentKindsAndSpellingsAreToldApart() {
        String mixed = "[" + String.join(", ", LINES) + "] * 300";

        assertThat(eval(mixed).to(Line[].class)).hasSize(2700).containsOnly(new Line("a", 1.5));
        assertThat(eval(mixed).to(LineBean[].class))
                .hasSize(2700)
                .allMatch(bean -> bean.sku.equals("a") && bean.unitPrice == 1.5);
    }

    @TestFactory
    Stream<DynamicTest> records() {
        return Stream.of(
                gives("{'class': 'k', 'base_url': 'u', 'address_line_1': 'l'}", Names.class, new Names("k", "u", "l")),
                refuses("{'kind': 'k', 'base_url': 'u', 'address_line1': 'l'}", Names.class, "it lacks 'class'"),
                refuses("{'sku': 'a'}", Line.class, "it lacks 'unit_price' (or 'unitPrice')"),
                refuses("defaultdict(float, sku='a')", Line.class, "it lacks 'unit_price' (or 'unitPrice')"),
                gives("{}", Extras.class, new Extras(Optional.empty(), null, OptionalInt.empty(), List.of("new"))),
                gives(
                        "{'tags': None, 'count': 1}",
                        Extras.class,
                        new Extras(Optional.empty(), 1, OptionalInt.empty(), null)),
                refuses("Point(1, 2)", Extras.class, "it has none of the attributes 'note', 'count', 'size', 'tags'"),
                refuses(
                        "Point('a', 2)",
                        Line.class,
                        "it has none of the attributes 'sku', 'unit_price' (or 'unitPrice')"),
                refuses("('a', 1, 2)", Line.class, "it has 3 items, and the record 2 components"),
                gives("ModelLine(sku='a', unit_price=1)", Described.class, new Described("a", null)),
                refuses("'text'", Extras.class, "no rule applies"),
                gives(
                        "{'value': 1, 'more': [2]}",
                        new ParameterizedTypeReference<Box<Short>>() {},
                        new Box<>((short) 1, List.of((short) 2))),
                gives("{'value': [1], 'more': []}", Box.class, new Box<>(List.of(1L), List.of())),
                gives("{'value': 1, 'children': [(2, [])]}", Tree.class, new Tree(1, List.of(new Tree(2, List.of())))),
                refuses(
                        "(d := {'value': 1, 'children': []})['children'].append(d) or d",
                        Tree.class,
                        "children[0]: it contains itself (a cycle)"),
                refuses(
                        "{'lines': [('a', 1), DataLine('b', 2**53 + 1)]}",
                        Order.class,
                        "lines[1].unit_price: a double cannot hold this whole number exactly"),
                refuses("[{'n': 0}]", Positive[].class, "[0]: Positive rejected it: n must be positive"));
    }

    @Test
    void aJavaBeanKeepsItsInitialValuesAndResolvesInheritedTypes() {
        LineBean bean = eval("{'id': 7}").to(LineBean.class);

        assertThat(bean.getId()).isEqualTo((short) 7);
        assertThat(bean.sku).isEqualTo("none");
        assertThat(eval("object()").to(LineBean.class, null)).isNull();
    }

    @Test
    void aFailingPropertyIsBlamedOnItsOwnObject() {
        assertThatExceptionOfType(PyConversionException.class)
                .isThrownBy(() -> eval("[PlainLine('a', 1), PlainLine('b', 2), PlainLine('c', None)]")
                        .to(Line[].class))
                .satisfies(e -> assertThat(e.getPath()).isEqualTo("[2]"))
                .satisfies(e -> assertThat(e.isRefusal()).isFalse())
                .withCauseInstanceOf(PyException.class);
    }
}
