package io.github.pyconvert.rules.numpy;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.PyUnit;
import io.github.pyconvert.rules.missing.MissingRules;
import io.github.pyconvert.rules.time.Spans;
import io.github.pyconvert.value.DateTime64;
import io.github.pyconvert.value.TimeDelta64;
import io.github.pyconvert.value.TimeUnit64;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Converts a {@code datetime64} (a moment) or a {@code timedelta64}. */
record NumpyTime(boolean moment, boolean lossy) implements PyConversion {

    private static final Map<String, TimeUnit64> UNITS = new ConcurrentHashMap<>();

    private static final List<Counterpart<DateTime64>> MOMENTS = List.of(
            new Counterpart<>(Year.class, "Y", DateTime64::toYear),
            new Counterpart<>(YearMonth.class, "M", DateTime64::toYearMonth),
            new Counterpart<>(LocalDate.class, "D", DateTime64::toLocalDate),
            new Counterpart<>(LocalDateTime.class, "ns", DateTime64::toLocalDateTime),
            new Counterpart<>(Instant.class, "ns", DateTime64::toInstant));

    private static final List<Counterpart<TimeDelta64>> SPANS = List.of(
            new Counterpart<>(Duration.class, "ns", TimeDelta64::toDuration),
            new Counterpart<>(Period.class, "D", TimeDelta64::toPeriod));

    @Override
    public @Nullable Object convert(Py value, PyContext context) {
        PyParts parts = context.read(value, NumpyRules.COUNT);
        long count = parts.getLong(0);
        if (count == Long.MIN_VALUE) {
            return MissingRules.missing(value, context);
        } else if (parts.getString(1).endsWith("generic")) {
            return context.decline("it has no unit");
        }
        TimeUnit64 unit = unit(parts.getString(1));
        PyUnit named = context.target().annotation(PyUnit.class);
        TimeUnit64 wanted = named != null ? unit(named.value()) : unit;
        try {
            Object result = moment
                    ? convert(new DateTime64(count, unit), wanted, context.target())
                    : convert(new TimeDelta64(count, unit), wanted, context.target());
            return result != null ? result : context.decline();
        } catch (ArithmeticException e) {
            return context.decline(String.valueOf(e.getMessage()));
        }
    }

    private @Nullable Object convert(DateTime64 value, TimeUnit64 wanted, PyTarget target) {
        if (target.type().isAssignableFrom(DateTime64.class)) {
            return lossy ? value.truncatedTo(wanted) : value.to(wanted);
        }
        return counterpart(MOMENTS, target, unit -> value.truncatedTo(unit), value);
    }

    private @Nullable Object convert(TimeDelta64 value, TimeUnit64 wanted, PyTarget target) {
        if (target.type().isAssignableFrom(TimeDelta64.class)) {
            return lossy ? value.truncatedTo(wanted) : value.to(wanted);
        } else if (Spans.wantsCount(target)) {
            boolean subNano = value.unit().base().compareTo(TimeUnit64.Base.NANOSECONDS) > 0;
            return Spans.count((lossy && subNano ? value.truncatedTo(unit("ns")) : value).toDuration(), target, lossy);
        }
        return counterpart(SPANS, target, unit -> value.truncatedTo(unit), value);
    }

    private <T> @Nullable Object counterpart(
            List<Counterpart<T>> counterparts, PyTarget target, Function<TimeUnit64, T> truncated, T value) {
        for (Counterpart<T> counterpart : counterparts) {
            if (counterpart.type == target.type()) {
                return counterpart.convert.apply(lossy ? truncated.apply(unit(counterpart.finestUnit)) : value);
            }
        }
        return null;
    }

    private static TimeUnit64 unit(String text) {
        return UNITS.size() < 1000 ? UNITS.computeIfAbsent(text, TimeUnit64::parse) : TimeUnit64.parse(text);
    }

    private record Counterpart<T>(Class<?> type, String finestUnit, Function<T, Object> convert) {}
}
