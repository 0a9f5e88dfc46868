package dev.varve.app.http;

import dev.varve.app.json.RecordShapes;
import dev.varve.encoding.internal.JsonObject;
import dev.varve.encoding.internal.JsonReader;
import dev.varve.error.internal.Misfit;
import dev.varve.records.WriteBatch;
import dev.varve.schema.Fingerprint;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The body of {@code POST /v1/transactions}. */
final class TransactionBody {
  private TransactionBody() {}

  /** {@code pin} holds for each table that the body gives no fingerprint for. */
  static WriteBatch parse(String text, @Nullable Fingerprint pin) {
    JsonObject body =
        JsonObject.of(
            JsonReader.parse(text), "the transaction", "conditions", "writes", "fingerprints");
    WriteBatch batch = new WriteBatch();
    int place = 0;
    for (Object condition : body.list("conditions")) {
      condition(condition, "condition " + ++place, batch);
    }
    place = 0;
    for (Object write : body.list("writes")) {
      write(write, "write " + ++place, batch);
    }
    if (pin != null) {
      batch.steps().forEach(step -> batch.pin(step.table(), pin));
    }
    pins(body.get("fingerprints"), batch);
    return batch;
  }

  private static WriteBatch condition(@Nullable Object tree, String place, WriteBatch batch) {
    JsonObject json = JsonObject.of(tree, place, "table", "key", "etag", "exists");
    requireOneOf(json, place, "etag", "exists");
    String table = json.text("table");
    Object[] key = key(json.get("key"), place);
    if (json.get("etag") != null) {
      return batch.requireEtag(table, json.text("etag").replace("\"", ""), key);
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
      return batch.put(table, RecordShapes.parseRow(json.get("put")));
    } catch (Misfit misfit) {
      throw misfit.at("in " + place);
    }
  }

  private static void requireOneOf(JsonObject json, String place, String one, String other) {
    if ((json.get(one) == null) == (json.get(other) == null)) {
      throw new Misfit(
          place + " must have either \"" + one + "\" or \"" + other + "\"", "Give exactly one");
    }
  }

  /** A key of one column may stand without its brackets. */
  private static Object[] key(@Nullable Object tree, String place) {
    if (tree == null) {
      throw new Misfit(place + " has no \"key\"", "Give a list with a value for each key column");
    }
    return tree instanceof List<?> values ? values.toArray() : new Object[] {tree};
  }

  private static void pins(@Nullable Object tree, WriteBatch batch) {
    if (tree instanceof Map<?, ?> byTable) {
      byTable.forEach(
          (table, pin) -> batch.pin(String.valueOf(table), Fingerprint.parse(String.valueOf(pin))));
    } else if (tree != null) {
      throw new Misfit("\"fingerprints\" is not an object", "Write it as {\"table\": \"0x...\"}");
    }
  }
}
