package io.github.pyconvert.view;

import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.TestPython.crossings;
import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionService;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.value.Tuple;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ParameterizedTypeReference;

class ViewTests {

    enum Color {
        RED,
        GREEN
    }

    record Row(String name, Integer n) {}

    record Model(Py py) implements PyWrapper {}

    @Test
    void changesShowOnBothSidesAndAViewGoesBackAsItsObject() {
        exec("live = [1, 2]");
        PyList<Integer> view;
        try (Py source = eval("live")) {
            view = source.to(new ParameterizedTypeReference<>() {});
        }
        view.add(3);
        exec("live[0] = 9");

        assertThat(view).containsExactly(9, 2, 3);
        assertThat(eval("lambda other: other is live").call(view).to(boolean.class))
                .isTrue();
    }

    @Test
    void iteratingFetchesInChunks() {
        PyList<Integer> list = eval("list(range(10_000))").to(new ParameterizedTypeReference<>() {});
        PySet<Integer> set = eval("set(range(10_000))").to(new ParameterizedTypeReference<>() {});
        PyDict<Integer, Integer> dict = eval("{n: n for n in range(10_000)}").to(new ParameterizedTypeReference<>() {});

        for (Collection<Integer> items : List.of(list, set, dict.keySet(), dict.values())) {
            assertThat(crossings(() ->
                            assertThat(items.stream().mapToLong(n -> n).sum()).isEqualTo(49_995_000)))
                    .isLessThan(250);
        }
    }

    @Test
    void aBadElementIsRefusedOnlyWhenItIsReached() {
        Py source = eval("[1, 0.5, 3]");
        Iterable<Integer> view = source.to(new ParameterizedTypeReference<PyList<Integer>>() {});
        Iterable<Integer> lazy = source.to(new ParameterizedTypeReference<PyIterable<Integer>>() {});

        for (Iterator<Integer> items : List.of(view.iterator(), lazy.iterator())) {
            assertThat(items.next()).isOne();
            assertThat(items.hasNext()).isTrue();
            assertThatThrownBy(items::next)
                    .hasMessage("[1]: cannot convert float 0.5 to Integer: it has a fractional part");
        }
    }

    @Test
    void keysAreFoundAsJavaSeesThem() {
        Py source = eval("defaultdict(int, red=1)");
        PyDict<Color, Integer> colors = source.to(new ParameterizedTypeReference<>() {});

        assertThat(colors.get(Color.GREEN)).isNull();
        assertThat(colors.put(Color.RED, 2)).isOne();
        assertThat(eval("dict").call(source).repr()).isEqualTo("{'red': 2}");
        assertThat(eval("{(1, 2)}").to(PySet.class).contains(Tuple.of(1L, 2L))).isTrue();
        assertThat(eval("{1}").to(PySet.class).contains(Map.of())).isFalse();
    }

    @Test
    void anExtensionArrayIsAListOfFixedSize() {
        PyList<Long> view = eval("pd.array([1, None], dtype='Int64')").to(new ParameterizedTypeReference<>() {});
        view.set(0, 5L);

        assertThat(view).containsExactly(5L, null);
        assertThatThrownBy(() -> view.add(1L)).isInstanceOf(UnsupportedOperationException.class);
    }

    @Test
    void viewModeGivesViewsAllTheWayDown() {
        Py source = eval("[{'a': {1}}, io.StringIO(), KeyError(1), 'text', (1,)]")
                .with(options -> options.untypedValue(PyOptions.Untyped.VIEW));

        PyList<?> view = (PyList<?>) source.to(Object.class);

        assertThat(((PyDict<?, ?>) view.get(0)).get("a")).isInstanceOf(PySet.class);
        assertThat(view.get(1)).isInstanceOf(PyIO.class);
        assertThat(view.get(2)).isInstanceOf(PyException.class);
        assertThat(view.subList(3, 5)).isEqualTo(list("text", Tuple.of(1L)));
        assertThat(source.to(List.class, null)).as("a copy of it").isNull();
        assertThat(eval("[[1]]")
                        .with(options -> options.untypedElement(PyOptions.Untyped.VIEW))
                        .to(List.class)
                        .get(0))
                .isInstanceOf(PyList.class);
    }

