package dev.varve.rollout;

import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.internal.values.CellJson;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.records.Row;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A change to one row, as JSON: {@code {"id", "table", "type", "row"}}, and optionally the sender's
 * {@code schema_version} and {@code table_hash}. It is checked when it is applied, not when it is
 * made, so that a malformed one is rejected in its own result and stops no other.
 */
public final class Event {
  private final String json;

  private Event(String json) {
    this.json = json;
  }

  /** An event as it was received. The text need not even be JSON. */
  public static Event ofJson(String json) {
    return new Event(json);
  }

  /** Adds a row. If there is one with its key, this is an {@link #update}. */
  public static Event insert(String id, String table, Row row) {
    return of(id, table, "insert", row);
  }

  /** Sets the columns that {@code row} has and keeps the others. A missing row is added. */
  public static Event update(String id, String table, Row row) {
    return of(id, table, "update", row);
  }

  /** Deletes a row, of which only the key's columns are needed. */
  public static Event delete(String id, String table, Row key) {
    return of(id, table, "delete", key);
  }

  private static Event of(String id, String table, String type, Row row) {
    return new Event(
        JsonWriter.exact(
            Map.of("id", id, "table", table, "type", type, "row", CellJson.row(row.toMap()))));
  }

  /** This event, from a sender whose schema has this version. */
  public Event withSchemaVersion(long version) {
    return with("schema_version", version);
  }

  /** This event, from a sender whose table has this hash or fingerprint. */
  public Event withTableHash(String hash) {
    return with("table_hash", hash);
  }

  private Event with(String member, Object value) {
    Map<Object, @Nullable Object> members =
        new HashMap<>(JsonObject.membersOf(JsonReader.parse(json), "the event"));
    members.put(member, value);
    return new Event(JsonWriter.exact(members));
  }

  public String toJson() {
    return json;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Event event && json.equals(event.json);
  }

  @Override
  public int hashCode() {
    return json.hashCode();
  }

  @Override
  public String toString() {
    return json;
  }
}
