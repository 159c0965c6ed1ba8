package io.github.pyconvert.generator;

import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.NullMarked;

/** The text of one generated type. It is plain ASCII, and nothing that Python wrote can end a comment or a string in it. */
final class SourceFile {

    private static final int WIDTH = 120;

    private final Set<String> imports = new TreeSet<>();
    private final StringBuilder body = new StringBuilder();

    String type(TypeRef type) {
        return type.text(imports);
    }

    String annotation(Mark mark) {
        return "@" + type(TypeRef.of(mark.type)) + (mark.content.isEmpty() ? "" : "(" + mark.content + ")");
    }

    SourceFile line(String text) {
        body.append(text).append('\n');
        return this;
    }

    /** A line with a list in parentheses, which gets a line for each item if it is long. */
    SourceFile line(String indent, String head, List<String> items, String tail) {
        String whole = indent + head + "(" + String.join(", ", items) + ")" + tail;
        String deeper = "\n" + indent + " ".repeat(8);
        return line(
                whole.length() <= WIDTH
                        ? whole
                        : indent + head + "(" + deeper + String.join("," + deeper, items) + ")" + tail);
    }

    /** What comes before a type's declaration. */
    SourceFile head(String doc, List<Mark> marks) {
        javadoc("", doc, "");
        line(annotation(new Mark(NullMarked.class, "")));
        marks.forEach(mark -> line(annotation(mark)));
        return this;
    }

    /** @param code a line of Python to end with, or nothing */
    void javadoc(String indent, String doc, String code) {
        List<String> lines = new ArrayList<>();
        for (String paragraph : doc.split("\\n\\s*\\n", -1)) {
            if (!paragraph.isBlank()) {
                // Lists, tables and examples keep their layout.
                boolean laidOut = Pattern.compile("(?m)^(\\s|>>>|[-*:=] ?)")
                        .matcher(paragraph)
                        .find();
                lines.addAll(lines.isEmpty() ? List.of() : List.of(""));
                String text = escaped(paragraph.stripTrailing());
                lines.addAll((laidOut ? "<pre>\n" + text + "\n</pre>" : lines.isEmpty() ? text : "<p>" + text)
                        .lines()
                        .toList());
            }
        }
        if (!code.isEmpty()) {
            lines.addAll(lines.isEmpty() ? List.of() : List.of(""));
            lines.add((lines.isEmpty() ? "" : "<p>") + "In Python: <code>" + escaped(code.replace('\n', ' '))
                    + "</code>");
        }
        if (lines.size() == 1) {
            line(indent + "/** " + lines.get(0) + " */");
        } else if (!lines.isEmpty()) {
            line(indent + "/**");
            lines.forEach(each -> line((indent + " * " + each).stripTrailing()));
            line(indent + " */");
        }
    }

    String text(String header, String packageName) {
        String imported = imports.stream()
                .filter(name -> name.contains(".") && !name.matches("java\\.lang\\.\\w+"))
                .map(name -> "import " + name + ";\n")
                .collect(Collectors.joining());
        return header + "package " + packageName + ";\n\n" + imported + "\n" + body;
    }

    /** A backslash may begin a Unicode escape even in a comment, and an at sign a tag. */
    private static String escaped(String text) {
        return text.replace("\t", "    ")
                .codePoints()
                .mapToObj(each -> switch (each) {
                    case '<' -> "&lt;";
                    case '>' -> "&gt;";
                    case '&' -> "&amp;";
                    case '\n' -> "\n";
                    default ->
                        Character.isISOControl(each) || !Character.isDefined(each)
                                ? " "
                                : each == '\\' || each == '@' || each > '~'
                                        ? "&#" + each + ";"
                                        : Character.toString(each);
                })
                .collect(Collectors.joining())
                .replace("*/", "*&#47;");
    }

    static String quoted(String text) {
        return text.chars()
                .mapToObj(each -> each == '"' || each == '\\'
                        ? "\\" + (char) each
                        : each < ' '
                                ? "\\%03o".formatted(each)
                                : each > '~' ? "\\u%04x".formatted(each) : Character.toString(each))
                .collect(Collectors.joining("", "\"", "\""));
    }

    /** An annotation, with what stands between its parentheses. */
    record Mark(Class<? extends Annotation> type, String content) {

        static Mark of(Class<? extends Annotation> type) {
            return new Mark(type, "");
        }

        static Mark of(Class<? extends Annotation> type, String value) {
            return new Mark(type, quoted(value));
        }
    }
}
