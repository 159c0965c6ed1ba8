package io.github.pyconvert.rules.outbound;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.PyOutboundRule.Context;
import io.github.pyconvert.outbound.OutboundSettings;
import java.math.BigDecimal;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Reads a JDBC {@code ResultSet}. Times are read as the database has them, and not through the JVM's zone. */
final class ResultSets {

    private ResultSets() {}

    /** All its rows. It is left open, after the last. */
    static Table table(Object source, Context context) {
        ResultSet results = (ResultSet) source;
        try {
            if (isUsedUp(results)) {
                throw context.refusal("all its rows have been read");
            } else if (isOnARow(results)) {
                throw context.refusal(
                        "its cursor is on a row, so some rows have been read. Pass it before the first next(), or hint a dict for this row");
            }
            Map<String, Column> columns = columns(results, context);
            int size = 0;
            for (; results.next(); size++) {
                read(results, columns);
            }
            return new Table(columns, size);
        } catch (SQLException e) {
            throw OutboundSettings.refusal("it cannot be read", e, context);
        }
    }

    /** The row that its cursor is on, as a {@code RowMapper} gets it. */
    static Map<String, @Nullable Object> currentRow(Object source, Context context) {
        ResultSet results = (ResultSet) source;
        try {
            if (!isOnARow(results)) {
                throw context.refusal("its cursor is on no row. Hint a list or a frame for all its rows");
            }
            Map<String, Column> columns = columns(results, context);
            read(results, columns);
            return new Table(columns, 1).row(0);
        } catch (SQLException e) {
            throw OutboundSettings.refusal("it cannot be read", e, context);
        }
    }

    private static boolean isUsedUp(ResultSet results) {
        try {
            return results.isAfterLast();
        } catch (SQLException unsupported) {
            return false;
        }
    }

    /** A driver need not know the position in a result that only goes forward. */
    private static boolean isOnARow(ResultSet results) throws SQLException {
        try {
            return results.getRow() > 0;
        } catch (SQLException unsupported) {
            try {
                results.getObject(1);
                return true;
            } catch (SQLException noRow) {
                return false;
            }
        }
    }

    private static Map<String, Column> columns(ResultSet results, Context context) throws SQLException {
        ResultSetMetaData about = results.getMetaData();
        Map<String, Column> columns = new LinkedHashMap<>();
        for (int i = 1; i <= about.getColumnCount(); i++) {
            String label = about.getColumnLabel(i);
            if (columns.put(label, new Column(type(about, i), new ArrayList<>())) != null) {
                throw context.refusal("two of its columns are called '" + label + "'. Give one an alias");
            }
        }
        return columns;
    }

    /** {@code Object} leaves it to the values. PostgreSQL's driver tells a type with a zone only by its name. */
    private static Class<?> type(ResultSetMetaData about, int column) throws SQLException {
        boolean zoned = String.valueOf(about.getColumnTypeName(column)).matches("(?i)time(stamp)?tz");
        boolean nullable = about.isNullable(column) != ResultSetMetaData.columnNoNulls;
        String driverClass = String.valueOf(about.getColumnClassName(column));
        return switch (about.getColumnType(column)) {
            case Types.DATE -> LocalDate.class;
            case Types.TIME -> zoned ? OffsetTime.class : LocalTime.class;
            case Types.TIME_WITH_TIMEZONE -> OffsetTime.class;
            case Types.TIMESTAMP -> zoned ? OffsetDateTime.class : LocalDateTime.class;
            case Types.TIMESTAMP_WITH_TIMEZONE -> OffsetDateTime.class;
            case Types.CLOB, Types.NCLOB -> String.class;
            default ->
                switch (driverClass) {
                    case "java.lang.Byte", "java.lang.Short", "java.lang.Integer", "java.lang.Long" ->
                        nullable ? Long.class : long.class;
                    case "java.lang.Boolean" -> nullable ? Boolean.class : boolean.class;
                    case "java.lang.Float", "java.lang.Double" -> Double.class;
                    case "java.lang.String" -> String.class;
                    case "java.math.BigDecimal" -> BigDecimal.class;
                    default -> Object.class;
                };
        };
    }

    private static void read(ResultSet results, Map<String, Column> columns) throws SQLException {
        int index = 0;
        for (Map.Entry<String, Column> entry : columns.entrySet()) {
            Column column = entry.getValue();
            index++;
            Object value = plain(
                    Temporal.class.isAssignableFrom(column.type)
                            ? results.getObject(index, column.type)
                            : results.getObject(index));
            column.values.add(value);
            // An outer join gives nulls in a column that is declared without them.
            if (value == null && column.type.isPrimitive()) {
                entry.setValue(new Column(ClassUtils.resolvePrimitiveIfNecessary(column.type), column.values));
            }
        }
    }

    /** What is only a locator is read now, while its row is the current one. */
    private static @Nullable Object plain(@Nullable Object value) throws SQLException {
        if (value instanceof Clob text) {
            return text.length() == 0 ? "" : text.getSubString(1, Math.toIntExact(text.length()));
        } else if (value instanceof Blob bytes) {
            return bytes.length() == 0 ? new byte[0] : bytes.getBytes(1, Math.toIntExact(bytes.length()));
        } else if (value instanceof SQLXML xml) {
            return xml.getString();
        }
        return value instanceof java.sql.Array array ? items(array) : value;
    }

    /** Its rows have an index and an item, whose type the driver tells as that of any column. */
    private static List<@Nullable Object> items(java.sql.Array array) throws SQLException {
        try (ResultSet items = array.getResultSet()) {
            Map<String, Column> pair = new LinkedHashMap<>();
            pair.put("index", new Column(Object.class, new ArrayList<>()));
            pair.put("item", new Column(type(items.getMetaData(), 2), new ArrayList<>()));
            while (items.next()) {
                read(items, pair);
            }
            return requireNonNull(pair.get("item")).values;
        }
    }

    record Column(Class<?> type, List<@Nullable Object> values) {}

    record Table(Map<String, Column> columns, int size) {

        Map<String, @Nullable Object> row(int index) {
            Map<String, @Nullable Object> row = new LinkedHashMap<>();
            columns.forEach((label, column) -> row.put(label, column.values.get(index)));
            return row;
        }
    }
}
