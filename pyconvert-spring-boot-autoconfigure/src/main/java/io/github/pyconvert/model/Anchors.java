package io.github.pyconvert.model;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Modifier;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.asm.ClassWriter;
import org.springframework.asm.Opcodes;
import org.springframework.util.ClassUtils;

/**
 * The JDK puts the proxy of a public interface into a package of its own, from where it cannot name a package-private class
 * that a method returns or throws. An empty, package-private interface among its types anchors it in that class's package.
 */
final class Anchors {

    private static final ClassValue<Optional<Class<?>>> ANCHORS = new ClassValue<>() {
        @Override
        protected Optional<Class<?>> computeValue(Class<?> type) {
            return Stream.of(type.getMethods())
                    .flatMap(method ->
                            Stream.concat(Stream.of(method.getReturnType()), Stream.of(method.getExceptionTypes())))
                    .filter(used -> isHidden(used) && !isHidden(type) && used.getClassLoader() == type.getClassLoader())
                    .findFirst()
                    .map(Anchors::beside);
        }
    };

    private Anchors() {}

    static Optional<Class<?>> of(Class<?> type) {
        return ANCHORS.get(type);
    }

    /** To the JVM, a protected class is public. */
    private static boolean isHidden(Class<?> type) {
        return (type.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) == 0;
    }

    private static synchronized Class<?> beside(Class<?> hidden) {
        Class<?> neighbour = hidden.isArray() ? hidden.getComponentType() : hidden;
        if (neighbour.isArray()) {
            return beside(neighbour);
        }
        String name = neighbour.getName() + "$$PyConvertAnchor";
        if (ClassUtils.isPresent(name, neighbour.getClassLoader())) {
            return ClassUtils.resolveClassName(name, neighbour.getClassLoader());
        }
        ClassWriter anchor = new ClassWriter(0);
        int access = Opcodes.ACC_INTERFACE | Opcodes.ACC_ABSTRACT | Opcodes.ACC_SYNTHETIC;
        anchor.visit(Opcodes.V17, access, name.replace('.', '/'), null, "java/lang/Object", null);
        try {
            return MethodHandles.privateLookupIn(neighbour, MethodHandles.lookup())
                    .defineClass(anchor.toByteArray());
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("Make " + neighbour.getName() + " public, or open its package", e);
        }
    }
}
