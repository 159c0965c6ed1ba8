package io.github.pyconvert.rules.arrow;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.rules.containers.ContainerRules;
import io.github.pyconvert.rules.support.RuleList;
import java.time.Duration;
import java.time.LocalTime;
import java.time.Period;
import java.util.Map;

/** Arrow's values that Python has no class for. */
final class ArrowValueRules {

    private static final String PY = "_pyconvert.rules.arrow.scalars:";
    private static final PyReader NANOS = PyReader.attributes("nanos");
    private static final PyReader INTERVAL = PyReader.attributes("months", "days", "nanoseconds");

    private ArrowValueRules() {}

    static void addTo(RuleList rules) {
        rules.add("arrow-map", PY + "Pairs", Map.class).prepare((type, target) -> ContainerRules.map(target));
        rules.add("arrow-time", PY + "NanoTime", LocalTime.class, Object.class)
                .note("with its nanoseconds")
                .convert(ArrowValueRules::time);
        rules.add("arrow-time-to-text", PY + "NanoTime", String.class)
                .note("`text`")
                .when((type, target) -> target.options().text())
                .convert((value, context) -> time(value, context).toString());
        rules.add("arrow-interval-to-duration", PY + "MonthDayNano", Duration.class)
                .note("if it has no months")
                .convert((value, context) -> {
                    PyParts parts = context.read(value, INTERVAL);
                    return parts.getLong(0) == 0
                            ? Duration.ofDays(parts.getLong(1)).plusNanos(parts.getLong(2))
                            : context.decline("a month has no fixed length");
                });
        rules.add("arrow-interval-to-period", PY + "MonthDayNano", Period.class)
                .note("whole days only")
                .convert((value, context) -> {
                    PyParts parts = context.read(value, INTERVAL);
                    return parts.getLong(2) == 0
                            ? Period.of(0, (int) parts.getLong(0), (int) parts.getLong(1))
                            : context.decline("it has a time of day");
                });
    }

    private static LocalTime time(Py value, PyContext context) {
        return LocalTime.ofNanoOfDay(context.read(value, NANOS).getLong(0));
    }
}
