package io.github.pyconvert.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a parameter's type hint asks for, as {@code client/hints/graph.py} describes it. Hints may form cycles. */
public final class Hint {

    private static final Pattern SEPARATORS = Pattern.compile("[^\\p{L}\\p{N}]");

    private static final Set<Form> PLAIN = EnumSet.of(Form.DATA, Form.ITEMS, Form.MAP, Form.FIELDS);

    public static final Hint ANY = new Hint(Form.ANY, "", "");
    public static final Hint DATA = new Hint(Form.DATA, "", "");

    public final Form form;

    /** The class to build in bulk, as {@code library:name}. */
    public final String maker;

    public final String dtype;
    public final List<Hint> parts = new ArrayList<>();
    private final Map<String, Hint> bySpelling = new HashMap<>();

    /** The spellings of the fields that may be {@code None}, and have another default. */
    private final Set<String> keepNone = new HashSet<>();

    private boolean reachesBulk;
    private boolean allData;

    private Hint(Form form, String maker, String dtype) {
        this.form = form;
        this.maker = maker;
        this.dtype = dtype;
        this.allData = form == Form.DATA;
    }

    public static Hint parse(String description) {
        List<String[]> lines =
                description.lines().map(line -> line.split("\t", -1)).toList();
        List<Hint> hints = lines.stream()
                .map(line -> new Hint(Form.valueOf(line[0].toUpperCase(Locale.ROOT)), line[1], line[2]))
                .toList();
        for (int i = 0; i < hints.size(); i++) {
            for (String link : Arrays.asList(lines.get(i)).subList(3, lines.get(i).length)) {
                int sign = link.indexOf('=');
                Hint part = hints.get(Integer.parseInt(link.substring(sign + 1)));
                hints.get(i).parts.add(part);
                String spelling = link.substring(0, sign).replace("?", "");
                hints.get(i).bySpelling.put(spelling, part);
                if (spelling.length() < sign) {
                    hints.get(i).keepNone.add(spelling);
                }
            }
        }
        for (Hint hint : hints) {
            Set<Hint> inside = new HashSet<>();
            hint.collect(inside);
            hint.reachesBulk = inside.stream().anyMatch(Hint::isBulk);
            hint.allData = inside.stream().allMatch(each -> PLAIN.contains(each.form) && each.keepNone.isEmpty());
        }
        return hints.isEmpty() ? ANY : hints.get(0);
    }

    private void collect(Set<Hint> found) {
        if (found.add(this)) {
            parts.forEach(part -> part.collect(found));
        }
    }

    /** Whether plain data will do at every depth, so that the value need not be taken apart. */
    public boolean isAllData() {
        return allData;
    }

    public boolean isBulk() {
        return !maker.isEmpty();
    }

    /** Whether an array, a series or a frame is asked for anywhere inside. */
    public boolean reachesBulk() {
        return reachesBulk;
    }

    /** The hint for an item of a sequence. */
    public Hint item(int index) {
        return switch (form) {
            case ITEMS, LONG_TUPLE -> parts.get(0);
            case TUPLE -> index < parts.size() ? parts.get(index) : ANY;
            default -> DATA;
        };
    }

    public Hint key() {
        return form == Form.MAP ? parts.get(0) : DATA;
    }

    /** The hint for what a map or a record has under a key. */
    public Hint value(@Nullable Object key) {
        if (form != Form.FIELDS) {
            return form == Form.MAP ? parts.get(1) : DATA;
        }
        Hint field = bySpelling.get(key);
        return field != null ? field : bySpelling.getOrDefault(spelling(key), ANY);
    }

    /** Whether a JavaBean's {@code null} under this key has to be sent, as Python's default would be another value. */
    public boolean keepsNone(String key) {
        return !keepNone.isEmpty() && keepNone.contains(spelling(key));
    }

    private static String spelling(@Nullable Object key) {
        return SEPARATORS.matcher(String.valueOf(key)).replaceAll("").toLowerCase(Locale.ROOT);
    }

    public enum Form {
        /** Asks for nothing. */
        ANY,
        /** Plain data at every depth. */
        DATA,
        ITEMS,
        /** A tuple with a hint for each item. */
        TUPLE,
        /** A tuple of any length. */
        LONG_TUPLE,
        MAP,
        FIELDS,
        ARRAY,
        SERIES,
        FRAME,
        /** An image of Pillow. */
        IMAGE,
        /** A message of protobuf, whose full name is in place of the dtype. */
        MESSAGE
    }
}