    @Test
    void iteratorsAndStreamsAreLazy() {
        exec("""
                log = []
                def endless():
                    try:
                        for n in itertools.count():
                            log.append(n)
                            yield n
                    finally:
                        log.append('closed')
                """);
        try (Stream<Integer> stream = eval("endless()").to(new ParameterizedTypeReference<>() {})) {
            assertThat(stream.limit(2).toList()).containsExactly(0, 1);
        }

        assertThat(eval("log").repr()).isEqualTo("[0, 1, 'closed']");
        assertThat(eval("itertools.count(5)")
                        .to(new ParameterizedTypeReference<Iterator<Short>>() {})
                        .next())
                .isEqualTo((short) 5);
        assertThat(eval("itertools.count()").to(IntStream.class).limit(4).sum()).isEqualTo(6);
        assertThat(eval("[1, 2.5]").to(DoubleStream.class).sum()).isEqualTo(3.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"io.BytesIO()", "io.StringIO()"})
    void aFileGivesAllFourStreams(String constructor) throws IOException {
        Py file = eval(constructor);
        String rocket = "\uD83D\uDE80";
        OutputStream bytes = file.to(OutputStream.class);
        for (byte each : rocket.getBytes(StandardCharsets.UTF_8)) {
            bytes.write(each);
        }
        Writer chars = file.to(Writer.class);
        chars.write(rocket.charAt(0));
        chars.write(rocket.charAt(1));

        file.attr("seek").call(0);
        assertThat(file.to(InputStream.class).readAllBytes())
                .asString(StandardCharsets.UTF_8)
                .isEqualTo(rocket + rocket);
        file.attr("seek").call(0);
        Reader reader = file.to(PyIO.class).reader();
        assertThat(new int[] {reader.read(), reader.read(), reader.read(), reader.read(), reader.read()})
                .containsExactly(0xD83D, 0xDE80, 0xD83D, 0xDE80, -1);
        assertThat(file.to(PyIO.class).isText()).isEqualTo(constructor.contains("String"));

        reader.close();
        assertThat(file.attr("closed").to(boolean.class)).isTrue();
        assertThatThrownBy(() -> bytes.write(1)).isInstanceOf(IOException.class).hasCauseInstanceOf(PyException.class);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pd.DataFrame({'name': ['a', 'b'], 'n': [1, None]}).set_index('name')",
                "{'name': ('a', 'b'), 'n': pd.Series([1, None])}",
                "{'name': pd.Index(['a', 'b']), 'n': pd.Categorical([1, None])}",
                "[{'name': 'a', 'n': 1}, SimpleNamespace(name='b', n=None)]"
            })
    void aTableHasNamesColumnsAndRows(String source) {
        PyTable table = eval(source).to(PyTable.class);

        assertThat(table.columnNames()).containsExactly("name", "n");
        assertThat(table.rowCount()).isEqualTo(2);

        assertThat(table.column("n", Integer.class)).containsExactly(1, null);
        assertThat(table.rows(Row.class)).containsExactly(new Row("a", 1), new Row("b", null));
        assertThatThrownBy(() -> table.column("nam", String.class))
                .isInstanceOf(NoSuchElementException.class)
                .hasMessageContaining("[name, n]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pd.DataFrame({'a': [1], 'b': [2]})", "{'a': [1], 'b': [2]}", "[{'a': 1, 'b': 2}]"})
    void aRowAsASequenceIsItsValues(String source) {
        assertThat(eval(source).to(PyTable.class).rows(String[].class).get(0)).containsExactly("1", "2");
    }

    @Test
    void aFrameViewIsLiveAndHasItsIndex() {
        Py source = eval("pd.DataFrame({'n': [1, 2]}, index=['a', 'b'])");
        PyPandasDataFrame frame = source.to(PyPandasDataFrame.class);
        source.setItem("m", 0);

        assertThat(frame.columnNames()).containsExactly("n", "m");
        assertThat(frame.index(String.class)).containsExactly("a", "b");
        assertThat(frame.indexNames()).containsExactly((String) null);
    }

    @Test
    void anObjectArrayHoldsHandles() {
        Py source = eval("np.full((2, 3), None)");
        PyObjectArray array = source.to(PyObjectArray.class);
        array.set(List.of(1), 1, 2);

        assertThat(array.shape()).containsExactly(2, 3);
        assertThat(array.get(1, 2).repr()).isEqualTo("[1]");
        assertThatThrownBy(() -> array.get(0, -1)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThat(eval("['a']").to(PyObjectArray.class).get(0).repr()).isEqualTo("'a'");
    }

    @Test
    void anExceptionKeepsItsDetailsAndGoesBackAsItself() {
        Py source = eval("raised(lambda: exec('raise KeyError(1) from OSError(\"why\")'))");
        PyException error = source.to(PyException.class);

        assertThat(error).hasMessage("KeyError: 1").cause().hasMessage("OSError: why");
        assertThat(error.getTraceback()).contains("in raised");
        assertThat(eval("lambda a, b: a is b").call(source, error).to(boolean.class))
                .isTrue();
    }

    @Test
    void referencesAndOwnWrappersHoldAnything() {
        assertThat(eval("None").to(PyRef.class).py().isNone()).isTrue();
        Py source = eval("{'py': 1}");
        Model model = source.to(Model.class);

        assertThat(eval("lambda a, b: a is b[0]").call(source, List.of(model)).to(boolean.class))
                .isTrue();
        assertThat(TestPython.bean(PyConversionService.class).convert(model, Map.class))
                .isEqualTo(Map.of("py", 1L));
    }
}
