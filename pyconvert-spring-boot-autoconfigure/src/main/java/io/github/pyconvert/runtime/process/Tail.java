package io.github.pyconvert.runtime.process;

import java.util.ArrayDeque;
import java.util.Deque;
import org.springframework.util.StringUtils;

/** The last lines that a process wrote. */
final class Tail {

    /** Room for the last words above a crash report, to which Python 3.14 adds the C stack. */
    private static final int MOST_LINES = 100;

    private static final int LONGEST_LINE = 300;

    private final Deque<String> lines = new ArrayDeque<>();

    synchronized void add(String line) {
        if (lines.size() == MOST_LINES) {
            lines.removeFirst();
        }
        lines.addLast(StringUtils.truncate(line, LONGEST_LINE));
    }

    @Override
    public synchronized String toString() {
        return String.join("\n", lines).strip();
    }
}
