package dev.varve.app.server.http;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.varve.app.json.RowParser;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.WriteBatch;
import dev.varve.schema.Fingerprint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The body of {@code POST /v1/transactions}.
 *
 * @param fingerprints the schema that the caller was built for, by table
 */
record TransactionBody(WriteBatch batch, Map<String, Fingerprint> fingerprints) {
  private static final List<String> LISTS = List.of("conditions", "writes");

  static TransactionBody parse(String text) {
    WriteBatch batch = new WriteBatch();
    // Two passes, since conditions come first in a batch, wherever they stand in the body.
    eachOf(text, "conditions", (item, place) -> condition(item, "condition " + place, batch));
    JsonObject body =
        eachOf(
            text,
            "writes",
            (item, place) -> {
              RowsBody.checkCount(place);
              write(item, "write " + place, batch);
            });
    return new TransactionBody(batch, pins(body.get("fingerprints")));
  }

  /** The batch, with {@code pin} for each table that the body gives no fingerprint for. */
  WriteBatch pinned(SchemaPin pin) {
    batch.steps().forEach(step -> pin.addTo(batch, step.table()));
    fingerprints.forEach(batch::pin);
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

  private static WriteBatch condition(@Nullable Object tree, String place, WriteBatch batch) {
    JsonObject json = JsonObject.of(tree, place, "table", "key", "etag", "exists");
    requireOneOf(json, place, "etag", "exists");
    String table = json.text("table");
    Object[] key = key(json.get("key"), place);
    if (json.get("etag") != null) {
      return batch.requireEtag(table, EntityTags.digest(json.text("etag")), key);
    }
    return json.flag("exists") ? batch.requirePresent(table, key) : batch.requireAbsent(table, key);
  }

  private static WriteBatch write(@Nullable Object tree, String place, WriteBatch batch) {
    JsonObject json = JsonObject.of(tree, place, "table", "put", "delete");
    requireOneOf(json, place, "put", "delete");
    String table = json.text("table");
    if (json.get("delete") != null) {
      return batch.delete(table, key(json.get("delete"), place));
    }
    try {
      return batch.put(table, RowParser.parse(json.get("put")));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.at("in " + place);
    }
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
