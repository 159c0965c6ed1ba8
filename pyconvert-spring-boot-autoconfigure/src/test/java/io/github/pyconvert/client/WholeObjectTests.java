package io.github.pyconvert.client;

import static io.github.pyconvert.testing.TestPython.crossings;
import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyAttribute;
import io.github.pyconvert.PyClass;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyKeyword;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyOperator;
import io.github.pyconvert.PyTuple;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.autoconfigure.EnablePython;
import java.io.Closeable;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.core.ParameterizedTypeReference;

class WholeObjectTests {

    record Margin(int left) {}

    record Plain(int x, int y) {}

    @PyTuple
    record Point(int x, int y) {}

    interface Grid extends Iterable<String>, Comparable<Grid> {
        @PyAttribute
        int getWidth();

        @PyAttribute
        void setWidth(int width);

        @PyAttribute
        void setMargin(Margin margin);

        @PyOperator("[]")
        String get(String key);

        @PyOperator("[]")
        String at(int row, int column);

        @PyOperator("[]=")
        void put(String key, String value);

        @PyOperator("[]=")
        void put(int row, int column, String value);

        @PyOperator("del []")
        void remove(String key);

        @PyOperator("in")
        boolean has(String key);

        @PyOperator("len")
        int size();

        @PyOperator("len")
        @PyName("cells")
        int cellCount();

        @PyOperator("()")
        int scaled(int factor, @PyKeyword int plus);

        @PyOperator("+")
        Grid plus(Object other);

        @PyOperator("-")
        Grid negate();
    }

    interface Versioned {
        @PyAttribute
        int width();

        int version();
    }

    interface Version extends Comparable<Version>, AutoCloseable {
        @Override
        void close();
    }

    @PythonModule("whole")
    interface Whole {
        Grid newGrid(int width);

        Grid grid();

        @PyName("Grid.square")
        Grid square(int side);

        @PyName("Grid.version")
        int gridVersion();

        Version version(double number);

        @PyName("shown")
        String tuples(@PyTuple Plain record, @PyTuple List<Plain> list, @PyTuple int... rest);

        String shown(Object value);

        String summed(List<Point> pairs, @PyTuple List<Margin> margins);

        String limited(int count, @PyKeyword Optional<Integer> limit);

        String needing(@PyKeyword OptionalInt limit);

        String starred(@PyKeyword OptionalInt args);
    }

    @EnablePython(modules = Whole.class)
    static class Application {}

    private static void with(int defaults, Consumer<Whole> test) {
        runner("pyconvert.defaults=" + defaults)
                .withUserConfiguration(Application.class)
                .run(context -> test.accept(context.getBean(Whole.class)));
    }

    @BeforeAll
    static void load() {
        exec("import whole");
    }

    @Test
    void settersItemsOperatorsAndCallsHavePlainSpellings() {
        Py handle = eval("whole.Grid(2)");
        Grid grid = handle.to(Grid.class);
        grid.setWidth(3);
        grid.setMargin(new Margin(4));
        grid.put("a", "first");
        grid.put(1, 2, "second");
        assertThat(handle.attr("margin")).hasToString("Margin(left=4)");
        assertThat(List.of(grid.get("a"), grid.at(1, 2))).containsExactlyElementsOf(grid);
        assertThat(List.of(grid.has("a"), grid.has("b"))).containsExactly(true, false);
        grid.remove("a");
        assertThat(List.of(grid.size(), grid.cellCount(), grid.scaled(2, 1))).containsExactly(1, 1, 7);
        assertThat(grid.plus(grid.negate().negate()).getWidth()).isEqualTo(6);
        assertThatThrownBy(() -> grid.plus("text")).hasMessageContaining("unsupported operand");
        assertThatThrownBy(() -> grid.get("a")).hasMessageStartingWith("KeyError");
    }

    @Test
    void aModuleConstructsItsClassesAndCallsTheirStaticMethods() {
        with(1, whole -> {
            assertThat(Stream.of(whole.square(5), whole.grid(), whole.newGrid(2))
                            .sorted()
                            .map(Grid::getWidth))
                    .containsExactly(0, 2, 5);
            assertThat(whole.gridVersion()).isEqualTo(2);
        });
    }

    @Test
    void valuesWithNoOrderAreNotTied() {
        assertThat(eval("whole.Version(1)")
                        .to(Version.class)
                        .compareTo(eval("whole.Version(1.0)").to(Version.class)))
                .isZero();
        assertThatThrownBy(() ->
                        eval("{1}").to(Version.class).compareTo(eval("{2}").to(Version.class)))
                .hasMessageContaining("no order");
    }

