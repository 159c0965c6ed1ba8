package io.github.pyconvert.constraints;

import static java.util.Objects.requireNonNull;

import java.lang.annotation.Annotation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.Type;
import org.springframework.core.annotation.AnnotationUtils;

/**
 * Jakarta Validation checks only members of classes, while a target may be a type argument anywhere. So each
 * constraint is copied onto the one field of a class that is made for it.
 */
final class Holders {

    static final String FIELD = "value";

    private static final String NAME = "pyconvert/Constrained";

    private Holders() {}

    static Class<?> define(Class<?> type, Annotation constraint) {
        ClassWriter holder = new ClassWriter(0);
        holder.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, NAME, null, "java/lang/Object", null);
        FieldVisitor field = holder.visitField(Opcodes.ACC_PUBLIC, FIELD, Type.getDescriptor(type), null, null);
        copy(constraint, field.visitAnnotation(Type.getDescriptor(constraint.annotationType()), true));
        field.visitEnd();
        holder.visitEnd();
        // The context's loader sees the application's classes and every library's.
        return new Loader(Thread.currentThread().getContextClassLoader()).define(holder.toByteArray());
    }

    private static void copy(Annotation annotation, AnnotationVisitor into) {
        AnnotationUtils.getAnnotationAttributes(annotation)
                .forEach((name, value) -> write(name, requireNonNull(value), into));
        into.visitEnd();
    }

    private static void write(@Nullable String name, Object value, AnnotationVisitor into) {
        if (value instanceof Object[] items) {
            AnnotationVisitor array = into.visitArray(name);
            Arrays.stream(items).forEach(item -> write(null, item, array));
            array.visitEnd();
        } else if (value instanceof Annotation nested) {
            copy(nested, into.visitAnnotation(name, Type.getDescriptor(nested.annotationType())));
        } else if (value instanceof Enum<?> constant) {
            into.visitEnum(name, Type.getDescriptor(constant.getDeclaringClass()), constant.name());
        } else {
            into.visit(name, value instanceof Class<?> type ? Type.getType(type) : value);
        }
    }

    private static final class Loader extends ClassLoader {

        Loader(ClassLoader parent) {
            super(parent);
        }

        Class<?> define(byte[] file) {
            return defineClass(null, file, 0, file.length);
        }
    }
}
