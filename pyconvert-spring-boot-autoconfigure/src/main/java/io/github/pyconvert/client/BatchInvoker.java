package io.github.pyconvert.client;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyBatch;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.rules.tables.Wanted;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.PythonTypes;
import io.github.pyconvert.runtime.pool.Batcher;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** Calls a {@link PyBatch} function with a list for each parameter, and gives each item its own result. A plain call is a batch of one. */
final class BatchInvoker extends Invoker {

    private static final String PY = "_pyconvert.client.batches:";

    private final int parameters;
    private final PyTarget results;
    private final AtomicBoolean warned = new AtomicBoolean();

    BatchInvoker(MethodModel model, Installed function, BoundPython python) {
        super(model, function, python);
        this.parameters = model.binding.signature().parameters().size();
        this.results = result.of(List.class, result);
    }

    /** Runs on a lane. An {@link IllegalArgumentException} names a hint that no batch can suit. */
    static void checkHints(Handle owner, List<Object> request) {
        Object hint = owner.python().askPlain(PY + "unfit_hint", owner, request);
        Assert.isNull(
                hint,
                () ->
                        "@PyBatch passes a sequence for every parameter, with one value for each caller in order, and the hint "
                                + hint + " is not of one. Hint a list, an array or a frame");
    }

    @Override
    Supplier<Handle> function(Route route, @Nullable Object[] given, Wanted wanted) {
        return super.function(route, columns(Collections.<@Nullable Object[]>singletonList(given)), wanted);
    }

    /** Items are copied whatever {@code pyconvert.arguments} says. A batch that is refused is split like one that raises. */
    @Override
    SendAs.Named[] forms(@Nullable Object[] columns) {
        boolean views = python.options().arguments() == PyOptions.Arguments.VIEW;
        boolean several = ((List<?>) requireNonNull(columns[0])).size() > 1;
        return Stream.of(super.forms(columns))
                .map(form -> {
                    Object copy = views ? new SendAs.InMode(PyOptions.Arguments.COPY, form.value()) : form.value();
                    return new SendAs.Named(form.name(), several ? new SendAs.For(SendAs.Purpose.BATCH, copy) : copy);
                })
                .toArray(SendAs.Named[]::new);
    }

    @Override
    @Nullable
    Object convert(Handle value) {
        Batcher.Outcome only = ((Batcher.Results) outcomes(value, 1)).outcomes().get(0);
        if (only.failure() != null) {
            throw only.failure();
        }
        return only.value();
    }

    @Override
    void expect(Handle value, boolean converted) {}

    /** The work of a {@link Batcher}. */
    @Nullable
    Object run(List<@Nullable Object[]> items) {
        return valueOrWait(
                super.function(usualRoute(), columns(items), Wanted.FUTURE), value -> outcomes(value, items.size()));
    }

    private @Nullable Object[] columns(List<@Nullable Object[]> items) {
        @Nullable Object[] columns = new Object[parameters];
        for (int i = 0; i < parameters; i++) {
            List<@Nullable Object> column = new ArrayList<>(items.size());
            for (@Nullable Object[] item : items) {
                column.add(item[i]);
            }
            columns[i] = column;
        }
        return columns;
    }

    /** Takes over the handle. Runs on a lane. */
    private Object outcomes(Handle returned, int count) {
        try (returned) {
            if (result.boxedType() == Void.class) {
                return new Batcher.Results(Collections.nCopies(count, new Batcher.Outcome(nothing(), null)));
            }
            // A list that converts whole, and to the right length, needs no further question.
            List<Batcher.Outcome> read = new ArrayList<>(count);
            if (returned.type().key() == PythonTypes.LIST && readUntilRefusal(returned, read) && read.size() == count) {
                return new Batcher.Results(read);
            }
            try (Handle rows = returned.python().holdPlain(PY + "results", returned, count)) {
                if (rows.isNone()) {
                    warnOfOrder();
                    return Batcher.ONE_BY_ONE;
                } else if (rows.type().key() == PythonTypes.STR) {
                    String reason = String.valueOf(rows.python().askPlain("builtins:str", rows));
                    return new Batcher.Results(
                            Stream.generate(() -> refusal(reason)).limit(count).toList());
                }
                return new Batcher.Results(
                        rows.type().key() == PythonTypes.LIST ? ofList(rows, count, read) : ofBlock(rows, count));
            }
        }
    }

    /** No item is read twice, since one may be an iterator. */
    private List<Batcher.Outcome> ofList(Handle rows, int count, List<Batcher.Outcome> outcomes) {
        while (outcomes.size() < count) {
            try (Handle rest = outcomes.isEmpty() ? null : part(rows, outcomes.size(), count)) {
                readUntilRefusal(rest != null ? rest : rows, outcomes);
            }
        }
        return outcomes.subList(0, count);
    }

    /** Adds an outcome for each item, up to the first that is refused. Returns true if none is. */
    private boolean readUntilRefusal(Handle items, List<Batcher.Outcome> outcomes) {
        try {
            python.engine().eachApart(items, result, value -> outcomes.add(success(value, items)));
            return true;
        } catch (PyConversionException e) {
            outcomes.add(new Batcher.Outcome(null, e));
            return false;
        }
    }

    /** An array or a table converts as a whole, and if that fails, a row at a time. */
    private List<Batcher.Outcome> ofBlock(Handle rows, int count) {
        try {
            List<?> values = (List<?>) python.engine().toJava(rows, results);
            if (values != null && values.size() == count) {
                return values.stream().map(value -> success(value, rows)).toList();
            } else if (count == 1) {
                return List.of(refusal("the rules do not make one result of each row"));
            }
        } catch (PyConversionException e) {
            if (count == 1) {
                return List.of(new Batcher.Outcome(null, e));
            } else if (Boolean.TRUE.equals(rows.python().askPlain(PY + "may_be_used_up", rows))) {
                // The batch is split, and Python makes its results anew.
                throw e;
            }
        }
        List<Batcher.Outcome> outcomes = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            try (Handle row = part(rows, i, i + 1)) {
                outcomes.addAll(ofBlock(row, 1));
            }
        }
        return outcomes;
    }

    private static Handle part(Handle rows, int start, int stop) {
        return rows.python().holdPlain(PY + "part", rows, start, stop);
    }

    private Batcher.Outcome success(@Nullable Object value, Handle rows) {
        return new Batcher.Outcome(GuardedItems.of(value, result.type(), rows.python(), guard), null);
    }

    private Batcher.Outcome refusal(String reason) {
        return new Batcher.Outcome(null, MessageText.toJava("", "what " + name + " returned", results, reason));
    }

    private void warnOfOrder() {
        if (warned.compareAndSet(false, true)) {
            LogFactory.getLog(BatchInvoker.class)
                    .warn(name
                            + " returned a frame or Series whose index is not 0, 1, 2 and so on, so its rows may not be"
                            + " in the order of the items. Such a batch is run again one item at a time. Put the rows in"
                            + " order, as sort_index() does after a sort, and return them under that index, as"
                            + " concat does with ignore_index=True.");
        }
    }
}
