package dev.varve.rollout.internal;

import dev.varve.encoding.Json;
import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.internal.values.CellJson;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.encoding.spi.Utf8;
import dev.varve.encoding.spi.ValueText;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.rollout.Event;
import dev.varve.rollout.Reason;
import dev.varve.rollout.spi.RolloutResults;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Converts row events from and to JSON. Unknown members are ignored, since a newer sender may add
 * some.
 */
public final class EventJson {
  /** Room for the largest row in base64. */
  private static final int EVENT_BYTES = 2 * VarveLimits.ROW_BYTES;

  private EventJson() {}

  /** Throws a {@link InvalidValueException} if the event is malformed. */
  static RowEvent parse(String json) {
    if (Utf8.length(json) > EVENT_BYTES) {
      throw new InvalidValueException("it is past the limit of 2 MiB for an event", "Split it");
    }
    Map<?, ?> members = members(json);
    String id = id(members);
    Map<Object, @Nullable Object> known = new HashMap<>(members);
    String[] names = {"table", "type", "schema_version", "table_hash"};
    known.keySet().retainAll(List.of(names));
    JsonObject event = JsonObject.of(known, "the event", names);
    String hash = event.optionalText("table_hash");
    RowEvent.Sender sender =
        new RowEvent.Sender(
            event.optionalCount("schema_version"),
            hash == null || hash.isEmpty() ? null : name("table_hash", hash),
            Map.of());
    return new RowEvent(
        id, name("table", event.text("table")), type(event.text("type")), cells(members), sender);
  }

  /** The id of an event that may be malformed in some other way. */
  static @Nullable String idIfAny(String json) {
    try {
      return id(members(json));
    } catch (InvalidValueException unreadable) {
      return null;
    }
  }

  /** What to tell the receiver, if this is a change feed's report of an erasure or a drop. */
  static Optional<Reason> removalNotice(String json) {
    Map<?, ?> members;
    try {
      members = members(json);
    } catch (InvalidValueException unreadable) {
      return Optional.empty();
    }
    String table = Errors.quote(String.valueOf(members.get("table")));
    String detail =
        switch (members.containsKey("seq") ? String.valueOf(members.get("type")) : "") {
          case "erase" -> "the source erased a row of table " + table + ", so erase it here too";
          case "drop" -> "the source dropped table " + table + ", and its rows are still here";
          default -> null;
        };
    return Optional.ofNullable(detail)
        .map(text -> new RolloutResults.ReasonValue(Reason.Kind.REMOVED_AT_SOURCE, text));
  }

  private static String id(Map<?, ?> members) {
    Object id = members.get("id");
    if (id instanceof String || id instanceof BigDecimal) {
      return name("id", ValueText.of(id));
    }
    throw new InvalidValueException("the event has no \"id\" that is text or a number", "Give one");
  }

  /** The text itself, if it can stand in a key. */
  static String name(String what, String text) {
    if (text.isEmpty()
        || Utf8.length(text) > VarveLimits.NAME_BYTES
        || text.chars().anyMatch(Character::isISOControl)) {
      throw new InvalidValueException(
          "the %s %s is empty, past %s bytes, or holds a control character"
              .formatted(what, Errors.quote(text), VarveLimits.NAME_BYTES),
          "Correct it");
    }
    return Utf8.wellFormed(text);
  }

  private static RowEvent.Type type(String word) {
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "insert" -> RowEvent.Type.INSERT;
      case "update" -> RowEvent.Type.UPDATE;
      case "delete" -> RowEvent.Type.DELETE;
      default ->
          throw new InvalidValueException(
              "the type " + Errors.quote(word) + " is not insert, update or delete", "Correct it");
    };
  }

  private static Map<String, @Nullable Object> cells(Map<?, ?> members) {
    if (!(members.get("row") instanceof Map<?, ?> given) || given.isEmpty()) {
      throw new InvalidValueException(
          "the event has no \"row\" that is an object with columns", "Give one");
    } else if (given.size() > VarveLimits.COLUMNS + 1) {
      throw new InvalidValueException(
          "the row is past the limit of 1,000 columns", "Split the table");
    }
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    given.forEach((column, value) -> row.put(name("column", String.valueOf(column)), cell(value)));
    return row;
  }

  private static @Nullable Object cell(@Nullable Object value) {
    if (value instanceof Map || value instanceof List) {
      return Json.of(value);
    }
    return value instanceof String text ? Utf8.wellFormed(text) : value;
  }

  public static Event of(RowEvent event) {
    Map<String, Object> members = new HashMap<>();
    RowEvent.Type type = event.type() == RowEvent.Type.AMEND ? RowEvent.Type.UPDATE : event.type();
    members.put("id", event.id());
    members.put("table", event.table());
    members.put("type", type.name().toLowerCase(Locale.ROOT));
    Optional.ofNullable(event.sender().schemaVersion())
        .ifPresent(version -> members.put("schema_version", version));
    Optional.ofNullable(event.sender().tableHash())
        .ifPresent(hash -> members.put("table_hash", hash));
    // Joined as text, since a value may itself be nested to the limit.
    StringJoiner row = new StringJoiner(",", "\"row\":{", "}");
    event
        .row()
        .forEach(
            (column, value) ->
                row.add(JsonWriter.exact(column) + ":" + JsonWriter.exact(CellJson.tree(value))));
    String head = JsonWriter.exact(members);
    return Event.ofJson(head.substring(0, head.length() - 1) + "," + row + "}");
  }

  private static Map<?, ?> members(String json) {
    return JsonObject.membersOf(JsonReader.parse(json), "the event");
  }
}
