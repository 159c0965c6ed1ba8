package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.Python;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.testing.EmbeddedOnly;
import io.github.pyconvert.testing.TestPython;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;

/** Java objects in the hands of real Python consumers. */
class WrapperTests {

    enum Color {
        RED
    }

    record Row(String name, int count, Long big, LocalDate day) {}

    public static class Account implements AutoCloseable {
        public static final int LIMIT = 5;
        public final List<Short> history = new ArrayList<>();
        public int balance;
        boolean closed;

        public Account(int balance) {
            this.balance = balance;
        }

        public String describeAll(String separator, int... values) {
            return Arrays.stream(values).mapToObj(String::valueOf).collect(Collectors.joining(separator));
        }

        public int total(List<Row> rows) {
            return rows.stream().mapToInt(Row::count).sum();
        }

        @Override
        public void close() {
            closed = true;
        }
    }

    public static class Ratio extends AtomicInteger {
        public int getNumerator() {
            return 1;
        }

        public int getDenominator() {
            return 3;
        }
    }

    public static class Wave extends AtomicInteger {
        public double getReal() {
            return 1;
        }

        public double getImaginary() {
            return 2;
        }
    }

    @BeforeAll
    static void imports() {
        exec("import csv, numbers, operator\nfrom collections import abc");
    }

    /** The repr of an expression of x, or the exception that it raises as Python would catch it. */
    private static String with(Object value, String expression) {
        exec("""
                def attempt(function, x):
                    try:
                        return repr(function(x))
                    except Exception as error:
                        return next(c.__name__ for c in type(error).__mro__ if c.__module__ == 'builtins')
                """);
        return eval("attempt")
                .call(eval("lambda x: (" + expression + ")"), ToPython.view(value))
                .to(String.class);
    }

    private static DynamicTest sees(Object value, String expression, String expected) {
        return DynamicTest.dynamicTest(
                value.getClass().getSimpleName() + ": " + expression,
                () -> assertThat(with(value, expression)).as(expression).isEqualTo(expected));
    }

    @TestFactory
    @SuppressWarnings("UnnecessaryStringBuilder")
    Stream<DynamicTest> objects() {
        return Stream.of(
                sees(
                        new Account(3),
                        "x.balance, x.LIMIT, x.describe_all('-', 1, 2), x.describeAll('')",
                        "(3, 5, '1-2', '')"),
                sees(new Account(3), "x.total([{'name': 'a', 'count': 2, 'big': None, 'day': None}])", "2"),
                sees(new Account(3), "x.closed", "AttributeError"),
                sees(new Account(3), "setattr(x, 'LIMIT', 1)", "AttributeError"),
                sees(new Account(3), "setattr(x, 'balance', 0.5)", "TypeError"),
                sees(new Account(3), "x.total()", "TypeError"),
                sees(new Account(3), "callable(x), 'balance' in dir(x), x == x, {x: 1}[x]", "(False, True, True, 1)"),
                sees(
                        new StringBuilder(),
                        "str(x.append('a').append(1).append(2.0).append(True).append(None))",
                        "'a12.0truenull'"),
                sees((Iterable<Integer>) () -> List.of(1).iterator(), "list(x), list(x)", "([1], [1])"));
    }

    @Test
    void fieldsAreLiveAndWithCloses() {
        Account account = new Account(3);
        exec("def use(a):\n    with a as same:\n        same.balance += 1\n        same.history.append(2)");
        eval("use").call(ToPython.view(account));

        assertThat(account.balance).isEqualTo(4);
        assertThat(account.history).containsExactly((short) 2);
        assertThat(account.closed).isTrue();
    }

    @TestFactory
    Stream<DynamicTest> numbers() {
        DoubleAdder half = new DoubleAdder();
        half.add(0.5);
        return Stream.of(
                sees(
                        new AtomicLong(6),
                        "isinstance(x, numbers.Integral), x + 1, 7 - x, x * x, -x, x % 4, x << 1, x & 3, divmod(13, x), pow(x, 2, 5)",
                        "(True, 7, 1, 36, -6, 2, 12, 2, (2, 1), 1)"),
                sees(
                        new AtomicLong(6),
                        "x == 6, x < 7, hash(x), 'abcdefg'[x], float(x), x.numerator, f'{x:03}', x.incrementAndGet(), int(x)",
                        "(True, True, 6, 'g', 6.0, 6, '006', 7, 7)"),
                sees(
                        half,
                        "isinstance(x, numbers.Real), isinstance(x, numbers.Rational), x / 2, math.ceil(x), round(x, 1)",
                        "(True, False, 0.25, 1, 0.5)"),
                sees(new Ratio(), "isinstance(x, numbers.Rational), x * 3, x.denominator", "(True, Fraction(1, 1), 3)"),
                sees(
                        new Wave(),
                        "isinstance(x, numbers.Complex), isinstance(x, numbers.Real), x + 1, x.conjugate()",
                        "(True, False, (2+2j), (1-2j))"));
    }

