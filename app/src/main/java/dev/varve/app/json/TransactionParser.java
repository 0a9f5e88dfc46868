package dev.varve.app.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Filter;
import dev.varve.records.WriteBatch;
import dev.varve.records.spi.DeleteFilters;
import dev.varve.records.spi.OperationJson;
import dev.varve.schema.Fingerprint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a transaction's conditions and writes from the JSON that a user sent. */
public final class TransactionParser {
  private static final List<String> LISTS = List.of("conditions", "writes");
  private static final List<String> WRITES =
      List.of("put", "insert", "update", "delete", "delete_where", "delete_all");
  private static final String[] WRITE_MEMBERS =
      Stream.concat(Stream.of("table", "set", "add", "if"), WRITES.stream()).toArray(String[]::new);

  private TransactionParser() {}

  /** {@code digestOf} gives the row's digest in an {@code etag} as the user may spell it. */
  public static WriteBatch parse(String text, UnaryOperator<String> digestOf) {
    WriteBatch batch = new WriteBatch();
    // Two passes, since conditions come first in a batch, wherever they stand in the body.
    eachOf(
        text,
        "conditions",
        (item, place) -> condition(item, "condition " + place, batch, digestOf));
    JsonObject body =
        eachOf(
            text,
            "writes",
            (item, place) -> {
              RowParser.checkCount(place);
              write(item, "write " + place, batch);
            });
    pins(body.get("fingerprints")).forEach(batch::pin);
    return batch;
  }

  /**
   * Hands over one list item by item, so that no tree of it all is built. Returns the other
   * members.
   */
  private static JsonObject eachOf(
      String text, String list, ObjIntConsumer<@Nullable Object> each) {
    Map<String, @Nullable Object> others = new HashMap<>();
    try (JsonParser parser = JsonReader.FACTORY.createParser(text)) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        return members(JsonReader.parse(text));
      }
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String name = parser.currentName();
        if (parser.nextToken() != JsonToken.START_ARRAY || !LISTS.contains(name)) {
          others.put(name, JsonReader.read(parser));
          LISTS.forEach(members(others)::list);
        } else if (name.equals(list)) {
          for (int place = 1; parser.nextToken() != JsonToken.END_ARRAY; place++) {
            each.accept(JsonReader.read(parser), place);
          }
        } else {
          parser.skipChildren();
        }
      }
      if (parser.nextToken() != null) {
        throw new InvalidValueException("more follows the transaction", "Send one object");
      }
      return members(others);
    } catch (JsonProcessingException e) {
      throw JsonReader.explain(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static JsonObject members(@Nullable Object tree) {
    return JsonObject.of(tree, "the transaction", "conditions", "writes", "fingerprints");
  }

  private static WriteBatch condition(
      @Nullable Object tree, String place, WriteBatch batch, UnaryOperator<String> digestOf) {
    JsonObject json = JsonObject.of(tree, place, "table", "key", "etag", "exists");
    requireOneOf(json, place, "etag", "exists");
    String table = json.text("table");
    Object[] key = key(json.get("key"), place);
    if (json.get("etag") != null) {
      return batch.requireEtag(table, digestOf.apply(json.text("etag")), key);
    }
    return json.flag("exists") ? batch.requirePresent(table, key) : batch.requireAbsent(table, key);
  }

  private static WriteBatch write(@Nullable Object tree, String place, WriteBatch batch) {
    JsonObject json = JsonObject.of(tree, place, WRITE_MEMBERS);
    List<String> kinds = WRITES.stream().filter(json::has).toList();
    if (kinds.size() != 1 || (json.has("delete_all") && !json.flag("delete_all"))) {
      throw new InvalidValueException(
          place + " must have one of " + String.join(", ", WRITES), "Give exactly one");
    }
    String kind = kinds.get(0);
    if (!kind.equals("update") && Stream.of("set", "add", "if").anyMatch(json::has)) {
      throw new InvalidValueException(
          place + " has set, add or if, which only an update takes", "Leave them out");
    }
    String table = json.text("table");
    Object given = json.get(kind);
    try {
      return switch (kind) {
        case "put" -> batch.put(table, RowParser.parse(given));
        case "insert" -> batch.insert(table, RowParser.parse(given));
        case "update" -> batch.update(table, OperationJson.update(json), key(given, place));
        case "delete" -> batch.delete(table, key(given, place));
        case "delete_where" -> deleteWhere(batch, table, OperationJson.filter(given));
        default -> batch.deleteAll(table);
      };
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.at("in " + place);
    }
  }

  private static WriteBatch deleteWhere(WriteBatch batch, String table, Filter filter) {
    if (DeleteFilters.isEmpty(filter)) {
      throw new InvalidValueException(
          "the filter is empty, so every row would be deleted",
          "Give a condition, or use \"delete_all\": true instead");
    }
    return batch.deleteWhere(table, filter);
  }

  private static void requireOneOf(JsonObject json, String place, String one, String other) {
    if ((json.get(one) == null) == (json.get(other) == null)) {
      throw new InvalidValueException(
          place + " must have either \"" + one + "\" or \"" + other + "\"", "Give exactly one");
    }
  }

  /** A key of one column may stand without its brackets. */
  private static Object[] key(@Nullable Object tree, String place) {
    if (tree == null) {
      throw new InvalidValueException(
          place + " has no \"key\"", "Give a list with a value for each key column");
    }
    return tree instanceof List<?> values ? values.toArray() : new Object[] {tree};
  }

  private static Map<String, Fingerprint> pins(@Nullable Object tree) {
    Map<String, Fingerprint> pins = new LinkedHashMap<>();
    if (tree instanceof Map<?, ?> byTable) {
      byTable.forEach(
          (table, pin) -> pins.put(String.valueOf(table), Fingerprint.parse(String.valueOf(pin))));
    } else if (tree != null) {
      throw new InvalidValueException(
          "\"fingerprints\" is not an object", "Write it as {\"table\": \"0x...\"}");
    }
    return pins;
  }
}
