package io.github.pyconvert.environment;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.core.io.Resource;

/** Decodes a file by what it says of itself: a byte order mark, or a coding comment. Otherwise it is UTF-8. */
final class TextFiles {

    private static final String MARK = "\uFEFF";

    /** UTF-32LE's mark starts with UTF-16LE's, which is what PowerShell's {@code >} writes. */
    private static final List<String> MARKED = List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE");

    private static final Pattern CODING = Pattern.compile("(?:.*\\R)??#.*?coding[:=]\\s*([-\\w.]+)");

    private TextFiles() {}

    static String read(Resource resource) throws IOException {
        if (!resource.exists()) {
            throw new IOException(resource.getDescription() + " does not exist.");
        }
        byte[] content = resource.getContentAsByteArray();
        String text = new String(content, charset(new String(content, ISO_8859_1)));
        if (text.contains("\0")) {
            throw new IOException(resource.getDescription()
                    + " is not text, or is UTF-16 without a byte order mark. Save it as UTF-8.");
        }
        return text.startsWith(MARK) ? text.substring(1) : text;
    }

    private static Charset charset(String bytes) {
        for (String name : MARKED) {
            Charset charset = Charset.forName(name);
            if (bytes.startsWith(new String(MARK.getBytes(charset), ISO_8859_1))) {
                return charset;
            }
        }
        Matcher coding = CODING.matcher(bytes);
        String name = coding.lookingAt() ? coding.group(1).replace("latin-", "latin") : "UTF-8";
        return Charset.isSupported(name) ? Charset.forName(name) : UTF_8;
    }
}