    @TestFactory
    Stream<DynamicTest> collections() {
        return Stream.of(
                sees(
                        List.of(3, 1, 2),
                        "isinstance(x, abc.MutableSequence), sorted(x), x[-1], x[::-2], x.index(1), 2 in x, x == [3, 1, 2]",
                        "(True, [1, 2, 3], 2, [2, 3], 1, True, True)"),
                sees(List.of(1), "x[1]", "IndexError"),
                sees(List.of(1), "x[-2]", "IndexError"),
                sees(List.of(1), "x[2**70]", "IndexError"),
                sees(List.of(1), "x.append(2)", "TypeError"),
                sees(new ArrayList<>(List.of(1)), "x.append(2**40)", "TypeError"),
                sees(IntStream.range(0, 1000).boxed().toList(), "sum(x), np.asarray(x).shape", "(499500, (1000,))"),
                sees(
                        Map.of(1, "a"),
                        "isinstance(x, abc.MutableMapping), dict(x), x.get('1'), None in x, x == {1: 'a'}, {**x}",
                        "(True, {1: 'a'}, None, False, True, {1: 'a'})"),
                sees(Map.of(Color.RED, 1), "x['RED']", "1"),
                sees(Map.of(1, "a"), "x[2]", "KeyError"),
                sees(Map.of(1, "a"), "x.pop(1)", "TypeError"),
                sees(new TreeMap<>(Map.of(1, "a")), "operator.delitem(x, 'k')", "KeyError"),
                sees(
                        Set.of(1),
                        "isinstance(x, abc.MutableSet), x | {2}, x <= {1, 2}, x == {1}, 'a' in x",
                        "(True, {1, 2}, True, True, False)"),
                sees(new HashSet<>(), "x.remove(1)", "KeyError"),
                sees(Set.of(1), "x.add(2)", "TypeError"),
                sees(
                        new ArrayDeque<>(List.of(1)),
                        "isinstance(x, abc.Collection), list(x), x.peek()",
                        "(True, [1], 1)"),
                sees(
                        List.of(1, 2).iterator(),
                        "isinstance(x, abc.Iterator), next(x), list(x), next(x, 'end')",
                        "(True, 1, [2], 'end')"),
                sees(Stream.iterate(1, n -> 2 * n), "list(itertools.islice(x, 3))", "[1, 2, 4]"));
    }

    @Test
    void aWrappedListBehavesAsAListDoes() {
        exec("""
                def drive(seed, wrapped):
                    rng, model = __import__('random').Random(seed), list(wrapped)
                    bound = lambda: rng.choice([None, *range(-7, 8)])
                    for _ in range(300):
                        i, n = rng.randint(-6, 6), rng.randrange(9)
                        part, items = slice(bound(), bound(), rng.choice([None, 1, 2, -1, -2])), [n] * rng.randrange(4)
                        name, *args = rng.choice([
                            ('append', n), ('insert', i, n), ('pop', i), ('pop',), ('remove', n), ('reverse',), ('sort',), ('extend', items),
                            ('count', n), ('index', n), ('__getitem__', i), ('__getitem__', part), ('__setitem__', i, n),
                            ('__setitem__', part, items), ('__delitem__', i), ('__delitem__', part)])
                        def outcome(target):
                            try:
                                return getattr(target, name)(*args)
                            except (IndexError, ValueError) as error:
                                return isinstance(error, IndexError)
                        assert outcome(wrapped) == outcome(model) and list(wrapped) == model, (name, args)
                    return model
                """);
        for (int seed = 0; seed < 5; seed++) {
            List<Integer> list = new ArrayList<>(List.of(1, 2, 3));
            Py model = eval("drive")
                    .call(
                            seed,
                            ToPython.view(ToPython.typed(list, new ParameterizedTypeReference<List<Integer>>() {})));

            assertThat(list).isEqualTo(model.to(new ParameterizedTypeReference<List<Integer>>() {}));
        }
    }

    @Test
    void whatPythonAddsIsLikeWhatWasThere() {
        Map<Integer, List<Short>> map = new HashMap<>(Map.of(1, new ArrayList<>(List.of((short) 1))));

        with(map, "x[1].append(2), x.update({2: x[1]}), x.setdefault(2, None)");

        assertThat(map).isEqualTo(Map.of(1, List.of((short) 1, (short) 2), 2, List.of((short) 1, (short) 2)));
    }

