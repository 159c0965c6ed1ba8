package io.github.pyconvert.inbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.model.Recipe;
import io.github.pyconvert.model.ResolvedTarget;
import io.github.pyconvert.runtime.wire.Tape;
import io.github.pyconvert.transfer.Chunk;
import io.github.pyconvert.transfer.Column;
import io.github.pyconvert.transfer.Window;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Builds objects from the columns that a reader found. An argument that is present and plain is read from its column. The
 * recipe's builder does any other, so that costs its own time and not the row's.
 */
final class ObjectPlan implements Plan {

    private final Recipe.OfParts recipe;
    private final Visit place;
    private final @Nullable MethodHandle direct;
    private final Siblings[] arguments;

    /** Whether each argument is left to the builder throughout the chunk. */
    private final boolean[] unusual;

    /** The tape of each argument whose values are all taken as they are, as far as that is known by now. */
    private final @Nullable Tape[] settled;

    private @Nullable Window window;
    private @Nullable Chunk chunk;

    /** The columns in which a gap leaves the row to the rule, or {@code null} if the whole chunk is left to it. */
    private Column @Nullable [] needed;

    private int row;
    private int counted;

    ObjectPlan(Recipe.OfParts recipe, Visit place) {
        this.recipe = recipe;
        this.place = place;
        this.arguments = recipe.arguments().stream()
                .map(argument -> new Siblings(place, (ResolvedTarget) argument.target(), place.column))
                .toArray(Siblings[]::new);
        this.unusual = new boolean[arguments.length];
        this.settled = new Tape[arguments.length];
        Constructor<?> constructor = recipe.direct();
        this.direct = constructor != null && fits(constructor.getParameterTypes()) ? DirectMaker.of(constructor) : null;
    }

    private boolean fits(Class<?>[] parameters) {
        return parameters.length <= DirectMaker.MOST_ARGUMENTS
                && recipe.arguments().stream().allMatch(Recipe.Argument::plain)
                && IntStream.range(0, parameters.length)
                        .allMatch(i -> parameters[i].isAssignableFrom(
                                recipe.arguments().get(i).target().type()));
    }

    @Override
    public @Nullable Object follow() throws Exception {
        if (window == null || !window.holds(chunk, place.index)) {
            window = place.column.ahead().read(place.index, recipe.reader());
            chunk = window.chunk();
            Arrays.fill(settled, null);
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
        return direct != null ? call(direct) : build();
    }

    @Override
    public void followRun(List<@Nullable Object> list, int to) throws Exception {
        if (window == null || needed == null || needed.length > 0 || !window.holds(chunk, place.index)) {
            return;
        }
        Arrays.setAll(settled, i -> arguments[i].keepsAll() ? arguments[i].tape() : null);
        row = window.row(place.index);
        for (int stop = Math.min(to, window.stop()); place.index < stop; place.index++, place.position++, row++) {
            counted = 0;
            Object made = direct != null ? call(direct) : build();
            if (direct == null && !place.target.boxedType().isInstance(made)) {
                return;
            }
            list.add(made);
        }
    }

    @Override
    public void reset() {
        window = null;
    }

    private Object call(MethodHandle maker) throws Exception {
        try {
            return (Object) maker.invokeExact(this);
        } catch (InvocationTargetException e) {
            throw recipe.builder().rejection(e, place.context);
        } catch (Exception | Error e) {
            throw e;
        } catch (Throwable e) {
            throw new UndeclaredThrowableException(e);
        }
    }

    private Object build() throws Exception {
        @Nullable Object[] values = new Object[arguments.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = readObject(i);
        }
        countUpTo(values.length);
        return recipe.builder().build(values, place.context);
    }

    /** Points each argument at the column of its spelling. */
    private Column @Nullable [] bind(Chunk parts) {
        List<Column> mustHave = new ArrayList<>();
        Column some = null;
        for (int i = 0; i < arguments.length; i++) {
            Recipe.Argument argument = recipe.arguments().get(i);
            int[] found = IntStream.range(0, argument.spellings().size())
                    .filter(spelling ->
                            !parts.column(argument.firstPart() + spelling).isAllAbsent())
                    .toArray();
            Column column = found.length > 0 ? parts.column(argument.firstPart() + found[0]) : place.column;
            arguments[i].moveTo(column, found.length > 0 ? argument.spellings().get(found[0]) : null);
            unusual[i] = found.length != 1 || !argument.plain();
            if (argument.required() && found.length == 0) {
                return null;
            } else if (argument.required() && column.hasGaps()) {
                mustHave.add(column);
            }
            if (!unusual[i] && (some == null || !column.hasGaps())) {
                some = column;
            }
        }
        if (recipe.needsOne() && some == null) {
            return null;
        } else if (recipe.needsOne() && requireNonNull(some).hasGaps()) {
            mustHave.add(some);
        }
        return mustHave.toArray(Column[]::new);
    }

    @Nullable
    Object readObject(int argument) throws Exception {
        Tape tape = keeping(argument);
        return tape != null ? tape.value(row) : convert(argument);
    }

    boolean readBoolean(int argument) throws Exception {
        Tape tape = keeping(argument);
        return tape != null ? tape.flag(row) : (Boolean) requireNonNull(convert(argument));
    }

    long readLong(int argument) throws Exception {
        Tape tape = keeping(argument);
        return tape != null ? tape.whole(row) : (Long) requireNonNull(convert(argument));
    }

    int readInt(int argument) throws Exception {
        Siblings values = arguments[argument];
        return values.keepsAsInt(row) ? (int) values.tape().whole(row) : (Integer) requireNonNull(convert(argument));
    }

    double readDouble(int argument) throws Exception {
        Tape tape = keeping(argument);
        return tape != null ? tape.real(row) : (Double) requireNonNull(convert(argument));
    }

    /** The argument's tape, if this row's value is taken as it is there. */
    private @Nullable Tape keeping(int argument) {
        Tape tape = settled[argument];
        return tape != null ? tape : arguments[argument].keeps(row) ? arguments[argument].tape() : null;
    }

    private @Nullable Object convert(int argument) throws Exception {
        if (unusual[argument] || arguments[argument].isAbsent(row)) {
            countUpTo(argument);
            counted++;
            return recipe.builder()
                    .argument(
                            argument, place.borrowed(), new ChunkRow(place, requireNonNull(chunk), row), place.context);
        }
        countUpTo(argument + 1);
        return arguments[argument].convert(row, 0);
    }

    /** Arguments that are taken as they are can neither fail nor be seen, so they are counted late, and together. */
    void countUpTo(int argument) {
        place.traversal.count(argument - counted, place);
        counted = argument;
    }
}
