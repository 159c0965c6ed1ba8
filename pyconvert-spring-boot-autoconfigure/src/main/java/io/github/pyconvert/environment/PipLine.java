package io.github.pyconvert.environment;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A logical line of a requirements file. pip itself reads the files that it installs from. This reading of the same
 * syntax lets a later start find its environment without running pip, and a test holds the two together.
 *
 * @param text the line, with variables expanded
 * @param identity the same without credentials, whether or not they come from variables
 */
record PipLine(String text, String identity) {

    /** What Python takes for white space, no-break spaces included. */
    private static final String SPACE = "[\\p{IsWhite_Space}\\x1c-\\x1f]";

    private static final Pattern LINE_END = Pattern.compile("\\R|[\\x1c-\\x1e]");
    private static final Pattern COMMENT = Pattern.compile("(^|" + SPACE + ")#.*");
    private static final Pattern MARGIN = Pattern.compile("^" + SPACE + "+|" + SPACE + "+$");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([A-Z0-9_]+)}");
    private static final Pattern FIRST_OPTION = Pattern.compile("(^| )-");
    private static final Pattern WORD_PART =
            Pattern.compile("'([^']*)'|\"((?:[^\"\\\\]++|\\\\.)*+)\"|\\\\(.)|([^\\s'\"\\\\]+)|\\s+");

    private static final Map<String, String> SHORT = Map.of(
            "-r",
            "--requirement",
            "-c",
            "--constraint",
            "-e",
            "--editable",
            "-i",
            "--index-url",
            "-f",
            "--find-links",
            "-C",
            "--config-settings");
    private static final List<String> WITH_VALUE = List.of(
            "--requirement",
            "--constraint",
            "--editable",
            "--index-url",
            "--pypi-url",
            "--extra-index-url",
            "--find-links",
            "--trusted-host",
            "--no-binary",
            "--only-binary",
            "--use-feature",
            "--hash",
            "--config-settings",
            "--global-option",
            "--all-releases",
            "--only-final");

    /**
     * One option of a line.
     *
     * @param name its long name
     * @param spelling its name as it was written
     * @param value empty for a switch
     */
    record Option(String name, String spelling, String value) {

        /** The option as a line of its own. */
        String line() {
            boolean plain = value.matches("[^\\s'\"\\\\]*");
            return (spelling + " " + (plain ? value : "'" + value.replace("'", "'\\''") + "'")).strip();
        }
    }

    /** Joins continued lines, then drops comments, then expands variables. */
    static List<PipLine> of(String content, Host host) {
        List<String> joined = new ArrayList<>();
        StringBuilder pending = new StringBuilder();
        for (String line : LINE_END.split(content, -1)) {
            boolean comment = trim(line).startsWith("#");
            if (line.endsWith("\\") && !comment) {
                pending.append(line.replaceAll("^\\\\+|\\\\+$", ""));
            } else {
                joined.add(pending + (comment ? "" : line));
                pending.setLength(0);
            }
        }
        joined.add(pending.toString());
        return joined.stream()
                .map(line -> trim(COMMENT.matcher(line).replaceFirst("")))
                .filter(line -> !line.isEmpty())
                .map(line -> new PipLine(
                        expand(line, host),
                        Credentials.withoutUserInfo(expand(Credentials.withoutUserInfo(line), host))))
                .toList();
    }

    private static String trim(String text) {
        return MARGIN.matcher(text).replaceAll("");
    }

    private static String expand(String line, Host host) {
        return VARIABLE.matcher(line).replaceAll(match -> {
            String value = host.variable(match.group(1));
            return Matcher.quoteReplacement(value.isEmpty() ? match.group() : value);
        });
    }

    /** What comes before the options, which may be nothing. */
    String requirement() {
        return trim(text.substring(0, optionsStart()));
    }

    List<Option> options() throws IOException {
        List<Option> options = new ArrayList<>();
        for (Iterator<String> words = words().iterator(); words.hasNext(); ) {
            String word = words.next();
            if (word.length() < 2 || !word.startsWith("-")) {
                continue;
            }
            boolean isLong = word.startsWith("--");
            String spelling = isLong ? word.split("=", 2)[0] : word.substring(0, 2);
            String name = isLong ? unabbreviated(spelling) : SHORT.getOrDefault(spelling, spelling);
            String value = "";
            if (word.length() > spelling.length()) {
                value = word.substring(spelling.length() + (isLong ? 1 : 0));
            } else if (WITH_VALUE.contains(name)) {
                if (!words.hasNext()) {
                    throw new IOException("the line '" + identity + "' has no value for " + spelling + ".");
                }
                value = words.next();
            }
            options.add(new Option(name, spelling, value));
        }
        return options;
    }

    private static String unabbreviated(String spelling) {
        List<String> names = Stream.concat(WITH_VALUE.stream(), Stream.of("--no-index", "--require-hashes"))
                .filter(name -> name.startsWith(spelling))
                .toList();
        return names.size() == 1 ? names.get(0) : spelling;
    }

    private int optionsStart() {
        Matcher option = FIRST_OPTION.matcher(text);
        return option.find() ? option.end() - 1 : text.length();
    }

    /** Splits the options as a POSIX shell would. */
    private List<String> words() throws IOException {
        List<String> words = new ArrayList<>();
        String options = text.substring(optionsStart()) + " ";
        StringBuilder word = new StringBuilder();
        Matcher part = WORD_PART.matcher(options);
        for (int at = 0; at < options.length(); at = part.end()) {
            if (!part.region(at, options.length()).lookingAt()) {
                throw new IOException("the line '" + identity + "' has a quotation mark that is not closed.");
            } else if (part.group().isBlank()) {
                words.add(word.toString());
                word.setLength(0);
            } else if (part.group(2) != null) {
                word.append(part.group(2).replaceAll("\\\\([\"\\\\])", "$1"));
            } else {
                word.append(part.group(part.group(1) != null ? 1 : part.group(3) != null ? 3 : 4));
            }
        }
        return words;
    }
}