    @TestFactory
    Stream<DynamicTest> arraysAndBuffers() {
        return Stream.of(
                sees(
                        new int[][] {{1, 2}, {3, 4}},
                        "isinstance(x, abc.Sequence), x[-1][0], np.asarray(x).tolist(), np.asarray(x).dtype.name",
                        "(True, 3, [[1, 2], [3, 4]], 'int32')"),
                sees(
                        new String[] {"a"},
                        "np.asarray(x).tolist(), operator.setitem(x, 0, 'b'), list(x)",
                        "(['a'], None, ['b'])"),
                sees(new char[] {'a'}, "np.asarray(x).tolist()", "['a']"),
                sees(new byte[1], "operator.setitem(x, 0, 300)", "TypeError"),
                sees(new byte[1], "operator.setitem(x, slice(None), [])", "TypeError"),
                sees(
                        DoubleBuffer.wrap(new double[] {1, 2}).position(1),
                        "len(x), x[0], np.asarray(x, 'f4').tolist()",
                        "(1, 2.0, [2.0])"),
                sees(ByteBuffer.allocateDirect(1).asReadOnlyBuffer(), "np.asarray(x).flags.writeable", "False"));
    }

    @Test
    @EmbeddedOnly
    void aDirectBufferSharesItsMemoryForAsLongAsNumpyNeedsIt() {
        IntBuffer ints = ByteBuffer.allocateDirect(12).asIntBuffer().position(1);
        eval("lambda x: np.asarray(x).fill(258)").call(ints);
        assertThat(new int[] {ints.get(0), ints.get(1), ints.get(2)}).containsExactly(0, 258, 258);

        TestPython.runner().run(context -> {
            Python other = TestPython.python(context);
            other.importModule("sys")
                    .setAttr(
                            "kept",
                            other.eval("np.asarray")
                                    .call(ByteBuffer.allocateDirect(1 << 26).put(0, (byte) 7)));
        });
        System.gc();
        assertThat(eval("sys.__dict__.pop('kept')[0]").to(int.class)).isEqualTo(7);
    }

    @TestFactory
    Stream<DynamicTest> streams() {
        byte[] csv = "a,b\n1,\u00e9\n".getBytes(StandardCharsets.UTF_8);
        return Stream.of(
                sees(
                        new ByteArrayInputStream(csv),
                        "isinstance(x, io.BufferedIOBase), pd.read_csv(x).to_dict('list')",
                        "(True, {'a': [1], 'b': ['\u00e9']})"),
                sees(
                        new ByteArrayInputStream(csv),
                        "x.readline(), x.read(2), x.seekable(), x.close(), x.closed",
                        "(b'a,b\\n', b'1,', True, None, True)"),
                sees(new ByteArrayInputStream(csv), "x.write(b'')", "OSError"),
                sees(
                        ToPython.textIO(new ByteArrayInputStream(csv), StandardCharsets.ISO_8859_1),
                        "list(x)[1]",
                        "'1,\u00c3\u00a9\\n'"),
                sees(new StringReader("{\"a\": 1}"), "isinstance(x, io.TextIOBase), json.load(x)", "(True, {'a': 1})"),
                sees(new StringReader("a,b\n1,2"), "pd.read_csv(x).shape", "(1, 2)"),
                sees(
                        new StringReader("x" + "\uD83D\uDE80".repeat(40_000) + "\nend"),
                        "x.read(1), len(x.readline()), x.readline(2), list(x)",
                        "('x', 40001, 'en', ['d'])"),
                sees(new StringReader("a"), "x.close(), x.read()", "ValueError"),
                sees(new StringWriter(), "x.write(b'')", "TypeError"),
                sees(new ByteArrayOutputStream(), "isinstance(x, io.BufferedIOBase), x.write('')", "TypeError"));
    }

    @Test
    void writesArriveAtOnceAndCollectingAWrapperLeavesTheStreamOpen() {
        AtomicBoolean closed = new AtomicBoolean();
        StringWriter text = new StringWriter();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream() {
            @Override
            public void close() {
                closed.set(true);
            }
        };

        with(text, "csv.writer(x).writerow(['a,b', 1])");
        with(bytes, "x.write(np.arange(2, dtype='u1'))");
        with(ToPython.textIO(bytes, StandardCharsets.UTF_16BE), "x.write('a')");
        exec("gc.collect()");

        assertThat(text).hasToString("\"a,b\",1\r\n");
        assertThat(bytes.toByteArray()).containsExactly(0, 1, 0, 97);
        assertThat(closed).isFalse();
        with(bytes, "x.close()");
        assertThat(closed).isTrue();
    }

