package io.github.pyconvert.model;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A type hint, as {@code client/hints/model.py} reads it. It decides how an argument is sent, what the contract check
 * expects, and which Java type the generator writes. Hints may form cycles.
 */
public final class Hint {

    private static final Pattern SEPARATORS = Pattern.compile("[^\\p{L}\\p{N}]");

    public static final Hint ANY = new Hint(Form.ANY, false);

    /** Stands for what a container holds, if its hint does not say. */
    private static final Hint DATA = new Hint(Form.DATA, true);

    public final Form form;

    /** Its class as {@code module:qualname}, or empty. */
    public final String className;

    /** The key that its class has in the process where the hint was read, or 0. */
    public final long classKey;

    /** The class to build in bulk, as {@code library:name}, or empty. */
    public final String maker;

    public final String dtype;

    /** Whether {@code None} is allowed too. */
    public final boolean nullable;

    /** Those of a {@code Literal}, with {@code null} for any that is no text, whole number or boolean. */
    public final List<?> values;

    private final boolean plain;
    private final List<Hint> parts = new ArrayList<>();
    private final Map<String, Hint> fields = new LinkedHashMap<>();
    private final Map<String, Hint> bySpelling = new HashMap<>();

    /** The spellings of the fields that may be {@code None}, and have another default. */
    private final Set<String> keepNone = new HashSet<>();

    private volatile @Nullable Reach reach;

    private Hint(Form form, boolean plain) {
        this(new Object[] {form.name(), "", "", "", false, plain, List.of()}, 0);
    }

    private Hint(Object[] node, long classKey) {
        this.form = Form.valueOf(((String) node[0]).toUpperCase(Locale.ROOT));
        this.className = (String) node[1];
        this.classKey = classKey;
        this.maker = (String) node[2];
        this.dtype = (String) node[3];
        this.nullable = (Boolean) node[4];
        this.plain = (Boolean) node[5];
        this.values = (List<?>) node[6];
    }

    /** The hints that {@code graph.describe} was given. */
    public static List<Hint> described(Object description) {
        List<Hint> all = graph(((Object[]) description)[1]);
        return ((List<?>) ((Object[]) description)[0])
                .stream().map(position -> at(all, position)).toList();
    }

    /** Every node of a {@code Graph}, in its order. */
    public static List<Hint> graph(Object graph) {
        List<?> nodes = (List<?>) ((Object[]) graph)[0];
        List<?> keys = (List<?>) ((Object[]) graph)[1];
        List<Hint> all = IntStream.range(0, nodes.size())
                .mapToObj(i -> new Hint((Object[]) nodes.get(i), (Long) keys.get(i)))
                .toList();
        for (int i = 0; i < all.size(); i++) {
            Hint hint = all.get(i);
            Object[] node = (Object[]) nodes.get(i);
            ((List<?>) node[7]).forEach(position -> hint.parts.add(at(all, position)));
            for (Object each : (List<?>) node[8]) {
                Object[] field = (Object[]) each;
                hint.fields.put((String) field[0], at(all, field[1]));
                hint.bySpelling.put(spelling(field[0]), at(all, field[1]));
                if ((Boolean) field[2]) {
                    hint.keepNone.add(spelling(field[0]));
                }
            }
        }
        return all;
    }

    private static Hint at(List<Hint> all, Object position) {
        return all.get(((Long) position).intValue());
    }

    /** A union's options, a class's type arguments, a callable's parameters and result, or a variable's bound. */
    public List<Hint> parts() {
        return Collections.unmodifiableList(parts);
    }

    /** One of the {@link #parts}, or {@link #ANY} if the hint leaves it out. */
    public Hint part(int index) {
        return index < parts.size() ? parts.get(index) : ANY;
    }

    /** The field of exactly this name. */
    public @Nullable Hint field(String name) {
        return fields.get(name);
    }

    /** The class's name without its module. */
    public String simpleName() {
        return form == Form.NONE ? "None" : className.substring(className.indexOf(':') + 1);
    }

    /** Whether its type arguments are known to mean what they do for {@code list} and {@code dict}. */
    public boolean isStandard() {
        return className.matches("(builtins|collections|collections\\.abc):.*");
    }

    /** This hint if it says anything of a tuple's items, and otherwise one that leaves them as they are. */
    public Hint asTuple() {
        if (isTuple() || (form == Form.ITEMS && isStandard())) {
            return this;
        }
        Hint tuple = new Hint(Form.LONG_TUPLE, true);
        tuple.parts.add(ANY);
        return tuple;
    }