    interface Growing {
        @PyOperator("+=")
        void add(List<Integer> more);
    }

    @Test
    void anOperatorWhoseNewObjectWouldBeDroppedIsRefused() {
        Py list = eval("[1]");
        list.to(Growing.class).add(List.of(2));
        assertThat(list).hasToString("[1, 2]");
        assertThatThrownBy(() -> eval("whole.Total()").to(Growing.class).add(List.of(2)))
                .hasMessageContaining("Total.__iadd__ gave a new object");
    }

    interface Mistaken {
        @PyAttribute
        void setWidht(int width);

        @PyAttribute
        void setArea(int area);

        @PyOperator("*")
        Grid times(int factor);

        @PyOperator("+=")
        void grow(Grid other);

        @PyOperator("len")
        int size(int extra);
    }

    @Test
    void aMemberThatIsNotThereIsRefused() {
        assertThatThrownBy(() -> eval("whole.Grid()").to(Mistaken.class))
                .hasMessageContainingAll(
                        "has no attribute widht",
                        "Grid.area cannot be set",
                        "has no __mul__",
                        "has no __iadd__",
                        "no operator 'len'");
    }

    @PythonModule("whole")
    interface Setting {
        @PyAttribute
        void setWidth(int width);

        @PyAttribute
        int getWidth();
    }

    @EnablePython(modules = Setting.class)
    static class SettingApplication {}

    @Test
    void aModulesAttributeIsSetUnlessThatWouldReachOneProcessOfSeveral() {
        runner().withUserConfiguration(SettingApplication.class).run(context -> {
            context.getBean(Setting.class).setWidth(9);
            assertThat(context.getBean(Setting.class).getWidth()).isEqualTo(9);
        });
        runner("pyconvert.processes=2")
                .withUserConfiguration(SettingApplication.class)
                .run(context ->
                        assertThat(context).getFailure().hasStackTraceContaining("would change only one of them"));
    }

    interface Resource extends AutoCloseable {}

    @Test
    void closingACallableDoesNotCallIt() throws Exception {
        exec("calls = []");
        for (Class<? extends AutoCloseable> type : List.of(AutoCloseable.class, Closeable.class, Resource.class)) {
            AutoCloseable resource = eval("lambda: calls.append(1)").to(type);
            resource.close();
            assertThat(((PyWrapper) resource).py()).hasToString("<closed Py>");
        }
        assertThat(eval("calls")).hasToString("[]");
    }

    @Test
    void theMethodsAreCheckedOnceForEachClass() {
        ParameterizedTypeReference<List<Grid>> grids = new ParameterizedTypeReference<>() {};
        Py list = eval("whole.grids(1000)");
        list.to(grids);
        list.to(grids);
        assertThat(crossings(() -> assertThat(list.to(grids)).hasSize(1000))).isLessThan(10);
        assertThat(list.to(grids).get(998).getWidth()).isEqualTo(998);
    }

    @Test
    void anInstanceThatDiffersFromItsClassIsCheckedByItself() {
        Py mixed = eval("whole.mixed()");
        assertThat(Stream.of(0, 1, 0).map(i -> mixed.item(i).to(Versioned.class).version()))
                .containsExactly(2, 7, 2);
        assertThatThrownBy(() -> mixed.to(Versioned[].class)).hasMessageContainingAll("[2]", "has no attribute width");
        assertThatThrownBy(() -> eval("whole.spaces()").to(Versioned[].class))
                .hasMessageContainingAll("[1]", "cannot take");
    }

    @Test
    void proxiesHavePythonsEqualityAndTextUnderTheBetterDefaults() {
        with(
                1,
                whole -> assertThat(whole.version(1))
                        .isNotEqualTo(whole.version(1))
                        .hasToString("Version in Python"));
        with(2, whole -> {
            Version one = whole.version(1);
            Set<Version> set = new HashSet<>(List.of(one, whole.version(1), whole.version(2)));
            assertThat(set).map(Object::toString).containsExactlyInAnyOrder("v1.0", "v2.0");
            assertThat(one).isNotEqualTo("v1.0");
            one.close();
            assertThat(one).hasToString("Version in Python").isNotEqualTo(whole.version(1));
            assertThat(set.remove(one)).isTrue();
        });
    }

