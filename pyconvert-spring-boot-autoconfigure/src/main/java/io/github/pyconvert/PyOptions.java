package io.github.pyconvert;

import static java.util.Objects.requireNonNull;

import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/** How values convert. Immutable; each setting mirrors a {@code pyconvert} property and returns a changed copy. */
public final class PyOptions {

    private static final PyOptions DEFAULTS = new PyOptions(new EnumMap<>(Map.ofEntries(
            Map.entry(Key.DEFAULTS, 1),
            Map.entry(Key.UNTYPED_VALUE, Untyped.HANDLE),
            Map.entry(Key.UNTYPED_ELEMENT, Untyped.COPY),
            Map.entry(Key.ARGUMENTS, Arguments.COPY),
            Map.entry(Key.JACKSON_ANNOTATIONS, false),
            Map.entry(Key.BOOL_IS_INT, true),
            Map.entry(Key.LOSSY, false),
            Map.entry(Key.ACCEPT_NAN, true),
            Map.entry(Key.TEXT, true),
            Map.entry(
                    Key.BOOL_STRINGS,
                    words(List.of("1", "t", "true", "y", "yes", "on"), List.of("0", "f", "false", "n", "no", "off"))),
            Map.entry(Key.TYPE_PACKAGES, List.of("java.lang", "builtins")),
            Map.entry(Key.UNKNOWN_KEYS, UnknownKeys.IGNORE))));

    private final Map<Key, Object> values;
    private final int hash;

    private PyOptions(Map<Key, Object> values) {
        this.values = values;
        this.hash = values.hashCode();
    }

    public static PyOptions defaults() {
        return DEFAULTS;
    }

    /** The options that {@code pyconvert.defaults} gives, for 1 or 2. */
    public static PyOptions defaults(int level) {
        Assert.isTrue(level == 1 || level == 2, "The level of the defaults is 1 or 2");
        return level == 1
                ? DEFAULTS
                : DEFAULTS.set(Key.DEFAULTS, level)
                        .arguments(Arguments.DATA)
                        .jacksonAnnotations(true)
                        .untypedValue(Untyped.COPY);
    }

    /** The level of {@link #defaults(int)} that these started from. It decides what has no setting of its own. */
    public int defaultsLevel() {
        return (Integer) get(Key.DEFAULTS);
    }

    /** What a mutable container becomes under a target of {@code Object}. */
    public Untyped untypedValue() {
        return (Untyped) get(Key.UNTYPED_VALUE);
    }

    public PyOptions untypedValue(Untyped mode) {
        return set(Key.UNTYPED_VALUE, mode);
    }

    /** The same for an {@code Object} slot inside something that is being copied. */
    public Untyped untypedElement() {
        return (Untyped) get(Key.UNTYPED_ELEMENT);
    }

    public PyOptions untypedElement(Untyped mode) {
        return set(Key.UNTYPED_ELEMENT, mode);
    }

    /** Whether mutable Java values go to Python as copies or as live wrappers. */
    public Arguments arguments() {
        return (Arguments) get(Key.ARGUMENTS);
    }

    public PyOptions arguments(Arguments mode) {
        return set(Key.ARGUMENTS, mode);
    }

    /** Whether Jackson's annotations decide names, tags and omissions, in both directions. */
    public boolean jacksonAnnotations() {
        return (Boolean) get(Key.JACKSON_ANNOTATIONS);
    }

    public PyOptions jacksonAnnotations(boolean on) {
        return set(Key.JACKSON_ANNOTATIONS, on);
    }

    /** Whether {@code bool} converts to numbers, and 0 and 1 to {@code boolean}. */
    public boolean boolIsInt() {
        return (Boolean) get(Key.BOOL_IS_INT);
    }

    public PyOptions boolIsInt(boolean on) {
        return set(Key.BOOL_IS_INT, on);
    }

    /** Whether fractions and sub-unit time may be cut, and big whole numbers rounded. */
    public boolean lossy() {
        return (Boolean) get(Key.LOSSY);
    }

