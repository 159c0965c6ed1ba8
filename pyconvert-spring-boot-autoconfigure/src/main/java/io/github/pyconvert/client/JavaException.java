package io.github.pyconvert.client;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyDefault;
import io.github.pyconvert.PyException;
import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.Calls;
import io.github.pyconvert.model.Names;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.runtime.Handle;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.util.Assert;

/**
 * Builds a Java exception from the attributes of a Python one.
 *
 * @param creators those with the most parameters first. The first that lacks no attribute is taken
 */
record JavaException(Class<? extends Exception> type, List<Creator> creators) {

    /** An {@link IllegalArgumentException} if there is no way to build it. */
    static JavaException of(Class<? extends Exception> type) {
        List<Creator> creators = Calls.creators(type)
                .filter(each -> each instanceof Constructor && !Modifier.isPrivate(each.getModifiers()))
                .sorted(Comparator.comparingInt(each -> -each.getParameterCount()))
                .flatMap(each -> Stream.ofNullable(Creator.of((Constructor<?>) each)))
                .toList();
        Assert.isTrue(
                !creators.isEmpty(),
                () -> "@PyRaises names " + type.getSimpleName()
                        + ", which has no constructor whose parameter names are known. Compile it with -parameters, or use @PyName");
        return new JavaException(type, creators);
    }

    Stream<PyTarget> targets(PyTarget owner) {
        return creators.stream()
                .flatMap(creator -> creator.inputs.stream())
                .filter(input -> !input.isCause())
                .map(input -> input.target(owner));
    }

    /** Runs on a lane. */
    Exception create(PyException raised, Handle exception, PyTarget owner) {
        List<String> lacking = List.of();
        for (Creator creator : creators) {
            List<String> absent = creator.inputs.stream()
                    .filter(input -> input.isRequired(owner) && input.attribute(exception) == null)
                    .map(input -> Names.snakeCase(input.name))
                    .toList();
            if (absent.isEmpty()) {
                Object[] values = creator.inputs.stream()
                        .map(input -> input.value(raised, exception, owner))
                        .toArray();
                return causedBy(raised, type.cast(creator.create(values)));
            }
            lacking = absent;
        }
        throw new IllegalArgumentException(
                raised.getPythonType() + " lacks " + lacking + ", which " + type.getSimpleName() + " needs");
    }

    private static Exception causedBy(PyException raised, Exception made) {
        try {
            if (made.getCause() == null) {
                made.initCause(raised);
            }
        } catch (IllegalStateException givenAsNull) {
            made.addSuppressed(raised);
        }
        return made;
    }

    private record Creator(Constructor<?> constructor, List<Input> inputs) {

        /** {@code null} if a parameter's name is not known. */
        static @Nullable Creator of(Constructor<?> constructor) {
            @Nullable String[] names = new DefaultParameterNameDiscoverer().getParameterNames(constructor);
            List<Input> inputs = new ArrayList<>();
            for (Parameter parameter : constructor.getParameters()) {
                PyName renamed = parameter.getAnnotation(PyName.class);
                String name =
                        renamed != null ? renamed.value() : names != null ? names[inputs.size()] : usualName(parameter);
                if (name == null) {
                    return null;
                }
                inputs.add(new Input(parameter, name, renamed != null ? List.of(name) : Names.spellings(name)));
            }
            return new Creator(constructor, inputs);
        }

        Object create(Object[] values) {
            try {
                return constructor.newInstance(values);
            } catch (ReflectiveOperationException e) {
                throw new IllegalArgumentException(
                        constructor.getDeclaringClass().getSimpleName() + " rejected the attributes", e);
            }
        }

        /** The JDK is compiled without names, and its exceptions take a message and a cause. */
        private static @Nullable String usualName(Parameter parameter) {
            List<Class<?>> types = List.of(parameter.getDeclaringExecutable().getParameterTypes());
            if (!types.equals(List.of(String.class)) && !types.equals(List.of(String.class, Throwable.class))) {
                return null;
            }
            return parameter.getType() == String.class ? "message" : "cause";
        }
    }

    private record Input(Parameter parameter, String name, List<String> spellings) {

        boolean isCause() {
            return parameter.getType().isAssignableFrom(PyException.class)
                    && Throwable.class.isAssignableFrom(parameter.getType());
        }

        boolean isMessage() {
            return parameter.getType() == String.class && (name.equals("message") || name.equals("msg"));
        }

        boolean isRequired(PyTarget owner) {
            PyTarget target = target(owner);
            return !isCause()
                    && !isMessage()
                    && !parameter.isAnnotationPresent(PyDefault.class)
                    && !target.isNullable()
                    && !Optionals.isOptional(target);
        }

        PyTarget target(PyTarget owner) {
            Class<?> declaring = parameter.getDeclaringExecutable().getDeclaringClass();
            return owner.of(declaring)
                    .resolve(parameter.getAnnotatedType(), declaring, List.of(parameter.getAnnotations()));
        }

        @Nullable
        String attribute(Handle exception) {
            return spellings.stream().filter(exception::hasAttr).findFirst().orElse(null);
        }

        @Nullable
        Object value(PyException raised, Handle exception, PyTarget owner) {
            if (isCause()) {
                return raised;
            }
            String attribute = attribute(exception);
            PyDefault literal = parameter.getAnnotation(PyDefault.class);
            if (attribute != null) {
                try {
                    return exception.attr(attribute).intoResult(target(owner));
                } catch (PyConversionException e) {
                    throw new IllegalArgumentException(
                            "The attribute '" + attribute + "' does not fit: " + e.getMessage(), e);
                }
            } else if (literal != null) {
                return exception
                        .python()
                        .holdPlain("ast:literal_eval", literal.value())
                        .intoResult(target(owner));
            }
            return isMessage() ? raised.getPythonMessage() : Optionals.absent(parameter.getType());
        }
    }
}
