package io.github.pyconvert.runtime.wire;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;

/** What a reply means for the tables on this side, whichever transport brought it. */
public final class Replies {

    /** The most keys that one request releases. */
    public static final int MOST_RELEASES = 4096;

    private static final int RETURNED = 0;
    private static final int UNREADABLE = 2;

    private Replies() {}

    /** An {@link IllegalArgumentException} if the bytes are no reply. */
    public static Channel.Reply read(
            ByteBuffer pickle, long epoch, Message request, long[] releases, Transport python) {
        if (!(PickleReader.read(pickle) instanceof Object[] parts
                && parts.length == 3
                && parts[0] instanceof Long status)) {
            throw new IllegalArgumentException("Malformed data from Python");
        }
        if (parts[1] instanceof List<?> freed) {
            freed.stream()
                    .filter(Long.class::isInstance)
                    .forEach(key -> python.gate().lent().remove((Long) key));
        }
        if (status == UNREADABLE) {
            Arrays.stream(releases).forEach(python.keys()::release);
            request.abandon();
        }
        return new Channel.Reply(status == RETURNED, parts[2], epoch);
    }

    /** For a request that Python could not even answer. */
    public static CancellationException cutShort() {
        return new CancellationException("The Python call was cancelled, or Python ran out of memory");
    }
}
