package io.github.pyconvert.inbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.runtime.Engine;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.Lease;
import io.github.pyconvert.runtime.Request;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The run of an application's rule. Handles that come from the rule's value convert inside the same conversion, so
 * they share its options, limits and path, and iterators among them are replayed if the rule declines.
 */
final class RuleScope implements AutoCloseable {

    private final BoundPython outside;
    private final Thread thread = Thread.currentThread();
    private final Map<Lease, Handle> standIns = new HashMap<>(2);

    /** Cleared when the rule returns, so that a handle which it kept is an ordinary one. */
    private @Nullable Visit visit;

    RuleScope(Visit visit) {
        this.visit = visit;
        this.outside = visit.traversal.python.with(options -> visit.target.options());
        visit.traversal.recorders++;
    }

    BoundPython python(String trail) {
        return outside.withEngine(new Inside(trail));
    }

    /** The steps by which the rule that is running in {@code visit} got from its value to this one. */
    static String trailOf(Py value, Visit visit) {
        return Handle.of(value).python().engine() instanceof Inside inside && inside.running() == visit
                ? inside.trail
                : "";
    }

    @Override
    public void close() {
        requireNonNull(visit).traversal.recorders--;
        visit = null;
        standIns.values().forEach(Handle::close);
        standIns.clear();
    }

    private final class Inside implements Engine {

        private final String trail;

        Inside(String trail) {
            this.trail = trail;
        }

        private @Nullable Visit running() {
            return Thread.currentThread() == thread ? visit : null;
        }

        @Override
        public PyTarget target(Object type, PyOptions options) {
            return outside.engine().target(type, options);
        }

        @Override
        public @Nullable Object toJava(Handle value, PyTarget target) {
            Visit running = running();
            value.address();
            return running != null
                    ? running.convert(value, target, trail)
                    : outside.engine().toJava(value.in(value.python().withEngine(outside.engine())), target);
        }

        @Override
        public @Nullable Object toJava(Handle value, PyTarget target, @Nullable Object fallback) {
            Visit running = running();
            if (running == null) {
                return outside.engine().toJava(value.in(value.python().withEngine(outside.engine())), target, fallback);
            }
            PyContext.Attempt attempt = running.attempt(() -> toJava(value, target));
            return attempt.refusal() == null ? attempt.value() : fallback;
        }

        @Override
        public List<@Nullable Object> eachToJava(Handle items, PyTarget element, int first) {
            return outside.engine().eachToJava(items, element, first);
        }

        @Override
        public @Nullable Object itemToJava(Handle item, PyTarget element, int index) {
            return outside.engine().itemToJava(item, element, index);
        }

        @Override
        public void eachApart(Handle items, PyTarget element, Consumer<@Nullable Object> converted) {
            outside.engine().eachApart(items, element, converted);
        }

        @Override
        public void write(Request request, @Nullable Object value, BoundPython python) {
            outside.engine().write(request, value, python.withEngine(outside.engine()));
        }

        @Override
        public Engine below(Supplier<String> step) {
            return running() != null ? new Inside(trail + step.get()) : outside.engine();
        }

        /** An object with methods of its own, such as a file, is itself except when it is iterated. */
        @Override
        public Handle standIn(Handle handle, boolean iterating) {
            Visit running = running();
            if (running == null || !handle.type().isA("collections.abc:Iterator")) {
                return handle;
            }
            String name = handle.type().name();
            if (!iterating && !name.startsWith("builtins:") && !name.startsWith("itertools:")) {
                return handle;
            }
            return standIns.computeIfAbsent(
                    requireNonNull(handle.lease()),
                    lease -> requireNonNull(running.traversal.standIn(handle.in(outside), true)));
        }
    }
}
