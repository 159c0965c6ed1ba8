package io.github.pyconvert.errors;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyConversionException.Problem;
import io.github.pyconvert.PyTarget;
import java.time.temporal.Temporal;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.core.convert.TypeDescriptor;

/** Text from a value, made safe for a message or a log line. */
public final class MessageText {

    private static final int LONGEST_VALUE = 80;
    private static final int LONGEST_REASON = 1000;
    private static final int LONGEST_PATH = 400;

    private MessageText() {}

    public static String value(String text) {
        return escape(shorten(text, LONGEST_VALUE));
    }

    public static String reason(String text) {
        return escape(shorten(text, LONGEST_REASON));
    }

    public static String path(CharSequence steps) {
        String path = steps.toString();
        return shorten(path.startsWith(".") ? path.substring(1) : path, LONGEST_PATH);
    }

    /** The step to a map's value. */
    public static String key(@Nullable Object key, boolean showValues) {
        if (!showValues) {
            return "[?]";
        }
        boolean simple = key == null
                || key instanceof Number
                || key instanceof Boolean
                || key instanceof Enum
                || key instanceof Temporal
                || key instanceof UUID;
        return key instanceof String text
                ? "['" + value(text) + "']"
                : simple ? "[" + value(String.valueOf(key)) + "]" : "[?]";
    }

    /** A failure on the way to Python. {@code what} is the value, or nothing if only Python has seen it. */
    public static PyConversionException toPython(String path, String what, String reason, @Nullable Throwable cause) {
        return new PyConversionException(
                at(path, "cannot convert " + (what.isEmpty() ? "" : what + " ") + "to Python: " + reason),
                TypeDescriptor.valueOf(Py.class),
                List.of(new Problem(path, reason)),
                cause == null,
                cause);
    }

    /** A refusal on the way to Java that no rule has made. */
    public static PyConversionException toJava(String path, String what, PyTarget target, String reason) {
        return new PyConversionException(
                at(path, "cannot convert " + what + " to " + target + ": " + reason),
                target.descriptor(),
                List.of(new Problem(path, reason)),
                true,
                null);
    }

    public static String at(String path, String message) {
        return path.isEmpty() ? message : path + ": " + message;
    }

    private static String shorten(String text, int longest) {
        return text.length() <= longest
                ? text
                : text.substring(0, longest - 23) + "..." + text.substring(text.length() - 20);
    }

    private static String escape(String text) {
        StringBuilder escaped = new StringBuilder();
        text.codePoints().forEach(point -> {
            int kind = Character.getType(point);
            if (point == '\n') {
                escaped.append("\\n");
            } else if (point < 0x100 && kind == Character.CONTROL) {
                escaped.append(String.format(Locale.ROOT, "\\x%02x", point));
            } else if (kind == Character.SURROGATE
                    || kind == Character.FORMAT
                    || kind == Character.LINE_SEPARATOR
                    || kind == Character.PARAGRAPH_SEPARATOR) {
                escaped.append(String.format(Locale.ROOT, "\\u%04x", point));
            } else {
                escaped.appendCodePoint(point);
            }
        });
        return escaped.toString();
    }
}
