package io.github.pyconvert.generator;

import java.text.Normalizer;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gives out legal names in one scope, none of them twice. */
final class JavaNames {

    private static final Set<String> KEYWORDS = Set.of(("abstract assert boolean break byte case catch char class const"
                    + " continue default do double else enum extends false final finally float for goto if implements"
                    + " import instanceof int interface long native new null package private protected public return"
                    + " short static strictfp super switch synchronized this throw throws transient true try void"
                    + " volatile while yield _")
            .split(" ", -1));

    /** What every object has. */
    private static final String METHODS = "clone equals finalize getClass hashCode notify notifyAll toString wait";

    /** What the interfaces have that a generated one may extend. */
    private static final String OF_INTERFACES = " py close iterator forEach spliterator compareTo";

    /** The types that generated code may use, and those of {@code java.lang} that a class must not hide from yours. */
    private static final String TYPES = "AutoCloseable BiConsumer BiFunction BigDecimal Boolean BufferedImage Byte"
            + " Character Class Collection Comparable CompletableFuture Consumer Deprecated Double Duration Enum Error"
            + " Exception Float Function InputStream Integer Iterable Iterator List Literal LocalDate LocalDateTime"
            + " LocalTime Long Map Math Module NullMarked Nullable Number Object OffsetDateTime OutputStream Override"
            + " Package Path Process Py PyArray PyAttribute PyClass PyKeyword PyKeywords PyName PyOperator PyTable"
            + " PyTuple PyWith PyWrapper PythonModule R Reader Record Runnable Runtime Set Short Stream String"
            + " Supplier SuppressWarnings System Temporal Thread Throwable UUID Void Writer ZoneId"
            + " Tuple2 Tuple3 Tuple4 Tuple5 Tuple6 Tuple7 Tuple8 T1 T2 T3 T4 T5 T6 T7 T8 Con Prn Aux Nul";

    private final Set<String> reserved;
    private final Set<String> taken = new HashSet<>();

    /** Whether names that differ only in case clash, as those of files may. */
    private final boolean ignoreCase;

    private JavaNames(String reserved, boolean ignoreCase) {
        this.ignoreCase = ignoreCase;
        this.reserved = Stream.of(reserved.split(" ", -1)).map(this::key).collect(Collectors.toSet());
    }

    static JavaNames ofTypes() {
        return new JavaNames(TYPES, true);
    }

    static JavaNames ofMethods() {
        return new JavaNames(METHODS + OF_INTERFACES, false);
    }

    static JavaNames ofComponents() {
        return new JavaNames(METHODS, false);
    }

    static JavaNames ofVariables() {
        return new JavaNames("", false);
    }

    /** The first of these that is free, or else the last with an underscore or a number. */
    String take(String... wanted) {
        for (String name : wanted) {
            if (!isReserved(name) && taken.add(key(name))) {
                return name;
            }
        }
        String last = wanted[wanted.length - 1];
        if (isReserved(last)) {
            return take(last + "_");
        }
        int number = 2;
        while (isReserved(last + number) || !taken.add(key(last + number))) {
            number++;
        }
        return last + number;
    }

    static boolean isLegal(String name) {
        return name.matches("[A-Za-z_]\\w*") && !KEYWORDS.contains(name);
    }

    private boolean isReserved(String name) {
        return KEYWORDS.contains(name) || reserved.contains(key(name));
    }

    private String key(String name) {
        return ignoreCase ? name.toLowerCase(Locale.ROOT) : name;
    }

    /** {@code unit_price} and {@code UNIT_PRICE} as {@code unitPrice}. */
    static String camel(String python) {
        String name = pascal(python.equals(python.toUpperCase(Locale.ROOT)) ? python.toLowerCase(Locale.ROOT) : python);
        Matcher acronym = Pattern.compile("\\p{Lu}+(?!\\p{Ll})|.").matcher(name);
        return acronym.lookingAt() ? acronym.group().toLowerCase(Locale.ROOT) + name.substring(acronym.end()) : name;
    }

    static String pascal(String python) {
        return legal(Stream.of(ascii(python).split("[^A-Za-z0-9]+", -1))
                .map(word -> word.isEmpty() ? word : word.substring(0, 1).toUpperCase(Locale.ROOT) + word.substring(1))
                .collect(Collectors.joining()));
    }

    /** The name of an enum's member as it is, if Java allows that. */
    static String constant(String python) {
        return legal(ascii(python).replaceAll("[^A-Za-z0-9_]+", "_"));
    }

    /** {@code utf-8} as {@code UTF_8}. */
    static String ofText(String text) {
        String words = ascii(text).replaceAll("[^A-Za-z0-9]+", " ").strip();
        if (words.isEmpty()) {
            // Such as "<=", which has nothing else to be told by.
            words = text.isEmpty()
                    ? "empty"
                    : text.codePoints()
                            .mapToObj(each -> String.valueOf(Character.getName(each)))
                            .collect(Collectors.joining(" "));
        }
        return constant(words.toUpperCase(Locale.ROOT));
    }

    /** So that neither a file's name nor its text depends on an encoding. */
    private static String ascii(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .codePoints()
                .mapToObj(each -> each < 128 ? Character.toString(each) : "U%04X".formatted(each))
                .collect(Collectors.joining());
    }

    private static String legal(String name) {
        return name.isEmpty() || Character.isDigit(name.charAt(0)) ? "N" + name : name;
    }
}
