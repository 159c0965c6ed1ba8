package io.github.pyconvert.classes;

import static io.github.pyconvert.classes.Seen.DATA;
import static io.github.pyconvert.classes.Seen.JACKSON;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.Python;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.testing.Exhaustive;
import io.github.pyconvert.testing.TestPython;
import java.io.ByteArrayOutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Draws classes, compiles them with Lombok, and sends an instance of each to Python and back. */
@Exhaustive
class DrawnClassTests {

    private static final long SEED = Long.getLong("classes.seed", 1);
    private static final int CLASSES = 80;

    private static final List<String> NAMES =
            List.of("id", "unitPrice", "isActive", "xAxis", "userIDs", "lag1", "baseURL", "value", "type");

    private static final List<Part> SIMPLE = List.of(
            new Part("boolean", "true"),
            new Part("int", "-7"),
            new Part("Long", "9007199254740993L"),
            new Part("double", "0.73"),
            new Part("String", "\"spam\""),
            new Part("String", "null"),
            new Part("short[]", "new short[] {1}"),
            new Part("java.math.BigDecimal", "new java.math.BigDecimal(\"1.50\")"),
            new Part("Optional<Integer>", "Optional.of(3)"),
            new Part("Currency", "Currency.getInstance(\"EUR\")"),
            new Part("Locale", "Locale.UK"),
            new Part("Date", "new Date(5)"),
            new Part("java.time.YearMonth", "java.time.YearMonth.of(2030, 4)"),
            new Part("java.time.DayOfWeek", "java.time.DayOfWeek.FRIDAY"),
            new Part("Verdict", "new Verdict(\"spam\", 0.5)"),
            new Part("Crate<Short>", "new Crate<>((short) 1, List.of((short) 2))"));

    /** A type, and source for a value that no field starts as. */
    private record Part(String type, String value) {}

    private enum Kind {
        RECORD(""),
        VALUE("@lombok.Value"),
        BUILDER("@lombok.Value @lombok.Builder"),
        BEAN("@lombok.Data @lombok.NoArgsConstructor @lombok.AllArgsConstructor"),
        ENTITY(
                "@lombok.Getter @lombok.NoArgsConstructor @lombok.AllArgsConstructor(access = lombok.AccessLevel.PACKAGE)"),
        FLUENT(
                "@lombok.Data @lombok.experimental.Accessors(fluent = true) @lombok.NoArgsConstructor @lombok.AllArgsConstructor"),
        FIELDS("@lombok.NoArgsConstructor @lombok.AllArgsConstructor"),
        MIXED("@lombok.NoArgsConstructor @lombok.AllArgsConstructor"),
        CHILD("@lombok.Getter @lombok.experimental.SuperBuilder"),
        /** It has state that only a getter shows, which cannot be stored. */
        CLOSED("");

        final String annotations;

        Kind(String annotations) {
            this.annotations = annotations;
        }
    }

