package io.github.pyconvert.engine;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.runtime.Conversions;
import io.github.pyconvert.runtime.Handle;
import io.github.pyconvert.runtime.Lease;
import io.github.pyconvert.runtime.Request;
import io.github.pyconvert.runtime.Session;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The run of an application's rule. Handles that come from the rule's value convert inside the same conversion, so
 * they share its options, limits and path, and iterators among them are replayed if the rule declines.
 */
final class RuleScope implements AutoCloseable {

    private final Session outside;
    private final Thread thread = Thread.currentThread();
    private final Map<Lease, Handle> standIns = new HashMap<>(2);

    /** Cleared when the rule returns, so that a handle which it kept is an ordinary one. */
    private @Nullable Frame frame;

    RuleScope(Frame frame) {
        this.frame = frame;
        this.outside = frame.conversion.session.with(options -> frame.target().options());
        frame.conversion.recorders++;
    }

    Session session(String trail) {
        return outside.withConversions(new Inside(trail));
    }

    /** The steps by which the rule that is running in {@code frame} got from its value to this one. */
    static String trailOf(Py value, Frame frame) {
        return Handle.of(value).session().conversions() instanceof Inside inside && inside.running() == frame
                ? inside.trail
                : "";
    }

    @Override
    public void close() {
        requireNonNull(frame).conversion.recorders--;
        frame = null;
        standIns.values().forEach(Handle::close);
        standIns.clear();
    }

    private final class Inside implements Conversions {

        private final String trail;

        Inside(String trail) {
            this.trail = trail;
        }

        private @Nullable Frame running() {
            return Thread.currentThread() == thread ? frame : null;
        }

        @Override
        public PyTarget target(Object type, PyOptions options) {
            return outside.conversions().target(type, options);
        }

        @Override
        public @Nullable Object toJava(Handle value, PyTarget target) {
            Frame running = running();
            value.address();
            return running != null
                    ? running.convert(value, target, trail)
                    : outside.conversions()
                            .toJava(value.in(value.session().withConversions(outside.conversions())), target);
        }

        @Override
        public @Nullable Object toJava(Handle value, PyTarget target, @Nullable Object fallback) {
            Frame running = running();
            if (running == null) {
                return outside.conversions()
                        .toJava(value.in(value.session().withConversions(outside.conversions())), target, fallback);
            }
            PyContext.Attempt attempt = running.attempt(() -> toJava(value, target));
            return attempt.refusal() == null ? attempt.value() : fallback;
        }

        @Override
        public List<@Nullable Object> eachToJava(Handle items, PyTarget element, int first) {
            return outside.conversions().eachToJava(items, element, first);
        }

        @Override
        public void write(Request request, @Nullable Object value, Session session) {
            outside.conversions().write(request, value, session.withConversions(outside.conversions()));
        }

        @Override
        public Conversions below(Supplier<String> step) {
            return running() != null ? new Inside(trail + step.get()) : outside.conversions();
        }

        /** An object with methods of its own, such as a file, is itself except when it is iterated. */
        @Override
        public Handle standIn(Handle handle, boolean iterating) {
            Frame running = running();
            if (running == null || !handle.type().isA("collections.abc:Iterator")) {
                return handle;
            }
            String name = handle.type().name();
            if (!iterating && !name.startsWith("builtins:") && !name.startsWith("itertools:")) {
                return handle;
            }
            return standIns.computeIfAbsent(
                    requireNonNull(handle.lease()),
                    lease -> requireNonNull(running.conversion.standIn(handle.in(outside), true)));
        }
    }
}
