package io.github.pyconvert.model;

import io.github.pyconvert.PyIgnore;
import java.beans.PropertyDescriptor;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** The declarations that make up one property, while a class is being read. */
final class Declared {

    final String name;
    final @Nullable Method getter;
    final @Nullable Method setter;

    /** The field of its name, which may be of another type. */
    final @Nullable Field field;

    final AnnotatedType type;
    final Class<?> owner;

    private final List<Annotation> annotations = new ArrayList<>();

    private Declared(
            String name,
            @Nullable Method getter,
            @Nullable Method setter,
            @Nullable Field field,
            AnnotatedType type,
            Class<?> owner) {
        this.name = name;
        this.getter = getter;
        this.setter = setter;
        this.field = field;
        this.type = type;
        this.owner = owner;
        if (field != null) {
            annotate(field);
        }
        Stream.of(getter, setter).filter(Objects::nonNull).forEach(this::addAccessor);
    }

    static Declared of(Field field) {
        return new Declared(field.getName(), null, null, field, field.getAnnotatedType(), field.getDeclaringClass());
    }

    static Declared of(String name, Parameter parameter) {
        return new Declared(
                name,
                null,
                null,
                null,
                parameter.getAnnotatedType(),
                parameter.getDeclaringExecutable().getDeclaringClass());
    }

    /** Components, or else accessors and the fields that are public or marked, in declaration order. */
    static List<Declared> in(Class<?> type) {
        List<Declared> found = new ArrayList<>();
        if (type.isRecord()) {
            for (RecordComponent component : type.getRecordComponents()) {
                Declared declared = new Declared(
                        component.getName(),
                        component.getAccessor(),
                        null,
                        ReflectionUtils.findField(type, component.getName()),
                        component.getAnnotatedType(),
                        type);
                declared.annotate(component);
                found.add(declared);
            }
            return found;
        }
        List<Field> fields = fields(type);
        for (PropertyDescriptor descriptor : BeanUtils.getPropertyDescriptors(type)) {
            Method accessor =
                    descriptor.getWriteMethod() != null ? descriptor.getWriteMethod() : descriptor.getReadMethod();
            if (accessor != null
                    && accessor.getDeclaringClass() != Object.class
                    && !Proxies.isMachinery(type, accessor)) {
                found.add(of(descriptor, accessor, fields));
            }
        }
        if (Libraries.isImmutables(type)) {
            addAttributes(type, fields, found);
        }
        for (Field field : fields) {
            boolean open = Modifier.isPublic(field.getModifiers()) && !Modifier.isTransient(field.getModifiers());
            if ((open || Jackson.marksProperty(field))
                    && found.stream().noneMatch(each -> each.isCalled(field.getName()))) {
                found.add(of(field));
            }
        }
        List<String> names = fields.stream().map(Field::getName).toList();
        found.sort(Comparator.comparingLong(each ->
                Integer.toUnsignedLong(each.isUnboxed() ? names.indexOf(each.name) : fields.indexOf(each.field))));
        return found;
    }

    /** The properties that only Jackson knows: marked methods that are not named as accessors are. */
    static List<Declared> marked(Class<?> type, List<Declared> usual) {
        Map<String, List<Method>> byName = new TreeMap<>();
        for (Method method : ReflectionUtils.getUniqueDeclaredMethods(type, ReflectionUtils.USER_DECLARED_METHODS)) {
            if (method.getParameterCount() < 2
                    && !Modifier.isStatic(method.getModifiers())
                    && !Property.isPlatformClass(method.getDeclaringClass())
                    && Jackson.marksAccessor(method)) {
                byName.computeIfAbsent(
                                Objects.requireNonNullElse(
                                        Jackson.name(List.of(method.getAnnotations())), method.getName()),
                                name -> new ArrayList<>())
                        .add(method);
            }
        }
        List<Declared> marked = new ArrayList<>();
        byName.forEach((name, methods) -> {
            Method getter = methods.stream()
                    .filter(each -> each.getParameterCount() == 0)
                    .findFirst()
                    .orElse(null);
            Method setter = methods.stream()
                    .filter(each -> each.getParameterCount() == 1)
                    .findFirst()
                    .orElse(null);
            if (usual.stream()
                    .noneMatch(each -> each.isCalled(name)
                            || name.equals(Jackson.name(each.annotations()))
                            || methods.contains(each.getter)
                            || methods.contains(each.setter))) {
                Method accessor = setter != null ? setter : methods.get(0);
                marked.add(new Declared(
                        name,
                        getter,
                        setter,
                        null,
                        setter != null ? setter.getAnnotatedParameterTypes()[0] : accessor.getAnnotatedReturnType(),
                        accessor.getDeclaringClass()));
            }
        });
        return marked;
    }

