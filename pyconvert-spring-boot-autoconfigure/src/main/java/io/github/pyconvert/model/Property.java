package io.github.pyconvert.model;

import io.github.pyconvert.PyName;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyWrapper;
import io.github.pyconvert.value.Missing;
import java.beans.PropertyDescriptor;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ReflectionUtils;

/**
 * A record component or a JavaBean property.
 *
 * @param spellings the Python names that it is read from, best first
 * @param pythonName the name that it is written as
 * @param annotations those of its declaration, not of its type
 */
public record Property(
        String javaName,
        List<String> spellings,
        String pythonName,
        AnnotatedType type,
        Class<?> owner,
        List<Annotation> annotations,
        @Nullable Method getter,
        @Nullable Method setter) {

    private static final ClassValue<List<Property>> PROPERTIES = new ClassValue<>() {
        @Override
        protected List<Property> computeValue(Class<?> type) {
            return type.isRecord() ? components(type) : beanProperties(type);
        }
    };

    /** The properties of a class, in declaration order. */
    public static List<Property> of(Class<?> type) {
        return PROPERTIES.get(type);
    }

    /** Those that a conversion fills in: a record's components, or a JavaBean's properties with setters. */
    public static List<Property> writable(Class<?> type) {
        return of(type).stream()
                .filter(property -> type.isRecord() || property.setter != null)
                .toList();
    }

    /** Whether a class is built from named parts. Our own value records, such as {@code DateTime64}, and wrappers are not. */
    public static boolean hasParts(Class<?> type) {
        return (type.isRecord() || isBean(type))
                && !PyWrapper.class.isAssignableFrom(type)
                && type.getPackage() != Missing.class.getPackage();
    }

    /** Whether this is an application's concrete class with a no-argument constructor and at least one setter. */
    public static boolean isBean(Class<?> type) {
        return !isPlatformClass(type)
                && !Modifier.isAbstract(type.getModifiers())
                && !type.isRecord()
                && !Collection.class.isAssignableFrom(type)
                && !Map.class.isAssignableFrom(type)
                && Arrays.stream(type.getDeclaredConstructors()).anyMatch(c -> c.getParameterCount() == 0)
                && of(type).stream().anyMatch(property -> property.setter != null);
    }

    public static boolean isPlatformClass(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null || loader == ClassLoader.getPlatformClassLoader();
    }

    public PyTarget target(PyTarget whole) {
        return whole.resolve(type, owner, annotations);
    }

    public <A extends Annotation> @Nullable A annotation(Class<A> kind) {
        return find(annotations, kind);
    }

    public static <A extends Annotation> @Nullable A find(List<Annotation> annotations, Class<A> kind) {
        for (Annotation annotation : annotations) {
            if (kind.isInstance(annotation)) {
                return kind.cast(annotation);
            }
        }
        return null;
    }

    private static List<Property> components(Class<?> type) {
        List<Property> properties = new ArrayList<>();
        for (RecordComponent component : type.getRecordComponents()) {
            Field field = ReflectionUtils.findField(type, component.getName());
            Method accessor = component.getAccessor();
            properties.add(
                    create(component.getName(), component.getAnnotatedType(), type, accessor, null, component, field));
        }
        return List.copyOf(properties);
    }

    private static List<Property> beanProperties(Class<?> type) {
        List<Property> properties = new ArrayList<>();
        for (PropertyDescriptor descriptor : BeanUtils.getPropertyDescriptors(type)) {
            Method getter = descriptor.getReadMethod();
            Method setter = descriptor.getWriteMethod();
            Method declared = setter != null ? setter : getter;
            if (declared == null || declared.getDeclaringClass() == Object.class) {
                continue;
            }
            Field field = ReflectionUtils.findField(type, descriptor.getName());
            Type generic = setter != null ? setter.getGenericParameterTypes()[0] : declared.getGenericReturnType();
            // The field is where type arguments are usually annotated.
            if (field != null && field.getGenericType().equals(generic)) {
                properties.add(create(
                        descriptor.getName(),
                        field.getAnnotatedType(),
                        field.getDeclaringClass(),
                        getter,
                        setter,
                        field));
            } else {
                AnnotatedType annotated =
                        setter != null ? setter.getAnnotatedParameterTypes()[0] : declared.getAnnotatedReturnType();
                properties.add(
                        create(descriptor.getName(), annotated, declared.getDeclaringClass(), getter, setter, field));
            }
        }
        List<String> order = new ArrayList<>();
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            order.addAll(
                    0,
                    Arrays.stream(owner.getDeclaredFields()).map(Field::getName).toList());
        }
        properties.sort(Comparator.comparingLong(property -> Integer.toUnsignedLong(order.indexOf(property.javaName))));
        return List.copyOf(properties);
    }

    private static Property create(
            String name,
            AnnotatedType type,
            Class<?> owner,
            @Nullable Method getter,
            @Nullable Method setter,
            @Nullable AnnotatedElement... declarations) {
        List<Annotation> annotations = Stream.concat(Arrays.stream(declarations), Stream.of(getter, setter))
                .filter(Objects::nonNull)
                .flatMap(element -> Arrays.stream(element.getAnnotations()))
                .distinct()
                .toList();
        Stream.of(getter, setter).filter(Objects::nonNull).forEach(Method::trySetAccessible);
        PyName renamed = find(annotations, PyName.class);
        List<String> spellings = renamed != null ? List.of(renamed.value()) : Names.spellings(name);
        String pythonName = renamed != null ? renamed.value() : Names.snakeCase(name);
        return new Property(name, spellings, pythonName, type, owner, annotations, getter, setter);
    }
}
