package io.github.pyconvert.view;

import io.github.pyconvert.PyWrapper;
import java.util.List;
import java.util.NoSuchElementException;
import org.springframework.core.ParameterizedTypeReference;

/**
 * A {@code DataFrame}, a mapping of columns or a sequence of rows. Each call reads the table as it is then, and
 * returns a copy. An Arrow stream can be read only once, so it is read when the view is made.
 */
public interface PyTable extends PyWrapper {

    /** The names as text. A frame's named index comes first. */
    List<String> columnNames();

    long rowCount();

    /** One column, or a {@link NoSuchElementException}. */
    <T> List<T> column(String name, Class<T> type);

    <T> List<T> column(String name, ParameterizedTypeReference<T> type);

    <T> List<T> rows(Class<T> type);

    <T> List<T> rows(ParameterizedTypeReference<T> type);
}