    /** Immutables names an accessor as its attribute, unless the abstract type has getters. */
    private static void addAttributes(Class<?> type, List<Field> fields, List<Declared> found) {
        for (Field field : fields) {
            Method accessor = ClassUtils.getMethodIfAvailable(type, field.getName(), new Class<?>[0]);
            if (accessor != null
                    && !Modifier.isTransient(field.getModifiers())
                    && !ReflectionUtils.isObjectMethod(accessor)
                    && found.stream().noneMatch(each -> each.isCalled(field.getName()))) {
                found.add(
                        new Declared(field.getName(), accessor, null, field, accessor.getAnnotatedReturnType(), type));
            }
        }
    }

    /** The instance fields that the source has, a superclass's first. */
    static List<Field> fields(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
            fields.addAll(
                    0,
                    Arrays.stream(owner.getDeclaredFields())
                            .filter(field -> !Modifier.isStatic(field.getModifiers())
                                    && !field.isSynthetic()
                                    && !field.getName().startsWith("$"))
                            .toList());
        }
        return fields;
    }

    private static Declared of(PropertyDescriptor descriptor, Method accessor, List<Field> fields) {
        String name = descriptor.getName();
        Method getter = descriptor.getReadMethod();
        Method setter = descriptor.getWriteMethod();
        if (getter != null && getter.getName().contains("-")) {
            // Kotlin's name for a property of a value class. Only what has passed that class's checks may be stored.
            String own = name.split("-", 2)[0];
            AnnotatedType boxed = KotlinValues.declared(getter.getDeclaringClass(), own);
            Declared declared = new Declared(
                    own,
                    getter,
                    boxed != null ? setter : null,
                    null,
                    boxed != null ? boxed : getter.getAnnotatedReturnType(),
                    getter.getDeclaringClass());
            fields.stream().filter(each -> each.getName().equals(own)).forEach(declared::annotate);
            return declared;
        }
        // Lombok and Kotlin give the field xAxis the getter getXAxis, and isActive the getter isActive.
        Field field = Stream.of(name, StringUtils.uncapitalize(name), "is" + StringUtils.capitalize(name))
                .flatMap(wanted ->
                        fields.stream()
                                .filter(each -> each.getName().equals(wanted))
                                .reduce((hidden, last) -> last)
                                .stream())
                .filter(each -> each.getName().equalsIgnoreCase(name)
                        || accessor.getName().equals(each.getName())
                        || (getter != null && getter.getName().equals(each.getName())))
                .findFirst()
                .orElse(null);
        Type generic = setter != null ? setter.getGenericParameterTypes()[0] : accessor.getGenericReturnType();
        // The field is where type arguments are usually annotated.
        if (field != null && field.getGenericType().equals(generic)) {
            return new Declared(name, getter, setter, field, field.getAnnotatedType(), field.getDeclaringClass());
        }
        AnnotatedType annotated =
                setter != null ? setter.getAnnotatedParameterTypes()[0] : accessor.getAnnotatedReturnType();
        return new Declared(name, getter, setter, field, annotated, accessor.getDeclaringClass());
    }

    private void addAccessor(Method accessor) {
        accessor.trySetAccessible();
        annotate(accessor);
        Jackson.inherited(accessor).stream()
                .filter(MergedAnnotation::isDirectlyPresent)
                .<Annotation>map(MergedAnnotation::synthesize)
                .filter(annotation -> Jackson.owns(annotation) || annotation instanceof PyIgnore)
                .forEach(annotations::add);
    }

    void annotate(AnnotatedElement declaration) {
        annotations.addAll(List.of(declaration.getAnnotations()));
    }

    List<Annotation> annotations() {
        return annotations.stream().distinct().toList();
    }

    private boolean isUnboxed() {
        return getter != null && getter.getName().contains("-");
    }

    Class<?> rawType() {
        return JavaType.of(type, Map.of()).raw();
    }

    Stream<String> javaNames() {
        return field != null ? Stream.of(name, field.getName()).distinct() : Stream.of(name);
    }

    boolean isCalled(String wanted) {
        return javaNames().anyMatch(wanted::equals);
    }

    /** The field, if it can be reached and holds what the getter gives, perhaps in an {@code Optional}. */
    @Nullable
    Field backing() {
        if (field == null || Property.isPlatformClass(field.getDeclaringClass()) || !field.trySetAccessible()) {
            return null;
        }
        Class<?> shown = getter != null ? getter.getReturnType() : rawType();
        return shown == Optional.class
                        || ClassUtils.isAssignable(shown, field.getType())
                        || ClassUtils.isAssignable(field.getType(), shown)
                ? field
                : null;
    }
}
