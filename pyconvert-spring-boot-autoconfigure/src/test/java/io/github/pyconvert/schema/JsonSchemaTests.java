package io.github.pyconvert.schema;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.github.pyconvert.Finite;
import io.github.pyconvert.Literal;
import io.github.pyconvert.MultipleOf;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyCast;
import io.github.pyconvert.PyDefault;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.testing.Composed;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.view.PyArray;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.ParameterizedTypeReference;
import tools.jackson.databind.json.JsonMapper;

class JsonSchemaTests {

    enum Color {
        RED,
        GREEN
    }

    record Scalars(
            byte small,
            Long count,
            double ratio,
            Float narrow,
            boolean flag,
            char letter,
            Color color,
            BigDecimal price,
            BigInteger big,
            Object any) {}

    @SuppressWarnings("MultipleNullnessAnnotations")
    record Presence(
            @PyName("class") String kind,
            Optional<Short> maybe,
            @Nullable String note,
            @NotNull @Nullable Integer needed,
            @PyDefault("[1]") List<Integer> unitCounts,
            OptionalInt few) {}

    record Bounded(
            @DecimalMin(value = "0", inclusive = false) @DecimalMax("2.5")
            double x,

            @Max(3) @Finite @MultipleOf("0.5") Double y,

            @NotBlank @Size(max = 2) @Pattern(regexp = "a|ab")
            String text,

            @NotEmpty Map<Color, @Size(min = 1, max = 2) List<@Positive Integer>> lists) {}

    record Combined(
            @Composed.EvenAndPositive Integer all,
            @Composed.FarFromZero Integer any,
            @Composed.Coprime Integer none) {}

    sealed interface Node {}

    record Leaf(
            @Literal("leaf") String kind,
            @Literal({"1", "2"}) int value) implements Node {}

    record Branch(@Literal("branch") String kind, List<Node> children) implements Node {}

    record Plain(int value) implements Node {}

    record Box<T>(T value) {}

    record Boxes(
            Box<@Positive Integer> positive,
            Box<Integer> any,

            @PyCast(unknownKeys = PyOptions.UnknownKeys.FAIL)
            Box<Integer> closed) {}

    record Dated(@Positive int dayCount, LocalDate day) {}

    static class Bean {
        @NotNull
        private String name;

        public String getName() {
            return name;
        }

        public void setName(String name) {
            this.name = name;
        }

        public void setSizes(int[] sizes) {}
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                Scalars.class,
                Presence.class,
                Bounded.class,
                Combined.class,
                Node.class,
                Boxes.class,
                Bean.class,
                Leaf[].class
            })
    void theSchemaAcceptsADocumentExactlyWhenConversionDoes(Class<?> target) {
        Py judge = TestPython.python()
                .importModule("documents")
                .attr("Judge")
                .call(TestPython.bean(PyJsonSchemas.class).generate(target).toString());
        int accepted = 0;
        for (int seed = 0; seed < 1000; seed++) {
            Py document = judge.attr("draw")
                    .call(seed)
                    .with(options -> options.text(false).boolIsInt(false));
            boolean valid = judge.attr("accepts").call(document).to(boolean.class);

            assertThat(catchThrowable(() -> document.to(target)) == null)
                    .as("%s against %s", document, judge.attr("schema"))
                    .isEqualTo(valid);
            accepted += valid ? 1 : 0;
        }
        assertThat(accepted).isBetween(50, 950);
    }

    @Test
    void hasPythonsNamesRequiredKeysAndFormats() {
        assertThat(TestPython.bean(PyJsonSchemas.class)
                        .generate(new ParameterizedTypeReference<@NotNull List<@NotNull Dated>>() {})
                        .toString())
                .satisfies(schema -> assertThat(JsonMapper.shared().readTree(schema))
                        .isEqualTo(JsonMapper.shared().readTree("""
                        {"$schema": "https://json-schema.org/draft/2020-12/schema",
                         "$defs": {"Dated": {"type": "object", "required": ["day_count", "day"], "properties": {
                             "day_count": {"type": "integer", "minimum": -2147483648, "maximum": 2147483647, "exclusiveMinimum": 0},
                             "day": {"type": ["string", "null"], "format": "date"}}}},
                         "type": "array", "items": {"$ref": "#/$defs/Dated", "not": {"type": "null"}}}
                        """)));
    }

    @Test
    void aTargetThatJsonCannotHoldIsAnError() {
        PyJsonSchemas schemas = TestPython.bean(PyJsonSchemas.class);

        assertThatIllegalArgumentException()
                .isThrownBy(() -> schemas.generate(PyArray.class))
                .withMessage("PyArray has no JSON form");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> schemas.generate(new ParameterizedTypeReference<Map<Integer, String>>() {}))
                .withMessageContaining("are not text");
    }
}