    /** Whether a value is sent as it would be with no hint. */
    public boolean asksNothing() {
        return !plain && !isBulk() && form != Form.IMAGE && form != Form.MESSAGE;
    }

    /** Whether plain data will do at every depth, so that the value need not be taken apart. */
    public boolean isAllData() {
        return reach().allData;
    }

    public boolean isBulk() {
        return !maker.isEmpty();
    }

    public boolean isTuple() {
        return form == Form.TUPLE || form == Form.LONG_TUPLE;
    }

    /** Whether an array, a series or a frame is asked for anywhere inside. */
    public boolean reachesBulk() {
        return reach().bulk;
    }

    /** The hint under which an item of a sequence is sent. */
    public Hint item(int index) {
        return switch (form) {
            case ITEMS, LONG_TUPLE -> parts.isEmpty() ? DATA : parts.get(0);
            case TUPLE -> part(index);
            default -> DATA;
        };
    }

    /** The hint under which a key of a map is sent. */
    public Hint key() {
        return form == Form.MAP && parts.size() == 2 ? parts.get(0) : DATA;
    }

    /** The hint under which a map or a record sends what it has for a key. */
    public Hint value(@Nullable Object key) {
        if (form != Form.FIELDS) {
            return form == Form.MAP && parts.size() == 2 ? parts.get(1) : DATA;
        }
        Hint field = fields.get(key);
        return field != null ? field : bySpelling.getOrDefault(spelling(key), ANY);
    }

    /** Whether a JavaBean's {@code null} under this key has to be sent, as Python's default would be another value. */
    public boolean keepsNone(String key) {
        return !keepNone.isEmpty() && keepNone.contains(spelling(key));
    }

    /** Whether two hints have arguments sent alike. They may have been read in different processes. */
    public boolean sendsAs(Hint other) {
        return sentInside().stream()
                .map(Hint::outline)
                .toList()
                .equals(other.sentInside().stream().map(Hint::outline).toList());
    }

    private List<Object> outline() {
        return asksNothing()
                ? List.of()
                : List.of(form, maker, dtype, List.copyOf(fields.keySet()), keepNone, below().size());
    }

    private Reach reach() {
        Reach known = reach;
        if (known == null) {
            Set<Hint> inside = sentInside();
            reach = known = new Reach(
                    inside.stream().anyMatch(Hint::isBulk),
                    inside.stream().allMatch(each -> each.plain && !each.isTuple() && each.keepNone.isEmpty()));
        }
        return known;
    }

    /** This hint and all that a value under it is sent by. */
    private Set<Hint> sentInside() {
        Set<Hint> found = new LinkedHashSet<>();
        for (Deque<Hint> next = new ArrayDeque<>(List.of(this)); !next.isEmpty(); ) {
            Hint hint = next.remove();
            if (found.add(hint)) {
                next.addAll(hint.below());
            }
        }
        return found;
    }

    private Collection<Hint> below() {
        return switch (form) {
            case ITEMS, LONG_TUPLE -> List.of(item(0));
            case TUPLE -> parts;
            case MAP -> List.of(key(), value(null));
            default -> fields.values();
        };
    }

    private static String spelling(@Nullable Object key) {
        return SEPARATORS.matcher(String.valueOf(key)).replaceAll("").toLowerCase(Locale.ROOT);
    }

    private record Reach(boolean bulk, boolean allData) {}

    public enum Form {
        /** {@code Any} or {@code object}. */
        ANY,
        /** It cannot be read, as when it names what is imported only for type checkers. */
        UNKNOWN,
        /** A type variable. */
        VARIABLE,
        /** {@code Self}. */
        SELF,
        NONE,
        /** A scalar, or a value of the standard library such as a date. */
        DATA,
        LITERAL,
        ENUM,
        /** Of two or more options besides {@code None}. */
        UNION,
        /** A dataclass, a model, a {@code TypedDict} or their like. */
        FIELDS,
        /** Any iterable that has no form of its own. */
        ITEMS,
        /** A tuple with a hint for each item. */
        TUPLE,
        /** A tuple of any length. */
        LONG_TUPLE,
        MAP,
        ARRAY,
        SERIES,
        FRAME,
        /** An image of Pillow. */
        IMAGE,
        /** A message of protobuf, whose full name is in place of the dtype. */
        MESSAGE,
        CALLABLE,
        /** Any other class. */
        OBJECT
    }
}
