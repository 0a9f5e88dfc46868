package dev.varve.ledger.internal;

import dev.varve.encoding.spi.JsonObject;
import dev.varve.ledger.EventType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One put or delete in a {@code private} or {@code versions} table, read back from its ledger
 * entry.
 *
 * @param position its place among the entry's versions; -1 in a {@code private} table
 * @param digest its {@link RowDigest} in hex; null for a delete in a {@code private} table
 * @param replaces the digest of the row that it replaced or deleted; null if there was none
 */
public record PrivateWrite(
    RecordedChange change,
    String table,
    long generation,
    String fingerprint,
    int position,
    boolean deletes,
    @Nullable String digest,
    @Nullable String replaces) {
  /** The entry's writes to such tables, in the order of their positions. */
  public static List<PrivateWrite> in(RecordedChange change) {
    List<PrivateWrite> writes = new ArrayList<>();
    if (!change.is(EventType.ROWS_WRITTEN)
        || !change.entry().payloadJson().contains("\"audit\":")) {
      return writes;
    }
    int versions = 0;
    for (Object listed : change.payload().list("tables")) {
      JsonObject table = JsonObject.atPath(listed, "tables");
      boolean keepsVersions = "versions".equals(table.get("audit"));
      for (String kind : table.has("audit") ? List.of("deleted", "put") : List.<String>of()) {
        for (Object each : table.list(kind)) {
          JsonObject row = JsonObject.atPath(each, kind);
          writes.add(
              new PrivateWrite(
                  change,
                  table.text("table"),
                  table.number("generation").longValue(),
                  table.text("fingerprint"),
                  keepsVersions ? versions++ : -1,
                  kind.equals("deleted"),
                  row.optionalText("digest"),
                  row.optionalText("replaces")));
        }
      }
    }
    return writes;
  }

  /** Whether the entry changed rows of a {@code versions} table, and so is in the change feed. */
  public static boolean changesVersions(RecordedChange change) {
    // A quote inside a JSON string is escaped, so only a member can match.
    return change.is(EventType.ROWS_WRITTEN, EventType.ROW_ERASED, EventType.TABLE_DROPPED)
        && change.entry().payloadJson().contains("\"audit\":\"versions\"");
  }

  public long seq() {
    return change.seq();
  }

  public boolean hasVersion() {
    return position >= 0;
  }
}
