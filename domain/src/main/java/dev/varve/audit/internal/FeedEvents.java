package dev.varve.audit.internal;

import dev.varve.audit.RowChange;
import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.ValueText;
import dev.varve.rollout.Event;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes a change of the feed as an event. */
public final class FeedEvents {
  private FeedEvents() {}

  public static Event of(RowChange change) {
    Map<String, @Nullable Object> row = new HashMap<>();
    change.row().toMap().forEach((column, value) -> row.put(column, ValueText.tree(value)));
    Map<String, Object> members = new HashMap<>();
    members.put("id", change.id());
    members.put("seq", change.seq());
    members.put("table", change.table());
    members.put("type", change.type().name().toLowerCase(Locale.ROOT));
    members.put("row", row);
    Optional.ofNullable(change.tableHash()).ifPresent(hash -> members.put("table_hash", hash));
    change.schemaVersion().ifPresent(version -> members.put("schema_version", version));
    return Event.ofJson(JsonWriter.exact(members));
  }
}