    public PyOptions lossy(boolean on) {
        return set(Key.LOSSY, on);
    }

    /** Whether NaN and the infinities are accepted. */
    public boolean acceptNan() {
        return (Boolean) get(Key.ACCEPT_NAN);
    }

    public PyOptions acceptNan(boolean on) {
        return set(Key.ACCEPT_NAN, on);
    }

    /** Whether {@code str} converts to and from numbers, booleans, times, UUIDs and paths. */
    public boolean text() {
        return (Boolean) get(Key.TEXT);
    }

    public PyOptions text(boolean on) {
        return set(Key.TEXT, on);
    }

    /** The words, in lower case, that convert to {@code boolean}. */
    @SuppressWarnings("unchecked")
    public Map<String, Boolean> boolStrings() {
        return (Map<String, Boolean>) get(Key.BOOL_STRINGS);
    }

    /** Replaces the words. One that is in both lists is an {@link IllegalArgumentException}. */
    public PyOptions boolStrings(Collection<String> trueWords, Collection<String> falseWords) {
        return set(Key.BOOL_STRINGS, words(trueWords, falseWords));
    }

    /** The Java packages and Python modules, with those below them, in which a name may resolve to a type. */
    @SuppressWarnings("unchecked")
    public List<String> typePackages() {
        return (List<String>) get(Key.TYPE_PACKAGES);
    }

    /** Replaces the packages. Anything but a dotted name is an {@link IllegalArgumentException}. */
    public PyOptions typePackages(Collection<String> names) {
        for (String name : names) {
            Assert.isTrue(name.matches("(?U)\\w+(\\.\\w+)*"), () -> "'" + name + "' is not a package name");
        }
        return set(Key.TYPE_PACKAGES, List.copyOf(names));
    }

    /** What happens to a key that the record or JavaBean does not have. */
    public UnknownKeys unknownKeys() {
        return (UnknownKeys) get(Key.UNKNOWN_KEYS);
    }

    public PyOptions unknownKeys(UnknownKeys policy) {
        return set(Key.UNKNOWN_KEYS, policy);
    }

    private Object get(Key key) {
        return requireNonNull(values.get(key));
    }

    private PyOptions set(Key key, Object value) {
        Map<Key, Object> changed = new EnumMap<>(values);
        changed.put(key, requireNonNull(value));
        return new PyOptions(changed);
    }

    private static Map<String, Boolean> words(Collection<String> trueWords, Collection<String> falseWords) {
        Map<String, Boolean> table = new LinkedHashMap<>();
        trueWords.forEach(word -> table.put(word.strip().toLowerCase(Locale.ROOT), true));
        for (String word : falseWords) {
            Boolean before = table.put(word.strip().toLowerCase(Locale.ROOT), false);
            Assert.isTrue(before == null || !before, () -> "'" + word + "' cannot mean both true and false");
        }
        return Collections.unmodifiableMap(table);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return this == other || (other instanceof PyOptions options && values.equals(options.values));
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return values.toString();
    }

    /** What a mutable Python container becomes when the target is only {@code Object}. */
    public enum Untyped {
        /** A {@link Py}. */
        HANDLE,
        /** A live view. */
        VIEW,
        /** Plain Java values all the way down. */
        COPY
    }

    /** How mutable Java values go to Python. */
    public enum Arguments {
        COPY,
        VIEW,
        /** As {@link #COPY}, and whatever else has a plain form goes as plain data too, at every depth. */
        DATA
    }

    public enum UnknownKeys {
        IGNORE,
        FAIL
    }

    private enum Key {
        DEFAULTS,
        UNTYPED_VALUE,
        UNTYPED_ELEMENT,
        ARGUMENTS,
        JACKSON_ANNOTATIONS,
        BOOL_IS_INT,
        LOSSY,
        ACCEPT_NAN,
        TEXT,
        BOOL_STRINGS,
        TYPE_PACKAGES,
        UNKNOWN_KEYS
    }
}
