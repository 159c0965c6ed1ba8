package io.github.pyconvert.model;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyIgnore;
import io.github.pyconvert.PyName;
import io.github.pyconvert.model.Construction.Input;
import io.github.pyconvert.model.Construction.Way;
import java.io.Externalizable;
import java.io.ObjectOutputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Works out a {@link ClassModel}. */
final class ClassReader {

    private final Class<?> type;
    private final boolean jackson;
    private final List<Declared> declared;

    /** The properties that only Jackson's annotations make. They go to Python only where those decide. */
    private final List<Declared> marked;

    /** Both, and what only a creator or a builder takes. */
    private final List<Declared> all;

    private final Map<Executable, List<Declared>> arguments = new LinkedHashMap<>();

    ClassReader(Class<?> type, boolean jackson) {
        this.type = type;
        this.jackson = jackson;
        this.declared = Declared.in(type);
        this.marked = Declared.marked(type, declared);
        this.all = new ArrayList<>(declared);
        all.addAll(marked);
    }

    ClassModel read() {
        boolean bean = !Property.isPlatformClass(type)
                && !Modifier.isAbstract(type.getModifiers())
                && !Collection.class.isAssignableFrom(type)
                && !Map.class.isAssignableFrom(type)
                && Arrays.stream(type.getDeclaredConstructors()).anyMatch(each -> each.getParameterCount() == 0)
                && declared.stream().anyMatch(each -> each.setter != null);
        Creators creators = new Creators(type, declared, bean);
        boolean candidate = ClassModel.isCandidate(type);
        List<Executable> chosen = candidate ? creators.byName() : List.of();
        chosen.forEach(this::bind);
        List<Construction> constructions = chosen.stream()
                .map(this::construction)
                .filter(each -> type.isRecord()
                        || each.inputs().stream().anyMatch(input -> input.way() != Way.COMPUTED)
                        || Jackson.member(type, "JsonAnySetter") != null)
                .toList();
        boolean own = !Property.isPlatformClass(type);
        AccessibleObject value = own ? Jackson.value(type) : null;
        return new ClassModel(
                type,
                Stream.concat(declared.stream(), marked.stream())
                        .map(this::property)
                        .toList(),
                constructions,
                !candidate || !constructions.isEmpty()
                        ? null
                        : chosen.isEmpty()
                                ? creators.lack()
                                : "it has no constructor parameter, setter or field to fill",
                bean,
                candidate && showsItsState(constructions),
                value,
                own ? creators.delegating(value) : null,
                own ? Subtypes.of(type) : null,
                jackson
                        ? List.of()
                        : declared.stream()
                                .filter(each -> Jackson.omits(type, each, true)
                                        && property(each).sent())
                                .map(each -> each.name)
                                .toList());
    }

    /** Finds the property that each parameter stands for. Its annotations count for that property in both directions. */
    private void bind(Executable creator) {
        List<Declared> bound = new ArrayList<>();
        if (Builders.build(type, creator) != null) {
            Declared.fields(type).stream()
                    .filter(field -> all.stream().noneMatch(each -> each.isCalled(field.getName())))
                    .map(Declared::of)
                    .filter(each -> Builders.step((Method) creator, each) != null)
                    .forEach(all::add);
        }
        boolean canonical = type.isRecord()
                && creator instanceof Constructor
                && List.of(creator.getParameterTypes())
                        .equals(declared.stream().map(Declared::rawType).toList());
        List<String> names =
                canonical ? declared.stream().map(each -> each.name).toList() : requireNonNull(Creators.names(creator));
        for (Parameter parameter : creator.getParameters()) {
            String name = names.get(bound.size());
            String given = Jackson.name(List.of(parameter.getAnnotations()));
            Declared property = Stream.concat(
                            all.stream().filter(each -> each.isCalled(name)),
                            all.stream()
                                    .filter(each -> given != null
                                            && (each.isCalled(given)
                                                    || given.equals(Jackson.name(each.annotations())))))
                    .findFirst()
                    .orElse(null);
            if (property == null) {
                Field hidden = ReflectionUtils.findField(type, name, parameter.getType());
                property = hidden != null ? Declared.of(hidden) : Declared.of(name, parameter);
                all.add(property);
            }
            property.annotate(parameter);
            bound.add(property);
        }
        arguments.put(creator, bound);
    }

