package io.github.pyconvert.inbound;

import io.github.pyconvert.model.Calls;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.util.StringUtils;

/** Joins a constructor and a plan's reader of the right type for each argument into one method handle, which boxes nothing. */
final class DirectMaker {

    /** Well within what a method handle can take. */
    static final int MOST_ARGUMENTS = 100;

    private static final ClassValue<Map<Constructor<?>, MethodHandle>> MAKERS = new ClassValue<>() {
        @Override
        protected Map<Constructor<?>, MethodHandle> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private DirectMaker() {}

    /** A handle from an {@link ObjectPlan} to the object of its row. It reads the arguments in their order. */
    static MethodHandle of(Constructor<?> constructor) {
        return MAKERS.get(constructor.getDeclaringClass()).computeIfAbsent(constructor, DirectMaker::maker);
    }

    private static MethodHandle maker(Constructor<?> constructor) {
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        Class<?>[] types = constructor.getParameterTypes();
        try {
            MethodHandle[] readers = new MethodHandle[types.length];
            for (int i = 0; i < types.length; i++) {
                Class<?> read = Set.of(boolean.class, long.class, int.class, double.class)
                                .contains(types[i])
                        ? types[i]
                        : Object.class;
                String name = "read" + StringUtils.capitalize(read.getSimpleName());
                MethodHandle reader =
                        lookup.findVirtual(ObjectPlan.class, name, MethodType.methodType(read, int.class));
                readers[i] = MethodHandles.insertArguments(reader, 1, i)
                        .asType(MethodType.methodType(types[i], ObjectPlan.class));
            }
            MethodHandle make = Calls.asReflectionDoes(lookup.unreflectConstructor(constructor))
                    .asType(MethodType.methodType(Object.class, types));
            MethodHandle count = MethodHandles.insertArguments(
                    lookup.findVirtual(ObjectPlan.class, "countUpTo", MethodType.methodType(void.class, int.class)),
                    1,
                    types.length);
            return MethodHandles.permuteArguments(
                    MethodHandles.filterArguments(
                            MethodHandles.collectArguments(make, types.length, count), 0, readers),
                    MethodType.methodType(Object.class, ObjectPlan.class),
                    new int[types.length + 1]);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("A model's constructor must be accessible: " + constructor, e);
        }
    }
}
