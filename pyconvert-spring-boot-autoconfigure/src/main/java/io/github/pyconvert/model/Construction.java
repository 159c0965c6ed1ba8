package io.github.pyconvert.model;

import io.github.pyconvert.PyDefault;
import io.github.pyconvert.PyTarget;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a class is built from named values. It is only data: the creator is called with the arguments; for a builder, its
 * methods are called and then {@code build}; and the other inputs go into the finished object.
 *
 * @param creator a constructor or a static method, which gives the object or its builder
 * @param build the builder's last method
 * @param withDefaults Kotlin's constructor for absent arguments: the arguments, a bit for each absent one in
 *     {@code int}s, and a {@code null}
 * @param inputs in the order of their ways, and so the creator's arguments first
 */
public record Construction(
        Executable creator,
        @Nullable Method build,
        @Nullable Constructor<?> withDefaults,
        List<Input> inputs) {

    /** How a value gets into the object. */
    public enum Way {
        ARGUMENT,
        BUILDER,
        SETTER,
        FIELD,
        /** A collection or map without a setter, which is filled. */
        CONTENTS,
        /** It cannot be stored, so it must be what the object has anyway. */
        COMPUTED
    }

    /**
     * One value. If the property has no spellings, the value is always absent.
     *
     * @param property with the type that this way takes
     * @param method the setter or the builder's method
     * @param hasDefault whether the class has a value of its own for when it is absent
     */
    public record Input(
            Property property, Way way, @Nullable Method method, boolean hasDefault) {

        /** Whether a Python value has to have it. */
        public boolean isRequired(PyTarget target) {
            return !hasDefault
                    && !property.spellings().isEmpty()
                    && property.annotation(PyDefault.class) == null
                    && !target.isNullable()
                    && !Optionals.isOptional(target);
        }
    }
}
