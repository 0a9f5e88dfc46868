package dev.varve.app.json;

import dev.varve.encoding.Json;
import dev.varve.encoding.internal.values.ValueText;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.InvalidValueException;
import dev.varve.records.Explanation;
import dev.varve.records.Row;
import dev.varve.records.WriteResult;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Rows as JSON. */
public final class RowJsonMapper {
  private RowJsonMapper() {}

  public static JsonMap row(Row row) {
    JsonMap map = new JsonMap();
    row.toMap()
        .forEach(
            (column, value) ->
                map.with(column, value instanceof Json ? value : ValueText.tree(value)));
    return map;
  }

  /** The row that a parsed JSON value stands for. */
  public static Row parseRow(@Nullable Object tree) {
    if (!(tree instanceof Map<?, ?> members)) {
      throw new InvalidValueException(
          "a row is not a JSON object", "Write it as {\"column\": value}");
    }
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    members.forEach((name, value) -> values.put(String.valueOf(name), value));
    return Row.of(values);
  }

  public static JsonMap explained(Explanation how) {
    return JsonMap.of("plan", how.plan())
        .with("rows_examined", how.rowsExamined())
        .with("rows_returned", how.rowsReturned());
  }

  public static JsonMap committed(WriteResult result) {
    return JsonMap.of("written", result.written())
        .with("deleted", result.deleted())
        .with("seq", result.seq());
  }

  public static JsonMap written(String table, long rows) {
    return JsonMap.of("table", table).with("written", rows);
  }

  /** The library answers "no such row" with a value; the command line and HTTP need an error. */
  public static VarveException noSuchRow(String verb, String table, List<String> key) {
    String shown = key.stream().map(Errors::quote).collect(Collectors.joining(", "));
    return Errors.notFound(
            verb + " a row of " + table, "there is none with the key " + shown, "Check the key")
        .with("table", table);
  }
}
