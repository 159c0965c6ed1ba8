package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.map;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.Py;
import io.github.pyconvert.Python;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.Exhaustive;
import io.github.pyconvert.testing.TestPython;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ParameterizedTypeReference;

/** Compares our rows with the values that each library gives for its own table. */
@Exhaustive
class TableOracleTests {

    private static final int SEEDS = Integer.getInteger("table.seeds", 250);

    @ParameterizedTest
    @ValueSource(strings = {"arrow_table", "pandas_frame"})
    void ourRowsAreTheLibrarysOwn(String source) {
        Py draw = TestPython.python().importModule("drawn_tables").attr(source);
        int rows = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Py[] drawn = draw.call(seed).to(Py[].class);
            List<?> expected = drawn[1].to(List.class);

            assertThat(widened(drawn[0].to(List.class))).as("seed %d", seed).isEqualTo(widened(expected));
            assertThat(widened(drawn[0].to(new ParameterizedTypeReference<Stream<Map<String, Object>>>() {})
                            .toList()))
                    .as("seed %d as a stream", seed)
                    .isEqualTo(widened(expected));
            if (seed % 4 == 0) {
                assertThat(widened(TestPython.withoutWalker(TestPython.python(), () -> drawn[0].to(List.class))))
                        .as("seed %d without the walker", seed)
                        .isEqualTo(widened(expected));
            }
            rows += expected.size();
        }
        assertThat(rows).isGreaterThan(5 * SEEDS);
    }

    record Named(@Nullable String name) {}

    @ParameterizedTest
    @ValueSource(
            strings = {
                "pa.table({'name': pa.array(texts, pa.string())})",
                "pa.table({'name': pa.chunked_array([texts[:5000], texts[5000:]], pa.large_string())})",
                "pa.table({'name': pa.array(['cut off', *texts], pa.string_view())}).slice(1)",
                "pl.DataFrame({'name': texts[::-1]}).reverse()",
                "pd.DataFrame({'name': pd.array(texts, 'string[pyarrow]')})",
                "pd.DataFrame({'name': pd.array([None, *texts], pd.StringDtype('pyarrow', float('nan')))}).iloc[1:]",
                "[{'name': text} for text in texts]"
            })
    void manyStringsOfEveryLengthKeepTheirPlaces(String table) {
        // The long ones overflow a chunk's text.
        List<Named> expected = IntStream.range(0, 20_000)
                .mapToObj(n -> new Named(
                        n % 11 == 0
                                ? null
                                : (n % 7 == 0 ? "\u00e9\ud83d\ude80" : "") + "x".repeat(n % (n > 16_000 ? 1500 : 20))))
                .toList();
        Python python = TestPython.python();
        python.exec("import pandas as pd, polars as pl, pyarrow as pa");
        Py source = python.eval("lambda texts: " + table)
                .call(ToPython.list(expected.stream().map(Named::name)));

        assertThat(source.to(Named[].class)).isEqualTo(expected.toArray());
        assertThat(TestPython.withoutWalker(python, () -> source.to(Named[].class)))
                .isEqualTo(expected.toArray());
    }

    /** A library's own scalars have other widths than the cells of its columns. */
    private static Object widened(Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(TableOracleTests::widened).toList();
        } else if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .map(each -> list(each.getKey(), widened(each.getValue())))
                    .toList();
        } else if (value instanceof Float narrow) {
            return narrow.doubleValue();
        } else if (value instanceof Byte
                || value instanceof Short
                || value instanceof Integer
                || value instanceof Long) {
            return BigInteger.valueOf(((Number) value).longValue());
        }
        return Cases.comparable(value);
    }
}