    @Test
    void aClassIsAType() {
        Py generic =
                eval("lambda Map, List, String: Map[String, List[String]]").call(Map.class, List.class, String.class);

        assertThat(generic.to(ResolvableType.class))
                .hasToString("java.util.Map<java.lang.String, java.util.List<java.lang.String>>");
        assertThat(with(
                        Account.class,
                        "isinstance(x, type), x.LIMIT, x(2).balance, isinstance(x(2), x), isinstance(2, x)"))
                .isEqualTo("(True, 5, 2, True, False)");
        assertThat(with(Math.class, "x.max(1, 2), x.max(1, 2.5), x.abs(-2**40)"))
                .isEqualTo("(2, 2.5, 1099511627776)");
    }

    @Test
    void aBeanFactoryIsAModule() {
        TestPython.runner()
                .withBean("account", Account.class, () -> new Account(3))
                .run(context -> {
                    ApplicationContext beans = context.getSourceApplicationContext();

                    assertThat(
                                    with(
                                            beans,
                                            "isinstance(x, types.ModuleType), x.account.balance, x.seval('@account.balance + account.balance'), 'account' in dir(x), hasattr(x, 'no')"))
                            .isEqualTo("(True, 3, 6, True, False)");
                });
    }

    @TestFactory
    Stream<DynamicTest> aWrapperThatComesBackIsTheSameInstance() {
        Runnable lambda = () -> {};
        return Stream.of(
                        new Account(1),
                        new AtomicLong(),
                        new ArrayList<>(),
                        new HashMap<>(),
                        new HashSet<>(),
                        new int[0],
                        IntBuffer.allocate(1),
                        List.of().iterator(),
                        Stream.of(),
                        new StringReader(""),
                        new StringWriter(),
                        InputStream.nullInputStream(),
                        OutputStream.nullOutputStream(),
                        String.class,
                        lambda)
                .map(value -> DynamicTest.dynamicTest(
                        value.getClass().getName(),
                        () -> assertThat(eval("lambda x: [x]")
                                        .call(ToPython.view(value))
                                        .to(Object[].class)[0])
                                .isSameAs(value)));
    }

    @Test
    void aWrappedListOfOtherElementsIsCopiedInstead() {
        assertThat(eval("lambda x: x")
                        .call(ToPython.view(List.of(1)))
                        .to(new ParameterizedTypeReference<List<Long>>() {}))
                .containsExactly(1L);
    }

    @TestFactory
    Stream<DynamicTest> bulkCopies() {
        List<Row> rows =
                List.of(new Row("a", 1, (1L << 53) + 1, LocalDate.of(2030, 1, 2)), new Row(null, 2, null, null));
        return Stream.of(
                sees(
                        ToPython.ndarray(new float[][] {{1}, {2}}),
                        "x.dtype.name, x.tolist(), x.flags.writeable",
                        "('float32', [[1.0], [2.0]], True)"),
                sees(ToPython.ndarray(new boolean[] {true}), "x.tolist()", "[True]"),
                sees(ToPython.ndarray(new long[0][]), "x.shape", "(0, 0)"),
                sees(ToPython.ndarray(List.of(List.of(1, 2.5))), "x.dtype.name, x.shape", "('float64', (1, 2))"),
                sees(ToPython.ndarray(List.of((1L << 53) + 1, 0.5, "a")), "x.tolist()", "[9007199254740993, 0.5, 'a']"),
                sees(
                        ToPython.dataFrame(rows),
                        "[t.name for t in x.dtypes][1:], x.big.tolist(), x.name.isna().tolist()",
                        "(['int64', 'Int64', 'object'], [9007199254740993, <NA>], [False, True])"),
                sees(
                        ToPython.dataFrame(List.of(Map.of("a", 1), Map.of("b", true))),
                        "x.to_dict('list')",
                        "{'a': [1, None], 'b': [None, True]}"),
                sees(
                        ToPython.instance("prelude:DataLine", Map.of("sku", "a", "unitPrice", 1.5)),
                        "x",
                        "DataLine(sku='a', unit_price=1.5)"),
                sees(
                        ToPython.instance("prelude:ModelLine", Map.of("sku", "a", "unit_price", 1)),
                        "x",
                        "ModelLine(sku='a', unit_price=1.0)"),
                DynamicTest.dynamicTest(
                        "a frame comes back as its rows",
                        () -> assertThat(eval("lambda x: x")
                                        .call(ToPython.dataFrame(rows))
                                        .to(Row[].class))
                                .containsExactlyElementsOf(rows)),
                DynamicTest.dynamicTest(
                        "ragged",
                        () -> assertThatThrownBy(() -> with(ToPython.ndarray(new int[][] {{1}, {}}), "x"))
                                .hasMessageEndingWith("its rows differ in length")));
    }
}