    private Construction construction(Executable creator) {
        List<Declared> bound = requireNonNull(arguments.get(creator));
        List<KotlinClasses.Argument> kotlin = KotlinClasses.arguments(creator);
        Constructor<?> withDefaults = kotlin.stream().anyMatch(KotlinClasses.Argument::hasDefault)
                ? KotlinClasses.withDefaults(creator)
                : null;
        List<Input> inputs = new ArrayList<>();
        for (int i = 0; i < bound.size(); i++) {
            Nullness nullness = i < kotlin.size() ? kotlin.get(i).nullness() : Nullness.UNKNOWN;
            AnnotatedType boxed =
                    i < kotlin.size() ? KotlinValues.asType(kotlin.get(i).type()) : null;
            Property property = boxed != null
                    ? property(bound.get(i), boxed, type, nullness)
                    : argument(bound.get(i), creator.getParameters()[i], nullness);
            inputs.add(new Input(
                    property,
                    Way.ARGUMENT,
                    null,
                    withDefaults != null && kotlin.get(i).hasDefault()));
        }
        Method build = Builders.build(type, creator);
        for (Declared each : all) {
            Method step = build != null ? Builders.step((Method) creator, each) : null;
            if (step != null) {
                // The builder of Immutables knows its defaults, and names what it lacks.
                inputs.add(
                        Libraries.isImmutables(type)
                                ? new Input(property(each), Way.BUILDER, step, true)
                                : new Input(
                                        asField(each), Way.BUILDER, step, Builders.hasDefault((Method) creator, each)));
            } else if (!bound.contains(each)
                    && (declared.contains(each) || (marked.contains(each) && !type.isRecord()))) {
                inputs.add(afterwards(each));
            }
        }
        inputs.sort(Comparator.comparing(Input::way));
        return new Construction(creator, build, withDefaults, List.copyOf(inputs));
    }

    private Property argument(Declared property, Parameter parameter, Nullness nullness) {
        Executable creator = parameter.getDeclaringExecutable();
        // A generic factory's variables are its own, so only the property's type can be resolved.
        boolean asDeclared = parameter.getType() == property.rawType()
                && (creator.getTypeParameters().length > 0
                        || (parameter.getParameterizedType().equals(property.type.getType())
                                && !isAnnotated(parameter.getAnnotatedType())));
        return asDeclared
                        || (type.isRecord() && parameter.getParameterizedType().equals(property.type.getType()))
                ? property(property, property.type, property.owner, nullness)
                : property(property, parameter.getAnnotatedType(), type, nullness);
    }

    private static boolean isAnnotated(AnnotatedType type) {
        return type.getAnnotations().length > 0
                || (type instanceof AnnotatedParameterizedType generic
                        && Arrays.stream(generic.getAnnotatedActualTypeArguments())
                                .anyMatch(ClassReader::isAnnotated));
    }

    private Input afterwards(Declared property) {
        boolean hasDefault = !(jackson && Jackson.isRequired(property.annotations()));
        if (property.setter != null) {
            return new Input(property(property), Way.SETTER, property.setter, hasDefault);
        }
        Field field = type.isRecord() ? null : property.backing();
        boolean container = !type.isRecord()
                && (Collection.class.isAssignableFrom(property.rawType())
                        || Map.class.isAssignableFrom(property.rawType()));
        Way way = container && (field == null || Modifier.isFinal(field.getModifiers()))
                ? Way.CONTENTS
                : field != null ? Way.FIELD : Way.COMPUTED;
        return new Input(
                field != null ? asField(property) : property(property), way, null, hasDefault || way == Way.COMPUTED);
    }

    private Property asField(Declared property) {
        Field field = property.field;
        return field == null
                ? property(property)
                : property(property, field.getAnnotatedType(), field.getDeclaringClass(), nullness(property));
    }

    private Property property(Declared property) {
        return property(property, property.type, property.owner, nullness(property));
    }

