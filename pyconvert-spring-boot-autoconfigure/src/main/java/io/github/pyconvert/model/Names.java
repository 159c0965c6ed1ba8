package io.github.pyconvert.model;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Java names as Python spells them, and suggestions for misspelt names. */
public final class Names {

    private static final Pattern WORD_START =
            Pattern.compile("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");
    private static final Pattern NUMBER_START = Pattern.compile("(?<=\\p{L})(?=\\d)");
    private static final Pattern PLURAL_ACRONYM = Pattern.compile("(?<=\\p{Lu}{2})s(?!\\p{Ll})");
    private static final int MOST_NUMBERS = 3;

    private Names() {}

    /** {@code unitPrice} as {@code unit_price}, and {@code baseURL} as {@code base_url}. */
    public static String snakeCase(String javaName) {
        return WORD_START.matcher(javaName).replaceAll("_").toLowerCase(Locale.ROOT);
    }

    /**
     * The Python names that match a Java name, best first: {@code lineNo1}, {@code line_no1}, {@code line_no_1}. The
     * plural of an acronym may be one word, as in {@code user_ids} for {@code userIDs}.
     */
    public static List<String> spellings(String javaName) {
        String plural = PLURAL_ACRONYM.matcher(javaName).replaceAll("S");
        return Stream.concat(Stream.of(javaName), Stream.of(javaName, plural).flatMap(Names::snakes))
                .distinct()
                .toList();
    }

    private static Stream<String> snakes(String javaName) {
        List<String> snakes = List.of("");
        for (String piece : NUMBER_START.split(snakeCase(javaName), MOST_NUMBERS + 1)) {
            snakes = snakes.stream()
                    .flatMap(head -> head.isEmpty() ? Stream.of(piece) : Stream.of(head + piece, head + "_" + piece))
                    .toList();
        }
        return snakes.stream();
    }

    /** Up to three of the names, nearest first. */
    public static List<String> nearest(String wanted, Collection<String> names) {
        return names.stream()
                .sorted(Comparator.comparingInt(name -> distance(wanted, name)))
                .limit(3)
                .toList();
    }

    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
