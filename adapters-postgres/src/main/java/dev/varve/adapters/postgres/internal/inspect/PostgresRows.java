package dev.varve.adapters.postgres.internal.inspect;

import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Converts the rows of a JDBC result to the values that {@link SqlDatabase} promises. */
final class PostgresRows {
  private PostgresRows() {}

  static void forEach(ResultSet rows, Consumer<List<@Nullable Object>> action) throws SQLException {
    ResultSetMetaData columns = rows.getMetaData();
    List<String> types = new ArrayList<>();
    while (rows.next()) {
      List<@Nullable Object> row = new ArrayList<>();
      for (int column = 1; column <= columns.getColumnCount(); column++) {
        if (types.size() < column) {
          types.add(columns.getColumnTypeName(column));
        }
        String text = rows.getString(column);
        row.add(text == null ? null : value(rows, column, types.get(column - 1), text));
      }
      action.accept(row);
    }
  }

  private static Object value(ResultSet rows, int column, String type, String text)
      throws SQLException {
    return switch (type) {
      case "int2", "int4", "int8", "smallserial", "serial", "bigserial" -> Long.valueOf(text);
      case "float4", "float8" -> Double.valueOf(text);
      case "bool" -> text.equals("t");
      case "bytea" -> rows.getBytes(column);
      default -> text;
    };
  }
}
