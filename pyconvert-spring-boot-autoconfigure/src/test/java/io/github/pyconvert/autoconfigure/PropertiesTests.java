package io.github.pyconvert.autoconfigure;

import static io.github.pyconvert.testing.TestPython.python;
import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.PyOptions;
import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class PropertiesTests {

    @Test
    void everyPropertyHasMetadataAndIsInTheDocs() throws IOException {
        JsonNode metadata =
                JsonMapper.shared().readTree(Path.of("target/classes/META-INF/spring-configuration-metadata.json"));
        Map<String, String> descriptions = metadata.get("properties")
                .valueStream()
                .filter(node -> node.get("name").asString().startsWith("pyconvert."))
                .collect(Collectors.toMap(
                        node -> node.get("name").asString(),
                        node -> node.path("description").asString("")));

        assertThat(descriptions.keySet())
                .containsExactlyInAnyOrderElementsOf(
                        names("pyconvert", PyConvertProperties.class).toList());
        assertThat(descriptions.values()).allMatch(description -> description.endsWith("."));
        assertThat(Files.readString(Path.of("../docs/configuration.md")))
                .contains(descriptions.keySet().stream()
                        .map(name -> "`" + name.substring("pyconvert.".length()) + "`")
                        .toList());
    }

    private static Stream<String> names(String prefix, Class<?> type) {
        return type.isRecord()
                ? Arrays.stream(type.getRecordComponents()).flatMap(c -> names(prefix + "." + nameOf(c), c.getType()))
                : Stream.of(prefix);
    }

    private static String nameOf(RecordComponent component) {
        Field field = ReflectionUtils.findField(component.getDeclaringRecord(), component.getName());
        Name own = field.getAnnotation(Name.class);
        return own != null ? own.value() : DataObjectPropertyName.toDashedForm(component.getName());
    }

    @Test
    void theDefaultsAreThoseOfTheOptions() {
        runner().run(context ->
                assertThat(context.getBean(PyConvertProperties.class).options()).isEqualTo(PyOptions.defaults()));
    }

    @Test
    void everyOptionIsBound() {
        runner(
                        "pyconvert.arguments=view",
                        "pyconvert.untyped.value=copy",
                        "pyconvert.untyped.element=handle",
                        "pyconvert.cast.bool-is-int=false",
                        "pyconvert.cast.lossy=true",
                        "pyconvert.cast.accept-nan=false",
                        "pyconvert.cast.text=false",
                        "pyconvert.cast.bool-strings.Ja=true",
                        "pyconvert.cast.bool-strings.nein=false",
                        "pyconvert.cast.type-packages=java.util",
                        "pyconvert.cast.unknown-keys=fail")
                .run(context -> {
                    assertThat(context.getBean(PyConvertProperties.class).options())
                            .isEqualTo(PyOptions.defaults()
                                    .arguments(PyOptions.Arguments.VIEW)
                                    .untypedValue(PyOptions.Untyped.COPY)
                                    .untypedElement(PyOptions.Untyped.HANDLE)
                                    .boolIsInt(false)
                                    .lossy(true)
                                    .acceptNan(false)
                                    .text(false)
                                    .boolStrings(List.of("ja"), List.of("nein"))
                                    .typePackages(List.of("java.util"))
                                    .unknownKeys(PyOptions.UnknownKeys.FAIL));
                    assertThat(python(context).eval("[[1.5]]").to(Object.class)).isEqualTo(List.of(List.of(1.5)));
                    assertThat(python(context).eval("1.5").to(int.class)).isOne();
                });
    }

    @Test
    void anEmptyTableOfWordsTurnsTheCastOff() {
        runner("pyconvert.cast.bool-strings=")
                .run(context -> assertThat(python(context).eval("'true'").to(Boolean.class, null))
                        .isNull());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "timeout=-1s",
                "timeout=soon",
                "cast.lossy=maybe",
                "cast.lossey=true",
                "cast.unknown-keys=warn",
                "cast.type-packages=java.*",
                "cast.bool-strings.ja=perhaps",
                "untyped.value=deep",
                "pool.size=0",
                "pool.queue-capacity=-1",
                "limits.depth=100000",
                "limits.elements=0"
            })
    void anInvalidSettingFailsAtStartUpAndIsNamed(String setting) {
        runner("pyconvert." + setting)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasStackTraceContaining("pyconvert." + setting.substring(0, setting.indexOf('='))));
    }
}