    private static Nullness nullness(Declared property) {
        return KotlinClasses.nullness(property.owner, property::isCalled);
    }

    private Property property(Declared property, AnnotatedType as, Class<?> owner, Nullness nullness) {
        List<Annotation> annotations = property.annotations();
        boolean ignored = Property.find(annotations, PyIgnore.class) != null;
        boolean received = !ignored && !(jackson && Jackson.omits(type, property, false));
        Field field = property.backing();
        boolean shown = (property.getter != null && (jackson || !marked.contains(property)))
                || (field != null
                        && declared.contains(property)
                        && (jackson || Modifier.isPublic(field.getModifiers())));
        String given = givenName(property);
        return new Property(
                property.name,
                received ? spellings(property) : List.of(),
                given != null ? given : Names.snakeCase(ownName(property)),
                as,
                owner,
                annotations,
                property.getter,
                property.setter,
                field,
                nullness,
                shown && !ignored && !(jackson && Jackson.omits(type, property, true)));
    }

    private @Nullable String givenName(Declared property) {
        PyName renamed = Property.find(property.annotations(), PyName.class);
        return renamed != null
                ? renamed.value()
                : jackson ? Jackson.name(type, property.name, property.annotations()) : null;
    }

    private List<String> firstSpellings(Declared property) {
        String given = givenName(property);
        return given != null ? List.of(given) : Names.spellings(ownName(property));
    }

    /** Avro adds a dollar sign to a field's name where that is a keyword, or would hide a getter of its own. */
    private String ownName(Declared property) {
        return Libraries.isAvroRecord(type) ? property.name.replace("$", "") : property.name;
    }

    /** A further spelling never takes a key away from another property. */
    private List<String> spellings(Declared property) {
        List<Annotation> annotations = property.annotations();
        List<String> further = new ArrayList<>();
        Stream.ofNullable(Jackson.name(type, property.name, annotations)).forEach(further::add);
        further.addAll(Jackson.aliases(annotations));
        if (Property.find(annotations, PyName.class) == null) {
            property.javaNames().map(Names::spellings).forEach(further::addAll);
        }
        List<String> first = firstSpellings(property);
        further.removeAll(first);
        if (!further.isEmpty()) {
            all.stream()
                    .filter(other -> other != property)
                    .map(this::firstSpellings)
                    .forEach(further::removeAll);
        }
        return Stream.concat(first.stream(), further.stream()).distinct().toList();
    }

    /** Whether its readable properties are all that it holds, or all that it is made from. */
    private boolean showsItsState(List<Construction> constructions) {
        Predicate<Declared> shown = each -> declared.contains(each)
                && (each.getter != null || (each.field != null && Modifier.isPublic(each.field.getModifiers())));
        // A class that serializes itself, as a collection does, may well keep its content in a transient field.
        boolean ownFormat = Externalizable.class.isAssignableFrom(type)
                || ReflectionUtils.findMethod(type, "writeObject", ObjectOutputStream.class) != null;
        List<Field> fields = Declared.fields(type).stream()
                .filter(field -> (ownFormat || !Modifier.isTransient(field.getModifiers()))
                        && !field.isAnnotationPresent(PyIgnore.class))
                .toList();
        boolean everyField = !fields.isEmpty()
                && fields.stream()
                        .allMatch(field ->
                                declared.stream().anyMatch(each -> field.equals(each.field) && shown.test(each)));
        boolean everyArgument = constructions.stream()
                .anyMatch(each -> (each.build() != null || each.creator().getParameterCount() > 0)
                        && all.stream()
                                .allMatch(input -> shown.test(input)
                                        || (marked.contains(input) && input.setter == null)
                                        || Property.find(input.annotations(), PyIgnore.class) != null));
        // Where Jackson's annotations decide, a class that has them has said what its data is.
        boolean annotated = jackson
                && (Jackson.value(type) != null
                        || Jackson.member(type, "JsonAnyGetter") != null
                        || all.stream()
                                .anyMatch(each -> Jackson.find(each.annotations(), "JsonProperty")
                                                .isPresent()
                                        && property(each).sent()));
        return (everyField || everyArgument || annotated) && !KotlinClasses.usesValueClasses(type);
    }
}
