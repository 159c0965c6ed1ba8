package io.github.pyconvert.view;

import io.github.pyconvert.PyWrapper;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Writer;

/**
 * A Python file. Its streams are not buffered, so the position is the same on both sides. Bytes and text are joined by
 * strict UTF-8. What Python raises is the cause of an {@link IOException}. Closing any of them closes the file.
 */
public interface PyIO extends PyWrapper, Closeable {

    boolean isText();

    InputStream inputStream();

    OutputStream outputStream();

    Reader reader();

    Writer writer();
}
