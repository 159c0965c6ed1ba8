package io.github.pyconvert.inbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.model.Optionals;
import io.github.pyconvert.model.Recipe;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.transfer.Chunk;
import io.github.pyconvert.transfer.Column;
import io.github.pyconvert.transfer.Window;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** Builds objects through one method handle: the constructor, with a reader of the right type for each argument. */
final class ObjectPlan implements Plan {

    /** Well within what a method handle can take. */
    private static final int MOST_ARGUMENTS = 100;

    private static final ClassValue<Map<Constructor<?>, MethodHandle>> MAKERS = new ClassValue<>() {
        @Override
        protected Map<Constructor<?>, MethodHandle> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private final Recipe.OfParts recipe;
    private final Visit place;
    private final MethodHandle maker;
    private final Siblings[] arguments;

    /** Whether each argument may be absent from a row that this plan takes. */
    private final boolean[] gaps;

    private @Nullable Window window;
    private @Nullable Chunk chunk;

    /** The columns in which a gap leaves the row to the rule, or {@code null} if the whole chunk is left to it. */
    private Column @Nullable [] needed;

    private int row;
    private int counted;

    private ObjectPlan(Recipe.OfParts recipe, Visit place) {
        this.recipe = recipe;
        this.place = place;
        this.maker = MAKERS.get(recipe.constructor().getDeclaringClass())
                .computeIfAbsent(recipe.constructor(), ObjectPlan::maker);
        this.arguments = recipe.arguments().stream()
                .map(argument -> new Siblings(place, (ResolvedTarget) argument.target(), place.column))
                .toArray(Siblings[]::new);
        this.gaps = new boolean[arguments.length];
    }

    static @Nullable Plan of(Recipe.OfParts recipe, Visit place) {
        Class<?>[] types = recipe.constructor().getParameterTypes();
        for (int i = 0; i < types.length; i++) {
            if (!types[i].isAssignableFrom(recipe.arguments().get(i).target().type())) {
                return null;
            }
        }
        return types.length <= MOST_ARGUMENTS
                        && place.target.type() == recipe.constructor().getDeclaringClass()
                ? new ObjectPlan(recipe, place)
                : null;
    }

    @Override
    public @Nullable Object follow() {
        if (window == null || !window.holds(chunk, place.index)) {
            window = place.column.ahead().read(place.index, recipe.reader());
            chunk = window.chunk();
            needed = bind(chunk);
        }
        if (needed == null) {
            return null;
        }
        row = window.row(place.index);
        counted = 0;
        for (Column column : needed) {
            if (column.isAbsent(row)) {
                return null;
            }
        }
        try {
            return (Object) maker.invokeExact(this);
        } catch (InvocationTargetException e) {
            throw recipe.rejection().apply(e, place.context);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new UndeclaredThrowableException(e);
        }
    }

    @Override
    public void reset() {
        window = null;
    }

    /** Points each argument at the column of its spelling. Gives up if the rows spell one in several ways. */
    private Column @Nullable [] bind(Chunk parts) {
        List<Column> mustHave = new ArrayList<>();
        for (int i = 0; i < arguments.length; i++) {
            Recipe.Argument argument = recipe.arguments().get(i);
            int found = -1;
            for (int spelling = 0; spelling < argument.spellings().size(); spelling++) {
                if (!parts.column(argument.firstPart() + spelling).isAllAbsent()) {
                    if (found >= 0) {
                        return null;
                    }
                    found = spelling;
                }
            }
            found = Math.max(found, 0);
            Column column = parts.column(argument.firstPart() + found);
            arguments[i].moveTo(column, argument.spellings().get(found));
            gaps[i] = column.hasGaps() && argument.optional();
            if (column.hasGaps() && !argument.optional()) {
                mustHave.add(column);
            }
        }
        return mustHave.toArray(Column[]::new);
    }

    @Nullable
    Object readObject(int argument) {
        Siblings values = arguments[argument];
        return values.keeps(row) ? values.tape().value(row) : convert(argument);
    }

    boolean readBoolean(int argument) {
        Siblings values = arguments[argument];
        return values.keeps(row) ? values.tape().flag(row) : (Boolean) requireNonNull(convert(argument));
    }

    long readLong(int argument) {
        Siblings values = arguments[argument];
        return values.keeps(row) ? values.tape().whole(row) : (Long) requireNonNull(convert(argument));
    }

    int readInt(int argument) {
        Siblings values = arguments[argument];
        return values.keepsAsInt(row) ? (int) values.tape().whole(row) : (Integer) requireNonNull(convert(argument));
    }

    double readDouble(int argument) {
        Siblings values = arguments[argument];
        return values.keeps(row) ? values.tape().real(row) : (Double) requireNonNull(convert(argument));
    }

    private @Nullable Object convert(int argument) {
        if (gaps[argument] && arguments[argument].isAbsent(row)) {
            countUpTo(argument);
            counted++;
            return nothing(recipe.arguments().get(argument));
        }
        countUpTo(argument + 1);
        return arguments[argument].convert(row, 0);
    }

    private @Nullable Object nothing(Recipe.Argument absent) {
        Object nothing = Optionals.absent(absent.target().type());
        place.context.check(nothing, absent.target(), absent.name());
        return nothing;
    }

    /** Arguments that are taken as they are can neither fail nor be seen, so they are counted late, and together. */
    void countUpTo(int argument) {
        place.traversal.count(argument - counted, place);
        counted = argument;
    }

    /** A handle from a plan to the object of its row. It reads the arguments in their order. */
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
            MethodHandle make = MethodHandles.catchException(
                    lookup.unreflectConstructor(constructor)
                            .asFixedArity()
                            .asType(MethodType.methodType(Object.class, types)),
                    Throwable.class,
                    lookup.findStatic(
                            ObjectPlan.class, "rejected", MethodType.methodType(Object.class, Throwable.class)));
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

    /** Tells what the constructor throws from what a reader does. */
    @SuppressWarnings("DoNotCallSuggester") // Called through a method handle.
    static Object rejected(Throwable thrown) throws InvocationTargetException {
        throw new InvocationTargetException(thrown);
    }
}
