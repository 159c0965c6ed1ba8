package io.github.pyconvert.engine;

import static io.github.pyconvert.testing.Callers.together;
import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ParameterizedTypeReference;

/** Python reads one page of a large result while Java builds the last, and nobody can tell. */
class OverlapTests {

    record Row(long id, @Nullable String name, List<String> tags) {}

    private static final ParameterizedTypeReference<List<Row>> ROWS = new ParameterizedTypeReference<>() {};

    private static final List<Row> EXPECTED = IntStream.range(0, 30_000)
            .mapToObj(n -> new Row(
                    n,
                    n % 7 > 0 ? "n" + n : null,
                    IntStream.range(0, n % 3).mapToObj(i -> "t" + i).toList()))
            .toList();

    @BeforeEach
    void load() {
        exec("import paged, pandas, polars, pyarrow; paged.threads.clear()");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "paged.rows(dict)",
                "paged.rows(paged.Stored)",
                "paged.rows(dict, paged.Stored)",
                "paged.table(polars.DataFrame)",
                "paged.table(pyarrow.Table.from_pylist)"
            })
    void pagesThatWereReadAheadGiveTheSameRows(String rows) {
        Py source = eval(rows);
        Py stop = eval("paged.anticipated()");
        List<Row> alone = source.to(ROWS);
        assertThat(stop.call().to(int.class) > 0).isEqualTo(Runtime.getRuntime().availableProcessors() > 1);
        assertThat(alone).isEqualTo(EXPECTED);
        assertThat(together(4, i -> source.to(ROWS).equals(EXPECTED))).containsOnly(true);
    }

    @ParameterizedTest
    @ValueSource(strings = {"paged.rows(paged.Stored, paged.Computed)", "paged.rows(dict, paged.Asked)"})
    void theApplicationsCodeRunsOnceAndOnOneThread(String rows) {
        assertThat(eval(rows).to(ROWS)).isEqualTo(EXPECTED);
        assertThat(eval("list(paged.threads.values())").to(int[].class)).containsExactly(30_000 - 3 * 4096);
    }

    record Named(long id, @Nullable String name) {}

    @Test
    void aFrameIsReadAheadUnlessAColumnHasCodeOfItsOwn() {
        ParameterizedTypeReference<List<Named>> named = new ParameterizedTypeReference<>() {};
        Py stop = eval("paged.anticipated()");
        List<Named> rows = eval("paged.table(pandas.DataFrame)[['id', 'name']].convert_dtypes()")
                .to(named);
        assertThat(stop.call().to(int.class) > 0).isEqualTo(Runtime.getRuntime().availableProcessors() > 1);
        assertThat(rows)
                .isEqualTo(EXPECTED.stream()
                        .map(row -> new Named(row.id(), row.name()))
                        .toList());
        assertThat(eval("paged.with_extension()").to(named)).endsWith(new Named(29_999, "n29999"));
        assertThat(eval("list(paged.threads.values())").to(int[].class)).containsExactly(30_000);
    }

    record Lazy(long value) {}

    record Late(@Nullable Lazy lazy, List<String> tags) {}

    @ParameterizedTest
    @ValueSource(strings = {"False", "True"})
    void nothingIsReadBeforeAPropertyThatMayChangeIt(String gaps) {
        assertThat(eval("paged.filled_late(" + gaps + ")").to(new ParameterizedTypeReference<List<Late>>() {}))
                .hasSize(30_000)
                .allMatch(row -> row.lazy() == null || row.tags().equals(List.of("filled")));
    }

    @Test
    void aRefusalHasItsPathAndLeavesNothingBehind() {
        try (Py rows = eval("paged.broken(paged.Mortal)")) {
            assertThatThrownBy(() -> rows.to(ROWS)).hasMessageStartingWith("[20000].id: cannot convert str 'x'");
        }
        await().until(() -> eval("paged.threads.total()").to(int.class) == 30_001);
    }
}
