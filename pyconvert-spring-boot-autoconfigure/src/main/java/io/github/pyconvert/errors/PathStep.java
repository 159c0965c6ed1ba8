package io.github.pyconvert.errors;

import org.jspecify.annotations.Nullable;

/** How a value is reached from the one above it. A path is made into text only when something fails. */
public enum PathStep {
    /** The same value, or one that stands for it. */
    SAME,
    INDEX,
    NAME,
    /** A mapping's key. */
    KEY,
    /** A mapping's value, labelled with its converted key. */
    VALUE,
    /** Steps that a rule took by itself, already as text. */
    TRAIL;

    public String text(@Nullable Object label, int position, boolean showValues) {
        return switch (this) {
            case SAME -> "";
            case INDEX -> "[" + position + "]";
            case NAME -> "." + MessageText.value(String.valueOf(label));
            case KEY -> ".keys()[" + position + "]";
            case VALUE -> MessageText.key(label, showValues);
            case TRAIL -> MessageText.value(String.valueOf(label));
        };
    }
}
