package io.github.pyconvert.rules;

import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.rules.arrays.ArrayRules;
import io.github.pyconvert.rules.casts.CastRules;
import io.github.pyconvert.rules.containers.ContainerRules;
import io.github.pyconvert.rules.ctypes.CtypesRules;
import io.github.pyconvert.rules.enums.EnumRules;
import io.github.pyconvert.rules.handles.HandleRules;
import io.github.pyconvert.rules.missing.MissingRules;
import io.github.pyconvert.rules.numbers.NumberRules;
import io.github.pyconvert.rules.numpy.NumpyRules;
import io.github.pyconvert.rules.objects.ObjectRules;
import io.github.pyconvert.rules.outbound.CopyRules;
import io.github.pyconvert.rules.outbound.TimeValueRules;
import io.github.pyconvert.rules.outbound.ValueRules;
import io.github.pyconvert.rules.pandas.PandasRules;
import io.github.pyconvert.rules.text.TextRules;
import io.github.pyconvert.rules.time.TimeRules;
import io.github.pyconvert.rules.views.ViewRules;
import io.github.pyconvert.rules.wrappers.WrapperRules;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The whole table, by name and in table order. */
public final class BuiltInRules {

    private BuiltInRules() {}

    public static List<Map.Entry<String, PyRule>> inbound() {
        return Stream.of(
                        HandleRules.first(),
                        MissingRules.all(),
                        EnumRules.all(),
                        NumpyRules.all(),
                        PandasRules.all(),
                        CtypesRules.all(),
                        NumberRules.all(),
                        TextRules.all(),
                        TimeRules.all(),
                        ArrayRules.all(),
                        ContainerRules.all(),
                        ViewRules.all(),
                        ObjectRules.all(),
                        HandleRules.last(),
                        CastRules.all())
                .flatMap(List::stream)
                .toList();
    }

    public static List<Map.Entry<String, PyOutboundRule>> outbound() {
        return Stream.of(ValueRules.all(), TimeValueRules.all(), CopyRules.all(), WrapperRules.all())
                .flatMap(List::stream)
                .toList();
    }
}
