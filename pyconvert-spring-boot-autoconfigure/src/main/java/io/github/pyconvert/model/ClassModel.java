package io.github.pyconvert.model;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.value.Missing;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * All that conversions know of a class, for both directions, constraints and schemas.
 *
 * @param properties in declaration order
 * @param constructions the ways to build it from named values. The first that lacks no value is taken
 * @param lack why there is none, if it is a class that could have had one
 * @param isBean whether it is concrete, with a no-argument constructor and at least one setter
 * @param showsItsState whether its readable properties are the whole of it
 * @param jsonValue the method or field that stands for the whole
 * @param delegating the constructor or factory that takes the whole value
 * @param exposed the properties that Jackson would hide, and that cross all the same
 */
public record ClassModel(
        Class<?> type,
        List<Property> properties,
        List<Construction> constructions,
        @Nullable String lack,
        boolean isBean,
        boolean showsItsState,
        @Nullable AccessibleObject jsonValue,
        @Nullable Executable delegating,
        @Nullable Subtypes subtypes,
        List<String> exposed) {

    private static final ClassValue<ClassModel> USUAL = cache(false);
    private static final ClassValue<ClassModel> BY_JACKSON = cache(true);

    private static final ClassValue<AtomicBoolean> WARNED = new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> type) {
            return new AtomicBoolean();
        }
    };

    /**
     * The model of a class, or of the one that a proxy class stands for.
     *
     * @param jackson whether Jackson's annotations decide names and omissions
     */
    public static ClassModel of(Class<?> type, boolean jackson) {
        return (jackson ? BY_JACKSON : USUAL).get(type);
    }

    public static ClassModel of(PyTarget target) {
        return of(target.type(), target.options().jacksonAnnotations());
    }

    /** Whether a class might be made of named parts. Our own value records, such as {@code DateTime64}, are not, nor are wrappers, holders and protobuf's messages. */
    public static boolean isCandidate(Class<?> type) {
        return (type.isRecord()
                        || !(Property.isPlatformClass(type)
                                || type.isArray()
                                || Stream.of(Enum.class, Collection.class, Map.class, Py.class)
                                        .anyMatch(kind -> kind.isAssignableFrom(type))))
                && !PyWrapper.class.isAssignableFrom(type)
                && !Libraries.isProtobuf(type)
                && !Libraries.isHttpHeaders(type)
                && !Optionals.isOfLibrary(type)
                && type.getPackage() != Missing.class.getPackage();
    }

    /** What the first construction takes from Python and keeps. */
    public List<Construction.Input> stored() {
        return constructions.stream()
                .limit(1)
                .flatMap(construction -> construction.inputs().stream())
                .filter(input -> input.way() != Construction.Way.COMPUTED
                        && !input.property().spellings().isEmpty())
                .toList();
    }

    /** The properties, and what only a creator or a builder takes. One may come twice. */
    Stream<Property> everyProperty() {
        return Stream.concat(
                properties.stream(),
                constructions.stream().flatMap(each -> each.inputs().stream()).map(Construction.Input::property));
    }

    /** What {@link #jsonValue} gives for an instance. */
    public @Nullable Object valueOf(Object instance) {
        return jsonValue instanceof Method method
                ? ReflectionUtils.invokeMethod(method, instance)
                : ReflectionUtils.getField((Field) requireNonNull(jsonValue), Proxies.target(instance));
    }

    /** Logs the exposed properties, once for the class. */
    public void warnOfExposed() {
        if (!exposed.isEmpty() && !WARNED.get(type).getAndSet(true)) {
            LogFactory.getLog(ClassModel.class)
                    .warn(
                            type.getName() + " hides " + exposed
                                    + " from Jackson, but not from Python. Add @PyIgnore, or set pyconvert.jackson-annotations=true");
        }
    }

    /** Any object may be wrapped, so a class whose private parts name a missing library is merely one that is not data. */
    private static ClassModel read(Class<?> type, boolean jackson) {
        try {
            return new ClassReader(type, jackson).read();
        } catch (LinkageError | TypeNotPresentException e) {
            if (type.isRecord()) {
                throw e;
            }
            return new ClassModel(
                    type, List.of(), List.of(), "it cannot be read: " + e, false, false, null, null, null, List.of());
        }
    }

    private static ClassValue<ClassModel> cache(boolean jackson) {
        return new ClassValue<>() {
            @Override
            protected ClassModel computeValue(Class<?> type) {
                Class<?> written = Proxies.userClass(type);
                return written != type ? get(written) : read(type, jackson);
            }
        };
    }
}
