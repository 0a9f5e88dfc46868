package dev.varve.app.json;

import dev.varve.catalog.Compatibility;
import dev.varve.catalog.Diff;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.TableInfo;
import dev.varve.encoding.internal.JsonReader;
import dev.varve.schema.SchemaChange;

/** The catalog's results as JSON. */
public final class CatalogShapes {
  private CatalogShapes() {}

  public static Shape table(TableInfo table) {
    return Shape.of("table", table.name())
        .with("generation", table.generation())
        .with("fingerprint", table.fingerprint())
        .with("hash", table.schema().hash())
        .with("version", table.schema().version())
        .with("backfilled_rows", table.backfilledRows());
  }

  /** With {@code schema}, as a schema file holds it, and {@code snapshot}, the hashed bytes. */
  public static Shape tableInFull(TableInfo table) {
    return table(table)
        .with("schema", JsonReader.parse(table.schema().toJson()))
        .with("snapshot", table.schema().snapshot());
  }

  public static Shape ensured(EnsureResult result, boolean dryRun) {
    return table(result.table())
        .with("outcome", result.outcome())
        .with("dry_run", dryRun)
        .with("changes", result.changes().stream().map(CatalogShapes::change).toList());
  }

  public static Shape entry(HistoryEntry entry) {
    Shape shape =
        Shape.of("generation", entry.generation())
            .with("fingerprint", entry.fingerprint())
            .with("hash", entry.hash())
            .with("migrated_at", entry.migratedAt())
            .with("migrated_by", entry.migratedBy())
            .with("note", entry.note())
            .with("rollback_of", entry.rollbackOf());
    entry.schema().ifPresent(schema -> shape.with("snapshot", schema.snapshot()));
    return shape;
  }

  public static Shape diff(String table, Diff diff) {
    return Shape.of("table", table)
        .with("from", diff.from())
        .with("to", diff.to())
        .with("changes", diff.changes().stream().map(CatalogShapes::change).toList());
  }

  public static Shape change(SchemaChange change) {
    return Shape.of("kind", change.kind())
        .with("safety", change.safety())
        .with("column", change.column())
        .with("index", change.index())
        .with("description", change.description());
  }

  public static Shape compatibility(Compatibility answer) {
    return Shape.of("status", answer.status())
        .with("can_read", answer.canRead())
        .with("can_write", answer.canWrite())
        .with("reasons", answer.reasons());
  }
}
