package io.github.pyconvert.rules.wrappers;

import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.runtime.Callback;
import java.lang.reflect.Constructor;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** What the wrapper of a {@code Class} can ask. */
final class ClassOperations {

    private ClassOperations() {}

    static @Nullable Object perform(Object self, Callback call) throws Throwable {
        Class<?> type = (Class<?>) self;
        PyTarget owner = call.selfType().of(type);
        return switch (call.operation()) {
            case "new" ->
                Overloads.call(
                        Arrays.stream(type.getConstructors())
                                .filter(Constructor::trySetAccessible)
                                .toList(),
                        null,
                        owner,
                        call);
            case "isInstance" -> new SendAs.Plain(type.isInstance(Arguments.natural(call, 0)));
            case "parameterize" -> parameterize(type, call);
            default -> ObjectOperations.member(self, Members.statics(type), owner, call);
        };
    }

    private static ResolvableType parameterize(Class<?> type, Callback call) {
        if (call.count() != type.getTypeParameters().length) {
            throw new UnsupportedOperationException(
                    type.getSimpleName() + " takes " + type.getTypeParameters().length + " type argument(s)");
        }
        ResolvableType[] arguments = new ResolvableType[call.count()];
        for (int i = 0; i < arguments.length; i++) {
            Object argument = Arguments.natural(call, i);
            if (argument instanceof ResolvableType generic) {
                arguments[i] = generic;
            } else if (argument instanceof Class<?> plain) {
                arguments[i] = ResolvableType.forClass(plain);
            } else {
                throw new UnsupportedOperationException("A type argument must be a Java class or generic type");
            }
        }
        return ResolvableType.forClassWithGenerics(type, arguments);
    }
}
