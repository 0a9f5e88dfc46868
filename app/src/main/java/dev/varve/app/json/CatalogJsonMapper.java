package dev.varve.app.json;

import dev.varve.catalog.Compatibility;
import dev.varve.catalog.Diff;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.TableInfo;
import dev.varve.encoding.internal.JsonReader;
import dev.varve.schema.SchemaChange;

/** The catalog's results as JSON. */
public final class CatalogJsonMapper {
  private CatalogJsonMapper() {}

  public static JsonMap table(TableInfo table) {
    return JsonMap.of("table", table.name())
        .with("generation", table.generation())
        .with("fingerprint", table.fingerprint())
        .with("hash", table.schema().hash())
        .with("version", table.schema().version())
        .with("backfilled_rows", table.backfilledRows());
  }

  /** With {@code schema}, as a schema file holds it, and {@code snapshot}, the hashed bytes. */
  public static JsonMap tableInFull(TableInfo table) {
    return table(table)
        .with("schema", JsonReader.parse(table.schema().toJson()))
        .with("snapshot", table.schema().snapshot());
  }

  public static JsonMap ensured(EnsureResult result, boolean dryRun) {
    return table(result.table())
        .with("outcome", result.outcome())
        .with("dry_run", dryRun)
        .with("changes", result.changes().stream().map(CatalogJsonMapper::change).toList());
  }

  public static JsonMap entry(HistoryEntry entry) {
    JsonMap map =
        JsonMap.of("generation", entry.generation())
            .with("fingerprint", entry.fingerprint())
            .with("hash", entry.hash())
            .with("migrated_at", entry.migratedAt())
            .with("migrated_by", entry.migratedBy())
            .with("note", entry.note())
            .with("rollback_of", entry.rollbackOf());
    entry.schema().ifPresent(schema -> map.with("snapshot", schema.snapshot()));
    return map;
  }

  public static JsonMap diff(String table, Diff diff) {
    return JsonMap.of("table", table)
        .with("from", diff.from())
        .with("to", diff.to())
        .with("changes", diff.changes().stream().map(CatalogJsonMapper::change).toList());
  }

  public static JsonMap change(SchemaChange change) {
    return JsonMap.of("kind", change.kind())
        .with("safety", change.safety())
        .with("column", change.column())
        .with("index", change.index())
        .with("description", change.description());
  }

  public static JsonMap compatibility(Compatibility answer) {
    return JsonMap.of("status", answer.status())
        .with("can_read", answer.canRead())
        .with("can_write", answer.canWrite())
        .with("reasons", answer.reasons());
  }
}
