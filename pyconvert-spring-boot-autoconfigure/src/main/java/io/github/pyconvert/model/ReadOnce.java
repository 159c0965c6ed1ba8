package io.github.pyconvert.model;

import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.channels.Channel;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import java.util.stream.BaseStream;

/** The kinds of Java object that are used up by being read or written. */
public final class ReadOnce {

    private static final List<Class<?>> KINDS = List.of(
            InputStream.class,
            OutputStream.class,
            Reader.class,
            Writer.class,
            Iterator.class,
            Enumeration.class,
            BaseStream.class,
            Channel.class);

    private ReadOnce() {}

    public static boolean is(Class<?> type) {
        return Libraries.isResultSet(type) || KINDS.stream().anyMatch(kind -> kind.isAssignableFrom(type));
    }
}
