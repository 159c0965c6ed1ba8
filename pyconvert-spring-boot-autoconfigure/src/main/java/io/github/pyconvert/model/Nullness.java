package io.github.pyconvert.model;

import java.lang.annotation.Annotation;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotationUtils;

/**
 * Whether a Kotlin type and each of its arguments may be null. Java's reflection cannot see that.
 *
 * @param nullable {@code null} if it is not known
 */
public record Nullness(@Nullable Boolean nullable, List<Nullness> arguments) {

    static final Nullness UNKNOWN = new Nullness(null, List.of());

    private static final Annotation NEVER = AnnotationUtils.synthesizeAnnotation(NeverNull.class);
    private static final Annotation MAYBE = AnnotationUtils.synthesizeAnnotation(Nullable.class);

    /** The type with an annotation on each part that is known. */
    JavaType mark(JavaType type) {
        JavaType component = type.component();
        JavaType marked = new JavaType(
                type.raw(),
                IntStream.range(0, type.arguments().size())
                        .mapToObj(i -> argument(i)
                                .within(type.raw())
                                .mark(type.arguments().get(i)))
                        .toList(),
                component != null ? argument(0).mark(component) : null,
                type.annotations());
        return nullable == null || type.raw().isPrimitive() ? marked : marked.with(List.of(nullable ? MAYBE : NEVER));
    }

    /** An {@code Optional} is empty where its content would be null. */
    private Nullness within(Class<?> container) {
        return container == Optional.class ? new Nullness(null, arguments) : this;
    }

    private Nullness argument(int index) {
        return index < arguments.size() ? arguments.get(index) : UNKNOWN;
    }

    /** On a target that refuses {@code null}. */
    @Retention(RetentionPolicy.RUNTIME)
    public @interface NeverNull {}
}
