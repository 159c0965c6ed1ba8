package io.github.pyconvert.model;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import io.github.pyconvert.PyIgnore;
import io.github.pyconvert.PyName;
import java.io.IOException;
import java.lang.reflect.Member;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Jackson 2 or 3, between objects and plain data: maps, lists and scalars. {@link PyIgnore} and {@link PyName} hold, other
 * names are in snake_case, and nothing is dropped or cut unless an annotation says so.
 */
public interface JacksonMapper {

    @Nullable
    Object write(Object value) throws IOException;

    /** What Jackson writes for one property of an object: a map with one entry, or with none if it is left out. */
    Map<?, ?> write(Object owner, Property property) throws IOException;

    @Nullable
    Object read(@Nullable Object plain, Type type) throws IOException;

    /** What Jackson would store in one property of the type. */
    @Nullable
    Object read(@Nullable Object plain, Type owner, Property property) throws IOException;

    /** The names that it writes for a class. */
    Set<String> names(Class<?> type) throws IOException;

    /** Adds the names of a class's properties that have {@link PyIgnore} on any of their declarations. */
    static JsonIgnoreProperties.Value withIgnored(JsonIgnoreProperties.Value own, Class<?> type) {
        if (!ClassModel.isCandidate(type)) {
            return own;
        }
        Set<String> ignored = ClassModel.of(type, true)
                .everyProperty()
                .filter(property -> property.annotation(PyIgnore.class) != null)
                .flatMap(property -> Stream.of(property.pythonName(), Jackson.name(property.annotations())))
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        return ignored.isEmpty()
                ? own
                : JsonIgnoreProperties.Value.merge(own, JsonIgnoreProperties.Value.forIgnoredProperties(ignored))
                        .withoutAllowGetters()
                        .withoutAllowSetters();
    }

    /** Whether Jackson's property, which has this name and is reached through this member, is the same as ours. */
    static boolean isSame(Property property, String name, @Nullable Member member) {
        return property.pythonName().equals(name)
                || property.spellings().contains(name)
                || (member != null
                        && Arrays.<@Nullable Member>asList(property.getter(), property.setter(), property.field())
                                .contains(member));
    }

    static String name(@Nullable PyName given, String javaName) {
        return given != null ? given.value() : Names.snakeCase(javaName);
    }
}
