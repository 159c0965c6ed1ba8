package io.github.pyconvert.model;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyTarget;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import kotlin.time.DurationKt;
import kotlin.time.DurationUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import org.springframework.util.NumberUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Kotlin's value classes. Where it can, the JVM has only what one holds: unchecked, an unsigned number as a signed one,
 * and a duration in a code of its own. Conversions see the boxed class instead.
 */
public final class KotlinValues {

    private static final String DURATION = "kotlin.time.Duration";
    private static final Map<String, Integer> UNSIGNED_BITS =
            Map.of("kotlin.UByte", 8, "kotlin.UShort", 16, "kotlin.UInt", 32, "kotlin.ULong", 64);

    private static final ClassValue<Optional<Method>> BOX = new ClassValue<>() {
        @Override
        protected Optional<Method> computeValue(Class<?> type) {
            return KotlinClasses.isKotlin(type) ? method(type, "box-impl") : Optional.empty();
        }
    };

    /** The class that a value class declares its content with. */
    private static final ClassValue<Class<?>> CONTENT = new ClassValue<>() {
        @Override
        protected Class<?> computeValue(Class<?> type) {
            return Objects.requireNonNullElse(
                    KotlinClasses.propertyClass(
                            type, Declared.fields(type).get(0).getName()),
                    Object.class);
        }
    };

    private KotlinValues() {}

    /** Kotlin's {@code Result} and its arrays of unsigned numbers are left out: what they hold is not their value. */
    public static boolean isValueClass(Class<?> type) {
        return BOX.get(type).isPresent()
                && (type.getName().startsWith("kotlin.")
                        ? type.getName().equals(DURATION) || UNSIGNED_BITS.containsKey(type.getName())
                        : KotlinClasses.isReadable(type));
    }

    /** The value class that a property is declared with, as a type, or {@code null}. */
    static @Nullable AnnotatedType declared(Class<?> owner, String property) {
        return asType(KotlinClasses.propertyClass(owner, property));
    }

    static @Nullable AnnotatedType asType(@Nullable Class<?> type) {
        return type != null && isValueClass(type) ? BOX.get(type).orElseThrow().getAnnotatedReturnType() : null;
    }

    /** What a getter of this declared type has given, in its box. */
    static @Nullable Object boxed(Class<?> type, @Nullable Object held) {
        return held == null || type.isInstance(held) || !isValueClass(type)
                ? held
                : ReflectionUtils.invokeMethod(BOX.get(type).orElseThrow(), null, held);
    }

    /** The value as a parameter of this class takes it. */
    public static @Nullable Object unboxedFor(Class<?> parameter, @Nullable Object value) {
        return value == null || parameter == value.getClass() || !isValueClass(value.getClass())
                ? value
                : Calls.on(value, "unbox-impl");
    }

    /** The simpler value that it stands for. An {@link IllegalArgumentException} if there is none. */
    public static @Nullable Object content(Object value) {
        Class<?> type = value.getClass();
        if (type.getName().equals(DURATION)) {
            Assert.isTrue(!value.toString().endsWith("Infinity"), "it is infinite");
            Object raw = Calls.on(value, "unbox-impl");
            return Duration.parse(String.valueOf(ReflectionUtils.invokeMethod(
                    method(type, "toIsoString-impl").orElseThrow(), null, raw)));
        }
        return UNSIGNED_BITS.containsKey(type.getName())
                ? new BigInteger(value.toString())
                : boxed(CONTENT.get(type), Calls.on(value, "unbox-impl"));
    }

    /** The type that {@link #content} has and {@link #of} takes. */
    public static PyTarget contentTarget(PyTarget target) {
        Class<?> type = target.type();
        if (type.getName().startsWith("kotlin.")) {
            return target.of(type.getName().equals(DURATION) ? Duration.class : BigInteger.class);
        }
        Field field = Declared.fields(type).get(0);
        AnnotatedType inner = declared(type, field.getName());
        return ((ResolvedTarget) target.resolve(inner != null ? inner : field.getAnnotatedType(), type, List.of()))
                .with(KotlinClasses.nullness(type, field.getName()::equals));
    }

    /** Runs the class's checks. An {@link IllegalArgumentException} if the class cannot hold the content. */
    public static Object of(Class<?> type, @Nullable Object content) throws ReflectiveOperationException {
        Method box = BOX.get(type).orElseThrow();
        Class<?> held = box.getParameterTypes()[0];
        Integer bits = UNSIGNED_BITS.get(type.getName());
        if (bits != null && content instanceof BigInteger number) {
            Assert.isTrue(number.signum() >= 0 && number.bitLength() <= bits, "it is out of range");
            long signed = number.longValue() << (Long.SIZE - bits) >> (Long.SIZE - bits);
            return box.invoke(
                    null,
                    NumberUtils.convertNumberToTargetClass(
                            signed, ClassUtils.resolvePrimitiveIfNecessary(held).asSubclass(Number.class)));
        } else if (type.getName().equals(DURATION) && content instanceof Duration span) {
            Object made = box.invoke(null, Durations.code(span));
            Assert.isTrue(span.equals(content(made)), "Kotlin's Duration would round it");
            return made;
        }
        Method checks = requireNonNull(ReflectionUtils.findMethod(type, "constructor-impl", held));
        checks.trySetAccessible();
        return box.invoke(null, checks.invoke(null, new Object[] {unboxedFor(held, content)}));
    }

    private static Optional<Method> method(Class<?> type, String name) {
        return Arrays.stream(type.getDeclaredMethods())
                .filter(method -> method.getName().equals(name) && method.trySetAccessible())
                .findFirst();
    }

    /** Loaded only where Kotlin is. */
    private static final class Durations {

        static long code(Duration span) {
            long nanos = TimeUnit.NANOSECONDS.convert(span);
            return nanos != Long.MAX_VALUE && nanos != Long.MIN_VALUE
                    ? DurationKt.toDuration(nanos, DurationUnit.NANOSECONDS)
                    : DurationKt.toDuration(TimeUnit.MILLISECONDS.convert(span), DurationUnit.MILLISECONDS);
        }
    }
}
