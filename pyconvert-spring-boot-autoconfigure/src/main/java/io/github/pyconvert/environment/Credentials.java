package io.github.pyconvert.environment;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Hides the user information and query values of URLs. */
final class Credentials {

    static final Credentials UNKNOWN = new Credentials("");

    private static final String MASK = "****";

    /** The second branch takes a password with an unescaped slash. */
    private static final String USER_INFO = "(?<=://)(?:[^/\\s]+|[^/\\s:@]+:[^\\s@]+)(?=@)";

    private static final Pattern IN_URL = Pattern.compile(USER_INFO + "|(?<=[?&][\\w.%-]{1,40}=)[^&#\\s'\"]+");

    private static final int SHORTEST_SECRET = 6;

    private final List<String> secrets = new ArrayList<>();

    /** Learns the passwords and tokens in some text, to know them when a tool prints them outside a URL. */
    Credentials(String text) {
        if (text.contains("://")) {
            Matcher matcher = Pattern.compile(USER_INFO).matcher(text);
            while (matcher.find()) {
                String secret = matcher.group().substring(matcher.group().indexOf(':') + 1);
                secrets.add(secret);
                // The head of a password with a slash gets printed as a bad port number.
                secrets.add(secret.split("[/?#]", 2)[0]);
            }
            secrets.removeIf(secret -> secret.length() < SHORTEST_SECRET);
        }
    }

    String hide(String text) {
        String hidden = hideInUrls(text);
        for (String secret : secrets) {
            hidden = hidden.replace(secret, MASK);
        }
        return hidden;
    }

    static String hideInUrls(String text) {
        return text.contains("://") || text.contains("?") ? IN_URL.matcher(text).replaceAll(MASK) : text;
    }

    /** Drops only what cannot change which file a URL means. */
    static String withoutUserInfo(String text) {
        return text.replaceAll("://[^/\\s]+@", "://");
    }
}
