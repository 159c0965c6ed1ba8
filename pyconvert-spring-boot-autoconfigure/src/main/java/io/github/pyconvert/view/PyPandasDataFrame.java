package io.github.pyconvert.view;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A pandas {@code DataFrame}: a table with an index. */
public interface PyPandasDataFrame extends PyTable {

    /** The name of each level of the index, or {@code null} for a level without one. */
    List<@Nullable String> indexNames();

    /** The labels. Those of an index with several levels are tuples. */
    <T> List<T> index(Class<T> type);
}
