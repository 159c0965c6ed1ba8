package io.github.pyconvert.rules.casts;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.model.Calls;
import io.github.pyconvert.model.ClassModel;
import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Property;
import io.github.pyconvert.rules.support.Scalars;
import java.io.File;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.time.MonthDay;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.ResourceBundle;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.io.InputStreamSource;

/** Reads text with the application's converter or formatter, or with the target's {@code valueOf}, {@code of} or {@code parse}. */
record TextToOwnType(TextParsers.Reading reading) implements PyConversion {

    /** To make one of these from text is to load a class or to open something. */
    private static final List<Class<?>> FORBIDDEN = List.of(
            Type.class,
            ClassLoader.class,
            Member.class,
            Module.class,
            Package.class,
            ResolvableType.class,
            TypeDescriptor.class,
            ResourceBundle.class,
            InputStreamSource.class,
            File.class,
            Readable.class,
            AutoCloseable.class);

    static @Nullable PyConversion of(PyTarget target, TextParsers parsers) {
        if (target.type().isAssignableFrom(String.class)
                || Optionals.isOptional(target)
                || isForbidden(target.descriptor().getResolvableType())) {
            return null;
        }
        TextParsers.Reading parser = parsers.find(target);
        Executable factory = parser == null ? factory(target.type()) : null;
        return factory != null
                ? new TextToOwnType(text -> Calls.create(factory, text))
                : parser != null ? new TextToOwnType(parser) : null;
    }

    private static boolean isForbidden(ResolvableType type) {
        return FORBIDDEN.stream().anyMatch(kind -> kind.isAssignableFrom(type.toClass()))
                || (type.isArray() && isForbidden(type.getComponentType()))
                || (!type.hasUnresolvableGenerics()
                        && Arrays.stream(type.getGenerics()).anyMatch(TextToOwnType::isForbidden));
    }

    /** The JDK's own are left out, but for {@code MonthDay}: {@code Boolean.valueOf} takes anything, and others look things up. */
    private static @Nullable Executable factory(Class<?> type) {
        boolean allowed = Property.isPlatformClass(type)
                ? type == MonthDay.class
                : !Collection.class.isAssignableFrom(type)
                        && type.getTypeParameters().length == 0
                        && ClassModel.of(type, false).delegating() == null
                        && !type.getPackageName().startsWith("org.apache.commons.numbers");
        return !allowed
                ? null
                : Stream.of("valueOf", "of", "parse")
                        .filter(name -> !(type.isEnum() && name.equals("valueOf")))
                        .flatMap(name -> Calls.creators(type)
                                .filter(each -> each.getName().equals(name)))
                        .filter(each -> !Modifier.isPrivate(each.getModifiers())
                                && each.getParameterCount() == 1
                                && List.of(String.class, CharSequence.class).contains(each.getParameterTypes()[0]))
                        .findFirst()
                        .orElse(null);
    }

    @Override
    public Object convert(Py value, PyContext context) {
        String text = Scalars.string(value, context);
        try {
            Object parsed = reading.parse(text);
            return parsed != null ? parsed : context.decline("its converter gave null");
        } catch (CancellationException e) {
            throw e;
        } catch (Exception e) {
            Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
            if (cause instanceof Error error) {
                throw error;
            }
            throw context.refusal(context.target().type().getSimpleName() + " rejected it", cause);
        }
    }
}