    @Test
    void aRoundTripLosesNothingOrRefuses(@TempDir Path folder) throws Exception {
        Random random = new Random(SEED);
        List<String> sources = new ArrayList<>();
        List<Integer> sound = new ArrayList<>();
        for (int i = 0; i < CLASSES; i++) {
            Kind kind = Kind.values()[i % Kind.values().length];
            sources.add(draw("C" + i, kind, random, sound));
            if (kind != Kind.CLOSED) {
                sound.add(i);
            }
        }
        Path file = Files.writeString(folder.resolve("Drawn.java"), """
                import com.fasterxml.jackson.annotation.JsonProperty;
                import io.github.pyconvert.classes.*;
                import java.util.*;
                public class Drawn {
                    @lombok.Getter @lombok.experimental.SuperBuilder public static class Parent<T> { private final T inherited; }
                """ + String.join("\n", sources) + "}");
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(
                        null,
                        errors,
                        errors,
                        "-parameters",
                        "-nowarn",
                        "-processor",
                        "lombok.launch.AnnotationProcessorHider$AnnotationProcessor",
                        "-cp",
                        System.getProperty("java.class.path"),
                        file.toString());
        assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();

        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            for (int i = 0; i < CLASSES; i++) {
                Object sample =
                        loader.loadClass("Drawn").getMethod("sampleC" + i).invoke(null);
                for (boolean jackson : List.of(false, true)) {
                    Python python = TestPython.python().with(DATA);
                    // Only data survives pickling, so no wrapper can carry the instance back.
                    Py copy = (jackson ? python.with(JACKSON) : python)
                            .eval("lambda x, p=__import__('pickle'): p.loads(p.dumps(x))")
                            .call(ToPython.dict(sample));
                    if (sound.contains(i)) {
                        assertThat((Object) copy.to(sample.getClass()))
                                .as(sources.get(i))
                                .usingRecursiveComparison()
                                .isEqualTo(sample);
                    } else {
                        assertThatThrownBy(() -> copy.to(sample.getClass()))
                                .as(sources.get(i))
                                .isInstanceOf(PyConversionException.class)
                                .hasMessageContaining("no way to store it");
                    }
                }
            }
        }
    }

    private static Part part(Random random, List<Integer> earlier) {
        Part simple = SIMPLE.get(random.nextInt(SIMPLE.size()));
        if (earlier.isEmpty() || random.nextInt(4) > 0) {
            return simple;
        }
        // Only the first few, or the instances would grow without bound.
        String name = "C" + earlier.get(random.nextInt(Math.min(earlier.size(), 20)));
        return List.of(
                        new Part(name, "sample" + name + "()"),
                        new Part("List<" + name + ">", "List.of(sample" + name + "())"),
                        new Part("Map<String, " + name + ">", "Map.of(\"k\", sample" + name + "())"))
                .get(random.nextInt(3));
    }

    private static String draw(String name, Kind kind, Random random, List<Integer> earlier) {
        List<String> names = new ArrayList<>(NAMES);
        Collections.shuffle(names, random);
        List<String> members = new ArrayList<>();
        List<String> values = new ArrayList<>();
        StringBuilder steps = new StringBuilder();
        for (String field : names.subList(0, 1 + random.nextInt(4))) {
            Part part = part(random, earlier);
            String renamed = List.of(
                            "",
                            "",
                            "@JsonProperty(\"json-" + field + "\") ",
                            "@io.github.pyconvert.PyName(\"py " + field + "\") ")
                    .get(random.nextInt(4));
            String access =
                    switch (kind) {
                        case RECORD, VALUE, BUILDER -> "";
                        case FIELDS -> "public ";
                        case CHILD -> "private final ";
                        case MIXED ->
                            List.of("public ", "@lombok.Getter private ", "@lombok.Getter @lombok.Setter private ")
                                    .get(random.nextInt(3));
                        default -> "private ";
                    };
            members.add(renamed + access + part.type + " " + field);
            values.add(part.value);
            steps.append('.').append(field).append('(').append(part.value).append(')');
        }
        String body = String.join("; ", members) + ";";
        String declaration =
                switch (kind) {
                    case RECORD -> "public record " + name + "(" + String.join(", ", members) + ") {}";
                    case CLOSED ->
                        "public static class " + name
                                + " { @lombok.Setter private int open; private int kept; public int getShut() { return kept; } }";
                    default ->
                        kind.annotations + " public static class " + name
                                + (kind == Kind.CHILD ? " extends Parent<Byte>" : "") + " { " + body + " }";
                };
        String sample =
                switch (kind) {
                    case CHILD -> "return " + name + ".builder().inherited((byte) 1)" + steps + ".build();";
                    case CLOSED -> name + " made = new " + name + "(); made.kept = 1; return made;";
                    default -> "return new " + name + "(" + String.join(", ", values) + ");";
                };
        return declaration + " public static " + name + " sample" + name + "() { " + sample + " }";
    }
}
