package io.github.pyconvert;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedType;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.TypeDescriptor;

/**
 * The Java type that a conversion is asked for, with its type arguments, annotations and options. Targets derived
 * from one inherit its options. Not for applications to implement.
 */
public interface PyTarget {

    /** The class, which may be primitive. */
    Class<?> type();

    /** The class, with a primitive replaced by its box. */
    Class<?> boxedType();

    PyOptions options();

    /** The mode in force if this target is plain {@code Object}, otherwise {@code null}. */
    PyOptions.@Nullable Untyped untyped();

    /** Whether it is annotated with any {@code Nullable}, or is the content of an {@code Optional}. */
    boolean isNullable();

    /** The annotations on the type and on its declaration. */
    List<Annotation> annotations();

    <A extends Annotation> @Nullable A annotation(Class<A> type);

    /**
     * A type argument of a supertype: {@code argument(Iterable.class, 0)} of {@code List<String>} is {@code String}.
     * {@code Object} if it is not known.
     */
    PyTarget argument(Class<?> supertype, int index);

    /** The component of an array target. */
    PyTarget component();

    /** The concrete permitted subclasses of a sealed target; empty for any other. */
    List<PyTarget> members();

    /** The type of a field, parameter or method of {@code owner}, which is this target's class or a supertype. */
    PyTarget resolve(AnnotatedType type, Class<?> owner, List<Annotation> declarationAnnotations);

    /** Another type under the same options. */
    PyTarget of(Class<?> type, PyTarget... arguments);

    TypeDescriptor descriptor();

    /** The type as source code spells it, without packages. */
    @Override
    String toString();
}
