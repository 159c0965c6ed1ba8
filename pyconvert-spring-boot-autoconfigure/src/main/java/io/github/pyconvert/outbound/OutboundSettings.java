package io.github.pyconvert.outbound;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.model.ReadOnce;
import io.github.pyconvert.runtime.BoundPython;

/** What a built-in rule needs to know before it takes a value apart itself. */
public final class OutboundSettings {

    private OutboundSettings() {}

    /** Whether an application's rule has a say about values of this class. */
    public static boolean isCustomized(Class<?> type, PyOutboundRule.Context context) {
        return !((Outbound) context).hasOnlyBuiltInRules(type);
    }

    /** Whether the rows that are being written come from several callers. */
    public static boolean isBatch(PyOutboundRule.Context context) {
        return ((Outbound) context).purpose == SendAs.Purpose.BATCH;
    }

    /** Whether the value is in a column of a frame. */
    public static boolean isCell(PyOutboundRule.Context context) {
        return ((Outbound) context).inCells;
    }

    /** As {@link PyOutboundRule.Context#refusal}, with the cause's message where values may be shown. */
    public static PyConversionException refusal(String reason, Exception cause, PyOutboundRule.Context context) {
        return ((Outbound) context).refusal(reason, cause);
    }

    /** Refuses a value that reading uses up, if it may have to be sent again. */
    public static void requireReadable(Class<?> type, PyOutboundRule.Context context) {
        if (isBatch(context) && ReadOnce.is(type)) {
            throw context.refusal(Outbound.READ_ONCE);
        }
    }

    public static PyTarget target(Class<?> type, PyOutboundRule.Context context) {
        BoundPython python = ((Outbound) context).python;
        return python.engine().target(type, python.options());
    }
}
