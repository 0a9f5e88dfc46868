package dev.varve.records.internal;

import dev.varve.catalog.internal.TableState;
import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.spi.ValueText;
import dev.varve.ledger.EventType;
import dev.varve.records.WriteResult;
import dev.varve.records.spi.WriteResultValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Builds the ledger entry for a write batch: its tables, keys and row hashes, and no other values.
 * A {@link PrivateRowWriter} gives digests in place of keys and hashes.
 */
final class WritesPayload {
  private record TableWrites(TableState state, List<Object> put, List<Object> deleted) {}

  private final Map<String, TableWrites> tables = new TreeMap<>();
  private long written;
  private long deleted;

  void put(PreparedStep step, String hash) {
    add(step, false, Map.of("key", key(step), "hash", hash));
  }

  void delete(PreparedStep step) {
    add(step, true, Map.of("key", key(step)));
  }

  void add(PreparedStep step, boolean deletes, Map<String, Object> listed) {
    if (deletes) {
      of(step).deleted.add(listed);
      deleted++;
    } else {
      of(step).put.add(listed);
      written++;
    }
  }

  /** Appends the entry, unless nothing was written. */
  WriteResult record(CommitContext commit) {
    if (tables.isEmpty()) {
      return new WriteResultValue(0, 0, OptionalLong.empty());
    }
    List<Object> listed = new ArrayList<>();
    tables.values().forEach(writes -> listed.add(listed(writes)));
    return new WriteResultValue(
        written,
        deleted,
        OptionalLong.of(commit.record(EventType.ROWS_WRITTEN, Map.of("tables", listed))));
  }

  private static Map<String, Object> listed(TableWrites writes) {
    TableState table = writes.state;
    Map<String, Object> members =
        Map.of(
            "table",
            table.name(),
            "generation",
            table.generation(),
            "put",
            writes.put,
            "deleted",
            writes.deleted);
    if (table.live().audit().hidesKeys()) {
      members = new HashMap<>(members);
      members.put("audit", table.live().audit().toString());
      members.put("fingerprint", table.live().current().schema().fingerprint().toString());
    }
    return members;
  }

  private TableWrites of(PreparedStep step) {
    return tables.computeIfAbsent(
        step.table().name(),
        name -> new TableWrites(step.table().state(), new ArrayList<>(), new ArrayList<>()));
  }

  private static List<@Nullable Object> key(PreparedStep step) {
    List<@Nullable Object> key = new ArrayList<>();
    step.table()
        .layout()
        .keyPositions()
        .forEach(position -> key.add(ValueText.hashed(step.values().get(position))));
    return key;
  }
}
