package io.github.pyconvert.engine;

import static io.github.pyconvert.testing.TestPython.crossings;
import static io.github.pyconvert.testing.TestPython.eval;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.Py;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.core.ParameterizedTypeReference;

/** A container costs a few crossings for each chunk, and none for each element. */
class CrossingsTests {

    record Row(long id, String name, double score, boolean active, List<String> tags) {}

    record Dated(Optional<LocalDate> day, BigDecimal price) {}

    @Test
    void dictRowsToRecords() {
        Py rows = eval(
                "[{'id': n, 'name': f'n{n}', 'score': n / 2, 'active': n % 2 == 0, 'tags': ['a', str(n)]} for n in range(100_000)]");
        List<Row> result = new ArrayList<>();

        long count = crossings(() -> result.addAll(rows.to(new ParameterizedTypeReference<List<Row>>() {})));

        assertThat(result)
                .isEqualTo(IntStream.range(0, 100_000)
                        .mapToObj(n -> new Row(n, "n" + n, n / 2.0, n % 2 == 0, List.of("a", "" + n)))
                        .toList());
        assertThat(count).isBetween(1L, 400L);
    }

    @Test
    void valuesThatStayInPythonAndMissingOnes() {
        Py rows = eval(
                "[SimpleNamespace(day=date.fromordinal(n + 1) if n % 3 else None, price=Decimal(n)) for n in range(100_000)]");

        assertThat(crossings(() -> assertThat(rows.to(Dated[].class)[4].day()).contains(LocalDate.of(1, 1, 5))))
                .isLessThan(600);
    }

    @Test
    void longTextComesInRunsOfBoundedSize() {
        Py texts = eval("[str(n).ljust(2000) for n in range(10_000)]");

        assertThat(crossings(() -> assertThat(texts.to(String[].class)[9999])
                        .startsWith("9999 ")
                        .hasSize(2000)))
                .isBetween(20L, 100L);
    }

    @Test
    void irregularDataGeneratorsAndHandles() {
        Py data = eval("[{'a': [n, {'b': (n,)}]} if n % 2 else [n, deque([None])] for n in range(50_000)]");
        Py generator = eval("(n for n in range(100_000))");

        assertThat(crossings(() -> assertThat(data.to(List.class)).hasSize(50_000)))
                .isLessThan(600);
        assertThat(crossings(() -> assertThat(generator.to(int[].class)).hasSize(100_000)))
                .isLessThan(50);
        assertThat(crossings(() -> assertThat(data.to(Py[].class)).hasSize(50_000)))
                .isLessThan(200);
    }

    @Test
    void hugeIntsAndLoneSurrogatesComeTogether() {
        Py ids = eval("[__import__('uuid').UUID(int=2**127 + n) for n in range(20_000)]");
        Py texts = eval("[f'\\ud800{n}' for n in range(20_000)]");

        assertThat(crossings(
                        () -> assertThat(ids.to(UUID[].class)[19_999]).isEqualTo(new UUID(Long.MIN_VALUE, 19_999))))
                .isLessThan(60);
        assertThat(crossings(() -> assertThat(texts.to(String[].class)[19_999]).isEqualTo("\ud80019999")))
                .isLessThan(60);
    }
}
