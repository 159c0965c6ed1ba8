package io.github.pyconvert.rules;

import io.github.pyconvert.rules.arrays.ArrayRules;
import io.github.pyconvert.rules.arrow.ArrowRules;
import io.github.pyconvert.rules.casts.CastRules;
import io.github.pyconvert.rules.casts.TextParsers;
import io.github.pyconvert.rules.containers.ContainerRules;
import io.github.pyconvert.rules.ctypes.CtypesRules;
import io.github.pyconvert.rules.enums.EnumRules;
import io.github.pyconvert.rules.handles.HandleRules;
import io.github.pyconvert.rules.images.ImageRules;
import io.github.pyconvert.rules.missing.MissingRules;
import io.github.pyconvert.rules.numbers.NumberRules;
import io.github.pyconvert.rules.numpy.NumpyRules;
import io.github.pyconvert.rules.objects.ObjectRules;
import io.github.pyconvert.rules.outbound.CopyRules;
import io.github.pyconvert.rules.outbound.DataRules;
import io.github.pyconvert.rules.outbound.Hinted;
import io.github.pyconvert.rules.outbound.NamedClasses;
import io.github.pyconvert.rules.outbound.TimeValueRules;
import io.github.pyconvert.rules.outbound.ValueRules;
import io.github.pyconvert.rules.pandas.PandasRules;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.rules.tables.TableRules;
import io.github.pyconvert.rules.tensors.TensorRules;
import io.github.pyconvert.rules.text.TextRules;
import io.github.pyconvert.rules.time.TimeRules;
import io.github.pyconvert.rules.values.ValueTypeRules;
import io.github.pyconvert.rules.views.ViewRules;
import io.github.pyconvert.rules.wrappers.WrapperRules;

/** The whole table, by name and in table order. */
public final class BuiltInRules {

    private BuiltInRules() {}

    public static RuleList addTo(RuleList rules, TextParsers parsers) {
        HandleRules.addFirst(rules);
        MissingRules.addTo(rules);
        EnumRules.addTo(rules);
        NumpyRules.addTo(rules);
        PandasRules.addTo(rules);
        TableRules.addTo(rules);
        ArrowRules.addTo(rules);
        CtypesRules.addTo(rules);
        NumberRules.addTo(rules);
        TextRules.addTo(rules);
        TimeRules.addTo(rules);
        ArrayRules.addTo(rules);
        TensorRules.addTo(rules);
        ContainerRules.addTo(rules);
        ViewRules.addTo(rules);
        ObjectRules.addTo(rules);
        HandleRules.addLast(rules);
        ValueTypeRules.addTo(rules);
        ImageRules.addTo(rules);
        CastRules.addTo(rules, parsers);
        NamedClasses.addTo(rules);
        ValueRules.addTo(rules);
        TimeValueRules.addTo(rules);
        DataRules.addTo(rules);
        CopyRules.addTo(rules);
        WrapperRules.addTo(rules);
        Hinted.addTo(rules);
        return rules;
    }
}