    @Test
    void aTupleIsAskedForOnARecordOrAParameter() {
        with(1, whole -> {
            assertThat(whole.tuples(new Plain(1, 2), List.of(new Plain(3, 4)), 5, 6))
                    .isEqualTo("((1, 2), ({'x': 3, 'y': 4},), (5, 6))");
            assertThat(whole.tuples(null, List.of())).isEqualTo("(None, (), ())");
            assertThat(whole.shown(Map.of(new Point(1, 2), List.of(new Point(3, 4)))))
                    .isEqualTo("({(1, 2): [(3, 4)]},)");
            assertThat(whole.summed(List.of(new Point(1, 2)), List.of(new Margin(3))))
                    .isEqualTo("([(1, 2)], (Margin(left=3),))");
        });
        assertThat(eval("lambda frame: list(frame)").call(ToPython.dataFrame(List.of(new Point(1, 2)))))
                .hasToString("['x', 'y']");
    }

    @Test
    void anEmptyKeywordIsLeftOutUnderTheBetterDefaults() {
        with(1, whole -> assertThat(whole.limited(1, Optional.empty())).isEqualTo("(1, None)"));
        with(
                2,
                whole -> assertThat(List.of(
                                whole.limited(1, Optional.empty()),
                                whole.limited(1, Optional.of(2)),
                                whole.needing(OptionalInt.empty()),
                                whole.starred(OptionalInt.empty())))
                        .containsExactly("(1, 10)", "(1, 2)", "None", "{}"));
    }

    interface Rounding {
        @PyName("log")
        double log(double x, @PyKeyword double theBase);
    }

    @Test
    void aKeywordThatWasGuessedSaysSoWhenItFails() {
        assertThatThrownBy(() -> eval("__import__('types').SimpleNamespace(log=max)")
                        .to(Rounding.class)
                        .log(8, 2))
                .hasMessageContainingAll("the_base", "@PyKeyword(\"name\")");
    }

    @PyClass("whole:Margin")
    record Named(int left) {}

    @PyClass("http:HTTPStatus")
    enum Status {
        @PyName("NOT_FOUND")
        MISSING,
        OK
    }

    @PyClass("whole:Grid")
    interface Loose {
        @PyAttribute
        int width();

        void vanish();
    }

    record Row(Status status) {}

    @Test
    void aTypeThatNamesItsClassGoesAsThatClass() {
        assertThat(eval("whole.shown").call(new Named(1), List.of(Status.MISSING), Loose.class))
                .hasToString("(Margin(left=1), [<HTTPStatus.NOT_FOUND: 404>], <class 'whole.Grid'>)");
        assertThat(eval("__import__('http').HTTPStatus(404)").to(Status.class)).isEqualTo(Status.MISSING);
        assertThat(eval("lambda frame: frame.status[0]").call(ToPython.dataFrame(List.of(new Row(Status.MISSING)))))
                .hasToString("NOT_FOUND");
        Loose loose = eval("whole.Grid(4)").to(Loose.class);
        assertThat(loose.width()).isEqualTo(4);
        assertThatThrownBy(loose::vanish)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("has no method vanish");
        assertThatThrownBy(() -> eval("whole.spaces()[0]").to(Loose.class))
                .hasMessageContaining("it is not a whole:Grid");
    }

    @PyClass("whole:Scaled")
    record Scaled(int cents, String name, List<String> tags) {}

    @Test
    void aConstructorMayTidyARecordButNotChangeItEachTime() {
        Py shown = eval("whole.shown");
        assertThat(shown.call(new Scaled(0, " a ", List.of()))).hasToString("(Scaled(cents=0, name='a', tags=[]),)");
        assertThatThrownBy(() -> shown.call(new Scaled(300, "a", List.of())))
                .isInstanceOf(PyConversionException.class)
                .hasMessageContaining("whole:Scaled changes 'cents' each time");
        assertThatThrownBy(() -> shown.call(new Scaled(0, "a", List.of("seen"))))
                .hasMessageContaining("whole:Scaled changes 'tags' each time");
    }

    enum FillType {
        OuterCode,
        OuterOffset
    }

    interface Filling {
        String describe(FillType type);
    }

    @Test
    void anEnumOfPybind11ConvertsBothWays() {
        exec("""
                from contourpy import FillType
                class Filling:
                    def describe(self, kind: FillType): return repr(kind)
                """);
        assertThat(eval("[FillType.OuterOffset] * 20").to(FillType[].class)).containsOnly(FillType.OuterOffset);
        assertThat(eval("FillType.OuterOffset").to(int.class)).isEqualTo(202);
        assertThatThrownBy(() -> eval("FillType(7)").to(FillType.class)).isInstanceOf(PyConversionException.class);
        assertThat(eval("Filling()").to(Filling.class).describe(FillType.OuterCode))
                .isEqualTo("<FillType.OuterCode: 201>");
    }
}
