package io.github.pyconvert;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.github.pyconvert.autoconfigure.CallbackTaskDecorator;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.testing.TestPython;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.convert.converter.GenericConverter;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Fails when anything that a release offered is gone. The listing has one fact on each line, and only ever grows:
 * {@code -Dupdate.api} adds what is new.
 */
class ReleasedApiTests {

    private static final Path LISTING = Path.of("src/test/resources/released-api.txt");
    private static final String ROOT = "io.github.pyconvert";
    private static final Set<String> PACKAGES = Set.of(ROOT, ROOT + ".value", ROOT + ".view", ROOT + ".schema");
    private static final Set<String> INTERNAL = Set.of("SendAs");

    /** Their Javadoc says that applications do not implement them, so they may gain methods. */
    private static final Set<Class<?>> OURS_TO_IMPLEMENT =
            Set.of(PyContext.class, PyParts.class, PyTarget.class, PyOutboundRule.Context.class);

    @Test
    void everythingThatWasReleasedIsStillThere() throws Exception {
        Set<String> today = new TreeSet<>();
        apiTypes()
                .flatMap(ReleasedApiTests::facts)
                .forEach(fact -> today.add(fact.replace(ROOT + ".", "").replace("java.lang.", "")));
        properties("pyconvert", Class.forName(ROOT + ".autoconfigure.PyConvertProperties"))
                .forEach(today::add);
        TestPython.runner()
                .run(context -> Stream.of(context.getBeanNamesForType(GenericConverter.class))
                        .forEach(name -> today.add("bean " + name)));
        Set<String> released = new TreeSet<>(Files.readAllLines(LISTING));
        if (System.getProperty("update.api") != null) {
            released.addAll(today);
            Files.write(LISTING, released);
        }

        assertThat(released).isNotEmpty();
        assertThat(released.stream().filter(fact -> !today.contains(fact)))
                .as("Released, but gone or changed")
                .isEmpty();
    }

    private static Stream<Class<?>> apiTypes() {
        return new ClassFileImporter()
                .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS).importPackages(ROOT).stream()
                        .filter(type -> PACKAGES.contains(type.getPackageName())
                                || type.isEquivalentTo(EnablePython.class)
                                || type.isEquivalentTo(CallbackTaskDecorator.class))
                        .<Class<?>>map(JavaClass::reflect)
                        .filter(ReleasedApiTests::isVisible);
    }

    private static boolean isVisible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && !INTERNAL.contains(type.getSimpleName())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static Stream<String> facts(Class<?> type) {
        List<String> facts = new ArrayList<>();
        facts.add(
                type.isAnnotation()
                        ? "is an annotation"
                        : type.isInterface()
                                ? "is an interface"
                                : type.isEnum() ? "is an enum" : type.isRecord() ? "is a record" : "is a class");
        facts.add("has the type parameters " + Arrays.toString(type.getTypeParameters()));
        if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed()) {
            facts.add("can be extended");
        }
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .forEach(parent -> facts.add("is a " + parent.getTypeName()));
        Stream.of(type.getDeclaredConstructors(), type.getDeclaredMethods(), type.getDeclaredFields())
                .<Member>flatMap(Stream::of)
                .filter(member ->
                        !member.isSynthetic() && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
                .forEach(member -> facts.add("has " + signature(member).replace(type.getName() + ".", "")));
        if (type.isAnnotation()) {
            Stream.of(type.getAnnotation(java.lang.annotation.Target.class).value())
                    .forEach(place -> facts.add("goes on " + place));
        }
        if (type.isInterface() && !OURS_TO_IMPLEMENT.contains(type)) {
            facts.add("requires just "
                    + Stream.of(type.getDeclaredMethods())
                            .filter(method ->
                                    Modifier.isAbstract(method.getModifiers()) && method.getDefaultValue() == null)
                            .map(Method::getName)
                            .sorted()
                            .toList());
        }
        return facts.stream().map(fact -> type.getName() + " " + fact);
    }

    private static String signature(Member member) {
        if (member instanceof Field field) {
            boolean constant = field.getType().isPrimitive() || field.getType() == String.class;
            return field.toGenericString()
                    + (constant
                            ? " = "
                                    + ReflectionUtils.getField(field, null)
                                            .toString()
                                            .replace("\0", "\\0")
                            : "");
        }
        Object fallback = member instanceof Method method ? method.getDefaultValue() : null;
        return ((Executable) member).toGenericString().replaceAll("\\b(abstract|default) ", "")
                + (fallback != null
                        ? " default " + ObjectUtils.nullSafeToString(fallback).replace("\0", "\\0")
                        : "");
    }

    private static Stream<String> properties(String prefix, Class<?> group) {
        return Stream.of(group.getDeclaredConstructors()[0].getParameters()).flatMap(parameter -> {
            String name = prefix + "." + DataObjectPropertyName.toDashedForm(parameter.getName());
            DefaultValue fallback = parameter.getAnnotation(DefaultValue.class);
            return parameter.getType().isRecord()
                    ? properties(name, parameter.getType())
                    : Stream.of("property " + name + ": "
                            + parameter.getParameterizedType().getTypeName()
                            + (fallback != null ? " = " + Arrays.toString(fallback.value()) : ""));
        });
    }
}
