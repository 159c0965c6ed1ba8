package io.github.pyconvert.inbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyConversionException.Problem;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.errors.MessageText;
import io.github.pyconvert.runtime.HandleOperations;
import io.github.pyconvert.transfer.Cell;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Words the failures of inbound conversions. */
final class Refusals {

    private Refusals() {}

    static PyConversionException of(
            Place place, String path, String reason, boolean refusal, @Nullable Throwable cause) {
        Place outermost = place.outermost();
        String shownReason = MessageText.reason(reason);
        String message = "cannot convert " + describe(outermost) + " to " + outermost.target + ": " + shownReason;
        return new PyConversionException(
                MessageText.at(path, message),
                outermost.target.descriptor(),
                List.of(new Problem(path, shownReason)),
                refusal,
                cause);
    }

    static PyConversionException violations(List<Problem> problems, int count, PyTarget target) {
        StringJoiner message = new StringJoiner("; ");
        problems.forEach(problem -> message.add(MessageText.at(problem.path(), problem.reason())));
        if (count > problems.size()) {
            message.add("and " + (count - problems.size()) + " more");
        }
        return new PyConversionException(message.toString(), target.descriptor(), problems, true, null);
    }

    private static String describe(Place place) {
        Traversal traversal = place.traversal;
        Cell value = place.borrowed();
        if (value.isNone()) {
            return "None";
        }
        String type = MessageText.value(value.type().simpleName());
        if (!traversal.limits.showValues() || traversal.attempts > 0) {
            return type;
        }
        return type + " "
                + MessageText.value((String) requireNonNull(traversal.python.askPlain(HandleOperations.BRIEF, value)));
    }
}
