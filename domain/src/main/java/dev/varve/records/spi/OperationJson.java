package dev.varve.records.spi;

import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Aggregation;
import dev.varve.records.Filter;
import dev.varve.records.Update;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads updates, aggregations and filters from their JSON forms. */
public final class OperationJson {
  private OperationJson() {}

  public static Update parseUpdate(String json) {
    try {
      return update(JsonObject.of(JsonReader.parse(json), "the update", "set", "add", "if"));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read the update");
    }
  }

  /** The update that an object's {@code set}, {@code add} and {@code if} describe. */
  public static Update update(JsonObject json) {
    Update update = Update.of(byColumn(json, "set"), byColumn(json, "add"));
    return json.has("if") ? update.onlyIf(filter(json.get("if"))) : update;
  }

  public static Filter filter(@Nullable Object tree) {
    return QueryJson.filter(tree);
  }

  private static Map<String, @Nullable Object> byColumn(JsonObject json, String name) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    if (json.has(name)) {
      JsonObject.membersOf(json.get(name), "\"" + name + "\"")
          .forEach((column, value) -> values.put(String.valueOf(column), value));
    }
    return values;
  }

  public static Aggregation parseAggregation(String json) {
    try {
      return aggregation(
          JsonObject.of(
              JsonReader.parse(json), "the aggregation", "where", "sum", "min", "max", "group_by"));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read the aggregation");
    }
  }

  private static Aggregation aggregation(JsonObject json) {
    return aggregation(
        json.has("where") ? filter(json.get("where")) : null,
        columns(json, "sum"),
        columns(json, "min"),
        columns(json, "max"),
        json.optionalText("group_by"));
  }

  /** The aggregation with these parts, as each interface receives them. */
  public static Aggregation aggregation(
      @Nullable Filter filter,
      List<String> sums,
      List<String> minimums,
      List<String> maximums,
      @Nullable String groupBy) {
    Aggregation aggregation = filter == null ? Aggregation.all() : Aggregation.where(filter);
    for (String column : sums) {
      aggregation = aggregation.sum(column);
    }
    for (String column : minimums) {
      aggregation = aggregation.min(column);
    }
    for (String column : maximums) {
      aggregation = aggregation.max(column);
    }
    return groupBy == null ? aggregation : aggregation.groupBy(groupBy);
  }

  /** One column may stand without its brackets. */
  private static List<String> columns(JsonObject json, String name) {
    return json.get(name) instanceof String column ? List.of(column) : json.texts(name);
  }
}
