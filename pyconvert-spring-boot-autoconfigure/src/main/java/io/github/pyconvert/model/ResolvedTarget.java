package io.github.pyconvert.model;

import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyUnit;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.convert.DurationUnit;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;

/** The implementation of {@link PyTarget}, with room for what was lately decided about it. */
public final class ResolvedTarget implements PyTarget {

    private static final int RECENT = 64;

    private final Targets targets;
    private final JavaType type;
    private final Class<?> boxed;
    private final PyOptions options;
    private final PyOptions.@Nullable Untyped untyped;
    private final boolean nullable;

    // Filled in on first use, and without a lock: each value is immutable, and the same whoever computes it.
    private final @Nullable Object[] recent = new Object[RECENT];
    private @Nullable TypeDescriptor descriptor;
    private @Nullable List<PyTarget> members;

    ResolvedTarget(
            Targets targets, JavaType type, PyOptions options, PyOptions.@Nullable Untyped untyped, boolean optional) {
        this.targets = targets;
        this.type = type;
        this.boxed = type.raw() == void.class ? Void.class : ClassUtils.resolvePrimitiveIfNecessary(type.raw());
        this.options = options;
        this.untyped = untyped;
        this.nullable = !type.raw().isPrimitive()
                && (optional || type.annotations().stream().anyMatch(JavaType::isNullable));
    }

    /** Whether an instance of this subclass has the type arguments that the target asks for. */
    public boolean admits(Class<?> subclass) {
        return type.admits(subclass);
    }

    ResolvedTarget with(Nullness nullness) {
        return nullness.equals(Nullness.UNKNOWN) ? this : targets.part(nullness.mark(type), options, false);
    }

    /** Plain {@code Object} in {@code copy} mode, whatever the options say. */
    public PyTarget plainCopy() {
        return targets.part(JavaType.OBJECT, options.untypedElement(PyOptions.Untyped.COPY), false);
    }

    /** A subclass of this type, with the type arguments that it passes up. */
    public PyTarget subtype(Class<?> subclass) {
        return targets.part(type.subtype(subclass), options, false);
    }

    JavaType javaType() {
        return type;
    }

    /** What was last remembered under this number, or under one that shares its place. */
    public @Nullable Object recent(long number) {
        return recent[(int) number & (RECENT - 1)];
    }

    public void remember(long number, Object decision) {
        recent[(int) number & (RECENT - 1)] = decision;
    }

    @Override
    public Class<?> type() {
        return type.raw();
    }

    @Override
    public Class<?> boxedType() {
        return boxed;
    }

    @Override
    public PyOptions options() {
        return options;
    }

    @Override
    public PyOptions.@Nullable Untyped untyped() {
        return untyped;
    }

    @Override
    public boolean isNullable() {
        return nullable;
    }

    @Override
    public List<Annotation> annotations() {
        return type.annotations();
    }

    @Override
    public <A extends Annotation> @Nullable A annotation(Class<A> kind) {
        return Property.find(type.annotations(), kind);
    }

    @Override
    public PyTarget argument(Class<?> supertype, int index) {
        return targets.part(type.argument(supertype, index).with(units()), options, supertype == Optional.class);
    }

    @Override
    public PyTarget component() {
        JavaType component = type.component();
        Assert.state(component != null, () -> this + " is not an array");
        return targets.part(component.with(units()), options, false);
    }

    /** A unit on a container is meant for its elements; Spring's cannot be written on a type argument. */
    private List<Annotation> units() {
        return type.annotations().stream()
                .filter(a -> a instanceof DurationUnit || a instanceof PyUnit)
                .toList();
    }

    @Override
    public List<PyTarget> members() {
        List<PyTarget> known = members;
        if (known == null) {
            members = known = isUnion(type.raw())
                    ? leaves(type)
                            .distinct()
                            .<PyTarget>map(leaf -> targets.part(leaf, options, false))
                            .toList()
                    : List.of();
        }
        return known;
    }

    private static boolean isUnion(Class<?> type) {
        return type.isSealed()
                && Modifier.isAbstract(type.getModifiers())
                && !type.isEnum()
                && !Property.isPlatformClass(type);
    }

    private static Stream<JavaType> leaves(JavaType union) {
        return Arrays.stream(union.raw().getPermittedSubclasses())
                .map(union::subtype)
                .flatMap(member -> isUnion(member.raw()) ? leaves(member) : Stream.of(member));
    }

    @Override
    public PyTarget resolve(AnnotatedType member, Class<?> owner, List<Annotation> declarationAnnotations) {
        targets.inspect(owner);
        JavaType viewed = type.as(owner);
        JavaType resolved = JavaType.of(member, viewed != null ? viewed.bindings() : Map.of());
        return targets.part(
                resolved.declaredWith(declarationAnnotations),
                CastAnnotations.apply(declarationAnnotations, options),
                false);
    }

    @Override
    public PyTarget of(Class<?> other, PyTarget... arguments) {
        List<JavaType> given = Arrays.stream(arguments)
                .map(argument -> ((ResolvedTarget) argument).type)
                .toList();
        Assert.isTrue(
                given.isEmpty() || given.size() == other.getTypeParameters().length, "Wrong number of type arguments");
        JavaType plain = given.isEmpty() ? JavaType.of(other) : new JavaType(other, given, null, List.of());
        return targets.part(plain.with(units()), options, false);
    }

    @Override
    public TypeDescriptor descriptor() {
        TypeDescriptor known = descriptor;
        if (known == null) {
            descriptor = known = new TypeDescriptor(
                    type.resolvable(), null, type.annotations().toArray(Annotation[]::new));
        }
        return known;
    }

    @Override
    public String toString() {
        return type.toString();
    }
}
