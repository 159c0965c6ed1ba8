package io.github.pyconvert.rules.outbound;

import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.model.Calls;
import io.github.pyconvert.model.Hint;
import io.github.pyconvert.model.Libraries;
import io.github.pyconvert.model.Names;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** What a query returns, under a hint: a {@code ResultSet}, or Spring Data's {@code Slice} or {@code Page}. */
final class Queries {

    private Queries() {}

    /** Without a hint these stay wrappers, since reading a {@code ResultSet} uses it up. */
    static boolean isOne(Class<?> type) {
        return Libraries.isResultSet(type) || Libraries.isSlice(type);
    }

    /** The rows for a hint of items, a map for a hint of names, and otherwise {@code null}. */
    static @Nullable Object plain(Object value, Hint hint, Context context) {
        boolean slice = Libraries.isSlice(value.getClass());
        if (hint.form == Hint.Form.MAP || hint.form == Hint.Form.FIELDS) {
            return slice ? page(value) : ResultSets.currentRow(value, context);
        } else if (hint.form != Hint.Form.ITEMS && hint.form != Hint.Form.LONG_TUPLE) {
            return null;
        } else if (slice) {
            return Calls.on(value, "getContent");
        }
        ResultSets.Table table = ResultSets.table(value, context);
        boolean tuples = hint.item(0).isTuple() || hint.item(0).form == Hint.Form.ITEMS;
        return IntStream.range(0, table.size())
                .mapToObj(table::row)
                .<Object>map(row -> tuples ? new ArrayList<>(row.values()) : row)
                .toList();
    }

    private static Map<String, @Nullable Object> page(Object slice) {
        Map<String, @Nullable Object> page = new LinkedHashMap<>();
        for (String getter : List.of(
                "getContent", "getNumber", "getSize", "isFirst", "isLast", "getTotalElements", "getTotalPages")) {
            if (ClassUtils.hasMethod(slice.getClass(), getter)) {
                page.put(Names.snakeCase(getter.replaceFirst("get|is", "")), Calls.on(slice, getter));
            }
        }
        return page;
    }
}
