package io.github.pyconvert.rules.casts;

import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.rules.support.Scalars;
import java.util.List;
import java.util.regex.Pattern;
import org.springframework.util.ClassUtils;

/** Resolves names to classes, inside {@code type-packages} only. */
final class NamedTypes {

    private static final Pattern CLASS_NAME = Pattern.compile("[\\p{javaJavaIdentifierPart}.]{1,1000}");

    private NamedTypes() {}

    static PyConversion javaClass(PyTarget target) {
        Class<?> bound = target.argument(Class.class, 0).type();
        List<String> packages = target.options().typePackages();
        return (value, context) -> {
            String given = Scalars.string(value, context).strip();
            String name = given.contains(".") ? given : "java.lang." + given;
            if (!CLASS_NAME.matcher(name).matches()
                    || packages.stream().noneMatch(allowed -> name.startsWith(allowed + "."))) {
                return context.decline(outside(packages));
            }
            try {
                Class<?> found = ClassUtils.forName(name, Thread.currentThread().getContextClassLoader());
                return bound.isAssignableFrom(found)
                        ? found
                        : context.decline("that class is not a " + bound.getSimpleName());
            } catch (ClassNotFoundException | LinkageError e) {
                return context.decline(outside(packages));
            }
        };
    }

    static PyConversion pythonType(PyTarget target) {
        List<String> packages = target.options().typePackages();
        PyReader reader = PyReader.of("_pyconvert.rules.casts.named_types:classes", packages);
        return (value, context) -> {
            PyParts found = context.read(value, reader);
            return found.has(0) ? context.asType(found.get(0)) : context.decline(outside(packages));
        };
    }

    private static String outside(List<String> packages) {
        return "no class of that name inside " + packages + " (pyconvert.cast.type-packages)";
    }
}
