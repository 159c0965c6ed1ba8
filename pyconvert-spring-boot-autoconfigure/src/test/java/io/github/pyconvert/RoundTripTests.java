package io.github.pyconvert;

import static io.github.pyconvert.testing.TestPython.eval;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.value.DateTime64;
import io.github.pyconvert.value.Range;
import io.github.pyconvert.value.Tuple;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.fraction.BigFraction;
import org.junit.jupiter.api.Test;

/** Seeded values go over and come back equal. */
class RoundTripTests {

    private static Object draw(Random random, int depth) {
        LocalDateTime moment = LocalDateTime.ofEpochSecond(
                random.nextLong(-60_000_000_000L, 250_000_000_000L), random.nextInt(1_000_000) * 1000, ZoneOffset.UTC);
        List<Supplier<Object>> kinds = new ArrayList<>(List.of(
                () -> null,
                random::nextBoolean,
                () -> random.nextLong() >> random.nextInt(64),
                () -> new BigInteger(200, random)
                        .setBit(70)
                        .multiply(BigInteger.valueOf(random.nextBoolean() ? 1 : -1)),
                () -> Double.longBitsToDouble(random.nextLong()),
                () -> new BigDecimal(new BigInteger(80, random), random.nextInt(60) - 30),
                () -> BigFraction.of(random.nextLong(), random.nextInt(1000) + 1L),
                () -> Complex.ofCartesian(random.nextGaussian(), random.nextGaussian()),
                () -> text(random),
                () -> new UUID(random.nextLong(), random.nextLong()),
                () -> moment,
                moment::toLocalDate,
                moment::toLocalTime,
                () -> moment.atOffset(ZoneOffset.ofTotalSeconds(random.nextInt(-64_800, 64_800))),
                () -> moment.withYear(2000 + random.nextInt(24))
                        .atZone(ZoneId.of("America/New_York"))
                        .withLaterOffsetAtOverlap(),
                () -> Duration.ofMillis(random.nextLong() >> 10),
                () -> new Range(random.nextInt(9), random.nextInt(9), random.nextInt(3) + 1),
                () -> DateTime64.of(random.nextInt(), "ms")));
        if (depth > 0) {
            int size = random.nextInt(random.nextInt(10) == 0 ? 40 : 5);
            Supplier<List<Object>> items = () -> Arrays.asList(
                    Stream.generate(() -> draw(random, depth - 1)).limit(size).toArray());
            Supplier<Object> map = () -> {
                Map<Object, Object> entries = new LinkedHashMap<>();
                items.get()
                        .forEach(item ->
                                entries.put(random.nextBoolean() ? text(random) : (Object) random.nextLong(), item));
                return entries;
            };
            Supplier<Object> set =
                    () -> Stream.generate(() -> text(random)).limit(size).collect(Collectors.toSet());
            for (int i = 0; i < 4; i++) {
                kinds.addAll(List.of(items::get, () -> Tuple.copyOf(items.get()), map, set));
            }
        }
        return kinds.get(random.nextInt(kinds.size())).get();
    }

    private static String text(Random random) {
        return random.ints(random.nextInt(6), 0, random.nextBoolean() ? 128 : 0x11000)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }

    @Test
    void javaToPythonToJava() {
        Py same = eval("lambda value: value").with(options -> options.untypedValue(PyOptions.Untyped.COPY));
        for (int seed = 0; seed < 500; seed++) {
            Object value = draw(new Random(seed * 7919L), 3);

            assertThat(same.call(new Object[] {value}).to(Object.class))
                    .as("seed %d", seed)
                    .isEqualTo(value);
        }
    }

    @Test
    void pythonToJavaToPython() {
        TestPython.exec("from drawn import random_value, same");
        for (int seed = 0; seed < 500; seed++) {
            Py value = eval("random_value(" + seed + ")");
            Object java = value.with(options -> options.untypedValue(PyOptions.Untyped.COPY))
                    .to(Object.class);

            assertThat(eval("same").call(value, java).to(boolean.class))
                    .as("seed %d", seed)
                    .isTrue();
        }
    }

    /** A request this large is built by the walker, where there is one. */
    @Test
    void aLongListIsTheSameWithAndWithoutTheWalker() {
        List<Object> values = IntStream.range(0, 9000)
                .mapToObj(seed -> draw(new Random(seed * 7919L), seed % 3))
                .toList();
        Python python = TestPython.python().with(options -> options.untypedValue(PyOptions.Untyped.COPY));
        Py same = python.eval("lambda value: value");

        assertThat(same.call(values).to(Object.class)).isEqualTo(values);
        assertThat(TestPython.withoutWalker(python, () -> same.call(values).to(Object.class)))
                .isEqualTo(values);
    }

    @Test
    void aListGoesWholeAcrossItsRuns() {
        List<String> texts = IntStream.range(0, 50_000)
                .mapToObj(n -> "\u00e9".repeat(n % 2) + "x".repeat(n % 200))
                .toList();

        assertThat(eval("list").call(ToPython.list(texts)).to(String[].class)).isEqualTo(texts.toArray());
    }
}
