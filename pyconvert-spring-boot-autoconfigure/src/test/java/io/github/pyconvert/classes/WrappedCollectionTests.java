package io.github.pyconvert.classes;

import static io.github.pyconvert.classes.Seen.sees;
import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.testing.TestPython;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.core.ParameterizedTypeReference;

/** Wrapped collections against {@code list}, {@code dict} and {@code set}. */
class WrappedCollectionTests {

    @BeforeAll
    static void imports() {
        exec("""
                import copy, operator

                @dataclass(frozen=True)
                class Key:
                    n: int

                def compare(seed, wrapped, names):
                    rng, kind = __import__('random').Random(seed), type(copy.copy(wrapped))
                    model = kind()
                    keys = [0, 1, 1.0, True, 2.5, 'a', b'a', None, (1, 'a'), (b'a',), (Key(1), 2), Key(1), Key(2), frozenset([1])]
                    key = lambda: copy.deepcopy(rng.choice(keys))
                    other = lambda: {key(): 1 for _ in range(3)} if kind is dict else kind(key() for _ in range(3))
                    for _ in range(250):
                        name, *takes = rng.choice(names.split(', ')).split()
                        args = [{'key': key, 'other': other, 'n': lambda: rng.randint(0, 2)}[each]() for each in takes]
                        def outcome(target):
                            try:
                                result = getattr(target, name)(*args)
                                return list(result) if name == '__reversed__' else result
                            except (LookupError, ValueError) as error:
                                return isinstance(error, LookupError)
                        assert outcome(wrapped) == outcome(model) and wrapped == model, (name, args, list(wrapped), model)
                    return len(model)
                """);
    }

    private static DynamicTest views(Object value, String expression, String expected) {
        return sees(ToPython.view(value), expression, expected);
    }

    private static void compare(Supplier<Object> empty, ToIntFunction<Object> size, String operations) {
        for (int seed = 0; seed < 3; seed++) {
            Object collection = empty.get();
            assertThat(eval("compare")
                            .call(seed, ToPython.view(collection), operations)
                            .to(int.class))
                    .isEqualTo(size.applyAsInt(collection));
        }
    }

    @Test
    void aSetBehavesAsASetDoes() {
        compare(
                HashSet::new,
                set -> ((Set<?>) set).size(),
                "add key, add key, discard key, remove key, __contains__ key, copy, union other other, intersection other, difference other,"
                        + " symmetric_difference other, issubset other, issuperset other, isdisjoint other, update other other, difference_update other,"
                        + " intersection_update other, symmetric_difference_update other, __or__ other, __and__ other, __ixor__ other, __le__ other");
    }

    @Test
    void aMapBehavesAsADictDoes() {
        compare(
                LinkedHashMap::new,
                map -> ((Map<?, ?>) map).size(),
                "__setitem__ key n, __getitem__ key, __delitem__ key, get key, pop key, popitem, setdefault key n, copy, update other,"
                        + " __or__ other, __ror__ other, __ior__ other, __reversed__, __contains__ key, fromkeys other");
    }

    @TestFactory
    Stream<DynamicTest> lists() {
        return Stream.of(
                views(
                        List.of(1, 2),
                        "x + [3], [0] + x, x + x, 2 * x, x.copy(), x < [2], [1] >= x, list(reversed(x))",
                        "([1, 2, 3], [0, 1, 2], [1, 2, 1, 2], [1, 2, 1, 2], [1, 2], True, False, [2, 1])"),
                views(new ArrayList<>(List.of(1)), "operator.imul(x, 2) is x, list(x)", "(True, [1, 1])"),
                views(
                        new ArrayList<>(List.of(2, 1)),
                        "raised(lambda: x.sort(key=lambda n: x.append(n) or n))",
                        "ValueError('list modified during sort')"),
                views(new ArrayList<>(), "x.append(b'a'), x[0], list(x), b'a' in x", "(None, b'a', [b'a'], True)"),
                views(new ArrayList<>(List.of(1)), "copy.copy(x).append(2), list(x)", "(None, [1])"),
                views(
                        Map.of("k", new ArrayList<>()),
                        "(c := copy.deepcopy(x))['k'].append(2), c, list(x['k'])",
                        "(None, {'k': [2]}, [])"));
    }

    @Test
    void aHandleThatJavaPutInIsFoundToo() {
        Map<Object, String> map = new HashMap<>(Map.of(eval("Key(1)"), "a"));
        assertThat(Seen.as(options -> options, ToPython.view(map), "x[Key(1)], Key(2) in x"))
                .isEqualTo("('a', False)");
    }

    @TestFactory
    Stream<DynamicTest> arraysAndBuffers() {
        // memoryview(x) calls this from Python 3.12 on.
        String buffer = "np.asarray(x.__buffer__(0)).tolist(), x.__buffer__(0).readonly";
        String readOnly = TestPython.EMBEDDED ? "False" : "True";
        return Stream.of(
                views(new int[][] {{1, 2}, {3}}, "[row.tolist() for row in np.asarray(x)]", "[[1, 2], [3]]"),
                views(new byte[] {1, -1}, "bytes(x)", "b'\\x01\\xff'"),
                views(
                        ByteBuffer.allocateDirect(1).put(0, (byte) 7),
                        buffer + ", bytes(x)",
                        "([7], " + readOnly + ", b'\\x07')"),
                views(
                        ByteBuffer.allocateDirect(4).asIntBuffer().put(0, 258).asReadOnlyBuffer(),
                        buffer,
                        "([258], True)"),
                views(
                        ByteBuffer.allocateDirect(8)
                                .order(ByteOrder.LITTLE_ENDIAN)
                                .asDoubleBuffer()
                                .put(0, 0.5),
                        buffer,
                        "([0.5], " + readOnly + ")"));
    }

    @Test
    void aWrappedClassKeepsToItsBoundAndHasItsJavaName() {
        var number = new ParameterizedTypeReference<Class<? extends Number>>() {};
        Py same = eval("lambda x: x");
        assertThat(same.call(Long.class).to(number)).isEqualTo(Long.class);
        assertThat(same.call(Number.class).to(new ParameterizedTypeReference<Class<? super Long>>() {}))
                .isEqualTo(Number.class);
        assertThatThrownBy(() -> same.call(String.class).to(number))
                .hasMessageEndingWith("java.lang.String is outside the bound Number");
        assertThat(same.call(String.class).to(String.class)).isEqualTo("java.lang.String");
    }
}
