package dev.varve.records.internal;

import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.spi.ValueText;
import dev.varve.ledger.EventType;
import dev.varve.records.WriteResult;
import dev.varve.records.spi.WriteResultValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Builds the ledger entry for a write batch: its tables, keys and row hashes, and no other values.
 */
final class WritesPayload {
  private record TableWrites(long generation, List<Object> put, List<Object> deleted) {}

  private final Map<String, TableWrites> tables = new TreeMap<>();
  private long written;
  private long deleted;

  void put(PreparedStep step, String hash) {
    of(step).put.add(Map.of("key", key(step), "hash", hash));
    written++;
  }

  void delete(PreparedStep step) {
    of(step).deleted.add(Map.of("key", key(step)));
    deleted++;
  }

  /** Appends the entry, unless nothing was written. */
  WriteResult record(CommitContext commit) {
    if (tables.isEmpty()) {
      return new WriteResultValue(0, 0, OptionalLong.empty());
    }
    List<Object> listed = new ArrayList<>();
    tables.forEach(
        (name, writes) ->
            listed.add(
                Map.of(
                    "table",
                    name,
                    "generation",
                    writes.generation,
                    "put",
                    writes.put,
                    "deleted",
                    writes.deleted)));
    return new WriteResultValue(
        written,
        deleted,
        OptionalLong.of(commit.record(EventType.ROWS_WRITTEN, Map.of("tables", listed))));
  }

  private TableWrites of(PreparedStep step) {
    return tables.computeIfAbsent(
        step.table().name(),
        name ->
            new TableWrites(
                step.table().state().generation(), new ArrayList<>(), new ArrayList<>()));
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
